package scenarios_test

import (
	"testing"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// repeated is a trace in which everything happens so many times over, each time on new connections.
func repeated(once *trace.Trace, times int) *trace.Trace {
	const connectionsEach = 1000
	long := *once
	long.Events, long.End = nil, once.End*time.Duration(times)
	for i := range times {
		for _, e := range once.Events {
			if e.At += once.End * time.Duration(i); e.Connection != 0 {
				e.Connection += uint64(i) * connectionsEach
			}
			long.Events = append(long.Events, e)
		}
	}
	return &long
}

// judging plays every stride-th scenario, and gives the work of judging their traces at a multiple of their size.
func judging(t testing.TB, stride int) func(times int) func() {
	var traces []*trace.Trace
	all := catalogue(t)
	for i := 0; i < len(all); i += stride {
		if result := play(t, batch(t, "builtin", 1), all[i:i+1])[0]; result.Trace != nil {
			traces = append(traces, result.Trace)
		}
	}
	return func(times int) func() {
		var long []*trace.Trace
		for _, once := range traces {
			long = append(long, repeated(once, times))
		}
		return func() {
			for _, one := range long {
				judge.Judge(one)
				judge.Pending(one)
			}
		}
	}
}

func TestJudgingAllocatesInProportionToTheTrace(t *testing.T) {
	at := judging(t, 12)
	// Not from the usual size, at which the fixed cost would hide growth.
	short, long := testing.AllocsPerRun(1, at(2)), testing.AllocsPerRun(1, at(20))
	if t.Logf("%.0f and %.0f allocations", short, long); long > 12*short {
		t.Errorf("ten times the events take %.1f times the allocations", long/short)
	}
}

// BenchmarkLongTraces shows the scans that allocate nothing. In proportion, both ratios are 10.
func BenchmarkLongTraces(b *testing.B) {
	at := judging(b, 5)
	var took [3]time.Duration
	for b.Loop() {
		for i, times := range []int{1, 10, 100} {
			work, began := at(times), time.Now()
			work()
			took[i] += time.Since(began)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(took[1])/float64(took[0]), "10x/1x")
	b.ReportMetric(float64(took[2])/float64(took[1]), "100x/10x")
}
