package dissect

import (
	"net/netip"

	"github.com/gopacket/gopacket/layers"

	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/sipua"
)

const (
	udpHeader = 8
	tcpHeader = 20

	portESP        = 4500 // RFC 3948
	portVXLAN      = 4789
	portLinuxVXLAN = 8472
	vxlanHeader    = 8
)

func (r *route) path(fromPort, toPort uint16, transport sipua.Transport) Path {
	return Path{
		From: netip.AddrPortFrom(r.from, fromPort), To: netip.AddrPortFrom(r.to, toPort),
		Transport: transport, IPsec: r.ipsec, Tunnel: r.tunnel, Modem: r.modem,
	}
}

func (d *dissector) transport(protocol layers.IPProtocol, data []byte, via route) {
	if len(data) == 0 {
		return
	}
	switch protocol {
	case layers.IPProtocolSCTP:
		d.sctp(data, via)
	case layers.IPProtocolUDP:
		d.udp(data, via)
	case layers.IPProtocolTCP:
		d.tcp(data, via)
	case layers.IPProtocolESP:
		d.esp(data, via)
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		d.ip(data, via)
	case layers.IPProtocolICMPv4, layers.IPProtocolICMPv6:
		d.icmp(protocol, data, via)
	default:
		d.count(ipProtocol, uint16(protocol))
	}
}

func (d *dissector) udp(data []byte, via route) {
	if len(data) < udpHeader {
		return
	}
	from, to, payload := order.Uint16(data), order.Uint16(data[2:]), data[udpHeader:]
	if length := int(order.Uint16(data[4:])); length >= udpHeader && length < len(data) {
		payload = data[udpHeader:length]
	}
	// What a UE sends through its tunnel is neither a log nor signalling, whatever its ports.
	ofUE := via.tunnel.Address.IsValid() || via.modem != 0
	switch {
	case startsSIP(payload):
		d.sip(via.path(from, to, sipua.UDP), payload)
	case (to == portESP || from == portESP) && len(payload) > espHeader && order.Uint32(payload) != 0:
		d.esp(payload, via)
	case ofUE:
		path := via.path(from, to, sipua.UDP)
		path.Sampled = d.sampled
		d.sink.Datagram(d.frame, path, payload)
	case to == gtpu.Port || isGTPU(payload):
		d.gtpu(payload, via)
	case to == portGSMTAP || from == portGSMTAP:
		d.gsmtap(payload, via)
	case to == portModemIP:
		d.count("IP packets of a modem", 0)
		via.modem = d.modem(via)
		d.ip(payload, via)
	case to == portVXLAN || to == portLinuxVXLAN:
		d.ethernet(after(payload, vxlanHeader), via)
	case isSCTP(payload, from, to):
		d.sctpInUDP(payload, via, from, to)
	default:
		d.count(udpPort, min(from, to))
		d.sink.Datagram(d.frame, via.path(from, to, sipua.UDP), payload)
	}
}

// isGTPU knows a G-PDU on any port, by its first octets and its length.
func isGTPU(data []byte) bool {
	const header, version1 = 8, 0x3
	return len(data) > header && data[0]>>4 == version1 && gtpu.Type(data[1]) == gtpu.GPDU && int(order.Uint16(data[2:])) == len(data)-header
}

func (d *dissector) gtpu(data []byte, via route) {
	d.count("GTP-U", 0)
	if packet, err := gtpu.Parse(data); err == nil && packet.Type == gtpu.GPDU {
		via.tunnel, via.ipsec = ran.Tunnel{Address: via.to, TEID: packet.TEID}, false
		if !via.to.IsValid() {
			via.tunnel.Address = netip.IPv4Unspecified()
		}
		d.ip(packet.Payload, via)
	}
}

// icmp reports "destination unreachable" as a refusal by the destination of the packet that it quotes.
func (d *dissector) icmp(protocol layers.IPProtocol, data []byte, via route) {
	const header, fragmentationNeeded = 8, 4
	d.count(ipProtocol, uint16(protocol))
	quoted := after(data, header)
	switch {
	case len(quoted) >= 20 && protocol == layers.IPProtocolICMPv4 && data[0] == layers.ICMPv4TypeDestinationUnreachable:
		if data[1] == fragmentationNeeded {
			return
		}
		via.from = netip.AddrFrom4([4]byte(quoted[16:]))
	case len(quoted) >= 40 && protocol == layers.IPProtocolICMPv6 && data[0] == layers.ICMPv6TypeDestinationUnreachable:
		via.from = netip.AddrFrom16([16]byte(quoted[24:]))
	default:
		return
	}
	d.sink.Refused(d.frame, via.path(0, 0, sipua.UDP))
}
