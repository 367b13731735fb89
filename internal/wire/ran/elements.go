package ran

import (
	"net/netip"

	"corestub/internal/base/ident"
)

// CoreID is an AMF UE NGAP ID (40 bits) or an MME UE S1AP ID (32).
type CoreID uint64

// RANID is a RAN UE NGAP ID (32 bits) or an eNB UE S1AP ID (24).
type RANID uint32

// IDs names a UE's connection at both ends.
type IDs struct {
	Core CoreID
	RAN  RANID
}

// Connection makes every message that embeds IDs a UEMessage.
func (ids *IDs) Connection() *IDs { return ids }

// UEMessage is a message on an open UE connection.
type UEMessage interface {
	Message
	Connection() *IDs
}

// PartialIDs names a connection where either half is optional.
type PartialIDs struct {
	Core *CoreID
	RAN  *RANID
}

// Node is a base station's global identity.
type Node struct {
	RAT  ident.RAT // an ng-eNB counts as NR, and every non-3GPP gateway as N3IWF
	PLMN ident.PLMN
	ID   uint32
	// Form tells apart nodes whose IDs are the same number of another kind or length, such as a macro and a home eNB.
	// It is zero for the form in which such a node is sent.
	Form NodeForm `json:"-"`
}

// NodeForm is the kind of a node's ID, as its protocol numbers them, and its length in bits.
type NodeForm struct {
	Kind uint16
	Bits uint8
}

// Area is a tracking area code with the PLMNs that share it.
type Area struct {
	TAC    ident.TAC
	PLMNs  []ident.PLMN
	Slices []ident.Slice // NGAP: of all its PLMNs
	// SlicesByPLMN is set if its PLMNs differ in their slices (TS 38.413 9.2.6.1).
	SlicesByPLMN map[ident.PLMN][]ident.Slice `json:",omitempty"`
}

// SlicesOf lists the slices that the area has in one of its PLMNs.
func (a Area) SlicesOf(plmn ident.PLMN) []ident.Slice {
	if a.SlicesByPLMN != nil {
		return a.SlicesByPLMN[plmn]
	}
	return a.Slices
}

// Location is where a UE is. Over non-3GPP access it has an address and no TAI.
type Location struct {
	TAI     ident.TAI
	Cell    uint64
	Address netip.AddrPort
}

// BearerID is a PDU session ID in NGAP and an E-RAB ID in S1AP.
type BearerID uint8

// TEID is a GTP-U tunnel endpoint identifier.
type TEID uint32

// Tunnel is one end of a GTP-U tunnel.
type Tunnel struct {
	Address netip.Addr
	TEID    TEID
}

// DefaultQFI is the QoS flow that every session has.
const DefaultQFI = 1

// Bearer asks for user-plane resources.
type Bearer struct {
	ID       BearerID
	Uplink   Tunnel
	QoS      uint8 // 5QI or QCI
	Priority uint8 // ARP; level 1 may pre-empt others
	NAS      ident.Octets
	Slice    ident.Slice       // NGAP
	Type     ident.SessionType // NGAP

	Guaranteed ident.BitRate // S1AP: each way, and also the maximum; 0 for a bearer without a guarantee
	Voice      ident.BitRate // NGAP: likewise, of the session's voice flow; 0 if it has none
}

// BearerResult is the base station's end of a bearer, or the cause for which it has none.
type BearerResult struct {
	ID       BearerID
	Downlink Tunnel
	Failure  Cause
	Voice    bool // NGAP: the tunnel carries the voice flow too
}

// EstablishmentCause is the RRC establishment cause. Others than those below keep their ASN.1 names.
type EstablishmentCause string

// The establishment causes that the built-in UE uses.
const (
	ForEmergency  EstablishmentCause = "emergency"
	ForPaging     EstablishmentCause = "mt-Access"
	ForSignalling EstablishmentCause = "mo-Signalling"
	ForData       EstablishmentCause = "mo-Data"
)

// Cause is an NGAP or S1AP cause. Those below can be sent in both; others decode as "group/number".
type Cause string

// The causes that are sent.
const (
	NormalRelease         Cause = "nas/normal-release"
	AuthenticationFailure Cause = "nas/authentication-failure"
	Deregistered          Cause = "nas/deregister"
	UnspecifiedNAS        Cause = "nas/unspecified"
	UserInactivity        Cause = "radio/user-inactivity"
	RadioLinkLost         Cause = "radio/connection-with-ue-lost"
	NoRadioResources      Cause = "radio/resources-not-available"
	UnknownCoreID         Cause = "radio/unknown-local-ue-id"
	InconsistentIDs       Cause = "radio/inconsistent-remote-ue-id"
	SliceNotSupported     Cause = "radio/slice-not-supported" // NGAP only
	Redirection           Cause = "radio/redirection"         // NGAP only
	UnknownPLMN           Cause = "misc/unknown-plmn"
	Overloaded            Cause = "misc/control-processing-overload"
	Intervention          Cause = "misc/om-intervention"
	Unspecified           Cause = "misc/unspecified"
	WrongState            Cause = "protocol/message-not-compatible-with-receiver-state"
	TransferSyntaxError   Cause = "protocol/transfer-syntax-error"
	SyntaxErrorReject     Cause = "protocol/abstract-syntax-error-reject"
	SyntaxErrorNotify     Cause = "protocol/abstract-syntax-error-ignore-and-notify"
	FalselyConstructed    Cause = "protocol/abstract-syntax-error-falsely-constructed-message"
	HandoverNotAllowed    Cause = "radio/ho-target-not-allowed"
	UnspecifiedRadio      Cause = "radio/unspecified"
)
