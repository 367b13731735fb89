package ran

import "corestub/internal/base/ident"

// The QoS flow of a session's call, and its 5QI or QCI: conversational voice (TS 23.501 5.7.4).
const (
	VoiceQFI = 2
	VoiceQoS = 1
)

// BearerModifyRequest is NGAP's PDU SESSION RESOURCE MODIFY REQUEST.
type BearerModifyRequest struct {
	message
	IDs
	Bearers []BearerChange
}

// BearerChange adds the voice flow to a PDU session, or releases it.
type BearerChange struct {
	ID           BearerID
	NAS          ident.Octets
	Voice        ident.BitRate // of the flow to add
	Priority     uint8         // its ARP
	ReleaseVoice bool
}

// BearerModifyResponse answers a BearerModifyRequest. A result has a tunnel only if the base station has moved it.
type BearerModifyResponse struct {
	message
	IDs
	Bearers []BearerResult
}
