package dissect

import (
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/rrc"
)

const (
	portGSMTAP = 4729
	// portModemIP is where SCAT puts the IP packets that a modem logs.
	portModemIP = 47290
	maxModems   = 1024
)

// The types of version 2.
const (
	v2OlderNAS = 0x02 // "Abis", which the tools use for the NAS of GSM and UMTS
	v2LTERRC   = 0x0d
	v2EPSNAS   = 0x12
)

// The types of version 3, which is a draft. These are SCAT's numbers.
const (
	v3OlderNAS = 0x0205
	v3LTERRC   = 0x0403
	v3EPSNAS   = 0x0404
	v3NRRRC    = 0x0503
	v35GSNAS   = 0x0504
)

// The channels of RRC, by subtype. LTE has a second broadcast channel for devices of reduced bandwidth.
var (
	v2LTEChannels = map[uint16]rrc.Channel{
		0: rrc.DownlinkCommon, 1: rrc.DownlinkDedicated, 2: rrc.UplinkCommon, 3: rrc.UplinkDedicated, 5: rrc.Broadcast, 9: rrc.Broadcast,
	}
	v3LTEChannels = map[uint16]rrc.Channel{
		3: rrc.Broadcast, 4: rrc.Broadcast, 8: rrc.DownlinkCommon, 9: rrc.DownlinkDedicated, 10: rrc.UplinkCommon, 11: rrc.UplinkDedicated,
	}
	v3NRChannels = map[uint16]rrc.Channel{
		2: rrc.Broadcast, 3: rrc.DownlinkCommon, 4: rrc.DownlinkDedicated, 7: rrc.UplinkCommon, 9: rrc.UplinkDedicated,
	}
)

// modem tells logs apart by their addresses: SCAT gives each SIM of a phone its own.
func (d *dissector) modem(via route) Modem {
	key := [2]netip.Addr{via.from, via.to}
	if d.modems[key] == 0 && len(d.modems) < maxModems {
		d.modems[key] = Modem(len(d.modems) + 1)
	}
	return d.modems[key]
}

func (d *dissector) gsmtap(data []byte, via route) {
	logged := Logged{Modem: d.modem(via)}
	var kind, subtype uint16
	switch {
	case logged.Modem == 0:
		return
	case len(data) >= 16 && data[0] == 2:
		kind, subtype = readVersion2(data, &logged)
	case len(data) >= 8 && data[0] == 3:
		kind, subtype = readVersion3(data, &logged)
	default:
		d.count("GSMTAP of an unknown version", 0)
		return
	}
	var channels map[uint16]rrc.Channel
	content := Content{kind: "NAS"}
	switch kind {
	case v2EPSNAS, v3EPSNAS:
		logged.RAT = ident.EUTRA
	case v35GSNAS:
		logged.RAT = ident.NR
	case v2OlderNAS, v3OlderNAS:
		content = Content{gsmtapType, v2OlderNAS}
	case v2LTERRC:
		logged.RAT, channels, content.kind = ident.EUTRA, v2LTEChannels, "LTE RRC"
	case v3LTERRC:
		logged.RAT, channels, content.kind = ident.EUTRA, v3LTEChannels, "LTE RRC"
	case v3NRRRC:
		logged.RAT, channels, content.kind = ident.NR, v3NRChannels, "NR RRC"
	default:
		d.count(gsmtapType, kind)
		return
	}
	d.summary.Contents[content]++
	if logged.Channel = channels[subtype]; channels == nil || logged.Channel != rrc.OtherChannel {
		d.sink.Logged(d.frame, &logged)
	}
}

func readVersion2(data []byte, logged *Logged) (kind, subtype uint16) {
	const uplink, arfcnMask = 0x4000, 0x3fff
	arfcn := order.Uint16(data[4:])
	logged.Uplink, logged.Carrier.ARFCN, logged.Data = arfcn&uplink != 0, uint32(arfcn&arfcnMask), after(data, 4*int(data[1]))
	return uint16(data[2]), uint16(data[12])
}

// readVersion3 finds the payload at the end of the metadata. The header's own length is rounded up to a
// multiple of four, and SCAT does not pad to it.
func readVersion3(data []byte, logged *Logged) (kind, subtype uint16) {
	const tagChannel, tagPCI, tagEnd = 0x0002, 0x0005, 0xfffe
	length := 4 * int(order.Uint16(data[2:]))
	logged.Data = after(data, length)
	metadata := data[:min(length, len(data))]
	for at := 8; at+2 <= len(metadata); {
		tag := order.Uint16(metadata[at:])
		if tag == tagEnd {
			// No message that is read starts with two zero octets, so those are another writer's padding.
			if rest := metadata[at+2:]; len(rest) != 2 || order.Uint16(rest) != 0 {
				logged.Data = data[at+2:]
			}
			break
		}
		if at+4 > len(metadata) {
			break
		}
		size := int(order.Uint16(metadata[at+2:]))
		switch value := metadata[at+4:]; {
		case tag == tagChannel && size == 4 && len(value) >= size:
			logged.Carrier.ARFCN = order.Uint32(value)
		case tag == tagPCI && size == 2 && len(value) >= size:
			logged.Carrier.PCI = order.Uint16(value)
		}
		at += 4 + size
	}
	return order.Uint16(data[4:]), order.Uint16(data[6:])
}
