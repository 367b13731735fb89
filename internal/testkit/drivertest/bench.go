// Package drivertest gives the tests of drivers a bench without a core.
package drivertest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

// Patience bounds every wait of a test.
const Patience = 60 * time.Second

// Bench is a driver.Bench on the wall clock, with one NR cell.
type Bench struct {
	driver.Bench
	reports chan *trace.Event
}

// NewBench returns a bench for the UE of a configuration.
func NewBench(t *testing.T, cfg *config.Config) *Bench {
	loop := clock.NewWall(func(defect clock.Panic) { t.Error(defect.Value) })
	t.Cleanup(loop.Close)
	reports := make(chan *trace.Event, 100)
	return &Bench{reports: reports, Bench: driver.Bench{
		Loop: loop, Config: cfg, N2: cfg.N2, S1: cfg.S1, Subscriber: cfg.Subscriber(cfg.UE.IMSI),
		Cells:   []trace.Cell{{Name: "nr", RAT: ident.NR, PLMNs: []ident.PLMN{ident.MustPLMN("001-01")}, TAC: 1}},
		Report:  func(event *trace.Event) { reports <- event },
		LogFile: filepath.Join(t.TempDir(), "ue.log"),
	}}
}

// Spoiled waits for the driver to spoil the trace, and returns its reason.
func (b *Bench) Spoiled(t *testing.T) string {
	t.Helper()
	select {
	case event := <-b.reports:
		if event.Kind != trace.Spoiled {
			t.Fatalf("the driver reported %s", event.Kind)
		}
		return event.Detail
	case <-time.After(Patience):
		t.Fatal("the trace was not spoiled")
		return ""
	}
}

// RequireQuiet fails the test if the driver has reported anything.
func (b *Bench) RequireQuiet(t *testing.T) {
	t.Helper()
	if b.Loop.Do(func() {}); len(b.reports) > 0 {
		t.Errorf("the driver reported: %s", (<-b.reports).Detail)
	}
}

// Logged is the UE's log so far.
func (b *Bench) Logged() string {
	text, _ := os.ReadFile(b.LogFile)
	return string(text)
}

// Eventually waits for a condition that nothing gives notice of.
func Eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// RequireReports waits for the driver to report these, in order.
func (b *Bench) RequireReports(t *testing.T, kinds ...trace.Kind) {
	t.Helper()
	for _, kind := range kinds {
		select {
		case event := <-b.reports:
			if event.Kind != kind {
				t.Fatalf("the driver reported %s (%s), not %s", event.Kind, event.Detail, kind)
			}
		case <-time.After(Patience):
			t.Fatalf("the driver did not report %s", kind)
		}
	}
}
