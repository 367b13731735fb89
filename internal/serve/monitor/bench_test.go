package monitor

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/serve/metrics"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/scenarios"
)

// bench is a judge in a time of its own.
type bench struct {
	*Judge
	now time.Duration
}

func newBench() *bench {
	m := metrics.New("test", func() metrics.State { return metrics.State{} })
	return &bench{Judge: New(Options{
		Tolerance: trace.DefaultTolerance(), OpenEvents: 100_000, UEs: 500_000, Results: NewResults(1000, 100_000, m), Metrics: m,
	})}
}

// feed gives a UE's events, whose times count from now.
func (b *bench) feed(ue ident.UE, events []trace.Event) {
	start := b.now
	for _, event := range events {
		if event.At += start; event.UE != "" {
			event.UE = ue
		}
		b.wait(event.At - b.now)
		b.Observe(&event)
	}
}

func (b *bench) wait(d time.Duration) {
	const tick = 100 * time.Millisecond
	end := b.now + max(d, 0)
	for next := b.now.Truncate(tick) + tick; next <= end; next += tick {
		b.Advance(next)
	}
	b.now = end
}

func (b *bench) only(t *testing.T) *Result {
	t.Helper()
	results := b.Results.List()
	if len(results) != 1 {
		t.Fatalf("got %d results", len(results))
	}
	return results[0]
}

// sum adds up the series whose line begins with a name and holds every label.
func (b *bench) sum(name string, labels ...string) (total float64) {
	answer := httptest.NewRecorder()
	b.Metrics.Handler().ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/", nil))
	text, _ := io.ReadAll(answer.Body)
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, "corestub_"+name) && !slices.ContainsFunc(labels, func(label string) bool { return !strings.Contains(line, label) }) {
			value, _ := strconv.ParseFloat(strings.TrimSpace(line[strings.LastIndex(line, " "):]), 64)
			total += value
		}
	}
	return total
}

// play runs scenarios in virtual time.
func play(t testing.TB, driverName string, words ...string) []report.Result {
	t.Helper()
	catalogue, err := scenario.Catalogue(scenarios.Files)
	if err == nil {
		catalogue, err = scenario.Select(catalogue, words)
	}
	if err != nil {
		t.Fatal(err)
	}
	var results []report.Result
	batch := runner.Batch{Config: config.Default(), Driver: builtin.Named(driverName), Seed: 1, Log: slog.New(slog.DiscardHandler)}
	if err := batch.Run(t.Context(), catalogue, func(r report.Result) error { results = append(results, r); return nil }); err != nil {
		t.Fatal(err)
	}
	return results
}

// seenByNetwork leaves out what only a driver knows or asks for.
func seenByNetwork(result report.Result) []trace.Event {
	unseen := []trace.Kind{
		trace.PowerOn, trace.PowerOff, trace.Dial, trace.HangUp, trace.Connect, trace.CellsChanged, trace.UplinkLost,
		trace.FailureReport, trace.CallDropped, trace.IMSGaveUp, trace.PingAnswered, trace.PingUnanswered,
	}
	return slices.DeleteFunc(slices.Clone(result.Trace.Events), func(e trace.Event) bool { return slices.Contains(unseen, e.Kind) })
}

func eventsOf(t testing.TB, driverName, name string) []trace.Event {
	return seenByNetwork(play(t, driverName, name)[0])
}

// withoutIMS is a registration and an emergency session, as a load generator or UERANSIM makes them, all at one moment.
func withoutIMS(t testing.TB) []trace.Event {
	var events []trace.Event
	ordinary := false
	for _, e := range eventsOf(t, "builtin", "emergency-session") {
		if e.Kind == trace.SessionRequest {
			ordinary = !e.Emergency
		}
		if e.At = 0; !ordinary && e.SIP == nil {
			events = append(events, e)
		}
		if e.Kind == trace.SessionUp && e.Emergency {
			break
		}
	}
	return events
}

const someone ident.UE = "imsi-001010000000001"

func ends(side trace.Side) []trace.Event {
	return []trace.Event{{Kind: trace.SessionEnded, UE: someone, RAT: ident.NR, Emergency: true, Side: side}}
}
