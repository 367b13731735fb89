// Package rtp is as much of RTP (RFC 3550) and of SDP (RFC 8866) as a call to an echo needs.
package rtp

import "encoding/binary"

const (
	headerSize = 12
	version2   = 0x80
	marker     = 0x80

	// RTCP on the same port has these in place of a payload type (RFC 5761 4).
	firstRTCP, lastRTCP = 64, 95
)

// ComfortNoise is the payload type of RFC 3389.
const ComfortNoise = 13

// Header is the fixed header of a packet.
type Header struct {
	PayloadType uint8
	Sequence    uint16
	Timestamp   uint32
	Source      uint32
}

// Parse reads the header of a datagram. It reports false for RTCP and whatever else is not RTP.
func Parse(datagram []byte) (Header, bool) {
	if len(datagram) < headerSize || datagram[0]&0xc0 != version2 {
		return Header{}, false
	}
	order := binary.BigEndian
	h := Header{datagram[1] &^ marker, order.Uint16(datagram[2:]), order.Uint32(datagram[4:]), order.Uint32(datagram[8:])}
	return h, h.PayloadType < firstRTCP || h.PayloadType > lastRTCP
}

// Append writes the header after out.
func (h Header) Append(out []byte) []byte {
	order := binary.BigEndian
	out = order.AppendUint16(append(out, version2, h.PayloadType), h.Sequence)
	return order.AppendUint32(order.AppendUint32(out, h.Timestamp), h.Source)
}

// Echo turns a packet that Parse accepts into one of another source, so that its sender sees no loop (RFC 3550 8.2).
func Echo(datagram []byte) {
	binary.BigEndian.PutUint32(datagram[8:], ^binary.BigEndian.Uint32(datagram[8:]))
}
