package gtpu

import (
	"encoding/binary"
	"net/netip"

	"corestub/internal/wire/ran"
)

// The information elements of TS 29.281 8.1. Those from 128 up carry their length.
const (
	elementRecovery   = 14
	elementTEID       = 16
	elementPeer       = 133
	elementExtensions = 141
	firstWithLength   = 128
)

// NewEchoResponse answers an echo request. The restart counter is always 0 (TS 29.281 7.2.2).
func NewEchoResponse(request Packet) Packet {
	return Packet{Type: EchoResponse, Sequence: request.Sequence, Payload: []byte{elementRecovery, 0}}
}

// NewSupportedExtensions answers a message that met ErrExtension (TS 29.281 7.2.3).
func NewSupportedExtensions() Packet {
	return Packet{Type: SupportedExtensions, Payload: []byte{elementExtensions, 3, extensionUDPPort, extensionContainer, extensionPDCP}}
}

// NewErrorIndication says that a G-PDU came for a tunnel end that the sender does not have (TS 29.281 7.3.1).
func NewErrorIndication(unknown ran.Tunnel) Packet {
	address := unknown.Address.AsSlice()
	elements := binary.BigEndian.AppendUint32([]byte{elementTEID}, uint32(unknown.TEID))
	elements = binary.BigEndian.AppendUint16(append(elements, elementPeer), uint16(len(address)))
	return Packet{Type: ErrorIndication, Payload: append(elements, address...)}
}

// Unknown is the tunnel end that an error indication names.
func (p Packet) Unknown() (tunnel ran.Tunnel, ok bool) {
	var hasTEID bool
	for rest := p.Payload; len(rest) >= 2; {
		var start, size int
		switch {
		case rest[0] == elementRecovery:
			start, size = 1, 1
		case rest[0] == elementTEID:
			start, size = 1, 4
		case rest[0] >= firstWithLength && len(rest) >= 3:
			start, size = 3, int(binary.BigEndian.Uint16(rest[1:]))
		}
		if start == 0 || start+size > len(rest) {
			break
		}
		switch value := rest[start:][:size]; rest[0] {
		case elementTEID:
			tunnel.TEID, hasTEID = ran.TEID(binary.BigEndian.Uint32(value)), true
		case elementPeer:
			tunnel.Address, _ = netip.AddrFromSlice(value)
		}
		rest = rest[start+size:]
	}
	return tunnel, hasTEID && tunnel.Address.IsValid()
}
