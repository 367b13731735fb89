package capture

import (
	"encoding/binary"
	"hash/crc32"
	"net/netip"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

const (
	maxPiece    = 65000 // of an SCTP message or TCP stream, so that a frame fits an IP packet
	maxDatagram = 65507
	hopLimit    = 64
)

// The DATA chunk of RFC 9260 3.3.1.
const (
	dataHeader    = 16
	lastFragment  = 1
	firstFragment = 2
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// framer puts headers around packets.
type framer struct {
	flows  flowTable
	buffer gopacket.SerializeBuffer
	sctp   []byte
}

// frames emits the IP packets that carry p. Each is valid until emit returns.
func (f *framer) frames(p Packet, emit func([]byte)) error {
	for rest, first := p.Data, true; first || len(rest) > 0; first = false {
		piece := rest[:min(len(rest), maxPiece)]
		rest = rest[len(piece):]
		var err error
		switch {
		case p.TCP:
			err = f.segment(p, piece)
		case p.PPID == 0:
			err, rest = f.datagram(p), nil
		default:
			err = f.chunk(p, piece, first, len(rest) == 0)
		}
		if err != nil {
			return err
		}
		emit(f.buffer.Bytes())
	}
	return nil
}

func (f *framer) datagram(p Packet) error {
	udp := &layers.UDP{SrcPort: layers.UDPPort(p.From.Port()), DstPort: layers.UDPPort(p.To.Port())}
	return f.checksummed(ipHeader(p, layers.IPProtocolUDP), udp, p.Data[:min(len(p.Data), maxDatagram)])
}

func (f *framer) segment(p Packet, piece []byte) error {
	forth, back := f.flows.get(flowKey{from: p.From, to: p.To, tcp: true}), f.flows.get(flowKey{from: p.To, to: p.From, tcp: true})
	tcp := &layers.TCP{
		SrcPort: layers.TCPPort(p.From.Port()), DstPort: layers.TCPPort(p.To.Port()),
		Seq: 1 + forth.sent, Ack: 1 + back.sent, ACK: true, PSH: true, Window: 65535,
	}
	forth.sent += uint32(len(piece))
	return f.checksummed(ipHeader(p, layers.IPProtocolTCP), tcp, piece)
}

func (f *framer) chunk(p Packet, piece []byte, first, last bool) error {
	association := f.flows.get(flowKey{from: p.From, to: p.To})
	stream := f.flows.get(flowKey{from: p.From, to: p.To, association: association.id, stream: p.Stream})
	association.sent++
	sequence := uint16(stream.sent)
	var flags byte
	if first {
		flags |= firstFragment
	}
	if last {
		flags |= lastFragment
		stream.sent++
	}
	order := binary.BigEndian
	b := order.AppendUint16(order.AppendUint16(f.sctp[:0], p.From.Port()), p.To.Port())
	b = order.AppendUint32(order.AppendUint32(b, association.id), 0)
	b = order.AppendUint16(append(b, byte(layers.SCTPChunkTypeData), flags), uint16(dataHeader+len(piece)))
	b = order.AppendUint32(b, association.sent)
	b = order.AppendUint16(order.AppendUint16(b, p.Stream), sequence)
	f.sctp = pad(append(order.AppendUint32(b, uint32(p.PPID)), piece...))
	binary.LittleEndian.PutUint32(f.sctp[8:], crc32.Checksum(f.sctp, castagnoli))
	return f.serialise(ipHeader(p, layers.IPProtocolSCTP), gopacket.Payload(f.sctp))
}

type ipLayer interface {
	gopacket.NetworkLayer
	gopacket.SerializableLayer
}

type checksummedLayer interface {
	gopacket.SerializableLayer
	SetNetworkLayerForChecksum(gopacket.NetworkLayer) error
}

func (f *framer) checksummed(ip ipLayer, header checksummedLayer, data []byte) error {
	if err := header.SetNetworkLayerForChecksum(ip); err != nil {
		return err
	}
	return f.serialise(ip, header, gopacket.Payload(data))
}

func (f *framer) serialise(parts ...gopacket.SerializableLayer) error {
	return gopacket.SerializeLayers(f.buffer, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, parts...)
}

func ipHeader(p Packet, protocol layers.IPProtocol) ipLayer {
	from, to := oneFamily(p)
	if from.Is4() {
		return &layers.IPv4{Version: 4, TTL: hopLimit, Flags: layers.IPv4DontFragment, Protocol: protocol, SrcIP: from.AsSlice(), DstIP: to.AsSlice()}
	}
	return &layers.IPv6{Version: 6, HopLimit: hopLimit, NextHeader: protocol, SrcIP: from.AsSlice(), DstIP: to.AsSlice()}
}

// oneFamily returns a packet's addresses as IPv4 unless one of them is truly IPv6.
// A socket that is bound to every address has no family of its own.
func oneFamily(p Packet) (from, to netip.Addr) {
	from, to = narrow(p.From.Addr()), narrow(p.To.Addr())
	if from.Is4() && to.Is4() {
		return from, to
	}
	return netip.AddrFrom16(p.From.Addr().As16()), netip.AddrFrom16(p.To.Addr().As16())
}

func narrow(address netip.Addr) netip.Addr {
	if !address.IsValid() || address.IsUnspecified() {
		return netip.IPv4Unspecified()
	}
	return address.Unmap()
}
