package benchmarks

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/load"
	"corestub/internal/testkit/testlab"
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
		peak, cpu := plain.drive(load.Options{System: ident.FiveGS, Stations: 2, UEs: 5000, Parallel: 200}, loadTime)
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

// BenchmarkAgainstSrsEPC gives both cores the same attaches and detaches over kernel SCTP.
func BenchmarkAgainstSrsEPC(b *testing.B) {
	// Each UE attaches once, since srsepc has 253 addresses.
	const attaches = 240
	srsran := testlab.Peer(b, "SRSRAN_DIR")
	if _, err := transport.Open(transport.Kernel, slog.New(slog.DiscardHandler)); err != nil {
		b.Skip(err)
	}
	attach := load.Options{System: ident.EPS, Area: ident.TAI{PLMN: testArea.PLMN, TAC: 7}, UEs: attaches, Parallel: 10, Cycles: attaches, NoCall: true}
	for b.Loop() {
		ours := serve(b, transport.Kernel, "")
		_, ourCPU := ours.drive(attach, time.Hour)
		ours.stop()
		theirs := startSrsEPC(b, srsran, attach)
		_, theirCPU := theirs.drive(attach, time.Hour)
		theirs.stop()
		b.ReportMetric(attaches/ourCPU.Seconds(), "corestub-attaches/cpu-s")
		b.ReportMetric(attaches/theirCPU.Seconds(), "srsepc-attaches/cpu-s")
		b.ReportMetric(float64(theirCPU)/float64(ourCPU), "corestub/srsepc")
	}
	b.ReportMetric(0, "ns/op")
}

// startSrsEPC gives it the default subscribers. Its log is off, and its console goes to the null device.
func startSrsEPC(b *testing.B, dir string, attach load.Options) *core {
	cfg := config.Default()
	cfg.Transport = transport.Kernel
	var users strings.Builder
	for i := range attach.UEs {
		user := cfg.Subscriber(builtin.Neighbour(cfg.UE.IMSI, i))
		fmt.Fprintf(&users, "ue%d,mil,%s,%s,opc,%s,8000,000000000020,7,dynamic\n", i, user.IMSI, user.Key.Hex(), user.OPc.Hex())
	}
	c := start(b, cfg, filepath.Join(dir, "build", "srsepc", "src", "srsepc"), filepath.Join(dir, "srsepc", "epc.conf.example"),
		"--hss.db_file="+save(b, "user_db.csv", users.String()), "--log.all_level=none", "--log.filename="+os.DevNull,
		"--mme.encryption_algo=EEA2", "--mme.integrity_algo=EIA2")
	c.await("srsepc", func() bool {
		_, stop, err := c.connect(attach)
		if err == nil {
			stop()
		}
		return err == nil
	})
	return c
}
