package benchmarks

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/load"
	"corestub/internal/testkit/testlab"
)

const (
	loadTime = 10 * time.Second
	asked    = 100 * time.Millisecond // of the delay fault
)

var full = load.Options{System: ident.FiveGS, Stations: 2, UEs: 5000, Parallel: 200}

// BenchmarkAgainstRelease compares the CPU of a cycle over userspace SCTP with that of the binary that RELEASE_BINARY
// names. The two take short turns, so that what else the machine does weighs on both alike.
func BenchmarkAgainstRelease(b *testing.B) {
	const turns, turn = 20, time.Second
	cores := []*core{serve(b, ""), serveWith(b, testlab.Peer(b, "RELEASE_BINARY"), 10, "")}
	var cpu [2]time.Duration
	var cycles [2]int
	for _, c := range cores {
		c.drive(full, loadTime) // until the capture ring is full
	}
	for b.Loop() {
		for i := range 2 * turns {
			tally, spent := cores[i%2].drive(full, turn)
			cpu[i%2], cycles[i%2] = cpu[i%2]+spent, cycles[i%2]+tally.Completed
		}
	}
	ours, theirs := microseconds(cpu[0], cycles[0]), microseconds(cpu[1], cycles[1])
	b.ReportMetric(ours, "core-µs/cycle")
	b.ReportMetric(theirs, "release-µs/cycle")
	b.ReportMetric(theirs/ours, "release/core")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkDelay finds the peak rate of a daemon over sockets. At half of that, and at a tenth, it measures how much
// later than asked a delayed session comes. Every UE's request is delayed, and the figure at the base station
// includes the way there and back.
func BenchmarkDelay(b *testing.B) {
	// The generator is the instrument here, and its own pauses would count against the core.
	defer debug.SetGCPercent(debug.SetGCPercent(2000))
	for b.Loop() {
		plain := serve(b, "")
		plain.drive(full, loadTime) // until the capture ring is full
		peak, cpu := plain.drive(full, loadTime)
		plain.stop()
		b.ReportMetric(rate(peak), "peak-cycles/s")
		b.ReportMetric(microseconds(cpu, peak.Completed), "core-µs/cycle")

		faulty := serve(b, fmt.Sprintf("faults: [{on: pdu-session-establishment, do: delay, delay: %s}]", asked))
		faulty.drive(paced(rate(peak)/2), 2*loadTime)
		faulty.measureLateness(b, "ms-late", rate(peak)/2)
		faulty.measureLateness(b, "ms-late-at-a-tenth", rate(peak)/10)
		faulty.stop()
	}
	b.ReportMetric(0, "ns/op")
}

func paced(rate float64) load.Options {
	return load.Options{System: ident.FiveGS, Stations: 2, UEs: 5000, Parallel: 5000, Rate: rate}
}

func (c *core) measureLateness(b *testing.B, unit string, rate float64) {
	var waits []time.Duration
	options := paced(rate)
	options.Called = func(took time.Duration) { waits = append(waits, took) }
	c.drive(options, loadTime)
	reportLateness(b, unit, waits)
	// In a run of its own, since the tap takes its share of the cores too.
	if stop := tap(b, c.config.N2.Addr()); stop != nil {
		tally, _ := c.drive(paced(rate), loadTime)
		times := sessionTimes(stop())
		b.ReportMetric(100*float64(len(times))/float64(tally.Completed), strings.Replace(unit, "ms-late", "%-tapped", 1))
		reportLateness(b, unit+"-at-socket", times)
	}
}

func reportLateness(b *testing.B, unit string, took []time.Duration) {
	if len(took) == 0 {
		b.Fatal("no samples for", unit)
	}
	slices.Sort(took)
	b.ReportMetric((took[len(took)/2]-asked).Seconds()*1000, unit+"-p50")
	b.ReportMetric((took[len(took)*99/100]-asked).Seconds()*1000, unit+"-p99")
}
