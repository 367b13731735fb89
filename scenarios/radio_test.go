package scenarios_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

func eventsOf(result *report.Result, kind trace.Kind) []trace.Event {
	return slices.DeleteFunc(slices.Clone(result.Trace.Events), func(e trace.Event) bool { return e.Kind != kind })
}

func TestAHandoverKeepsTheConnectionTheVoiceBearerAndTheMedia(t *testing.T) {
	for name, handovers := range map[string]int{"handover-direct": 2, "handover-through-core": 2, "handover-not-prepared": 1} {
		for _, result := range play(t, batch(t, "builtin:phone", 1), catalogue(t, name, name+"-eps")) {
			want := map[trace.Kind]int{
				trace.HandedOver: handovers, trace.VoiceBearerUp: 1,
				trace.VoiceBearerEnded: 0, trace.ConnectionReleased: 0, trace.MediaStopped: 0,
			}
			for kind, count := range want {
				if got := len(eventsOf(&result, kind)); got != count {
					t.Errorf("%s has %d %s events, want %d", result.Scenario, got, kind, count)
				}
			}
		}
	}
}

func playSteps(t *testing.T, ue, cell, steps string) report.Result {
	t.Helper()
	text := "title: Steps\nsteps: [{cells: [" + cell + "]}, power-on, {await: registered}, " + steps + "]"
	s, err := scenario.Parse("steps.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return play(t, batch(t, ue, 1), []*scenario.Scenario{s})[0]
}

func TestTheVariantsThatTheCatalogueLeavesOut(t *testing.T) {
	for _, cell := range []string{"nr", "lte"} {
		for _, step := range []string{"{reset: ue}", "{restart-station: orderly}"} {
			result := playSteps(t, "builtin:phone", cell, "dial, {await: call}, "+step+", {wait: 10s}")
			if !hasFinding(&result, "connection-recovered", judge.Pass) || result.Outcome != trace.Kept || objections(&result) != "" {
				t.Errorf("%s on %s ends %s%s", step, cell, result.Outcome, objections(&result))
			}
		}
		result := playSteps(t, "builtin", cell, "lose-radio-link, {wait: 5s}")
		if requests := eventsOf(&result, trace.RegistrationRequest); len(requests) != 2 || !requests[1].Registration.IsUpdate() {
			t.Errorf("without a call, a UE on %s does not recover by an update", cell)
		}
		result = playSteps(t, "builtin", cell, "hand-over")
		if !strings.Contains(objections(&result), "hears no other cell") {
			t.Errorf("a handover with one cell is not explained:%s", objections(&result))
		}
	}
}

func TestOnlyAStepExcusesABaseStationThatGoesDown(t *testing.T) {
	staged := play(t, batch(t, "builtin", 1), catalogue(t, "station-restart"))[0].Trace
	unasked, twice := *staged, *staged
	unasked.Events = without(staged.Events, trace.Acted)
	twice.Events = append(slices.Clone(staged.Events), trace.Event{At: staged.End - time.Second, Kind: trace.StationDown, UE: staged.Subject})
	for name, seen := range map[string]*trace.Trace{"unasked": &unasked, "a second time": &twice} {
		if verdict := judge.Judge(seen).Verdicts.Standard; verdict != judge.Inconclusive {
			t.Errorf("a base station that goes down %s gives %s", name, verdict)
		}
	}
}

func TestRecoveryIsDemandedOnlyOfAUEThatHasAReason(t *testing.T) {
	const rule = "connection-recovered"
	idle := playSteps(t, "builtin:stays-idle-in-call", "lte", "dial, {await: call}, drop-connection")
	if !hasFinding(&idle, rule, judge.Fail) {
		t.Errorf("a UE with media to send may stay idle:%s", objections(&idle))
	}
	silent := *idle.Trace
	silent.Events = without(silent.Events, trace.MediaStarted, trace.MediaStopped)
	if idle.Judgement = judge.Judge(&silent); hasFinding(&idle, rule, judge.Fail) {
		t.Errorf("a UE with nothing to send may not stay idle:%s", objections(&idle))
	}
}
