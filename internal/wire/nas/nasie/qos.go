package nasie

import "corestub/internal/base/ident"

// Every session has a QoS flow with a default rule that sends everything there.
const (
	defaultFlow = 1

	createOperation = 1 << 5
	defaultRule     = 0x10 // DQR
	hasParameters   = 0x40 // E
	bothWays        = 3 << 4
	matchAll        = 0x01
	lastPrecedence  = 255

	parameter5QI    = 0x01
	parameterBearer = 0x07
)

// DefaultRule is the QoS rules of every session (TS 24.501 9.11.4.13): rule 1 with packet filter 1.
var DefaultRule = [...]byte{1, 0, 6, createOperation | defaultRule | 1, bothWays | 1, 1, matchAll, lastPrecedence, defaultFlow}

// SessionAMBR is 1000 times 1 Mbps, down and up (TS 24.501 9.11.4.14).
var SessionAMBR = [...]byte{6, 1000 >> 8, 1000 & 0xff, 6, 1000 >> 8, 1000 & 0xff}

// FlowDescription is the QoS flow descriptions of a session (TS 24.501 9.11.4.12). In EPS it names the flow's bearer.
func FlowDescription(qos uint8, bearer ident.BearerID) []byte {
	if bearer == 0 {
		return []byte{defaultFlow, createOperation, hasParameters | 1, parameter5QI, 1, qos}
	}
	return []byte{defaultFlow, createOperation, hasParameters | 2, parameter5QI, 1, qos, parameterBearer, 1, byte(bearer) << 4}
}

// FirstQoS is the 5QI of the first QoS flow description, or 0 if it gives none.
func FirstQoS(value []byte) uint8 {
	if contents := FlowParameter(value, parameter5QI); contents != nil {
		return contents[0]
	}
	return 0
}

// FlowParameter is a parameter of the first QoS flow description, or nil.
func FlowParameter(value []byte, id byte) []byte {
	if len(value) < 3 {
		return nil
	}
	parameter, rest := Element{Format: TLV}, value[3:]
	for range value[2] & 0x3f {
		contents, next := parameter.cut(rest)
		if len(contents) > 0 && rest[0] == id {
			return contents
		}
		rest = next
	}
	return nil
}
