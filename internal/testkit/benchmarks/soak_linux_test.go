package benchmarks

import (
	"context"
	"flag"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/load"
)

var soak = flag.Duration("soak", 0, "how long TestSoak runs, such as 10m")

const (
	soakUEs      = 2000 // of each system
	soakPhones   = 100
	soakCallRate = 10
	soakRate     = 400
	stationLife  = 10 * time.Second
)

// Some UEs meet a fault in every cycle, so that failures and the live judge's slow paths churn too.
// The capture ring is small, so that it is full early even on a slow machine.
const soakSettings = `
limits: {capture-bytes: 4MiB}
faults:
  - {on: pdu-session-establishment, match: {imsi: "001010000000007"}, do: reject, cause: 26}
  - {on: pdu-session-establishment, match: {imsi: "001010000000008"}, do: drop}
  - {on: attach, match: {imsi: "001010000002009"}, do: release}`

// soakLoads is, for each system, UEs that only set up sessions and phones that make calls.
func (c *core) soakLoads() (loads []load.Options) {
	first := 0
	for _, calls := range []bool{false, true} {
		for _, system := range []ident.System{ident.FiveGS, ident.EPS} {
			cfg := *c.config
			cfg.UE.IMSI = builtin.Neighbour(cfg.UE.IMSI, first)
			options := load.Options{System: system, Config: &cfg, Stations: 2, UEs: soakUEs, Parallel: 200, Rate: soakRate}
			if calls {
				options.Calls, options.NodeOffset, options.UEs, options.Rate = true, 10, soakPhones, soakCallRate
			}
			loads, first = append(loads, options), first+options.UEs
		}
	}
	return loads
}

// churn replaces the base stations every few seconds, with their UEs in the middle of their cycles.
func (c *core) churn(ctx context.Context, options load.Options, completed *atomic.Int64) {
	for ctx.Err() == nil {
		generator, stop, err := c.connect(options)
		if err != nil {
			c.t.Error(err)
			return
		}
		generator.Begin()
		time.Sleep(stationLife)
		completed.Add(int64(generator.Tally().Completed))
		stop()
	}
}

func TestSoak(t *testing.T) {
	if *soak == 0 {
		t.Skip("it takes minutes: ask for it with -soak 10m")
	}
	c := serve(t, soakSettings)
	idle := c.metrics()["go_goroutines"]
	ctx, cancel := context.WithTimeout(t.Context(), *soak)
	defer cancel()
	var loads sync.WaitGroup
	completed := map[bool]*atomic.Int64{false: {}, true: {}}
	for _, options := range c.soakLoads() {
		loads.Go(func() { c.churn(ctx, options, completed[options.Calls]) })
	}
	var heap, goroutines []float64
	for ; ctx.Err() == nil; time.Sleep(time.Second) {
		m := c.metrics()
		// The heap goal is a fixed multiple of what the last collection found alive.
		heap, goroutines = append(heap, m["go_memstats_next_gc_bytes"]/(1<<20)), append(goroutines, m["go_goroutines"])
	}
	loads.Wait()
	t.Logf("%d cycles without a call, and %d with one", completed[false].Load(), completed[true].Load())
	if completed[true].Load() == 0 {
		t.Error("no call was completed")
	}
	requireFlat(t, "heap goal in MiB", heap)
	requireFlat(t, "goroutines", goroutines)
	requireNothingLeft(t, c, idle)
}

// requireFlat compares the second quarter, by when the bounded stores are full, with the last.
func requireFlat(t *testing.T, what string, samples []float64) {
	median := func(quarter int) float64 {
		part := slices.Sorted(slices.Values(samples[len(samples)*quarter/4 : len(samples)*(quarter+1)/4]))
		return part[len(part)/2]
	}
	t.Logf("%s, by quarter: %.0f, %.0f, %.0f, %.0f", what, median(0), median(1), median(2), median(3))
	if median(3) > 1.1*median(1) {
		t.Errorf("%s: it grows", what)
	}
}

// requireNothingLeft lets every UE that lost its base station come back and leave properly.
func requireNothingLeft(t *testing.T, c *core, idleGoroutines float64) {
	for _, options := range c.soakLoads() {
		options.Cycles = options.UEs
		generator, stop, err := c.connect(options)
		if err != nil {
			t.Fatal(err)
		}
		if tally, err := generator.Run(t.Context(), time.Minute); err != nil || tally.Failed > 2 {
			t.Errorf("%+v: %v", tally, err)
		}
		stop()
	}
	var m map[string]float64
	c.await("the base stations to go", func() bool {
		m = c.metrics()
		return m["corestub_base_stations"] == 0 && m["go_goroutines"] <= idleGoroutines+2
	})
	t.Logf("left: %.0f sessions, %.0f tunnels, %.0f UEs with %.0f temporary identities, %.0f goroutines of %.0f at the start",
		m["corestub_sessions"], m["corestub_tunnels"], m["corestub_ues"], m["corestub_temporary_identities"], m["go_goroutines"], idleGoroutines)
	if m["corestub_sessions"] != 0 || m["corestub_tunnels"] != 0 || m["corestub_ues"] != 2*(soakUEs+soakPhones) || m["corestub_temporary_identities"] > m["corestub_ues"] {
		t.Error("something leaked")
	}
}
