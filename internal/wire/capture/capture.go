// Package capture writes pcapng that Wireshark decodes with no settings, ciphered NAS included.
//
// It is given messages, not frames, so the IP, SCTP, UDP and TCP headers in a capture are synthesised.
package capture

import (
	"net/netip"
	"time"

	"corestub/internal/wire/transport"
)

// Packet is one SCTP user message, one UDP datagram, or a piece of a TCP stream.
type Packet struct {
	At       time.Time
	From, To netip.AddrPort
	PPID     transport.PPID // 0 for UDP and TCP
	Stream   uint16
	Data     []byte
	Clear    []Clear
	TCP      bool
	// InESP says that Data is a whole IP packet, as it is without the ESP in which it travelled.
	InESP bool
}

// Clear gives the meaning of one security-protected NAS PDU in a packet.
type Clear struct {
	Wire  []byte // as it appears inside Data, security header included
	Plain []byte // the plain NAS message; for an initial 5GS message, the deciphered NAS message container
}

// Sink takes packets. It neither changes their bytes nor keeps them after Capture returns.
type Sink interface {
	Capture(Packet)
}
