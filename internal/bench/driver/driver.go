// Package driver is how a scenario's steps reach a UE. A driver sees stimuli, never faults or rules.
package driver

import (
	"context"
	"log/slog"
	"maps"
	"math/rand/v2"
	"net/netip"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// Driver is a kind of UE.
type Driver interface {
	Traits() Traits
	// Start readies a UE that is switched off and remembers nothing, and its base stations. It is called off the loop.
	Start(context.Context, Bench) (UE, error)
}

// Traits is what a driver can do and what it vouches for.
type Traits struct {
	Name      string            `json:"name"`
	Abilities []ability.Ability `json:"abilities"`
	Witness   trace.Witness     `json:"witness"`
	// Limitations gives the reason for each thing that the UE, unlike any phone, cannot do.
	Limitations map[Limitation]string `json:"limitations,omitempty"`
	// InProcess drivers run on the bench's loop and network, which may then be virtual and in memory.
	InProcess bool `json:"in-process,omitempty"`
	// Parallel drivers can start several UEs at once, each with base stations of its own on this host.
	Parallel bool `json:"parallel,omitempty"`
	// CannotReset says why Start leaves the UE with what it remembers; empty if it does reset it.
	CannotReset string `json:"cannot-reset,omitempty"`
	// Cells, if set, is the only cells that there are. Without it the driver makes whatever a scenario asks for.
	Cells *Cells `json:"cells,omitempty"`
	// Advice says for some of the abilities that the driver lacks how the user can add them.
	Advice map[ability.Ability]string `json:"advice,omitempty"`
}

// Cells is the cells of a real bench.
type Cells struct {
	List []trace.Cell `json:"list"`
	// StandIns is the bench's PLMN for each of the catalogue's that it does not have itself.
	StandIns map[ident.PLMN]ident.PLMN `json:"stand-ins,omitempty"`
	// CanWeaken says that the driver can make the first of several cells the strongest.
	CanWeaken bool `json:"can-weaken,omitempty"`
}

// CellAbilities are those that follow from a bench's cells.
var CellAbilities = []ability.Ability{ability.NR, ability.EUTRA, ability.NonThreeGPP, ability.ChangeCells, ability.SharedCells, ability.Transfer}

// AdviceOnCells is a copy of some advice, in which the abilities of cells point to their setting.
func AdviceOnCells(others map[ability.Ability]string) map[ability.Ability]string {
	advice := map[ability.Ability]string{}
	maps.Copy(advice, others)
	for _, a := range CellAbilities {
		advice[a] = "list the cells that it needs under bench.cells"
	}
	return advice
}

// Limitation is something that a driver is taken to be able to do unless it says otherwise.
type Limitation string

// The limitations.
const (
	// NoCallUnregistered spares a dial before any cell is heard, if the driver can dial while searching.
	NoCallUnregistered Limitation = "no-call-unregistered"
	NoServiceRequest   Limitation = "no-service-request" // nor anything else from idle
	NoMemory           Limitation = "no-memory"          // a power cycle makes it forget what a UE must keep
	NoRoaming          Limitation = "no-roaming"
	NoFallback         Limitation = "no-fallback"          // it never asks for emergency services fallback
	NoSilenceFromIdle  Limitation = "no-silence-from-idle" // the network must answer what it sends from idle
)

// NoStep is the limitation of a UE that cannot be put through a step, written as in a scenario.
func NoStep(step string) Limitation { return Limitation("no-step " + step) }

// Bench is what a UE is started in.
type Bench struct {
	Loop    *clock.Loop
	Network transport.Network
	Config  *config.Config
	N2, S1  netip.AddrPort
	// PCSCFs is where the P-CSCFs listen on host sockets, if they do.
	PCSCFs []netip.AddrPort
	Random *rand.Rand
	Log    *slog.Logger

	// Cells is every cell that the UE may come to hear.
	Cells []trace.Cell
	// DialsOutOfCoverage announces that the UE is to dial before it hears any cell. Start may use the network to
	// prepare for that: no fault is armed yet, and nothing is judged.
	DialsOutOfCoverage bool
	// Subscriber is what the USIM holds; nil for a UE without one.
	Subscriber *settings.Subscriber
	// Report adds what the UE tells its driver to the trace, such as trace.FailureReport. It is for code on the loop.
	Report func(*trace.Event)
	// LogFile, if not empty, is where the driver may keep the UE's own log.
	LogFile string
	// SharedLog, if set, is that file opened already, by a driver that wraps this one.
	SharedLog Log
	// AwaitCell, if set, returns once a base station with that cell is set up with the core.
	AwaitCell func(context.Context, trace.Cell) error
}

// Log takes the output of several programs.
type Log interface {
	// From returns a function that adds lines under the name of their source.
	From(source string) func(line string)
	Close() error
}

// UE takes stimuli. Its methods are called off the loop, one at a time. An error makes the run inconclusive.
type UE interface {
	// Apply gives the UE one stimulus, and returns without waiting for what the UE makes of it.
	// A stimulus that takes time to give, such as one that a person gives, may have had its effect by then.
	Apply(context.Context, Stimulus) error
	// Close stops whatever Start started.
	Close() error
}

// Stimulus is something that is done to a UE.
type Stimulus struct {
	// Do is SetCells, PowerOn, PowerOff, Dial, HangUp, Connect, Lose or a base station's action. Barring arrives as SetCells.
	Do      scenario.Verb        `json:"do"`
	Cells   []trace.Cell         `json:"cells,omitempty"` // best first
	Number  string               `json:"number,omitempty"`
	Message scenario.LostMessage `json:"message,omitempty"`
	Variant string               `json:"variant,omitempty"` // of an action
}
