package inet

import (
	"net/netip"
	"slices"

	"corestub/internal/base/clock"
)

const udpHeader = 8

// Host answers ping, and serves UDP and TCP, on whatever addresses the packets that it is given have.
type Host struct {
	loop *clock.Loop
	send func(Packet)

	sockets     []udpSocket // a handful at most
	listeners   []tcpListener
	connections map[netip.Addr][]*Conn // by PeerOf, oldest first
	opened      uint32

	associations map[netip.Addr][]*Association // by PeerOf, oldest first
	observer     ESPObserver

	unfinished     []*unfinished
	lastFragmented uint32
	whole          bool
}

// UDPHandler hears one UDP port.
type UDPHandler struct {
	Receive func(from netip.AddrPort, data []byte)
	// Unreachable, if set, is told of an ICMP error for a datagram that went to a peer.
	Unreachable func(peer netip.AddrPort)
}

type udpSocket struct {
	local netip.AddrPort
	UDPHandler
}

// NewHost returns a host whose packets leave through send, which must not call back into the host.
func NewHost(loop *clock.Loop, send func(Packet)) *Host { return &Host{loop: loop, send: send} }

// Receive takes a packet that is addressed to the host, and may keep its payload.
func (h *Host) Receive(p Packet) {
	if p.fragment.partial() {
		var whole bool
		if p, whole = h.reassemble(p); !whole {
			return
		}
	}
	if h.bypassesESP(&p) {
		h.drop(p, errUnprotected)
		return
	}
	switch p.Protocol {
	case ESP:
		h.receiveESP(p)
	case UDP:
		h.receiveUDP(p)
	case TCP:
		h.receiveTCP(p, nil)
	case ICMP, ICMPv6:
		h.receiveICMP(p)
	}
}

// ListenUDP opens a port.
func (h *Host) ListenUDP(local netip.AddrPort, handler UDPHandler) {
	h.sockets = append(h.sockets, udpSocket{local, handler})
}

func (h *Host) socket(local netip.AddrPort) *udpSocket {
	for i := range h.sockets {
		if h.sockets[i].local == local {
			return &h.sockets[i]
		}
	}
	return nil
}

// SendUDP sends a datagram, unless it is too long for IP.
func (h *Host) SendUDP(from, to netip.AddrPort, data []byte) {
	if udpHeader+len(data) <= maxReassembled {
		h.transmit(NewUDP(from, to, data))
	}
}

// NewUDP makes a datagram.
func NewUDP(from, to netip.AddrPort, data []byte) Packet {
	out := order.AppendUint16(order.AppendUint16(make([]byte, 0, udpHeader+len(data)), from.Port()), to.Port())
	out = append(append(order.AppendUint16(out, uint16(udpHeader+len(data))), 0, 0), data...)
	p := Packet{From: from.Addr(), To: to.Addr(), Protocol: UDP, Payload: out}
	p.seal(6)
	return p
}

func (p *Packet) intactUDP() bool {
	if len(p.Payload) < udpHeader || int(order.Uint16(p.Payload[4:])) != len(p.Payload) {
		return false
	}
	unchecked := p.From.Is4() && order.Uint16(p.Payload[6:]) == 0
	return unchecked || p.checksum() == 0
}

func (h *Host) receiveUDP(p Packet) {
	if !p.intactUDP() {
		return
	}
	from, to := p.ends()
	if socket := h.socket(to); socket != nil {
		socket.Receive(from, p.Payload[udpHeader:])
	} else {
		h.RefuseUDP(from, to)
	}
}

// PeerOf is the same for every address that one UE can take: in IPv6 it has a whole /64. Bounds for each peer go by it.
func PeerOf(address netip.Addr) netip.Addr {
	if address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().Addr()
	}
	return address
}

// Forget drops the connections and associations of a peer that can no longer be reached, and tells their receivers.
func (h *Host) Forget(peer netip.Addr) {
	for _, c := range slices.Clone(h.connections[PeerOf(peer)]) {
		c.end(errUnreachable)
	}
	for _, a := range slices.Clone(h.associations[PeerOf(peer)]) {
		a.Remove()
	}
}

// Close drops every connection without a word to anybody.
func (h *Host) Close() {
	for _, connections := range h.connections {
		for _, c := range connections {
			c.state = closed
			c.timer.Stop()
		}
	}
	for _, associations := range h.associations {
		for _, a := range associations {
			a.removed = true
		}
	}
	h.connections, h.associations, h.sockets, h.listeners, h.unfinished = nil, nil, nil, nil, nil
}
