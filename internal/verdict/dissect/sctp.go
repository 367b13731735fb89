package dissect

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"net/netip"
	"slices"

	"github.com/gopacket/gopacket/layers"

	"corestub/internal/base/ident"
)

const (
	sctpHeader  = 12
	chunkHeader = 4
	dataHeader  = 16

	lastFragment  = 1
	firstFragment = 2

	portSCTPInUDP = 9899 // RFC 6951
	portS1AP      = 36412
	portNGAP      = 38412
	payloadS1AP   = 18
	payloadNGAP   = 60
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func protocolName(system ident.System) string {
	if system == ident.EPS {
		return "S1AP"
	}
	return "NGAP"
}

// isSCTP knows SCTP in UDP by its port, or else by its checksum.
func isSCTP(data []byte, ports ...uint16) bool {
	usual := func(port uint16) bool { return port == portSCTPInUDP || port == portS1AP || port == portNGAP }
	return slices.ContainsFunc(ports, usual) || hasSCTPChecksum(data)
}

func hasSCTPChecksum(data []byte) bool {
	if len(data) < sctpHeader+chunkHeader || layers.SCTPChunkType(data[sctpHeader]) > layers.SCTPChunkTypeShutdownComplete {
		return false
	}
	sum := crc32.Update(crc32.Checksum(data[:8], castagnoli), castagnoli, noChecksum)
	return crc32.Update(sum, castagnoli, data[sctpHeader:]) == binary.LittleEndian.Uint32(data[8:])
}

var noChecksum = make([]byte, 4)

func (d *dissector) sctp(data []byte, via route) {
	if len(data) >= sctpHeader {
		d.sctpInUDP(data, via, order.Uint16(data), order.Uint16(data[2:]))
	}
}

// sctpInUDP takes the ports that tell the ends apart: those of UDP where there are any, since stacks in user
// space may give every association the same SCTP ports. The checksum is not checked: network cards fill it in.
func (d *dissector) sctpInUDP(data []byte, via route, fromPort, toPort uint16) {
	if len(data) < sctpHeader+chunkHeader {
		return
	}
	if layers.SCTPChunkType(data[sctpHeader]) == layers.SCTPChunkTypeInit {
		d.count(sctpUpkeep, 0)
		return
	}
	ports := []uint16{order.Uint16(data), order.Uint16(data[2:]), fromPort, toPort}
	flow := d.associations.flow(netip.AddrPortFrom(via.from, fromPort), netip.AddrPortFrom(via.to, toPort), order.Uint32(data[4:]))
	for rest := data[sctpHeader:]; len(rest) >= chunkHeader; {
		kind, length := layers.SCTPChunkType(rest[0]), int(order.Uint16(rest[2:]))
		if length < chunkHeader || length > len(rest) {
			if kind == layers.SCTPChunkTypeData && length > len(rest) {
				d.summary.Truncated++
				d.missed(flow)
			}
			return
		}
		d.chunk(flow, rest[:length], ports)
		rest = after(rest, (length+3)&^3)
	}
}

const sctpUpkeep = "SCTP chunks without data"

func (d *dissector) chunk(flow *flow, chunk []byte, ports []uint16) {
	switch kind := layers.SCTPChunkType(chunk[0]); {
	case kind == layers.SCTPChunkTypeData && len(chunk) > dataHeader:
		d.data(flow, chunk, ports)
		return
	case kind == layers.SCTPChunkTypeSack && len(chunk) >= chunkHeader+4:
		if sender := flow.opposite; sender != nil && sender.acknowledged(order.Uint32(chunk[chunkHeader:])) {
			d.missed(flow)
		}
	case kind == layers.SCTPChunkTypeAbort, kind == layers.SCTPChunkTypeShutdown:
		d.release()
		d.sink.Closed(d.frame, flow.association)
	}
	d.count(sctpUpkeep, 0)
}

func (d *dissector) missed(flow *flow) {
	d.release()
	d.sink.Missed(d.frame, flow.association)
}

func (d *dissector) data(flow *flow, chunk []byte, ports []uint16) {
	flags, tsn, protocol, payload := chunk[1], order.Uint32(chunk[4:]), order.Uint32(chunk[12:]), chunk[dataHeader:]
	system := systemOf(protocol, ports)
	if system == "" {
		d.count(sctpPayload, uint16(protocol))
		return
	}
	if d.associations.repeats(flow, tsn, payload) {
		return
	}
	flow.saw(tsn)
	if whole := firstFragment | lastFragment; int(flags)&whole != whole {
		payload = d.associations.reassemble(flow, tsn, piece{flags, slices.Clone(payload)})
	}
	if payload != nil {
		d.count(protocolName(system), 0)
		d.signalling(system, flow.association, payload)
	}
}

// systemOf goes by the payload protocol identifier, which some stacks swap and some leave out.
func systemOf(protocol uint32, ports []uint16) ident.System {
	protocol = min(protocol, bits.ReverseBytes32(protocol))
	switch {
	case protocol == payloadNGAP:
		return ident.FiveGS
	case protocol == payloadS1AP:
		return ident.EPS
	case slices.Contains(ports, portNGAP):
		return ident.FiveGS
	case slices.Contains(ports, portS1AP):
		return ident.EPS
	default:
		return ""
	}
}
