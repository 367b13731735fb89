package benchmarks

import (
	"runtime"
	"testing"
	"time"

	"corestub/internal/bench/load"
)

// cycles is enough to fill the capture ring and the kept results, and for the heap to reach its lasting size.
const cycles = 60_000

var churn = load.Options{UEs: 1000, Parallel: 100, Cycles: cycles}

func microseconds(total time.Duration, count int) float64 {
	return total.Seconds() * 1e6 / float64(count)
}

// BenchmarkCycle compares the CPU of a whole cycle in the daemon with that of its codec and crypto calls alone.
func BenchmarkCycle(b *testing.B) {
	const setup = 2 // NG SETUP REQUEST and RESPONSE
	calls := newBare(newRecorder(b).record(b, 0, load.Options{UEs: 1, Parallel: 1, Cycles: 1}).whole[setup:])
	r := newRecorder(b)
	warmUp, recorded := r.record(b, 0, churn), r.record(b, 0, churn)
	var alone, whole time.Duration
	count := 0
	for b.Loop() {
		s := newStage(b)
		s.replay(b, warmUp)
		whole += s.replay(b, recorded)
		// While the daemon still holds its memory, so that both meet the same garbage collector.
		before := processCPU(b)
		for range cycles {
			calls.run()
		}
		alone, count = alone+processCPU(b)-before, count+cycles
		if err := s.Close(); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(microseconds(alone, count), "bare-µs/cycle")
	b.ReportMetric(microseconds(whole, count), "core-µs/cycle")
	b.ReportMetric(float64(whole)/float64(alone), "core/bare")
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// crowded is the cost of a cycle beside so many UEs that hold emergency sessions, and the memory for each of those.
func crowded(b *testing.B, ues int) (cycle, bytesPerUE float64) {
	r := newRecorder(b)
	crowd := r.record(b, 0, load.Options{UEs: ues, Parallel: 200, Hold: true, NodeOffset: 1})
	// Beside 100,000 UEs the collector runs about once in so many cycles as churn has.
	long := load.Options{UEs: churn.UEs, Parallel: churn.Parallel, Cycles: 3 * cycles}
	warmUp, recorded := r.record(b, ues, long), r.record(b, ues, long)
	before := liveHeap()
	s := newStage(b)
	defer func() { _ = s.Close() }()
	s.replay(b, crowd)
	if held := s.Status().EmergencySessions; held != ues {
		b.Fatalf("%d of %d UEs hold a session", held, ues)
	}
	bytesPerUE = (liveHeap() - before) / float64(ues)
	s.replay(b, warmUp)
	cycle = microseconds(s.replay(b, recorded), recorded.cycles)
	if crowdsStation := s.Stations()[0]; crowdsStation.Connections != ues {
		b.Fatalf("%d of %d UEs are still connected", crowdsStation.Connections, ues)
	}
	return cycle, bytesPerUE
}

// BenchmarkScale counts all of the daemon's live heap against its UEs, the capture ring and the kept results included.
func BenchmarkScale(b *testing.B) {
	for b.Loop() {
		few, _ := crowded(b, 10_000)
		many, memory := crowded(b, 100_000)
		b.ReportMetric(few, "µs/cycle-at-10k")
		b.ReportMetric(many, "µs/cycle-at-100k")
		b.ReportMetric(many/few, "100k/10k")
		b.ReportMetric(memory/1024, "KiB/UE")
	}
	b.ReportMetric(0, "ns/op")
}

// The benchmarks stand on this: the replay draws the same answers, and the bare calls all succeed.
func TestAReplayedLoadIsServedLikeTheRecordedOne(t *testing.T) {
	recorded := newRecorder(t).record(t, 0, load.Options{UEs: 20, Parallel: 5, Hold: true})
	s := newStage(t)
	defer func() { _ = s.Close() }()
	if s.replay(t, recorded); s.Status().EmergencySessions != 20 {
		t.Errorf("%+v", s.Status())
	}
	newBare(newRecorder(t).record(t, 0, load.Options{UEs: 1, Parallel: 1, Cycles: 1}).whole[2:]).run()
}
