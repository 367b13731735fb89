package dissect

import (
	"slices"

	"github.com/gopacket/gopacket/layers"

	"corestub/internal/wire/inet"
)

const espHeader = 8

// esp looks into a packet under the null cipher. Nothing in it says which cipher it has, so that is told
// from the trailer, for each usual length of the integrity check value (RFC 5879 8.2).
func (d *dissector) esp(data []byte, via route) {
	for _, checkLength := range []int{12, 16, 24, 32} {
		if protocol, payload := espContent(data, checkLength); payload != nil && via.depth < maxDepth {
			via.ipsec = true
			via.depth++
			d.transport(protocol, payload, via)
			return
		}
	}
	d.count(ipProtocol, uint16(layers.IPProtocolESP))
	d.release()
	d.heldESP, d.heldFrame = &sealed{via, slices.Clone(data)}, d.frame
}

// sealed is an encrypted packet.
type sealed struct {
	via  route
	data []byte
}

func (d *dissector) decrypt(packet *sealed) {
	if plain := d.sink.Encrypted(d.frame, packet.via.path(0, 0, ""), packet.data); plain != nil && plain.Protocol != inet.ESP {
		packet.via.ipsec = true
		d.transport(layers.IPProtocol(plain.Protocol), plain.Payload, packet.via)
	}
}

// espContent is nil unless the packet ends in a trailer and a check value of that length.
func espContent(data []byte, checkLength int) (layers.IPProtocol, []byte) {
	trailer := len(data) - checkLength - 2
	if trailer < espHeader+udpHeader || trailer-int(data[trailer]) < espHeader+udpHeader {
		return 0, nil
	}
	end, protocol := trailer-int(data[trailer]), layers.IPProtocol(data[trailer+1])
	for i, padding := range data[end:trailer] {
		if int(padding) != i+1 && padding != 0 {
			return 0, nil
		}
	}
	payload := data[espHeader:end]
	var fits bool
	switch protocol {
	case layers.IPProtocolUDP:
		fits = int(order.Uint16(payload[4:])) == len(payload)
	case layers.IPProtocolTCP:
		fits = len(payload) >= tcpHeader && payload[12]&0x0f == 0 && 4*int(payload[12]>>4) >= tcpHeader
	case layers.IPProtocolIPv4:
		fits = payload[0]>>4 == 4 && int(order.Uint16(payload[2:])) == len(payload)
	case layers.IPProtocolIPv6:
		fits = payload[0]>>4 == 6
	case layers.IPProtocolSCTP:
		fits = hasSCTPChecksum(payload)
	}
	if !fits {
		return 0, nil
	}
	return protocol, payload
}
