package dissect

import (
	"bytes"
	"encoding/binary"
	"strings"

	"github.com/gopacket/gopacket/layers"

	"corestub/internal/base/ident"
)

// The link types that the library has no name for. Those of srsRAN are among the ones reserved for users.
const (
	linkRawBSD      layers.LinkType = 12
	linkRawOpenBSD  layers.LinkType = 14
	linkEPSNAS      layers.LinkType = 148
	linkS1AP        layers.LinkType = 150
	link5GSNAS      layers.LinkType = 151
	linkNGAP        layers.LinkType = 152
	linkGTPU        layers.LinkType = 156
	linkSCTP        layers.LinkType = 248
	linkExportedPDU layers.LinkType = 252
)

var order = binary.BigEndian

func (d *dissector) link(link layers.LinkType, data []byte) {
	switch link {
	case layers.LinkTypeEthernet:
		d.ethernet(data, route{})
	case layers.LinkTypeLinuxSLL:
		d.typed(data, 14, 16, route{})
	case layers.LinkTypeLinuxSLL2:
		d.typed(data, 0, 20, route{})
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		d.ip(after(data, 4), route{})
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkRawBSD, linkRawOpenBSD:
		d.ip(data, route{})
	case linkSCTP:
		d.sctp(data, route{})
	case linkGTPU:
		d.gtpu(data, route{})
	case linkS1AP:
		d.bareSignalling(ident.EPS, data)
	case linkNGAP:
		d.bareSignalling(ident.FiveGS, data)
	case linkEPSNAS:
		d.bareNAS(ident.EUTRA, data)
	case link5GSNAS:
		d.bareNAS(ident.NR, data)
	case linkExportedPDU:
		d.exported(data)
	default:
		d.count(linkType, uint16(link))
	}
}

// after is what follows a header; nothing if the data is too short.
func after(data []byte, header int) []byte { return data[min(header, len(data)):] }

func (d *dissector) ethernet(data []byte, via route) { d.typed(data, 12, 14, via) }

// typed reads a link header that has an EtherType in it, and any VLAN tags after it.
func (d *dissector) typed(data []byte, typeAt, headerSize int, via route) {
	const oldQinQ, tagSize = 0x9100, 4
	for len(data) >= headerSize {
		kind := layers.EthernetType(order.Uint16(data[typeAt:]))
		data = data[headerSize:]
		switch kind {
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, oldQinQ:
			typeAt, headerSize = 2, tagSize
		case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
			d.ip(data, via)
			return
		default:
			d.count(etherType, uint16(kind))
			return
		}
	}
}

func (d *dissector) bareSignalling(system ident.System, data []byte) {
	d.count(protocolName(system), 0)
	d.signalling(system, 0, data)
}

func (d *dissector) bareNAS(rat ident.RAT, data []byte) {
	d.count("NAS", 0)
	d.sink.Logged(d.frame, &Logged{Modem: d.modem(route{}), RAT: rat, Data: data})
}

// exported reads what Wireshark's "Export PDUs" writes: tags, one of which names the protocol, and then the PDU.
func (d *dissector) exported(data []byte) {
	const tagEnd, tagDissector, tagHeader = 0, 12, 4
	var protocol string
	for tag := uint16(tagDissector); tag != tagEnd; {
		if len(data) < tagHeader || len(data) < tagHeader+int(order.Uint16(data[2:])) {
			return
		}
		value := data[tagHeader:][:order.Uint16(data[2:])]
		if tag, data = order.Uint16(data), data[tagHeader+len(value):]; tag == tagDissector {
			protocol = string(bytes.TrimRight(value, "\x00"))
		}
	}
	is5GS, isEPS := protocol == "nas-5gs", strings.HasPrefix(protocol, "nas-eps")
	if (is5GS || isEPS) && d.held != nil {
		d.held.Plain = append(d.held.Plain, bytes.Clone(data))
		return
	}
	if packet := d.heldESP; protocol == "ip" && packet != nil {
		packet.via.ipsec, d.heldESP = true, nil
		d.ip(data, packet.via)
		return
	}
	switch d.release(); {
	case is5GS:
		d.bareNAS(ident.NR, data)
	case isEPS:
		d.bareNAS(ident.EUTRA, data)
	case protocol == "ngap":
		d.bareSignalling(ident.FiveGS, data)
	case protocol == "s1ap":
		d.bareSignalling(ident.EPS, data)
	case protocol == "ip":
		d.ip(data, route{})
	default:
		d.count("exported PDUs of other protocols", 0)
	}
}
