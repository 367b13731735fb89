package runner_test

import (
	"context"
	"log/slog"
	"net/netip"
	"strings"
	"sync"
	"testing"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// crowd is the built-in UE in real time. None of the first UEs starts before all of them have been asked for.
type crowd struct {
	mutex    sync.Mutex
	missing  int
	complete chan struct{}
}

func (*crowd) Traits() driver.Traits {
	traits := builtin.Named("builtin").Traits()
	traits.InProcess, traits.Parallel = false, true
	return traits
}

func (c *crowd) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	c.mutex.Lock()
	if c.missing--; c.missing == 0 {
		close(c.complete)
	}
	c.mutex.Unlock()
	select {
	case <-c.complete:
		return builtin.Named("builtin").Start(ctx, bench)
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func TestScenariosAtOnceKeepTheirOwnNetworks(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs in real time")
	}
	const dials = "steps: [power-on, wait: 1s, dial, wait: 1s, power-off]\n"
	scenarios := []*scenario.Scenario{
		parse(t, "name: refused\nfaults: [{on: pdu-session-establishment, match: {emergency: true}, do: reject, cause: 38}]\n"+dials),
		parse(t, "name: served\n"+dials),
		parse(t, "name: longest\ncells: [{name: nr, plmns: [001-03]}]\n"+strings.Replace(dials, "1s", "1500ms", 1)),
	}
	cfg := config.Default()
	cfg.Transport = transport.UDP
	batch := runner.Batch{
		Config: cfg, Driver: &crowd{missing: len(scenarios), complete: make(chan struct{})}, Parallel: len(scenarios),
		Rules: judge.Standard, Log: slog.New(slog.DiscardHandler),
	}
	var started []string
	batch.Starting = func(_ int, s *scenario.Scenario) { started = append(started, s.Name) }
	if _, _, err := batch.Estimate(t.Context(), scenarios, builtin.Named("builtin")); err != nil {
		t.Fatal(err)
	}
	var results []report.Result
	if err := batch.Run(t.Context(), scenarios, func(r report.Result) error { results = append(results, r); return nil }); err != nil {
		t.Fatal(err)
	}
	if len(results) != len(scenarios) || started[0] != "longest" {
		t.Fatalf("%d results of %v", len(results), started)
	}
	subjects, addresses := map[ident.UE]bool{}, map[netip.Addr]bool{}
	for _, result := range results {
		faulted, called := false, false
		for _, event := range result.Trace.Events {
			faulted = faulted || event.Kind == trace.FaultFired
			if event.Kind == trace.SessionUp && event.Emergency {
				called, addresses[event.Address] = true, true
			}
		}
		subjects[result.Trace.Subject] = true
		if refused := result.Scenario == "refused"; faulted != refused || called == refused {
			t.Errorf("%s had a fault %t and a call %t: %+v", result.Scenario, faulted, called, result.Findings)
		}
	}
	if len(subjects) != 3 || len(addresses) != 2 {
		t.Errorf("the UEs share a subscriber or an address: %v, %v", subjects, addresses)
	}
}

func TestWhatKeepsUEsFromPlayingAtOnce(t *testing.T) {
	for want, spoil := range map[string]func(*runner.Batch){
		"from 1 to 64":  func(b *runner.Batch) { b.Parallel = 0 },
		"has one UE":    func(b *runner.Batch) { b.Driver = &meddler{traits: func(t *driver.Traits) { t.InProcess = false }} },
		"make it a /22": func(b *runner.Batch) { b.Config.Sessions.IPv4 = netip.MustParsePrefix("10.45.0.0/23") },
		"too near the end": func(b *runner.Batch) {
			b.Config.Subscribers[0].IMSI, b.Config.UE.IMSI = "001019999999998", "001019999999998"
		},
	} {
		batch := runner.Batch{Config: config.Default(), Driver: &crowd{}, Parallel: 4}
		if err := batch.CheckParallel(); err != nil {
			t.Fatal(err)
		}
		spoil(&batch)
		if err := batch.CheckParallel(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in: %v", want, err)
		}
	}
}
