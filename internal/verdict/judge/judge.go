package judge

import (
	"cmp"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// Rule is one thing that a UE must do, or must not.
type Rule struct {
	Name    string  `json:"name"`
	Set     RuleSet `json:"set"`
	Clause  string  `json:"clause"`
	Summary string  `json:"summary"`

	clauses clauses
	// check returns a finding for each occasion on which the rule applied.
	check func(*view) []finding
}

// clauses is where a rule is written, for each system. One of them may be empty.
type clauses struct{ fiveGS, eps string }

func newRule(set RuleSet, name string, where clauses, summary string, check func(*view) []finding) Rule {
	clause := cmp.Or(where.fiveGS, where.eps)
	if where.fiveGS != "" && where.eps != "" {
		clause += "; " + where.eps
	}
	return Rule{name, set, clause, summary, where, check}
}

var rules = slices.Concat(
	callRules(), formRules(), stateRules(), timerRules(), failureRules(), abnormalRules(), barringRules(), retryRules(),
	transferRules(), sessionRules(), radioRules(), proposalRules(), imsRules(),
	callSecurityRules(), callMobilityRules(), callConfigurationRules(), callStartRules(),
)

// Rules lists every rule.
func Rules() []Rule { return slices.Clone(rules) }

// Names lists the names of the rules.
func Names() []string {
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = rule.Name
	}
	return names
}

// Judge applies both rule sets to a trace. It does not change the trace.
func Judge(t *trace.Trace) Judgement {
	v := newView(t)
	defer v.release()
	judgement := Judgement{Findings: []Finding{}, Violations: v.violations()}
	judgement.Outcome, judgement.Measures = v.lastCall.outcome, v.measure()
	if v.connected() {
		for _, f := range v.applyBetweenGaps() {
			// In a run that broke off, the rules that it cut short add nothing.
			if f.openUntil == 0 || v.spoiled == nil || f.Verdict == Fail {
				judgement.Findings = append(judgement.Findings, v.excuseUnserved(v.excuseUncaptured(f)))
			}
		}
	}
	judgement.Findings = append(v.benchFindings(judgement), judgement.Findings...)
	if !v.outcomeStands() {
		judgement.Outcome = ""
	}
	slices.SortStableFunc(judgement.Findings, func(a, b Finding) int { return gravity(b.Verdict) - gravity(a.Verdict) })
	judgement.Verdicts = Verdicts{Pass, Pass}
	for _, f := range judgement.Findings {
		judgement.Verdicts.Proposal = graver(judgement.Verdicts.Proposal, f.Verdict)
		if f.Set == Standard {
			judgement.Verdicts.Standard = graver(judgement.Verdicts.Standard, f.Verdict)
		}
	}
	return judgement
}

// Pending is how much longer the UE must be watched before the next open rule can be decided; 0 if none is open.
func Pending(t *trace.Trace) time.Duration {
	v := newView(t)
	defer v.release()
	if v.spoiled != nil {
		return 0
	}
	var soonest time.Duration
	consider := func(until time.Duration) {
		if wait := until - v.End; wait > 0 && (soonest == 0 || wait < soonest) {
			soonest = wait
		}
	}
	for _, f := range v.apply() {
		consider(f.openUntil)
	}
	unanswered := 0
	for _, a := range v.attempts {
		if a.how == timedOut {
			unanswered++
		}
		if a.how == open && (a.purpose != normal || unanswered < ampleOccasions) {
			consider(a.latest)
		}
	}
	return soonest
}

func (v *view) apply() []finding {
	var all []finding
	for i := range rules {
		rule := &rules[i]
		for _, f := range condense(rule.check(v)) {
			f.Rule, f.Set, f.Clause = rule.Name, rule.Set, cmp.Or(f.Clause, rule.clauseFor(f.system))
			all = append(all, f)
		}
	}
	return all
}

func (r *Rule) clauseFor(system ident.System) string {
	if system == ident.EPS {
		return cmp.Or(r.clauses.eps, r.clauses.fiveGS)
	}
	return cmp.Or(r.clauses.fiveGS, r.clauses.eps)
}

// ampleOccasions is how many decided occasions make one more, still open, dispensable.
// A UE that repeats itself for ever always has a last window open.
const ampleOccasions = 5

// condense keeps the failures if there are any, and of each verdict the first occasion in each system.
func condense(findings []finding) []finding {
	var kept []finding
	for i, f := range findings {
		repeats := slices.ContainsFunc(kept, func(other finding) bool {
			return other.Verdict == f.Verdict && other.system == f.system && (other.Observed == nil) == (f.Observed == nil)
		})
		if !repeats && (f.openUntil == 0 || i < ampleOccasions) {
			kept = append(kept, f)
		}
	}
	if slices.ContainsFunc(kept, func(f finding) bool { return f.Verdict == Fail }) {
		return slices.DeleteFunc(kept, func(f finding) bool { return f.Verdict != Fail })
	}
	return kept
}

func gravity(verdict Verdict) int { return slices.Index([]Verdict{Pass, Inconclusive, Fail}, verdict) }

func graver(a, b Verdict) Verdict {
	if gravity(b) > gravity(a) {
		return b
	}
	return a
}
