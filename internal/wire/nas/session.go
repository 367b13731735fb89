package nas

import (
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

// RequestType is why a session is asked for (TS 24.501 9.11.3.47, TS 24.008 10.5.6.17).
type RequestType string

// The request types, with their EPS names.
const (
	InitialRequest    RequestType = "initial"
	ExistingSession   RequestType = "existing"           // handover
	InitialEmergency  RequestType = "initial-emergency"  // emergency
	ExistingEmergency RequestType = "existing-emergency" // handover of emergency bearer services
	OtherRequest      RequestType = "other"              // modification, MA PDU, RLOS
)

// IsEmergency reports whether the request is for a new or an ongoing emergency session.
func (t RequestType) IsEmergency() bool { return t == InitialEmergency || t == ExistingEmergency }

// IsTransfer reports whether the request moves a session that exists.
func (t RequestType) IsTransfer() bool { return t == ExistingSession || t == ExistingEmergency }

// PTI is a procedure transaction identity; 0 means none.
type PTI uint8

// Header starts every 5GSM and ESM message.
type Header struct {
	message
	Session ident.SessionID // 5GS
	Bearer  ident.BearerID  // EPS
	PTI     PTI
}

// SessionHeader makes every message that embeds Header a SessionMessage.
func (h *Header) SessionHeader() *Header { return h }

// SessionMessage is a 5GSM or ESM message.
type SessionMessage interface {
	Message
	SessionHeader() *Header
}

// SessionRequest is PDU SESSION ESTABLISHMENT REQUEST or PDN CONNECTIVITY REQUEST.
type SessionRequest struct {
	Header
	Type    ident.SessionType // empty when a 5GS UE leaves it to the network
	Options Options

	SSCMode  uint8 // 5GS: 0 leaves it to the network
	AlwaysOn bool  // 5GS

	Request        RequestType // EPS; in 5GS it is in the Transport
	DNN            string      // EPS; likewise
	HasInformation bool        // EPS: the ESM information transfer flag
}

// SessionAccept is PDU SESSION ESTABLISHMENT ACCEPT or ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST.
// In 5GS it has one match-all rule for QoS flow 1.
type SessionAccept struct {
	Header
	Type        ident.SessionType
	IPv4        netip.Addr
	InterfaceID [8]byte
	DNN         string
	Slice       *ident.Slice // 5GS
	SSCMode     uint8        // 5GS: 0 is sent as 1
	NotAlwaysOn bool         // 5GS: declines what the UE asked for
	QoS         uint8        // 5QI or QCI
	Cause       cause.SM     // why Type is narrower than what was asked for
	Options     Options
}

// SessionReject is PDU SESSION ESTABLISHMENT REJECT or PDN CONNECTIVITY REJECT.
type SessionReject struct {
	Header
	Cause     cause.SM
	BackOff   Timer
	ReAttempt *ReAttempt
}

// ReAttempt is the Re-attempt indicator (TS 24.501 9.11.4.17). On the wire a set bit forbids.
type ReAttempt struct {
	OtherSystem    bool `json:"other-system"    yaml:"other-system"`    // the UE may try the other system
	EquivalentPLMN bool `json:"equivalent-plmn" yaml:"equivalent-plmn"` // the UE may try an equivalent PLMN
}

// BearerAccept is the EPS ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT.
type BearerAccept struct{ Header }

// BearerReject is the EPS ACTIVATE DEFAULT EPS BEARER CONTEXT REJECT.
type BearerReject struct {
	Header
	Cause cause.SM
}

// InformationRequest is ESM INFORMATION REQUEST.
type InformationRequest struct{ Header }

// InformationResponse is ESM INFORMATION RESPONSE.
type InformationResponse struct {
	Header
	DNN     string
	Options Options
}

// ReleaseRequest is PDU SESSION RELEASE REQUEST or PDN DISCONNECT REQUEST.
type ReleaseRequest struct {
	Header
	Linked ident.BearerID // EPS: the default bearer to release
	Cause  cause.SM       // 5GS
}

// ReleaseReject is PDU SESSION RELEASE REJECT or PDN DISCONNECT REJECT.
type ReleaseReject struct {
	Header
	Cause cause.SM
}

// ReleaseCommand is PDU SESSION RELEASE COMMAND or DEACTIVATE EPS BEARER CONTEXT REQUEST.
type ReleaseCommand struct {
	Header
	Cause cause.SM
}

// ReleaseComplete is PDU SESSION RELEASE COMPLETE or DEACTIVATE EPS BEARER CONTEXT ACCEPT.
type ReleaseComplete struct {
	Header
	Cause cause.SM // 5GS
}

// ModificationReject is PDU SESSION MODIFICATION REJECT or BEARER RESOURCE MODIFICATION REJECT.
type ModificationReject struct {
	Header
	Cause      cause.SM
	Allocation bool // EPS: BEARER RESOURCE ALLOCATION REJECT instead
}

// SessionStatus is 5GSM STATUS or ESM STATUS.
type SessionStatus struct {
	Header
	Cause cause.SM
}

// Options is the protocol configuration options that matter here (TS 24.008 10.5.6.3).
type Options struct {
	Extended bool // EPS: carried as ePCO; 5GS has no other form

	Login   *Login  // uplink: the request; downlink: its acknowledgement
	Support Support // uplink: what the UE has; downlink: that the network has it too

	Wants   Wants           // uplink
	Session ident.SessionID // uplink, EPS: the PDU session ID to use in 5GS

	DNS, PCSCF []netip.Addr // downlink
	MTU        uint16       // downlink
	IPCP       *IPCP        // uplink: the request for DNS servers; downlink: its answer, from DNS
	Slice      *ident.Slice // downlink, EPS: with PLMN and a default QoS rule, lets the UE move the session to 5GS
	PLMN       ident.PLMN   // downlink, EPS: the slice's
}

// Wants is what a UE asks for in its options.
type Wants struct{ DNSv4, DNSv6, PCSCFv4, PCSCFv6, MTU bool }

// Support is the options that each side states for itself.
type Support struct {
	IMSSignalling  bool // the session is for SIP
	NetworkBearers bool // the network may set up bearers
	LocalAddress   bool // in packet filters
}

// Login is a PAP or CHAP exchange. Its credentials are never read.
type Login struct {
	CHAP       bool
	Identifier uint8
}

// IPCP is the PPP form of asking for DNS servers, which many modems still use.
type IPCP struct{ Identifier uint8 }
