package coretest

import (
	"context"
	"log/slog"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/core"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/transport"
)

const latency = 100 * time.Microsecond

var (
	home    = ident.MustPLMN("001-01")
	visited = ident.MustPLMN("999-70")
)

// lab is a core and all that it has traced.
type lab struct {
	testing.TB
	loop     *clock.Loop
	network  *transport.Memory
	config   *config.Config
	core     *core.Core
	sink     capture.Sink
	events   []*trace.Event
	stations []*station
	phones   int
}

// newLab starts a core with the lines of a configuration file. When the test ends, it must leak nothing.
func newLab(t testing.TB, lines ...string) *lab {
	t.Helper()
	l := startLab(t, parse(t, lines...))
	t.Cleanup(l.requireNoLeak)
	return l
}

func startLab(t testing.TB, cfg *config.Config) *lab {
	l := &lab{TB: t, loop: clock.NewVirtual(), config: cfg}
	l.network = transport.NewMemory(l.loop, latency)
	l.start()
	return l
}

// quick is for fuzzing, where noting the helpers would take a fifth of the time.
type quick struct{ testing.TB }

func (quick) Helper() {}

func parse(t testing.TB, lines ...string) *config.Config {
	t.Helper()
	if len(lines) == 0 {
		return config.Default()
	}
	parsed, err := config.Parse("test.yaml", []byte(strings.Join(lines, "\n")), nil)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

// start always uses the same seed, so a restarted core hands out the same identities again.
func (l *lab) start() {
	recorder := trace.NewRecorder(l.loop)
	recorder.Listen(func(event trace.Event) {
		if l.events = append(l.events, &event); event.Kind == trace.Spoiled {
			l.Errorf("the core spoiled its trace: %s", event.Detail)
		}
	})
	var err error
	l.core, err = core.Start(core.Options{
		Loop: l.loop, Network: l.network, Config: l.config, Random: rand.New(rand.NewPCG(1, 2)),
		Trace: recorder, Capture: l, Log: slog.New(slog.DiscardHandler),
	})
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) restart() {
	must(l, l.core.Close())
	l.settle()
	l.start()
}

func (l *lab) Capture(packet capture.Packet) {
	if l.sink != nil {
		l.sink.Capture(packet)
	}
}

func (l *lab) wait(d time.Duration) { l.loop.Await(context.Background(), d, nil) }

// settle lets every answer that needs no timer arrive.
func (l *lab) settle() { l.wait(20 * latency) }

// traced lists the events of a kind.
func (l *lab) traced(kind trace.Kind) []*trace.Event {
	return slices.DeleteFunc(slices.Clone(l.events), func(event *trace.Event) bool { return event.Kind != kind })
}

// last is the latest event of a kind, whose detail must contain the words.
func (l *lab) last(kind trace.Kind, words string) *trace.Event {
	l.Helper()
	events := l.traced(kind)
	if len(events) == 0 || !strings.Contains(events[len(events)-1].Detail, words) {
		l.Fatalf("the last %s event does not say %q", kind, words)
	}
	return events[len(events)-1]
}

func (l *lab) requireSessions(want int) {
	l.Helper()
	equal(l, "addresses in use", l.core.SMFs.Sessions(), want)
	equal(l, "tunnels", l.core.UPF.Tunnels(), want)
}

// requireNoLeak takes every base station away and lets every timer run out.
func (l *lab) requireNoLeak() {
	if l.Failed() {
		for _, event := range l.events[max(0, len(l.events)-40):] {
			l.Log(event.At, event.UE, event.Kind, event.Message, event.MMCause, event.SMCause, event.Detail)
		}
		return
	}
	for _, s := range l.stations {
		s.association.Close()
	}
	l.wait(3 * time.Hour)
	l.requireSessions(0)
	ues, identities := l.core.Count()
	equal(l, "UEs left", ues, 0)
	equal(l, "temporary identities left", identities, 0)
	equal(l, "connections left", l.connections(), 0)
	timers := -1 // the loop asks once more than it runs a timer
	l.loop.Await(context.Background(), 1000*time.Hour, func() bool { timers++; return timers > 0 })
	equal(l, "timers left", timers, 0)
}

func (l *lab) connections() int {
	return len(l.core.AMF.Stations.Listeners()) + len(l.core.MME.Stations.Listeners())
}

// inBoth runs a story with a gNB, and again with an eNB.
func inBoth(t *testing.T, story func(*lab, *station), lines ...string) {
	t.Helper()
	for _, rat := range []ident.RAT{ident.NR, ident.EUTRA} {
		t.Run(string(rat), func(t *testing.T) {
			l := newLab(t, lines...)
			story(l, l.station(rat))
		})
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %+v, want %+v", what, got, want)
	}
}

func require(t testing.TB, holds bool, claim string) {
	t.Helper()
	if !holds {
		t.Fatal("not true: " + claim)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
