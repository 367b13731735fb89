package scenarios_test

import (
	"encoding/json"
	"flag"
	"reflect"
	"slices"
	"testing"

	"corestub/internal/bench/driver/builtin"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

var seeds = flag.Int("seeds", 5, "how many seeded runs of the catalogue to make with each varied UE")

func TestBuiltinPassesBothRuleSetsAndEveryRule(t *testing.T) {
	results := play(t, batch(t, "builtin", 1), catalogue(t))
	for _, result := range results {
		if result.Verdicts != (judge.Verdicts{Standard: judge.Pass, Proposal: judge.Pass}) {
			t.Errorf("%s: %v%s", result.Scenario, result.Verdicts, objections(&result))
		}
	}
	for _, rule := range judge.Names() {
		if !slices.ContainsFunc(results, func(result report.Result) bool { return hasFinding(&result, rule, judge.Pass) }) {
			t.Errorf("no scenario lets a UE pass %s", rule)
		}
	}
}

func TestMinimalPassesTheStandard(t *testing.T) {
	for _, result := range play(t, batch(t, "builtin:minimal", 1), catalogue(t)) {
		if result.Verdicts.Standard != judge.Pass {
			t.Errorf("%s: %s%s", result.Scenario, result.Verdicts.Standard, objections(&result))
		}
	}
}

func TestEveryRuleHasAFlawedUE(t *testing.T) {
	for _, rule := range judge.Names() {
		if !slices.ContainsFunc(builtin.All(), func(d *builtin.Driver) bool { return slices.Contains(d.Breaks, rule) }) {
			t.Errorf("no flawed UE breaks %s", rule)
		}
	}
}

// A varied UE may miss a scenario's situation, which is inconclusive. It must never fail.
func TestLegalChoicesRaiseNoFalseAlarm(t *testing.T) {
	runs := uint64(*seeds)
	if testing.Short() {
		runs = 1
	}
	counts := map[judge.Verdict]int{}
	for seed := range runs {
		for ue, rules := range map[string]judge.RuleSet{"builtin:varied": judge.Proposal, "builtin:varied-minimal": judge.Standard} {
			for _, result := range play(t, batch(t, ue, seed), catalogue(t)) {
				verdict := result.Verdicts.Under(rules)
				if counts[verdict]++; verdict == judge.Fail {
					t.Errorf("corestub run %s --ue %s --seed %d%s", result.Scenario, ue, seed, objections(&result))
				}
				if silent := seenWith(stimuli, result); silent.Verdicts.Under(rules) == judge.Fail {
					t.Errorf("%s in %s with seed %d, without its reports:%s", ue, result.Scenario, seed, objections(silent))
				}
			}
		}
	}
	t.Logf("verdicts of %d seeds: %v", runs, counts)
	if counts[judge.Inconclusive]*20 > counts[judge.Pass] {
		t.Errorf("too many runs are inconclusive to show anything: %v", counts)
	}
}

// What a network alone can see must not convict a UE that its driver's reports acquit.
func TestFewerWitnessesRaiseNoFalseAlarm(t *testing.T) {
	for ue, rules := range map[string]judge.RuleSet{"builtin": judge.Proposal, "builtin:varied": judge.Proposal, "builtin:minimal": judge.Standard} {
		for _, result := range play(t, batch(t, ue, 7), catalogue(t)) {
			for _, less := range []sight{stimuli, signalling} {
				if seen := seenWith(less, result); seen.Verdicts.Under(rules) == judge.Fail {
					t.Errorf("%s in %s, with no more than the %s:%s", ue, result.Scenario, less, objections(seen))
				}
			}
		}
	}
}

// Wherever a run is cut off, what it has shown so far must not be held against a sound UE.
func TestATraceCutShortRaisesNoFalseAlarm(t *testing.T) {
	for _, result := range play(t, batch(t, "builtin", 1), catalogue(t)) {
		whole := result.Trace
		for end := 1; end < len(whole.Events); end += 3 {
			part := *whole
			part.Expect, part.End, part.Events = trace.Expect{}, whole.Events[end].At, nil
			for _, e := range whole.Events {
				if e.At <= part.End {
					part.Events = append(part.Events, e)
				}
			}
			if result.Judgement = judge.Judge(&part); result.Verdicts.Proposal == judge.Fail {
				t.Errorf("%s cut at %s:%s", result.Scenario, part.End, objections(&result))
				break
			}
		}
	}
}

func TestOneSeedGivesTheSameResultsAndASavedTraceTheSameVerdicts(t *testing.T) {
	first, second := play(t, batch(t, "builtin:varied-minimal", 3), catalogue(t)), play(t, batch(t, "builtin:varied-minimal", 3), catalogue(t))
	for i, result := range first {
		if !reflect.DeepEqual(result, second[i]) {
			t.Errorf("%s differs between two runs", result.Scenario)
		}
		var saved trace.Trace
		text, err := json.Marshal(result.Trace)
		if err == nil {
			err = json.Unmarshal(text, &saved)
		}
		if again := judge.Judge(&saved); err != nil || !reflect.DeepEqual(again, result.Judgement) {
			t.Errorf("%s is judged differently once saved (%v):\n%+v\n%+v", result.Scenario, err, result.Judgement, again)
		}
	}
}
