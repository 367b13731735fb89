package scenarios_test

import (
	"slices"
	"testing"

	"corestub/internal/bench/driver/builtin"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// sight is how much a trace must hold for a rule to catch a flaw. The order is from the least.
type sight int

const (
	signalling sight = iota + 1
	stimuli
	reports
)

func (s sight) String() string {
	return [...]string{"nothing catches it", "signalling", "stimuli", "reports"}[s]
}

// seenWith judges a result again as a bench with less sight would have recorded it.
func seenWith(less sight, result report.Result) *report.Result {
	seen := *result.Trace
	if less < reports {
		seen.Witness.Reports, seen.Witness.CallState = false, false
		seen.Events = without(seen.Events, trace.FailureReport, trace.CallUp, trace.CallDropped, trace.IMSGaveUp, trace.UplinkLost)
	}
	if less < stimuli {
		seen.Witness, seen.Expect = trace.Witness{}, trace.Expect{}
		seen.Events = without(seen.Events, trace.PowerOn, trace.PowerOff, trace.Dial, trace.HangUp, trace.Connect, trace.CellsChanged)
	}
	result.Trace, result.Judgement = &seen, judge.Judge(&seen)
	return &result
}

func without(events []trace.Event, kinds ...trace.Kind) []trace.Event {
	return slices.DeleteFunc(slices.Clone(events), func(e trace.Event) bool { return slices.Contains(kinds, e.Kind) })
}

// catch is how a rule fares against one flawed UE, in the scenarios that expect the rule.
type catch struct {
	ue, rule string
	// needs is the least sight with which it fails the UE; 0 if it never does.
	needs sight
	// plainPass is a scenario in which the UE fails with its reports and passes without, with no finding marked.
	plainPass string
}

var allCatches []catch

func catches(t *testing.T) []catch {
	t.Helper()
	if allCatches != nil {
		return allCatches
	}
	for _, d := range builtin.All() {
		for _, rule := range d.Breaks {
			allCatches = append(allCatches, try(t, d.Name, rule))
		}
	}
	return allCatches
}

func try(t *testing.T, ue, rule string) catch {
	t.Helper()
	c, scenarios := catch{ue: ue, rule: rule}, catalogue(t)
	for i, s := range scenarios {
		if !slices.Contains(s.Expect.Rules, rule) {
			continue
		}
		result := play(t, batch(t, ue, 1), scenarios[i:i+1])[0]
		if !hasFinding(&result, rule, judge.Fail) {
			continue
		}
		silent, needs := seenWith(stimuli, result), reports
		switch {
		case hasFinding(seenWith(signalling, result), rule, judge.Fail):
			return catch{ue, rule, signalling, c.plainPass}
		case hasFinding(silent, rule, judge.Fail):
			needs = stimuli
		case isPlainPass(silent):
			c.plainPass = s.Name
		}
		if c.needs == 0 || needs < c.needs {
			c.needs = needs
		}
	}
	return c
}

func isPlainPass(result *report.Result) bool {
	return result.Verdicts.Proposal == judge.Pass && !slices.ContainsFunc(result.Findings, func(f judge.Finding) bool { return f.Observed != nil })
}

// needs is the least sight with which a rule fails any flawed UE.
func needs(t *testing.T, rule string) sight {
	t.Helper()
	var least sight
	for _, c := range catches(t) {
		if c.rule == rule && c.needs != 0 && (least == 0 || c.needs < least) {
			least = c.needs
		}
	}
	return least
}

func TestEveryFlawIsCaughtByTheRulesItDeclares(t *testing.T) {
	for _, c := range catches(t) {
		if c.needs == 0 {
			t.Errorf("%s does not fail %s in any scenario that expects it", c.ue, c.rule)
		}
	}
}

func TestFlawsShowWithoutTheUEsReports(t *testing.T) {
	for _, c := range catches(t) {
		if c.plainPass != "" {
			t.Errorf("without its reports, %s gets a plain pass in %s, where it breaks %s", c.ue, c.plainPass, c.rule)
		}
	}
	all := judge.Names()
	blind := slices.DeleteFunc(judge.Names(), func(rule string) bool { return needs(t, rule) == signalling || needs(t, rule) == stimuli })
	t.Logf("%d of %d rules fail a flawed UE only with its reports: %v", len(blind), len(all), blind)
	if len(blind)*5 > len(all) {
		t.Error("that is more than one in five")
	}
}
