package inet

import (
	"net/netip"
	"time"
)

const icmpHeader = 8

// icmpNumbers is what differs between RFC 792 and RFC 4443.
type icmpNumbers struct {
	protocol                                             Protocol
	echoRequest, echoReply, unreachable, portUnreachable byte
}

func icmpOf(address netip.Addr) icmpNumbers {
	if address.Is4() {
		return icmpNumbers{ICMP, 8, 0, 3, 3}
	}
	return icmpNumbers{ICMPv6, 128, 129, 1, 4}
}

// The neighbour discovery messages and options of RFC 4861 4.
const (
	routerSolicitation     = 133
	routerAdvertisement    = 134
	neighbourSolicitation  = 135
	neighbourAdvertisement = 136

	optionPrefix, optionMTU = 3, 5
	autonomous              = 0x40
	routerAndSolicited      = 0xc0
	forEver                 = 1<<32 - 1
)

// RouterLifetime is how long a router advertisement holds.
const RouterLifetime = 65535 * time.Second

// Router is the link-local address of the network's end of every tunnel.
var Router = netip.MustParseAddr("fe80::1")

func newICMP(from, to netip.Addr, kind, code byte, body []byte) Packet {
	p := Packet{From: from, To: to, Protocol: icmpOf(from).protocol, Payload: append([]byte{kind, code, 0, 0}, body...)}
	p.seal(2)
	return p
}

func (p *Packet) isICMP(kind byte) bool {
	return p.Protocol == icmpOf(p.From).protocol && len(p.Payload) >= icmpHeader && p.Payload[0] == kind &&
		!p.fragment.partial() && p.checksum() == 0
}

// NewEchoRequest makes a ping.
func NewEchoRequest(from, to netip.Addr, id, sequence uint16) Packet {
	body := order.AppendUint16(order.AppendUint16(nil, id), sequence)
	return newICMP(from, to, icmpOf(from).echoRequest, 0, append(body, "corestub"...))
}

// AnswersEcho reports whether the packet is the reply to a ping with that identifier.
func (p *Packet) AnswersEcho(id uint16) bool {
	return p.isICMP(icmpOf(p.From).echoReply) && order.Uint16(p.Payload[4:]) == id
}

// SolicitsRouter reports whether the packet asks for a router advertisement.
func (p *Packet) SolicitsRouter() bool { return p.From.Is6() && p.isICMP(routerSolicitation) }

// NewRouterAdvertisement gives a UE its prefix, for ever and not on-link (TS 29.061 11.2.1.3.2). An MTU of 0 is left out.
func NewRouterAdvertisement(prefix netip.Prefix, mtu uint16) Packet {
	body := order.AppendUint16([]byte{64, 0}, uint16(RouterLifetime/time.Second))
	body = append(order.AppendUint64(body, 0), optionPrefix, 4, byte(prefix.Bits()), autonomous)
	body = order.AppendUint32(order.AppendUint32(order.AppendUint32(body, forEver), forEver), 0)
	body = append(body, prefix.Addr().AsSlice()...)
	if mtu != 0 {
		body = order.AppendUint32(append(body, optionMTU, 1, 0, 0), uint32(mtu))
	}
	return newICMP(Router, netip.IPv6LinkLocalAllNodes(), routerAdvertisement, 0, body)
}

// NewRouterSolicitation asks for an advertisement, from a link-local address.
func NewRouterSolicitation(from netip.Addr) Packet {
	return newICMP(from, netip.IPv6LinkLocalAllRouters(), routerSolicitation, 0, make([]byte, 4))
}

// AdvertisedPrefix is the /64 in which a router advertisement lets a host make its own address.
func (p *Packet) AdvertisedPrefix() (netip.Prefix, bool) {
	const optionsAt, unit, prefixOption = 16, 8, 32
	if !p.From.Is6() || !p.isICMP(routerAdvertisement) || len(p.Payload) < optionsAt {
		return netip.Prefix{}, false
	}
	for options := p.Payload[optionsAt:]; len(options) >= prefixOption && options[1] > 0; {
		if options[0] == optionPrefix && options[2] == 64 && options[3]&autonomous != 0 {
			return netip.PrefixFrom(netip.AddrFrom16([16]byte(options[16:])), 64), true
		}
		options = options[min(int(options[1])*unit, len(options)):]
	}
	return netip.Prefix{}, false
}

// AnswerOnLink is what Router says to a ping or a neighbour solicitation for itself.
func AnswerOnLink(p Packet) (Packet, bool) {
	switch {
	case !p.From.Is6() || p.From.IsUnspecified():
	case p.To == Router && p.isICMP(icmpOf(Router).echoRequest):
		return echoReply(p), true
	case p.isICMP(neighbourSolicitation) && len(p.Payload) >= icmpHeader+16 && [16]byte(p.Payload[icmpHeader:]) == Router.As16():
		return newICMP(Router, p.From, neighbourAdvertisement, 0, append([]byte{routerAndSolicited, 0, 0, 0}, Router.AsSlice()...)), true
	}
	return Packet{}, false
}

func echoReply(request Packet) Packet {
	return newICMP(request.To, request.From, icmpOf(request.From).echoReply, 0, request.Payload[4:])
}

// RefuseUDP tells a peer that the port to which it sent a datagram is closed.
func (h *Host) RefuseUDP(peer, local netip.AddrPort) {
	quoted, numbers := NewUDP(peer, local, nil), icmpOf(peer.Addr())
	h.send(newICMP(local.Addr(), peer.Addr(), numbers.unreachable, numbers.portUnreachable, quoted.Append(make([]byte, 4))))
}

func (h *Host) receiveICMP(p Packet) {
	switch numbers := icmpOf(p.From); {
	case p.isICMP(numbers.echoRequest):
		h.transmit(echoReply(p))
	case p.isICMP(numbers.unreachable):
		quoted, _, err := parseHeaders(p.Payload[icmpHeader:])
		if err != nil || quoted.Protocol != UDP || quoted.To != p.From {
			return // on a link of two, only the peer itself can refuse
		}
		local, peer := quoted.ends()
		if handler := h.handlerBetween(local, peer); handler.Unreachable != nil {
			handler.Unreachable(peer)
		}
	}
}

func (h *Host) handlerBetween(local, peer netip.AddrPort) UDPHandler {
	if a := h.association(peer.Addr(), func(a *Association) bool { return a.Local == local && a.Remote == peer }); a != nil {
		return a.UDP
	}
	if socket := h.socket(local); socket != nil {
		return socket.UDPHandler
	}
	return UDPHandler{}
}
