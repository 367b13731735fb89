package dissect

import (
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"corestub/internal/wire/ran"
)

const (
	maxDepth             = 6 // of IP in IP
	maxUnfinishedPackets = 256
	maxPacket            = 1 << 16
	maxPacketFragments   = 64
	reassemblyWait       = 30 * time.Second
)

// route is what the headers around a payload have said.
type route struct {
	from, to netip.Addr
	tunnel   ran.Tunnel
	modem    Modem
	ipsec    bool
	depth    uint8
}

// decoders is used again for every header, so that a frame costs no allocation.
type decoders struct {
	ipv4 layers.IPv4
	ipv6 layers.IPv6
	tcp  layers.TCP
}

func (d *dissector) ip(data []byte, via route) {
	if via.depth++; len(data) == 0 || via.depth > maxDepth {
		return
	}
	switch data[0] >> 4 {
	case 4:
		d.ipv4(data, via)
	case 6:
		d.ipv6(data, via)
	}
}

func (d *dissector) ipv4(data []byte, via route) {
	header := &d.layers.ipv4
	if header.DecodeFromBytes(data, gopacket.NilDecodeFeedback) != nil {
		return
	}
	via.from, _ = netip.AddrFromSlice(header.SrcIP)
	via.to, _ = netip.AddrFromSlice(header.DstIP)
	payload, protocol := header.Payload, header.Protocol
	if more := header.Flags&layers.IPv4MoreFragments != 0; more || header.FragOffset != 0 {
		payload = d.reassemble(fragmentKey{via.from, via.to, uint32(header.Id), protocol}, fragment{8 * int(header.FragOffset), more, payload})
	}
	d.transport(protocol, payload, via)
}

func (d *dissector) ipv6(data []byte, via route) {
	const extensionUnit, offsetMask, moreFragments = 8, 0xfff8, 1
	header := &d.layers.ipv6
	if header.DecodeFromBytes(data, gopacket.NilDecodeFeedback) != nil {
		return
	}
	via.from, _ = netip.AddrFromSlice(header.SrcIP)
	via.to, _ = netip.AddrFromSlice(header.DstIP)
	payload, protocol := header.Payload, header.NextHeader
	if header.HopByHop != nil {
		protocol = header.HopByHop.NextHeader
	}
	for len(payload) >= extensionUnit {
		next := layers.IPProtocol(payload[0])
		switch protocol {
		case layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			payload = after(payload, extensionUnit*(1+int(payload[1])))
		case layers.IPProtocolIPv6Fragment:
			place := order.Uint16(payload[2:])
			piece := fragment{int(place & offsetMask), place&moreFragments != 0, payload[extensionUnit:]}
			payload = d.reassemble(fragmentKey{via.from, via.to, order.Uint32(payload[4:]), next}, piece)
		default:
			d.transport(protocol, payload, via)
			return
		}
		protocol = next
	}
}

type fragmentKey struct {
	from, to netip.Addr
	id       uint32
	protocol layers.IPProtocol
}

type fragment struct {
	offset int
	more   bool
	data   []byte
}

// fragments is the pieces of one packet, sorted by offset.
type fragments struct {
	since  time.Duration
	pieces []fragment
	size   int
}

// reassemble takes a fragment, and returns the payload once it is whole.
func (d *dissector) reassemble(key fragmentKey, piece fragment) []byte {
	packet, known := d.fragments.get(key)
	if !known || d.frame.At-packet.since > reassemblyWait {
		packet = &fragments{since: d.frame.At}
		d.fragments.put(key, packet)
	}
	at, repeated := slices.BinarySearchFunc(packet.pieces, piece.offset, func(f fragment, offset int) int { return f.offset - offset })
	if repeated || len(packet.pieces) == maxPacketFragments || packet.size+len(piece.data) > maxPacket {
		return nil
	}
	piece.data = slices.Clone(piece.data)
	packet.pieces, packet.size = slices.Insert(packet.pieces, at, piece), packet.size+len(piece.data)
	if packet.pieces[len(packet.pieces)-1].more {
		return nil
	}
	whole := make([]byte, 0, packet.size)
	for _, piece := range packet.pieces {
		if piece.offset > len(whole) {
			return nil
		}
		whole = append(whole[:piece.offset], piece.data...)
	}
	d.fragments.remove(key)
	return whole
}
