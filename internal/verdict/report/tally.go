package report

import (
	"fmt"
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

// ExitStatus is 1 after a failure; otherwise 3 if a result is inconclusive, the run was interrupted or nothing ran; otherwise 0.
func (r *Report) ExitStatus() int {
	t := tallyOf(r.everything())
	switch {
	case t.verdicts[judge.Fail] > 0:
		return statusFailed
	case t.verdicts[judge.Inconclusive] > 0 || t.verdicts[judge.Pass] == 0 || r.Interrupted:
		return statusInconclusive
	default:
		return statusPassed
	}
}

// tally counts results.
type tally struct {
	total        int
	verdicts     map[judge.Verdict]int
	outcomes     map[trace.Outcome]int
	proposalOnly int
}

func tallyOf(results []Result) tally {
	t := tally{total: len(results), verdicts: map[judge.Verdict]int{}, outcomes: map[trace.Outcome]int{}}
	for i := range results {
		t.verdicts[results[i].Verdict]++
		t.outcomes[results[i].Outcome]++
		if failsProposalOnly(results[i].Verdicts) {
			t.proposalOnly++
		}
	}
	return t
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
func (t tally) outcomeText() string {
	var parts []string
	for _, outcome := range outcomeOrder {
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
