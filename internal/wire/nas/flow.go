package nas

import (
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

// Filter is a packet filter for UDP, in both directions.
type Filter struct {
	Remote    netip.AddrPort
	LocalPort uint16
}

// Flow is a dedicated EPS bearer, or a session's second QoS flow with its rule.
type Flow struct {
	QoS     uint8         // QCI or 5QI
	Rate    ident.BitRate // guaranteed each way, and also the maximum
	Filters []Filter
}

// DedicatedRequest is ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST.
type DedicatedRequest struct {
	Header
	Linked ident.BearerID // the default bearer
	Flow   Flow
}

// DedicatedAccept is ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT.
type DedicatedAccept struct{ Header }

// DedicatedReject is ACTIVATE DEDICATED EPS BEARER CONTEXT REJECT.
type DedicatedReject struct {
	Header
	Cause cause.SM
}

// FlowOperation is what a modification does to a Flow. The empty one does nothing.
type FlowOperation string

// The operations. EPS creates and deletes with messages of their own.
const (
	CreateFlow     FlowOperation = "create" // 5GS
	ReplaceFilters FlowOperation = "replace-filters"
	DeleteFlow     FlowOperation = "delete" // 5GS
)

// ModificationRequest is PDU SESSION MODIFICATION REQUEST.
type ModificationRequest struct {
	Header
	Cause    cause.SM // of an error that the UE found in its QoS rules
	WantsQoS bool     // it asks for rules or flows; without that it only tells the network something
}

// ModificationCommand is PDU SESSION MODIFICATION COMMAND or MODIFY EPS BEARER CONTEXT REQUEST.
type ModificationCommand struct {
	Header
	Operation FlowOperation
	Flow      Flow
	AMBR      ident.BitRate // the new Session-AMBR or APN-AMBR, each way; 0 leaves it
}

// ModificationComplete is PDU SESSION MODIFICATION COMPLETE or MODIFY EPS BEARER CONTEXT ACCEPT.
type ModificationComplete struct{ Header }

// ModificationCommandReject is PDU SESSION MODIFICATION COMMAND REJECT or MODIFY EPS BEARER CONTEXT REJECT.
type ModificationCommandReject struct {
	Header
	Cause cause.SM
}

// RateCode is the octet for the least bit rate of TS 24.301 9.9.4.3 that is not below the given one, or for the highest.
func RateCode(rate ident.BitRate) byte {
	code := byte(1)
	for code < 0xfe && RateOf(code) < rate {
		code++
	}
	return code
}

// RateOf is the bit rate that such an octet stands for. Both systems can carry it.
func RateOf(code byte) ident.BitRate {
	switch n := ident.BitRate(code); {
	case code == 0xff:
		return 0
	case code < 0x40:
		return n * 1000
	case code < 0x80:
		return (64 + (n-0x40)*8) * 1000
	default:
		return (576 + (n-0x80)*64) * 1000
	}
}
