// Package trace is the record of what a network saw and what a driver did. The judge reads nothing else.
package trace

import (
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// Event is one thing that happened. Which fields are set depends on its Kind. It never holds a key.
type Event struct {
	At    time.Duration `json:"at"` // since the trace began; nanoseconds in JSON
	Kind  Kind          `json:"kind"`
	UE    ident.UE      `json:"ue,omitempty"`
	Frame int           `json:"frame,omitempty"` // in the capture that the trace was read from, counted from 1

	From    Party  `json:"from,omitempty"`
	To      Party  `json:"to,omitempty"`
	Message string `json:"message,omitempty"` // the spec's name for it, or a SIP method or status line
	Detail  string `json:"detail,omitempty"`  // for people; no rule reads it

	RAT        ident.RAT    `json:"rat,omitempty"`
	PLMN       ident.PLMN   `json:"plmn,omitzero"`
	TAC        ident.TAC    `json:"tac,omitempty"`
	Connection uint64       `json:"connection,omitempty"` // numbers the UE's signalling connections
	Shared     []ident.PLMN `json:"shared,omitempty"`     // on a request: every PLMN of the cell, if it has several
	Protected  bool         `json:"protected,omitempty"`  // sent with integrity protection, or received and verified

	// Establishment is the RRC establishment cause of the connection that a request came on.
	Establishment ran.EstablishmentCause `json:"establishment,omitempty"`
	NoEmergency   bool                   `json:"no-emergency,omitempty"` // an accept offers no emergency services

	Registration nas.RegistrationType `json:"registration,omitempty"`
	Identity     nas.IdentityType     `json:"identity,omitempty"`
	FollowOn     bool                 `json:"follow-on,omitempty"`
	Moving       bool                 `json:"moving,omitempty"`     // the UE status says registered in the other system
	EPSOnly      bool                 `json:"eps-only,omitempty"`   // an attach does not ask for the CS domain
	Reregister   bool                 `json:"reregister,omitempty"` // a de-registration asks for a new registration
	Service      nas.ServiceType      `json:"service,omitempty"`
	Equivalent   []ident.PLMN         `json:"equivalent,omitempty"`
	Numbers      []string             `json:"numbers,omitempty"` // local emergency numbers in an accept
	WithoutN26   bool                 `json:"without-n26,omitempty"`

	// What an accept or a configuration update tells the UE.
	Areas         []ident.TAI      `json:"areas,omitempty"` // the TAI list
	ServiceArea   *nas.ServiceArea `json:"service-area,omitempty"`
	Periodic      nas.Timer        `json:"periodic,omitzero"`        // T3512 or T3412
	NoVoice       bool             `json:"no-voice,omitempty"`       // no IMS voice over PS sessions
	Fallback      bool             `json:"fallback,omitempty"`       // emergency services fallback is offered
	RegisterAgain bool             `json:"register-again,omitempty"` // "registration requested"

	NullIntegrity bool       `json:"null-integrity,omitempty"` // a security mode command selects it
	Active        *nas.IDSet `json:"active,omitempty"`         // PDU session status or EPS bearer context status
	UplinkData    *nas.IDSet `json:"uplink-data,omitempty"`    // uplink data status

	Request   nas.RequestType `json:"request,omitempty"`
	Session   ident.SessionID `json:"session,omitempty"`
	PTI       nas.PTI         `json:"pti,omitempty"`
	DNN       string          `json:"dnn,omitempty"`
	Slice     *ident.Slice    `json:"slice,omitempty"`
	Address   netip.Addr      `json:"address,omitzero"`
	PCSCFs    []netip.Addr    `json:"pcscfs,omitempty"`
	Emergency bool            `json:"emergency,omitempty"` // of a session, a registration, a REGISTER or an INVITE

	MMCause   cause.MM       `json:"mm-cause,omitempty"`
	SMCause   cause.SM       `json:"sm-cause,omitempty"`
	T3346     nas.Timer      `json:"t3346,omitzero"`
	T3502     nas.Timer      `json:"t3502,omitzero"`
	T3447     nas.Timer      `json:"t3447,omitzero"`
	BackOff   nas.Timer      `json:"back-off,omitzero"`
	ReAttempt *nas.ReAttempt `json:"re-attempt,omitempty"`

	// Breach is the clause that a captured network breaks with this message.
	Breach string `json:"breach,omitempty"`

	Side     Side          `json:"side,omitempty"`     // who ended a connection or a session
	Duration time.Duration `json:"duration,omitempty"` // of a media gap or a delay, or how long a stimulus took to give
	Number   string        `json:"number,omitempty"`   // dialled
	Cells    []Cell        `json:"cells,omitempty"`
	Fault    *Fault        `json:"fault,omitempty"`  // on FaultFired, and on the message that the fault caused
	Action   *Act          `json:"action,omitempty"` // on Acted
	Caller   *Caller       `json:"caller,omitempty"` // of an answered call
	SIP      *SIP          `json:"sip,omitempty"`
}

// Violation is the clause that the network broke with the event's fault, action or message; empty if there is none.
func (e *Event) Violation() string {
	switch {
	case e.Fault != nil:
		return e.Fault.Violation
	case e.Action != nil:
		return e.Action.Violation
	default:
		return e.Breach
	}
}

// Party is a column of the sequence chart: UEParty, or a node such as "AMF 001-01" or "P-CSCF 2".
type Party string

// The parties that exist once.
const (
	UEParty   Party = "UE"
	UDMParty  Party = "UDM"
	UPFParty  Party = "UPF"
	PSAPParty Party = "PSAP"
)

// Side is who caused something.
type Side string

// The sides.
const (
	ByUE      Side = "ue"
	ByRAN     Side = "ran"
	ByNetwork Side = "network"
)

// Cell is a cell that the UE can hear.
type Cell struct {
	Name   string       `json:"name"             yaml:"name"`
	RAT    ident.RAT    `json:"rat"              yaml:"rat"`
	PLMNs  []ident.PLMN `json:"plmns"            yaml:"plmns"`
	TAC    ident.TAC    `json:"tac"              yaml:"tac"`
	Barred Barring      `json:"barred,omitempty" yaml:"-"`
}

// Barring is which access attempts a cell refuses.
type Barring string

// The kinds of barring; the empty one bars nothing.
const (
	BarredForAll    Barring = "all"              // TS 24.501 5.5.1.2.7 b
	BarredForNormal Barring = "except-emergency" // case ba
)

// Fault says which fault acted.
type Fault struct {
	Name      string `json:"name"`
	On        string `json:"on"`
	Do        string `json:"do"`
	Summary   string `json:"summary"`             // such as "reject #26, back-off 30s"
	Violation string `json:"violation,omitempty"` // the clause that the network breaks by doing this
}

// Act says what was done to the UE, unasked. Rules go by the messages that follow it, which a capture has too.
type Act struct {
	Name      string `json:"name"`
	Variant   string `json:"variant,omitempty"`
	Violation string `json:"violation,omitempty"` // the clause that the network breaks by doing this
}
