package report

import (
	"cmp"
	"slices"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// A time is notable if it moved by both of these, which leaves out the jitter of a real radio.
const (
	notableFraction = 0.25
	notableTime     = 250 * time.Millisecond
)

// outcomeWorth ranks the outcomes by what they mean for the caller.
var outcomeWorth = map[trace.Outcome]int{
	trace.Established: 4, trace.Transferred: 4, trace.Kept: 3, trace.Replaced: 2, trace.Lost: 1, trace.NotEstablished: 1,
}

func differences(old, now *Result, rules judge.RuleSet) []Difference {
	found := []Difference{{
		What: "verdict", Old: string(old.Verdict), New: string(now.Verdict), Kind: verdictChange(old.Verdict, now.Verdict), Reason: now.headline(rules),
	}}
	if old.Verdict != judge.Skipped && now.Verdict != judge.Skipped {
		found = slices.Concat(found, otherVerdict(old, now, rules), fateDifferences(old, now))
		// A sweep keeps only a cell of most scenarios, and a cell has neither findings nor measures to miss.
		if !old.onlyCell && !now.onlyCell {
			found = slices.Concat(found, findingDifferences(old, now, rules), measureDifferences(&old.Measures, &now.Measures))
		}
	}
	found = slices.DeleteFunc(found, func(d Difference) bool { return d.Old == d.New })
	if len(found) > 1 && slices.ContainsFunc(found[1:], func(d Difference) bool { return d.Reason == found[0].Reason }) {
		found[0].Reason = ""
	}
	return found
}

func verdictChange(old, now judge.Verdict) ChangeKind {
	switch {
	case old == judge.Skipped || now == judge.Skipped:
		return Changed
	case now == judge.Fail:
		return Regression
	case old == judge.Pass && now == judge.Inconclusive:
		return Unproven
	case now == judge.Pass:
		return Improvement
	default:
		return Changed
	}
}

// otherVerdict is the verdict under the rule set that does not count, unless it says the same.
func otherVerdict(old, now *Result, rules judge.RuleSet) []Difference {
	other := judge.Proposal
	if rules == judge.Proposal {
		other = judge.Standard
	}
	before, after := old.Verdicts.Under(other), now.Verdicts.Under(other)
	if before == old.Verdict && after == now.Verdict {
		return nil
	}
	return []Difference{{What: string(other) + " verdict", Old: string(before), New: string(after), Kind: Changed}}
}

// fateDifferences is what became of the call. An inconclusive run may have ended too early to show that.
func fateDifferences(old, now *Result) []Difference {
	sure := old.Verdict != judge.Inconclusive && now.Verdict != judge.Inconclusive
	kind := func(before, after int) ChangeKind {
		switch {
		case !sure || before == 0 || after == 0 || before == after:
			return Changed
		case after < before:
			return Regression
		default:
			return Improvement
		}
	}
	found := []Difference{{
		What: "outcome", Old: string(old.Outcome), New: string(now.Outcome), Kind: kind(outcomeWorth[old.Outcome], outcomeWorth[now.Outcome]),
	}}
	if before, after := callBackText(&old.Measures), callBackText(&now.Measures); before != "" && after != "" {
		worth := map[string]int{"impossible": 1, "possible": 2}
		found = append(found, Difference{What: "call-back", Old: before, New: after, Kind: kind(worth[before], worth[after])})
	}
	return found
}

// findingDifferences compares each rule's gravest finding. A rule that merely came or went as a pass is no news.
func findingDifferences(old, now *Result, rules judge.RuleSet) []Difference {
	var names []string
	for _, finding := range slices.Concat(now.Findings, old.Findings) {
		if finding.Verdict != judge.Pass {
			names = appendNew(names, finding.Rule)
		}
	}
	var found []Difference
	for _, name := range names {
		before, after := gravestOf(old, name), gravestOf(now, name)
		d := Difference{What: "rule " + name, Old: string(before.Verdict), New: string(after.Verdict), Kind: Changed}
		switch {
		case after.Verdict == judge.Fail && counts(after, rules):
			d.Kind = Regression
		case before.Verdict == judge.Fail && after.Verdict == judge.Pass && counts(after, rules):
			d.Kind = Improvement
		}
		if cmp.Or(after.Verdict, judge.Pass) != judge.Pass {
			d.Reason = findingText(after)
		}
		found = append(found, d)
	}
	return found
}

func gravestOf(result *Result, rule string) judge.Finding {
	for _, verdict := range verdictOrder {
		for _, finding := range result.Findings {
			if finding.Rule == rule && finding.Verdict == verdict {
				return finding
			}
		}
	}
	return judge.Finding{}
}

func measureDifferences(old, now *judge.Measures) []Difference {
	var found []Difference
	later := timings(now)
	for i, earlier := range timings(old) {
		if before, after := earlier.value, later[i].value; before != nil && after != nil && notable(*before, *after) {
			found = append(found, Difference{What: earlier.name, Old: seconds(*before), New: seconds(*after), Kind: Changed})
		}
	}
	return append(found, Difference{What: "attempts", Old: attemptsText(old), New: attemptsText(now), Kind: Changed})
}

func notable(before, after time.Duration) bool {
	shift := (after - before).Abs()
	return shift >= notableTime && float64(shift) >= notableFraction*float64(before)
}
