package report

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func changesText(c *Comparison) string {
	var parts []string
	for _, change := range c.Changes {
		var what []string
		for _, d := range change.Differences {
			what = append(what, d.What)
		}
		parts = append(parts, fmt.Sprintf("%s %s: %s", change.Kind, change.Scenario, list(what)))
	}
	return strings.Join(parts, "; ")
}

func TestWhatCountsAsARegression(t *testing.T) {
	type edit func(*Result)
	verdict := func(v judge.Verdict) edit {
		return func(r *Result) { r.Verdict, r.Verdicts = v, judge.Verdicts{Standard: v, Proposal: v} }
	}
	breaks := func(finding int) edit {
		return func(r *Result) { r.Findings = append(r.Findings, silentResult().Findings[finding]) }
	}
	outcome := func(o trace.Outcome) edit { return func(r *Result) { r.Outcome = o } }
	took := func(d time.Duration) edit { return func(r *Result) { r.Measures.TimeToSession = &d } }
	callBack := func(possible bool) edit { return func(r *Result) { r.Measures.CallBack = &possible } }
	with := func(edits []edit) *Report {
		result := passedResult("a", trace.Kept)
		for _, apply := range edits {
			apply(&result)
		}
		return reportOf(result)
	}
	for _, test := range []struct {
		old, now []edit
		want     string
		status   int
	}{
		{nil, []edit{verdict(judge.Fail), breaks(0)}, "regression a: verdict, rule must-retry", 1},
		{[]edit{verdict(judge.Fail), breaks(0)}, nil, "improvement a: verdict, rule must-retry", 0},
		{[]edit{verdict(judge.Fail)}, []edit{verdict(judge.Fail), breaks(0)}, "regression a: rule must-retry", 1},
		{[]edit{verdict(judge.Fail), breaks(0)}, []edit{verdict(judge.Fail), breaks(0)}, "", 0},
		{[]edit{verdict(judge.Inconclusive)}, []edit{verdict(judge.Fail)}, "regression a: verdict", 1},
		{[]edit{verdict(judge.Fail)}, []edit{verdict(judge.Inconclusive)}, "changed a: verdict", 0},
		{[]edit{verdict(judge.Skipped)}, []edit{verdict(judge.Fail), breaks(0)}, "changed a: verdict", 3},
		{nil, []edit{verdict(judge.Inconclusive), outcome(trace.Lost)}, "unproven a: verdict, outcome", 3},
		{nil, []edit{breaks(1)}, "changed a: rule stays-away", 0},
		{nil, []edit{breaks(2)}, "", 0},
		{nil, []edit{outcome(trace.Replaced)}, "regression a: outcome", 1},
		{nil, []edit{outcome(trace.Transferred)}, "improvement a: outcome", 0},
		{[]edit{callBack(true)}, []edit{callBack(false)}, "regression a: call-back", 1},
		{nil, []edit{took(2400 * time.Millisecond)}, "", 0},
		{[]edit{took(time.Millisecond)}, []edit{took(100 * time.Millisecond)}, "", 0},
		{nil, []edit{took(12 * time.Second)}, "changed a: time to session", 0},
	} {
		c := Compare(with(test.old), with(test.now), "")
		if got := changesText(c); got != test.want || c.ExitStatus() != test.status {
			t.Errorf("got %q and status %d, want %q and %d", got, c.ExitStatus(), test.want, test.status)
		}
	}
}

func TestScenariosArePairedByName(t *testing.T) {
	same := passedResult("same", trace.Kept)
	c := Compare(reportOf(same, same, skippedResult()), reportOf(silentResult(), same), "")
	wantText(t, changesText(c), "missing same: verdict; missing needs-ims: verdict; added silent: verdict")
	if c.Compared != 1 || c.ExitStatus() != 0 {
		t.Errorf("got %+v", c)
	}
}

func TestReportsOfDifferentRulesAreComparedUnderOne(t *testing.T) {
	earlier, later := reportOf(passedResult("a", trace.Kept)), reportOf(passedResult("a", trace.Kept))
	earlier.Results[0].Verdicts.Proposal, later.Results[0].Verdicts.Proposal = judge.Fail, judge.Fail
	later.Rules, later.Results[0].Verdict = judge.Proposal, judge.Fail
	for _, rules := range []judge.RuleSet{"", judge.Standard} {
		wantText(t, changesText(Compare(earlier, later, rules)), "")
	}
}

func TestSweepCellsAreCompared(t *testing.T) {
	earlier, later := &Report{Sweep: sampleSweep()}, &Report{Sweep: sampleSweep(), Results: []Result{silentResult()}}
	cell := &later.Sweep.Cells[0]
	cell.Verdicts, cell.Outcome, later.Results[0].Scenario = fails, trace.Lost, cell.Scenario
	var out strings.Builder
	NewPrinter(&out, "", false).Comparison(Compare(earlier, later, ""))
	wantText(t, out.String(), `REGRESSION  registration-26-false
      5GS registration, transfer, reject, #26 Non-5G authentication unacceptable
      verdict: pass -> fail
        [must-retry] standard, TS 24.501 5.5.1.2.6A: it sent nothing in 30 s.
      outcome: transferred -> lost

4 scenarios compared under the standard rules: 1 regression
`)
}
