package runner_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

func limited(traits *driver.Traits) {
	traits.Limitations = map[driver.Limitation]string{driver.NoCallUnregistered: "unregistered", driver.NoServiceRequest: "idle"}
}

func count(t *trace.Trace, kind trace.Kind) int {
	return len(slices.DeleteFunc(slices.Clone(t.Events), func(e trace.Event) bool { return e.Kind != kind }))
}

// rehearser registers a UE of its own when it is told of a dial out of coverage.
type rehearser struct{ meddler }

func (r *rehearser) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	if bench.DialsOutOfCoverage {
		early, err := builtin.Named("builtin").Start(ctx, bench)
		if err != nil {
			return nil, err
		}
		_ = early.Apply(ctx, driver.Stimulus{Do: scenario.SetCells, Cells: bench.Cells})
		_ = early.Apply(ctx, driver.Stimulus{Do: scenario.PowerOn})
		bench.Loop.Await(ctx, 5*time.Second, nil)
		_ = early.Close()
	}
	return r.meddler.Start(ctx, bench)
}

func TestAPreparationMeetsNoFaultAndLeavesNoTrace(t *testing.T) {
	host := newHost(t, config.Default())
	accepts, faults := 0, 0
	host.Core.Trace.Listen(func(event trace.Event) {
		if event.Kind == trace.RegistrationAccept && faults == 0 {
			accepts++
		}
		if event.Kind == trace.FaultFired {
			faults++
		}
	})
	s := parse(t, "faults: [{on: registration, times: 1, do: reject, cause: 15}]\nsteps: [cells: [], power-on, dial, cells: [nr], await: fault]\n")
	result := host.Run(t.Context(), s, options(&rehearser{meddler{traits: limited}}))
	if accepts != 1 || faults != 1 || count(result.Trace, trace.FaultFired) != 1 {
		t.Errorf("%d registrations before the first of %d faults: %+v", accepts, faults, result.Findings)
	}
	if first := result.Trace.Events[0]; first.Kind != trace.CellsChanged {
		t.Errorf("the trace opens with %+v", first)
	}
}

func TestWhichStepsMeetALimitation(t *testing.T) {
	traits := (&meddler{traits: limited}).Traits()
	for steps, want := range map[string]string{
		"power-on, await: registered, dial":                                  "",
		"cells: [], power-on, dial, cells: [nr], await: call, hang-up, dial": "",
		"power-on, dial":                                                "unregistered",
		"power-on, wait: 5s, cells: [], dial":                           "unregistered",
		"cells: [], power-on, dial, cells: [nr], dial":                  "unregistered",
		"power-on, await: registered, power-off, power-on, dial":        "unregistered",
		"power-on, await: registered, release, dial":                    "idle",
		"cells: [nr], power-on, await: registered, cells: [], wait: 1s": "idle",
	} {
		got := runner.Obstacle(parse(t, "steps: ["+steps+"]"), traits)
		if (got == "") != (want == "") || !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %q, not %q", steps, got, want)
		}
	}
}

func TestARejectedUpdateMayLeaveAUEUnregistered(t *testing.T) {
	s := parse(t, `faults: [{on: registration, match: {registration-type: mobility}, do: reject, cause: 15}]
steps: [power-on, await: registered, await: fault, dial]`)
	if got := runner.Obstacle(s, (&meddler{traits: limited}).Traits()); !strings.HasSuffix(got, "unregistered") {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAUEThatGaveUpIsRedialled(t *testing.T) {
	s := parse(t, `faults: [{on: registration, match: {registration-type: initial}, do: reject, cause: 15}]
steps: [cells: [], power-on, dial: "911", cells: [nr], await: fault, redial, await: call]`)
	for name, dials := range map[string]int{"builtin": 1, "builtin:minimal": 2} {
		result := newHost(t, config.Default()).Run(t.Context(), s, options(builtin.Named(name)))
		if got := count(result.Trace, trace.Dial); got != dials || result.Outcome != trace.Established {
			t.Errorf("%s was dialled %d times, and the call is %s", name, got, result.Outcome)
		}
	}
}
