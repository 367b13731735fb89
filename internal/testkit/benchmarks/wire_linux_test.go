package benchmarks

import (
	"fmt"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/load"
	"corestub/internal/wire/transport"
)

const loadTime = 10 * time.Second

// BenchmarkDelay finds the peak rate of a daemon over sockets. At half of that, it measures at the base station how much
// later than asked a delayed session comes. Every UE's request is delayed, and the figure includes the way there and back.
func BenchmarkDelay(b *testing.B) {
	const asked = 100 * time.Millisecond
	// The generator is the instrument here, and its own pauses would count against the core.
	defer debug.SetGCPercent(debug.SetGCPercent(2000))
	for b.Loop() {
		plain := serve(b, transport.UDP, "")
		full := load.Options{System: ident.FiveGS, Stations: 2, UEs: 5000, Parallel: 200}
		plain.drive(full, loadTime) // until the capture ring is full
		peak, cpu := plain.drive(full, loadTime)
		plain.stop()
		b.ReportMetric(rate(peak), "peak-cycles/s")
		b.ReportMetric(microseconds(cpu, peak.Completed), "core-µs/cycle")

		var waits []time.Duration
		faulty := serve(b, transport.UDP, fmt.Sprintf("faults: [{on: pdu-session-establishment, do: delay, delay: %s}]", asked))
		half := load.Options{
			System: ident.FiveGS, Stations: 2, UEs: 5000, Parallel: 5000, Rate: rate(peak) / 2,
			Called: func(took time.Duration) { waits = append(waits, took) },
		}
		faulty.drive(half, loadTime)
		reportLateness(b, "ms-late", waits, asked)
		// In a run of its own, since the tap takes its share of the cores too.
		if stop := tap(b, faulty.config.N2.Addr()); stop != nil {
			tally, _ := faulty.drive(half, loadTime)
			times := sessionTimes(stop())
			b.ReportMetric(100*float64(len(times))/float64(tally.Completed), "%-tapped")
			reportLateness(b, "ms-late-at-socket", times, asked)
		}
		faulty.stop()
	}
	b.ReportMetric(0, "ns/op")
}

func reportLateness(b *testing.B, unit string, took []time.Duration, asked time.Duration) {
	if len(took) == 0 {
		b.Fatal("no samples for", unit)
	}
	slices.Sort(took)
	b.ReportMetric((took[len(took)/2]-asked).Seconds()*1000, unit+"-p50")
	b.ReportMetric((took[len(took)*99/100]-asked).Seconds()*1000, unit+"-p99")
}
