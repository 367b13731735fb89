// Package diagnosis says from what a core has seen how far a bench works, and what to change.
package diagnosis

import (
	"fmt"
	"net/netip"
	"slices"

	"corestub/config"
	"corestub/internal/network/station"
	"corestub/internal/verdict/trace"
)

// Evidence is what a core has seen.
type Evidence struct {
	Config    *config.Config
	Transport string
	N2, S1    netip.AddrPort
	Stations  []station.Info
	// Cell is the one that should be on the air; nil if any will do.
	Cell *trace.Cell
	// Events is those of every UE, and the base stations' that were refused.
	Events []*trace.Event
	// Guesses describes the other readings of the keys that were tried, one after each MAC failure.
	Guesses []string
}

// State is how a step has gone so far.
type State int

// The states.
const (
	// Awaited has failed if nothing more comes.
	Awaited State = iota
	// Absent has not happened, and the bench can do without it.
	Absent
	Passed
	Failed
)

// Finding is what was seen of a step and, unless it passed, what to change.
type Finding struct {
	State       State
	Saw, Advice string
}

func passed(format string, args ...any) Finding {
	return Finding{State: Passed, Saw: fmt.Sprintf(format, args...)}
}

// Step is one thing that has to work.
type Step struct {
	Name  string
	Check func(*Evidence) Finding
}

// The steps that need nothing done but to switch the cell on, and then the UE.
var (
	StationSteps = []Step{{"base station", baseStation}, {"PLMN and TAC", area}}
	UESteps      = []Step{{"UE", ueSeen}, {"keys", keys}, {"registration", registration}}
)

// FirstObstacle is why a UE has not registered, in whole sentences; empty if it has.
func FirstObstacle(e *Evidence) string {
	for _, step := range slices.Concat(StationSteps, UESteps) {
		if finding := step.Check(e); finding.State != Passed {
			return finding.Saw + " " + finding.Advice
		}
	}
	return ""
}

// Addresses says where base stations are to connect.
func Addresses(cfg *config.Config) string {
	return fmt.Sprintf("A gNB connects to %s and an eNB to %s, with PLMN %s. They must be able to reach %s for GTP-U.",
		cfg.N2, cfg.S1, cfg.MainPLMN(), Advertised(cfg))
}

// Advertised is the address to which base stations are told to send GTP-U.
func Advertised(cfg *config.Config) netip.Addr {
	if cfg.UserPlane.Advertise.IsValid() {
		return cfg.UserPlane.Advertise
	}
	return cfg.UserPlane.Address.Addr()
}

// last is the latest event of the UE under test that is of one of the kinds, or nil.
func (e *Evidence) last(kinds ...trace.Kind) *trace.Event {
	return e.lastWhere(func(event *trace.Event) bool { return slices.Contains(kinds, event.Kind) })
}

func (e *Evidence) lastWhere(wanted func(*trace.Event) bool) *trace.Event {
	subject := e.Config.UE.IMSI.UE()
	return e.lastOfAny(func(event *trace.Event) bool { return event.UE == subject && wanted(event) })
}

func (e *Evidence) lastOfAny(wanted func(*trace.Event) bool) *trace.Event {
	for _, event := range slices.Backward(e.Events) {
		if wanted(event) {
			return event
		}
	}
	return nil
}

// complaint is the core's latest word on what it could not act on, as a sentence with a space before it.
func (e *Evidence) complaint() string {
	if event := e.last(trace.Discarded, trace.Unserved, trace.Undecodable); event != nil {
		return " The core noted: " + event.Detail + "."
	}
	return ""
}
