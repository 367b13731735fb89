// Package agent runs a driver in another process than the core.
//
// The agent joins the daemon, polls it for commands and answers each. In the daemon, a Remote is an ordinary driver.
// No key and no command line passes between them: the agent takes those from its own configuration.
package agent

import (
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

const (
	// pollWait is how long a poll is held, and so the longest that a healthy agent is not heard of.
	pollWait = 2 * time.Second
	// patience is how long each side goes on without the other.
	patience = 10 * time.Second
	// commandLimit leaves time for a person, or for a phone that reboots.
	commandLimit = 10 * time.Minute
	closeLimit   = 30 * time.Second
)

// Info describes an agent that has joined.
type Info struct {
	ID     string        `json:"id"`
	Traits driver.Traits `json:"traits"`
}

// Command is one call of the driver. One that has neither Start nor Apply closes the UE. Each cancels the one before.
type Command struct {
	Number uint64           `json:"number"`
	Start  *Bench           `json:"start,omitempty"`
	Apply  *driver.Stimulus `json:"apply,omitempty"`
}

// Bench is what an agent needs to know of the network.
type Bench struct {
	Transport transport.Mode   `json:"transport"`
	N2        netip.AddrPort   `json:"n2"`
	S1        netip.AddrPort   `json:"s1"`
	PCSCFs    []netip.AddrPort `json:"pcscfs,omitempty"`
	PLMNs     []ident.PLMN     `json:"plmns"`
	Slices    []ident.Slice    `json:"slices"`
	DNNs      []string         `json:"dnns"`
	Cells     []trace.Cell     `json:"cells"`
	IMSI      ident.IMSI       `json:"imsi"`
	IMEI      ident.PEI        `json:"imei,omitempty"`
	USIM      bool             `json:"usim"`

	DialsOutOfCoverage bool `json:"dials-out-of-coverage,omitempty"`
}

// Reply answers a command or, if it has a report, says what the UE that the command started has told its driver.
type Reply struct {
	Number uint64  `json:"number"`
	Error  string  `json:"error,omitempty"`
	Report *Report `json:"report,omitempty"`
}

// Report is as much of an event as a driver may add to a trace.
type Report struct {
	Kind    trace.Kind `json:"kind"`
	Message string     `json:"message,omitempty"`
	Detail  string     `json:"detail,omitempty"`
}

var reportKinds = []trace.Kind{trace.FailureReport, trace.CallUp, trace.CallDropped, trace.IMSGaveUp, trace.UplinkLost, trace.Note, trace.Spoiled}
