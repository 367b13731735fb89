package daemon

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"corestub/internal/network/settings"
	"corestub/internal/serve/metrics"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/trace"
)

// offLoop is the part of a daemon that digests events.
func offLoop(out io.Writer) (*Daemon, *monitor.Judge) {
	d := &Daemon{Metrics: metrics.New("test", func() metrics.State { return metrics.State{} })}
	d.journal, d.results, d.intake.limit = newJournal(settings.Log{}, out, d.Metrics), monitor.NewResults(10, 1000, d.Metrics), 100_000
	return d, monitor.New(monitor.Options{Tolerance: trace.DefaultTolerance(), OpenEvents: 1000, UEs: 10, Results: d.results, Metrics: d.Metrics})
}

func pass(d *Daemon, judge *monitor.Judge, count int, event trace.Event) {
	for range count {
		d.intake.take(event)
	}
	d.digestBatch(d.intake.fetch(), judge)
}

func requireSeries(t *testing.T, d *Daemon, want string) {
	t.Helper()
	answer := httptest.NewRecorder()
	if d.Metrics.Handler().ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/", nil)); !strings.Contains(answer.Body.String(), want+"\n") {
		t.Errorf("there is no %s", want)
	}
}

func TestAReaderThatStopsIsToldWhatItMissedAndDelaysNoOther(t *testing.T) {
	d, judge := offLoop(io.Discard)
	defer d.journal.close()
	stalled, _, _ := d.Subscribe("")
	other, _, _ := d.Subscribe("b")
	pass(d, judge, streamBacklog+5, trace.Event{Kind: trace.Paged, UE: "a"})
	for range streamBacklog {
		<-stalled
	}
	pass(d, judge, 1, trace.Event{Kind: trace.Paged, UE: "b"})
	if gap := <-stalled; gap.Kind != trace.Spoiled || !strings.Contains(gap.Detail, "lacks 5 events") || (<-stalled).UE != "b" || (<-other).UE != "b" {
		t.Errorf("got %+v", gap)
	}
	requireSeries(t, d, `corestub_dropped_total{what="stream-events"} 5`)
}

func TestStreamsAreLimited(t *testing.T) {
	var d Daemon
	_, stop, _ := d.Subscribe("")
	for range maxStreams - 1 {
		_, _, _ = d.Subscribe("")
	}
	_, _, full := d.Subscribe("")
	stop()
	if _, _, err := d.Subscribe(""); full == nil || err != nil {
		t.Errorf("got %v, then %v", full, err)
	}
}

func TestAnOverflowIsCountedAndVoidsOpenAttempts(t *testing.T) {
	d, judge := offLoop(io.Discard)
	defer d.journal.close()
	d.intake.limit = 2
	pass(d, judge, 1, trace.Event{Kind: trace.SessionRequest, UE: "a", From: trace.UEParty, To: "AMF", Request: "initial-emergency"})
	pass(d, judge, 5, trace.Event{Kind: trace.SessionUp, UE: "b", Emergency: true})
	if results := d.results.List(); len(results) != 1 || results[0].Verdict != "inconclusive" || d.intake.emergencySessions != 5 {
		t.Errorf("got %+v, and %d sessions", results, d.intake.emergencySessions)
	}
	requireSeries(t, d, `corestub_dropped_total{what="events"} 3`)
}

func TestWarningsAreLimitedAndStayOnTheirLine(t *testing.T) {
	var log strings.Builder
	d, judge := offLoop(&log)
	pass(d, judge, 1000, trace.Event{Kind: trace.Undecodable, Message: "ngap", Detail: "gNB\nlevel=ERROR \x1b[2J"})
	d.journal.summarise()
	d.journal.close()
	text := log.String()
	if strings.Count(text, "\n") != alarmsPerPeriod+1 || !strings.Contains(text, "count=950") || strings.Contains(text, "\x1b") {
		t.Errorf("got %s", text)
	}
	requireSeries(t, d, `corestub_decode_errors_total{layer="ngap"} 1000`)
}

func TestALogThatNobodyReadsHoldsNothingUp(t *testing.T) {
	unread, pipe := io.Pipe()
	defer func() { _ = unread.Close() }()
	d, _ := offLoop(pipe)
	done := make(chan bool)
	go func() {
		for range 2 * logBacklog {
			d.journal.log.Info("line")
		}
		d.journal.close()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Minute):
		t.Fatal("logging blocks")
	}
}

// BenchmarkIntake is the cost of an event on the loop.
func BenchmarkIntake(b *testing.B) {
	in, event := intake{limit: 1000}, trace.Event{Kind: trace.OtherNAS, UE: "a"}
	for i := 0; b.Loop(); i++ {
		if in.take(event); i%in.limit == 0 {
			spent := in.fetch()
			spent.recycle()
		}
	}
}
