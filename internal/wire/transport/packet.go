package transport

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// chunkType is from RFC 9260 3.2.
type chunkType byte

const (
	chunkData             chunkType = 0
	chunkInit             chunkType = 1
	chunkInitAck          chunkType = 2
	chunkSack             chunkType = 3
	chunkHeartbeat        chunkType = 4
	chunkHeartbeatAck     chunkType = 5
	chunkAbort            chunkType = 6
	chunkShutdown         chunkType = 7
	chunkShutdownAck      chunkType = 8
	chunkError            chunkType = 9
	chunkCookieEcho       chunkType = 10
	chunkCookieAck        chunkType = 11
	chunkShutdownComplete chunkType = 14
)

const (
	flagReflected     = 1 // T, of ABORT and SHUTDOWN COMPLETE: the tag is the sender's own
	flagFirstFragment = 2 // B, of DATA
	flagImmediateSack = 8 // I, of DATA (RFC 7053)
)

// parameterType is from RFC 9260 3.3.3 and 3.3.5.
type parameterType uint16

const (
	parameterHeartbeat parameterType = 1
	parameterIPv4      parameterType = 5
	parameterIPv6      parameterType = 6
	parameterCookie    parameterType = 7
)

const (
	commonHeader = 12
	checksumAt   = 8
	itemHeader   = 4  // of a chunk or a parameter
	usualChunks  = 32 // in a full packet
)

var (
	wireOrder  = binary.BigEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

// tag is a verification tag.
type tag uint32

type chunk struct {
	kind  chunkType
	flags byte
	value []byte
}

// packet is an SCTP packet, read no deeper than its chunks.
type packet struct {
	from, to uint16
	tag      tag
	chunks   []chunk
}

// parsePacket accepts a packet with a right checksum and at least one chunk. The chunks point into raw.
func parsePacket(raw []byte) (p packet, ok bool) {
	var room [usualChunks]chunk
	p, ok = parseInto(room[:0], raw)
	return packet{p.from, p.to, p.tag, slices.Clone(p.chunks)}, ok
}

// parseInto is parsePacket with room for the chunks.
func parseInto(room []chunk, raw []byte) (p packet, ok bool) {
	if len(raw) < commonHeader || binary.LittleEndian.Uint32(raw[checksumAt:]) != checksum(raw) {
		return p, false
	}
	p = packet{from: wireOrder.Uint16(raw), to: wireOrder.Uint16(raw[2:]), tag: tag(wireOrder.Uint32(raw[4:])), chunks: room}
	for rest := raw[commonHeader:]; len(rest) > 0; {
		var item []byte
		if item, rest = cutItem(rest); item == nil {
			return p, false
		}
		p.chunks = append(p.chunks, chunk{chunkType(item[0]), item[1], item[itemHeader:]})
	}
	return p, len(p.chunks) > 0 && p.from != 0 && p.to != 0
}

func (p packet) appendTo(raw []byte) []byte {
	start := len(raw)
	raw = wireOrder.AppendUint16(wireOrder.AppendUint16(raw, p.from), p.to)
	raw = wireOrder.AppendUint32(wireOrder.AppendUint32(raw, uint32(p.tag)), 0)
	for _, c := range p.chunks {
		raw = c.appendTo(raw)
	}
	binary.LittleEndian.PutUint32(raw[start+checksumAt:], checksum(raw[start:]))
	return raw
}

func (c chunk) appendTo(raw []byte) []byte {
	return appendItem(raw, uint16(c.kind)<<8|uint16(c.flags), c.value)
}

var blank [4]byte

// checksum is the CRC32c of a packet, taking its checksum field as zero (RFC 9260 6.8).
func checksum(raw []byte) uint32 {
	sum := crc32.Update(crc32.Checksum(raw[:checksumAt], castagnoli), castagnoli, blank[:])
	return crc32.Update(sum, castagnoli, raw[commonHeader:])
}

// cutItem takes a chunk or a parameter off the front; nil if its length is impossible.
func cutItem(data []byte) (item, rest []byte) {
	if len(data) < itemHeader {
		return nil, nil
	}
	size := int(wireOrder.Uint16(data[2:]))
	if size < itemHeader || size > len(data) {
		return nil, nil
	}
	return data[:size:size], data[min(size+(-size&3), len(data)):]
}

func appendItem(raw []byte, head uint16, value []byte) []byte {
	raw = wireOrder.AppendUint16(wireOrder.AppendUint16(raw, head), uint16(itemHeader+len(value)))
	return append(append(raw, value...), blank[:-len(value)&3]...)
}

func findParameter(parameters []byte, kind parameterType) (value []byte, found bool) {
	for item, rest := cutItem(parameters); item != nil; item, rest = cutItem(rest) {
		if parameterType(wireOrder.Uint16(item)) == kind {
			return item[itemHeader:], true
		}
	}
	return nil, false
}
