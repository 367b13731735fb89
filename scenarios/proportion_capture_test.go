package scenarios_test

import (
	"bytes"
	"log/slog"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/load"
	"corestub/internal/bench/runner"
	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
)

// crowds are the two ways for a capture to grow.
var crowds = map[string]func(calls int) (ues int){
	"one-phone":   func(int) int { return 1 },
	"many-phones": func(calls int) int { return calls },
}

// captureOfCalls has so many calls, each with its registration, IPsec, a voice bearer and a handover.
func captureOfCalls(t testing.TB, calls, ues int) []byte {
	t.Helper()
	var file bytes.Buffer
	cfg, random, writer := config.Default(), rand.New(rand.NewPCG(1, 1)), capture.NewWriter(&file)
	host, err := runner.NewHost(runner.HostOptions{Config: cfg, Virtual: true, Random: random, Log: slog.New(slog.DiscardHandler), Capture: writer})
	if err != nil {
		t.Fatal(err)
	}
	generator, err := load.Start(t.Context(), load.Options{
		Loop: host.Core.Loop, Network: host.Network, Config: cfg, Random: random, System: ident.FiveGS,
		Area: ident.TAI{PLMN: ident.MustPLMN("001-01"), TAC: 1}, Stations: 2, UEs: ues, Parallel: 10, Cycles: calls, Calls: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	if tally, err := generator.Run(t.Context(), 100*time.Hour); err != nil || tally.Completed != calls || writer.Flush() != nil {
		t.Fatalf("%+v: %v", tally, err)
	}
	return file.Bytes()
}

// judgeCapture makes sure that every call was read, and returns the time and the bytes that it took.
func judgeCapture(t testing.TB, file []byte, calls int) (time.Duration, uint64) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	began := time.Now()
	read, err := follow.Read(bytes.NewReader(file), follow.Options{Tolerance: trace.DefaultTolerance()})
	if err != nil {
		t.Fatal(err)
	}
	answered := 0
	for _, ue := range read.UEs {
		if judgement := judge.Judge(ue.Trace); judgement.Verdicts.Standard == judge.Fail {
			t.Fatalf("%s fails: %+v", ue.Trace.Subject, judgement.Findings[0])
		}
		for i := range ue.Trace.Events {
			if ue.Trace.Events[i].Kind == trace.CallAnswered {
				answered++
			}
		}
	}
	took := time.Since(began)
	if runtime.ReadMemStats(&after); answered != calls {
		t.Fatalf("%d of %d calls were read", answered, calls)
	}
	return took, after.TotalAlloc - before.TotalAlloc
}

func TestJudgingAllocatesInProportionToTheCapture(t *testing.T) {
	for name, ues := range crowds {
		_, short := judgeCapture(t, captureOfCalls(t, 10, ues(10)), 10)
		_, long := judgeCapture(t, captureOfCalls(t, 100, ues(100)), 100)
		if long > 12*short {
			t.Errorf("%s: ten times the calls take %.1f times the bytes", name, float64(long)/float64(short))
		}
	}
}

// BenchmarkLongCaptures reads and judges 20, 200 and 2,000 calls. In proportion, every ratio is 10.
func BenchmarkLongCaptures(b *testing.B) {
	for name, ues := range crowds {
		b.Run(name, func(b *testing.B) {
			var took, allocated [3]float64
			for b.Loop() {
				for i, calls := range []int{20, 200, 2000} {
					file := captureOfCalls(b, calls, ues(calls))
					runtime.GC()
					spent, bytes := judgeCapture(b, file, calls)
					took[i], allocated[i] = took[i]+spent.Seconds(), allocated[i]+float64(bytes)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1000*took[2]/float64(b.N), "ms-at-100x")
			b.ReportMetric(took[1]/took[0], "10x/1x")
			b.ReportMetric(took[2]/took[1], "100x/10x")
			b.ReportMetric(allocated[1]/allocated[0], "bytes-10x/1x")
			b.ReportMetric(allocated[2]/allocated[1], "bytes-100x/10x")
		})
	}
}

// FuzzCaptureOfACall spoils a few octets of a whole call, so that the readers of NGAP, NAS, SIP and ESP meet them in context.
func FuzzCaptureOfACall(f *testing.F) {
	whole := captureOfCalls(f, 1, 1)
	for at := 0; at < len(whole); at += len(whole) / 40 {
		f.Add(uint16(at), []byte{0xff, 0})
	}
	f.Fuzz(func(t *testing.T, at uint16, patch []byte) {
		file := bytes.Clone(whole)
		copy(file[int(at)%len(file):], patch)
		read, err := follow.Read(bytes.NewReader(file), follow.Options{Tolerance: trace.DefaultTolerance()})
		if err != nil {
			return
		}
		for _, ue := range read.UEs {
			for _, finding := range judge.Judge(ue.Trace).Findings {
				if slices.ContainsFunc(finding.Evidence, func(index int) bool { return index >= len(ue.Trace.Events) }) {
					t.Errorf("%+v cites an event that the trace lacks", finding)
				}
			}
		}
	})
}
