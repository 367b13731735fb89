// Package scenario reads scenario files: a network, its faults, and what is done to the UE.
package scenario

import (
	"time"

	"corestub/internal/base/ability"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

// Scenario is one test. Nothing in it can name a command or a path.
type Scenario struct {
	Name   string            `yaml:"name"` // lower-case letters, digits, and "-", "_" or "."; the file's name unless given
	Title  string            `yaml:"title" read:"prose"`
	Covers []string          `yaml:"covers"`
	Cases  []string          `yaml:"cases"` // the 3GPP test cases that it stages, such as 38.523-1:11.4.1
	Tags   []string          `yaml:"tags"`
	Needs  []ability.Ability `yaml:"needs"` // beyond what cells, steps and faults imply

	USIM      USIM               `yaml:"usim"`
	PLMNs     []settings.PLMN    `yaml:"plmns"` // those of the cells unless given
	Emergency Emergency          `yaml:"emergency"`
	Timers    settings.Timers    `yaml:"timers"`
	IMS       settings.Registrar `yaml:"ims"`
	Cells     []trace.Cell       `yaml:"cells"` // steps may also name nr, lte and wifi, on 001-01 with TAC 1

	Faults []fault.Fault `yaml:"faults"`
	Steps  []Step        `yaml:"steps"`
	Expect trace.Expect  `yaml:"expect"`

	// UsersOwn is set on one that Select read from a file, and not from the catalogue.
	UsersOwn bool `yaml:"-"`
}

// Emergency overrides the configured emergency policy.
type Emergency struct {
	Allow    settings.Admission         `yaml:"allow"`
	Numbers  []settings.EmergencyNumber `yaml:"numbers"`
	Fallback bool                       `yaml:"fallback"`
}

// USIM is what the UE has to show.
type USIM string

// The states of the USIM. The empty one is ValidUSIM.
const (
	ValidUSIM USIM = "valid"
	NoUSIM    USIM = "none"
	WrongKey  USIM = "wrong-key" // the network holds another key for it
)

// Step is one thing to do. In a file it is a word, such as "power-on", or a map of one key, such as "wait: 30s".
type Step struct {
	Do        Verb
	Cells     []string      // cells
	Number    string        // dial: 112 unless given
	Barring   trace.Barring // bar: all, except-emergency, or none for the empty one
	Duration  time.Duration // wait
	Milestone Milestone     // await
	Message   LostMessage   // lose
	Variant   string        // of an action: its first unless given
}

// Verb is the kind of a step.
type Verb string

// The verbs. The name of every action is one too.
const (
	SetCells   Verb = "cells" // the UE hears these, best first; before any such step, every cell of Cells or else nr
	PowerOn    Verb = "power-on"
	PowerOff   Verb = "power-off"
	Dial       Verb = "dial"
	Redial     Verb = "redial" // unless the UE has asked for emergency service since the last dial
	HangUp     Verb = "hang-up"
	Connect    Verb = "connect" // ask the UE for an ordinary session, or to send data on one
	Bar        Verb = "bar"     // the cells that the UE hears now
	Lose       Verb = "lose"    // lower layers fail to send the UE's next such message
	Wait       Verb = "wait"
	Await      Verb = "await"
	Release    Verb = "release" // the network releases the UE's signalling connections
	Page       Verb = "page"
	Deregister Verb = "deregister" // by the network
	CallBack   Verb = "call-back"  // the PSAP calls the UE
)

// Milestone is something to wait for. Each await needs an occurrence of its own; without one the run is inconclusive.
type Milestone string

// The milestones.
const (
	Registered       Milestone = "registered" // and done with what a UE does after registering
	EmergencySession Milestone = "emergency-session"
	Call             Milestone = "call"  // answered by the PSAP; for a UE without IMS, the emergency session
	Fault            Milestone = "fault" // one has fired
)

// LostMessage is a message that a lose step can take.
type LostMessage string

// The messages.
const (
	LostRequest  LostMessage = "registration-request"
	LostComplete LostMessage = "registration-complete"
)
