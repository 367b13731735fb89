package judge

import (
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
)

// The findings that come from no rule.
const (
	// BenchFinding says that the run cannot be trusted to have tested the UE.
	BenchFinding = "bench"
	// ExpectationFinding says that the outcome is not one that the scenario asks for.
	ExpectationFinding = "expected-outcome"
)

// benchFindings says why a run that broke no rule still shows nothing.
func (v *view) benchFindings(judgement Judgement) []Finding {
	doubt := func(set RuleSet, reason string, evidence ...*event) []Finding {
		f := inconclusive(reason, evidence...).Finding
		f.Rule, f.Set = BenchFinding, set
		return []Finding{f}
	}
	switch {
	case v.spoiled != nil && v.spoiled.Kind == trace.StationDown:
		return doubt(Standard, fmt.Sprintf("the UE's base station went down at %s.", seconds(v.spoiled.At)), v.spoiled)
	case v.spoiled != nil:
		return doubt(Standard, fmt.Sprintf("the run broke off at %s: %s.", seconds(v.spoiled.At), v.spoiled.Detail), v.spoiled)
	case !v.connected():
		return doubt(Standard, fmt.Sprintf("the UE %s never connected.", v.Subject))
	}
	findings := v.unreadFindings()
	if e := v.unserved; e != nil {
		findings = doubt(Standard, fmt.Sprintf("corestub could not serve a request at %s: %s.", seconds(e.At), e.Detail), e)
	}
	for _, name := range v.Armed {
		if v.first(func(e *event) bool { return e.Kind == trace.FaultFired && e.Fault != nil && e.Fault.Name == name }) == nil {
			findings = append(findings, doubt(Standard, fmt.Sprintf("the fault %q never fired: the UE made no request that it matches.", name))...)
		}
	}
	for i := range rules {
		rule := &rules[i]
		if slices.Contains(v.Expect.Rules, rule.Name) && !slices.ContainsFunc(judgement.Findings, func(f Finding) bool { return f.Rule == rule.Name }) {
			findings = append(findings, doubt(rule.Set, fmt.Sprintf("the UE never came into the situation that the rule %s is about.", rule.Name))...)
		}
	}
	if wanted := v.Expect.Outcomes; len(findings) == 0 && len(wanted) > 0 && !slices.Contains(wanted, judgement.Outcome) {
		reason := fmt.Sprintf("the scenario is written for the outcome %s, and it is %q.", oneOf(wanted), judgement.Outcome)
		if refusal := v.unservedByIMS(); refusal != nil {
			return doubt(Standard, fmt.Sprintf("%s No fault caused the %s, which kept the UE from its call.", reason, sipName(refusal)), refusal)
		}
		findings = append(findings, Finding{
			Rule: ExpectationFinding, Set: Standard, Verdict: Inconclusive, Clause: "the scenario", Reason: reason + " That alone breaks no rule.",
		})
	}
	return findings
}

// excuseUnserved holds nothing against a UE from the moment at which corestub let it down.
func (v *view) excuseUnserved(f finding) Finding {
	if f.Silence != nil {
		f.decided = f.Silence.To
	}
	if f.Verdict == Fail && v.unserved != nil && v.unserved.At < f.decided {
		f.Verdict = Inconclusive
		f.Reason += fmt.Sprintf(" But corestub had left a request unserved at %s.", seconds(v.unserved.At))
	}
	return f.Finding
}

// outcomeStands reports whether the trace shows what became of the call. In a run that broke off, it shows
// only that a call never came up, if the UE had ample time for it.
func (v *view) outcomeStands() bool {
	if v.isCapture() && v.mayHaveMissedOutcome() {
		return false
	}
	if v.spoiled == nil || !v.connected() {
		return v.connected()
	}
	call := &v.lastCall
	return call.outcome == trace.NotEstablished && v.End-call.start.given() >= 2*v.Tolerance.Response
}

func (v *view) connected() bool {
	return v.first(func(e *event) bool { return e.From == trace.UEParty && e.To != "" }) != nil
}

func (v *view) violations() []string {
	var clauses []string
	for _, e := range v.events {
		if clause := e.Violation(); clause != "" && !slices.Contains(clauses, clause) {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}
