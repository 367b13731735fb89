package report

import (
	"fmt"
	"slices"
	"strings"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// The exit statuses that results give. Status 2 is for bad usage or input.
const (
	statusPassed       = 0
	statusFailed       = 1
	statusInconclusive = 3
)

// verdictOrder is gravest first, outcomeOrder best first.
var (
	verdictOrder = []judge.Verdict{judge.Fail, judge.Inconclusive, judge.Pass, judge.Skipped}
	outcomeOrder = []trace.Outcome{trace.Established, trace.Transferred, trace.Kept, trace.Replaced, trace.Lost, trace.NotEstablished}
)

// proposalCaveat goes wherever a verdict under the proposal is shown.
const proposalCaveat = "The proposal rules come from 3GPP contributions, parts of which were never adopted: " +
	"a UE that fails only those breaks no published specification."

// ExitStatus is 1 after a failure, an outcome of FailOn, or one that a scenario of the user's own does not expect;
// otherwise 3 if a result is inconclusive, the run was interrupted or nothing ran; otherwise 0.
func (r *Report) ExitStatus() int {
	t := r.tally()
	switch {
	case len(t.failed) > 0 || len(t.gated) > 0 || len(t.missed) > 0:
		return statusFailed
	case t.verdicts[judge.Inconclusive] > 0 || r.warning(t) != "":
		return statusInconclusive
	default:
		return statusPassed
	}
}

// Summary is the figures of a report's headline.
type Summary struct {
	Calls    int `json:"calls"`
	Survived int `json:"survived"`
	// Observed and Unobserved count the findings that passed.
	Observed   int `json:"checks-observed"`
	Unobserved int `json:"checks-not-observed"`
}

// Survived reports whether a call came up and was not dropped. One that was replaced had to be dialled again.
func Survived(outcome trace.Outcome) bool {
	return outcome == trace.Established || outcome == trace.Transferred || outcome == trace.Kept
}

// tally counts results.
type tally struct {
	Summary
	total                 int
	verdicts              map[judge.Verdict]int
	outcomes              map[trace.Outcome]int
	proposalOnly          int
	failed, gated, missed []string // scenarios
}

func (r *Report) tally() tally {
	t := tally{verdicts: map[judge.Verdict]int{}, outcomes: map[trace.Outcome]int{}}
	for _, result := range r.everything() {
		t.total++
		t.verdicts[result.Verdict]++
		t.countCall(result.Outcome)
		t.countChecks(result.Findings, r.rules())
		if failsProposalOnly(result.Verdicts) {
			t.proposalOnly++
		}
		if result.Verdict == judge.Fail {
			t.failed = append(t.failed, result.Scenario)
		}
		if result.missedOutcome() {
			t.missed = append(t.missed, result.Scenario)
		}
		if r.gates(&result) {
			t.gated = append(t.gated, result.Scenario)
		}
	}
	return t
}

func (t *tally) countCall(outcome trace.Outcome) {
	if outcome == "" {
		return
	}
	t.outcomes[outcome]++
	t.Calls++
	if Survived(outcome) {
		t.Survived++
	}
}

func (t *tally) countChecks(findings []judge.Finding, rules judge.RuleSet) {
	for _, finding := range findings {
		switch {
		case finding.Verdict != judge.Pass || !counts(finding, rules):
		case unobserved(finding):
			t.Unobserved++
		default:
			t.Observed++
		}
	}
}

// headline is "builtin:minimal: 3 of 5 emergency calls survived (1 replaced, 1 lost)".
func (r *Report) headline(t tally) string {
	text := "no emergency call was judged"
	if t.Calls > 0 {
		text = fmt.Sprintf("%d of %s survived", t.Survived, plural(t.Calls, "emergency call"))
	}
	if t.Survived < t.Calls {
		text += " (" + t.outcomeText(slices.DeleteFunc(slices.Clone(outcomeOrder), Survived)) + ")"
	}
	if name := r.ueName(); name != "" {
		text = name + ": " + text
	}
	return Escape(text)
}

// unobservedText is empty if every check that passed was seen to.
func (t tally) unobservedText() string {
	if t.Unobserved == 0 {
		return ""
	}
	return fmt.Sprintf("Checks that passed: %d observed, %d not observed. The latter concern what the network cannot see, and prove nothing.",
		t.Observed, t.Unobserved)
}

// gatedText is empty unless an outcome fails the run.
func (r *Report) gatedText(t tally) string {
	var reasons phrases
	reasons.add("Failed by --fail-on "+r.failOnText()+":", firstFew(t.gated))
	reasons.add("Failed by expect.outcomes:", firstFew(t.missed))
	return strings.Join(reasons, ". ")
}

func (r *Report) failOnText() string {
	words := make([]string, len(r.FailOn))
	for i, outcome := range r.FailOn {
		words[i] = string(outcome)
	}
	return Escape(strings.Join(words, ","))
}

func firstFew(names []string) string {
	const most = 10
	if len(names) > most {
		return Escape(fmt.Sprintf("%s and %d more", list(names[:most]), len(names)-most))
	}
	return Escape(list(names))
}

func failsProposalOnly(v judge.Verdicts) bool {
	return v.Proposal == judge.Fail && v.Standard != judge.Fail
}

// verdictText is "3 passed, 1 failed, 2 skipped".
func (t tally) verdictText() string {
	text := fmt.Sprintf("%d passed, %d failed", t.verdicts[judge.Pass], t.verdicts[judge.Fail])
	for _, verdict := range []judge.Verdict{judge.Inconclusive, judge.Skipped} {
		if n := t.verdicts[verdict]; n > 0 {
			text += fmt.Sprintf(", %d %s", n, verdict)
		}
	}
	return text
}

// outcomeText is "4 established, 1 lost".
func (t tally) outcomeText(outcomes []trace.Outcome) string {
	var parts []string
	for _, outcome := range outcomes {
		if n := t.outcomes[outcome]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, outcome))
		}
	}
	return strings.Join(parts, ", ")
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
