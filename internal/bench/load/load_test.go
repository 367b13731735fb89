package load_test

import (
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/load"
	"corestub/internal/bench/runner"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
)

// bench runs a load against a core in virtual time, and counts the core's events by message or else by kind.
func bench(t *testing.T, cfg *config.Config, options load.Options) (*runner.Host, *load.Generator, load.Tally, map[string]int) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	host, err := runner.NewHost(runner.HostOptions{Config: cfg, Virtual: true, Random: random, Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]int{}
	host.Core.Trace.Listen(func(e trace.Event) { seen[e.Message]++; seen[string(e.Kind)]++ })
	options.Loop, options.Network, options.Config, options.Random = host.Core.Loop, host.Network, cfg, random
	options.Area, options.Stations, options.Parallel = ident.TAI{PLMN: ident.MustPLMN("001-01"), TAC: 1}, 2, 4
	generator, err := load.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	tally, err := generator.Run(t.Context(), time.Hour)
	if err != nil {
		t.Fatal(err)
	}
	host.Core.Loop.Await(t.Context(), time.Second, nil)
	return host, generator, tally, seen
}

func TestEveryCycleIsAuthenticatedAndLeavesNoSession(t *testing.T) {
	for _, system := range []ident.System{ident.FiveGS, ident.EPS} {
		host, _, tally, seen := bench(t, config.Default(), load.Options{System: system, UEs: 10, Cycles: 50})
		if tally.Completed != 50 || tally.Failed != 0 {
			t.Errorf("%s: %+v", system, tally)
		}
		for _, what := range []string{"AUTHENTICATION RESPONSE", string(trace.SessionReleaseRequest), string(trace.DeregistrationRequest)} {
			if seen[what] != 50 {
				t.Errorf("%s: %d of %s, not 50", system, seen[what], what)
			}
		}
		if sessions := host.Core.SMFs.Sessions(); sessions != 0 || seen[string(trace.Discarded)] != 0 {
			t.Errorf("%s: %d sessions are left, and %d messages were discarded", system, sessions, seen[string(trace.Discarded)])
		}
	}
}

func TestHeldUEsKeepTheirSessionsUntilClose(t *testing.T) {
	host, generator, tally, _ := bench(t, config.Default(), load.Options{System: ident.FiveGS, UEs: 300, Hold: true})
	if sessions := host.Core.SMFs.Sessions(); tally.Completed != 300 || sessions != 300 {
		t.Errorf("%+v with %d sessions", tally, sessions)
	}
	if err := generator.Close(); err != nil || host.Core.SMFs.Sessions() != 0 {
		t.Errorf("%d sessions are left: %v", host.Core.SMFs.Sessions(), err)
	}
}

func TestRateSpacesTheCycles(t *testing.T) {
	_, _, tally, _ := bench(t, config.Default(), load.Options{System: ident.FiveGS, UEs: 10, Cycles: 21, Rate: 10})
	if tally.Elapsed < 2*time.Second || tally.Elapsed > 2200*time.Millisecond {
		t.Errorf("21 cycles at 10 a second took %s of virtual time", tally.Elapsed)
	}
}

func TestACycleThatStallsIsCountedAndNamed(t *testing.T) {
	cfg := config.Default()
	cfg.Faults = []fault.Fault{{Name: "silence", On: fault.PDUSession, Do: fault.Drop, Match: fault.Match{IMSI: cfg.UE.IMSI}}}
	_, _, tally, _ := bench(t, cfg, load.Options{System: ident.FiveGS, UEs: 3, Cycles: 3})
	if tally.Completed != 2 || tally.Failed != 1 || !strings.Contains(tally.FirstFailure, string(cfg.UE.IMSI)) {
		t.Errorf("%+v", tally)
	}
}

func TestAFaultOnOneUEDelaysNoOther(t *testing.T) {
	cfg := config.Default()
	cfg.Faults = []fault.Fault{{Name: "slow", On: fault.PDUSession, Do: fault.Delay, Delay: 5 * time.Second, Match: fault.Match{IMSI: cfg.UE.IMSI}}}
	counts := map[time.Duration]int{}
	bench(t, cfg, load.Options{System: ident.FiveGS, UEs: 50, Cycles: 50, Called: func(took time.Duration) { counts[took]++ }})
	const roundTrip = 10 * time.Millisecond
	if counts[roundTrip] != 49 || counts[5*time.Second+roundTrip] != 1 {
		t.Errorf("times to a session: %v", counts)
	}
}

func TestCallsHaveAVoiceBearerAndAHandover(t *testing.T) {
	for _, system := range []ident.System{ident.FiveGS, ident.EPS} {
		_, _, tally, seen := bench(t, config.Default(), load.Options{System: system, UEs: 4, Cycles: 8, Calls: true})
		if tally.Completed != 8 || seen[string(trace.CallAnswered)] != 8 || seen[string(trace.VoiceBearerUsed)] != 8 || seen[string(trace.HandedOver)] != 8 {
			t.Errorf("%s: %+v, %v", system, tally, seen)
		}
	}
}
