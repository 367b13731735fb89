package ran

import "corestub/internal/base/ident"

// InitialUEMessage opens a UE's connection.
type InitialUEMessage struct {
	message
	RAN           RANID
	NAS           ident.Octets
	Location      Location
	Establishment EstablishmentCause
	STMSI         *ident.GUTI
	WantsContext  bool // NGAP: UE Context Request
}

// UplinkNAS is UPLINK NAS TRANSPORT.
type UplinkNAS struct {
	message
	IDs
	NAS      ident.Octets
	Location Location
}

// DownlinkNAS is DOWNLINK NAS TRANSPORT.
type DownlinkNAS struct {
	message
	IDs
	NAS ident.Octets
}

// NASNonDelivery is NAS NON DELIVERY INDICATION.
type NASNonDelivery struct {
	message
	IDs
	NAS   ident.Octets
	Cause Cause
}

// ContextSetupRequest is INITIAL CONTEXT SETUP REQUEST. In S1AP it needs a bearer, which carries the NAS message.
type ContextSetupRequest struct {
	message
	IDs
	Key                  [32]byte      `json:"-"`
	Ciphering, Integrity uint8         // the UE's algorithms as NAS lists them: the top bit is algorithm 0
	EUTRACiphering       uint8         // NGAP
	EUTRAIntegrity       uint8         // NGAP
	PLMN                 ident.PLMN    // NGAP: the GUAMI's
	Node                 ident.NodeID  // NGAP: the GUAMI's
	Slices               []ident.Slice // NGAP: the allowed NSSAI
	NAS                  ident.Octets  // NGAP
	EmergencyFallback    bool          // NGAP: move the UE to E-UTRA on EPC
	Bearers              []Bearer
}

// ContextSetupResponse is INITIAL CONTEXT SETUP RESPONSE. In S1AP it needs a bearer that was set up.
type ContextSetupResponse struct {
	message
	IDs
	Bearers []BearerResult
}

// ContextSetupFailure is INITIAL CONTEXT SETUP FAILURE.
type ContextSetupFailure struct {
	message
	IDs
	Cause Cause
}

// EmergencyFallback is NGAP's UE CONTEXT MODIFICATION REQUEST with the Emergency Fallback Indicator.
type EmergencyFallback struct {
	message
	IDs
}

// ContextModificationResult is UE CONTEXT MODIFICATION RESPONSE, or FAILURE when it has a cause.
type ContextModificationResult struct {
	message
	IDs
	Cause Cause
}

// BearerSetupRequest is PDU SESSION RESOURCE SETUP REQUEST or E-RAB SETUP REQUEST.
type BearerSetupRequest struct {
	message
	IDs
	Bearers []Bearer
}

// BearerSetupResponse answers a BearerSetupRequest.
type BearerSetupResponse struct {
	message
	IDs
	Bearers []BearerResult
}

// BearerReleaseCommand is PDU SESSION RESOURCE RELEASE COMMAND or E-RAB RELEASE COMMAND.
type BearerReleaseCommand struct {
	message
	IDs
	Bearers []BearerID
	Cause   Cause
	NAS     ident.Octets
}

// BearerReleaseResponse answers a BearerReleaseCommand.
type BearerReleaseResponse struct {
	message
	IDs
	Bearers []BearerID
}

// BearersLost is PDU SESSION RESOURCE NOTIFY or E-RAB RELEASE INDICATION, with what the base station released.
type BearersLost struct {
	message
	IDs
	Bearers []BearerID
	Voice   []BearerID // NGAP: the sessions that lost only their voice flow
}

// ReleaseRequest is UE CONTEXT RELEASE REQUEST.
type ReleaseRequest struct {
	message
	IDs
	Cause Cause
}

// ReleaseCommand is UE CONTEXT RELEASE COMMAND. A core may name only its own ID, and then RAN decodes as 0.
type ReleaseCommand struct {
	message
	IDs
	Cause Cause
}

// ReleaseComplete is UE CONTEXT RELEASE COMPLETE.
type ReleaseComplete struct {
	message
	IDs
}

// CapabilityInfo is UE RADIO CAPABILITY INFO INDICATION or UE CAPABILITY INFO INDICATION.
type CapabilityInfo struct {
	message
	IDs
	Capability ident.Octets
}
