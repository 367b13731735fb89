package ueransim

import (
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"os"
	"slices"
	"strings"
	"testing"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/core"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// lab is a real UERANSIM against the core.
type lab struct {
	*drivertest.Bench
	t      *testing.T
	core   *core.Core
	events []*trace.Event // on the loop
}

func newLab(t *testing.T) *lab {
	cfg := config.Default()
	anyPort := netip.MustParseAddrPort("127.0.0.5:0")
	cfg.N2, cfg.S1 = anyPort, anyPort
	l := &lab{Bench: drivertest.NewBench(t, cfg), t: t}
	network, err := transport.Open(transport.Kernel, nil)
	if err != nil {
		t.Fatal(err)
	}
	recorder := trace.NewRecorder(l.Loop)
	recorder.Listen(func(event trace.Event) { l.events = append(l.events, &event) })
	l.core, err = core.Start(core.Options{
		Loop: l.Loop, Network: network, Config: cfg, Random: rand.New(rand.NewPCG(1, 1)), Trace: recorder, Log: slog.New(slog.DiscardHandler),
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = l.core.Close() })
	l.N2 = l.core.N2
	return l
}

func (l *lab) start() driver.UE {
	l.t.Helper()
	d, err := New(l.Config, nil, nil)
	if err != nil {
		l.t.Fatal(err)
	}
	ue, err := d.Start(l.t.Context(), l.Bench.Bench)
	if err != nil {
		l.t.Fatal(err)
	}
	l.t.Cleanup(func() {
		if _ = ue.Close(); l.t.Failed() {
			l.t.Log(l.Logged())
		}
	})
	return ue
}

// await waits for an event, and forgets it and all before it.
func (l *lab) await(kind trace.Kind, emergency bool) {
	l.t.Helper()
	drivertest.Eventually(l.t, "the core sees "+string(kind), func() (seen bool) {
		l.skipIfOverloaded()
		l.Loop.Do(func() {
			at := slices.IndexFunc(l.events, func(e *trace.Event) bool { return e.Kind == kind && (e.Emergency || !emergency) })
			l.events, seen = l.events[at+1:], at >= 0
		})
		return seen
	})
}

func (l *lab) awaitLog(text string, times int) {
	l.t.Helper()
	drivertest.Eventually(l.t, "the log says "+text, func() bool {
		l.skipIfOverloaded()
		return strings.Count(l.Logged(), text) >= times
	})
}

// skipIfOverloaded ends a test whose radio link failed. The driver must have said so.
func (l *lab) skipIfOverloaded() {
	if strings.Contains(l.Logged(), "Signal lost") {
		l.t.Skip(l.Spoiled(l.t))
	}
}

func TestRealUERANSIM(t *testing.T) {
	testlab.Peer(t, dirVariable)
	if !testlab.InGuest(t) {
		return
	}
	if !testlab.InNamespace(t) { // for the routes of its TUN devices
		return
	}
	t.Run("call", realCall)
	t.Run("limited service", realLimitedService)
}

func realCall(t *testing.T) {
	l := newLab(t)
	ue := l.start()
	apply(t, ue, driver.Stimulus{Do: scenario.SetCells, Cells: l.Cells}, powerOn)
	l.awaitLog("Initial Registration is successful", 1)
	apply(t, ue, dial112)
	l.await(trace.SessionUp, true)
	if os.Geteuid() == 0 {
		l.awaitLog("TUN interface[", 1)
		l.Loop.Do(func() { l.core.Probe(l.Subscriber.IMSI.UE(), func(bool) {}) })
		l.await(trace.PingAnswered, false)
	}
	apply(t, ue, driver.Stimulus{Do: scenario.HangUp})
	l.await(trace.SessionEnded, true)
	apply(t, ue, driver.Stimulus{Do: scenario.Connect})
	l.await(trace.SessionUp, false)
	apply(t, ue, driver.Stimulus{Do: scenario.PowerOff})
	l.await(trace.DeregistrationRequest, false)
	apply(t, ue, powerOn)
	l.awaitLog("Initial Registration is successful", 2)
	l.RequireQuiet(t)
}

// If this fails, UERANSIM has learnt to call from limited service, and the driver can claim more.
func realLimitedService(t *testing.T) {
	l := newLab(t)
	l.Subscriber.IMSI = ident.IMSI("999990000000001") // the cell is not of its home network
	ue := l.start()
	apply(t, ue, driver.Stimulus{Do: scenario.SetCells, Cells: l.Cells}, powerOn)
	l.awaitLog("LIMITED-SERVICE", 1)
	if err := ue.Apply(t.Context(), dial112); !errors.Is(err, errUnregistered) {
		t.Errorf("got %v", err)
	}
	l.awaitLog("could not be triggered, UE is not registered", 1)
}
