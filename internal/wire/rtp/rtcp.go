package rtp

import (
	"encoding/binary"
	"time"
)

// The packets of RFC 3550 6.4 and 6.5.
const (
	senderReport, receiverReport, sourceDescription = 200, 201, 202

	cname = "psap@corestub.invalid"
	// ntpEpoch is the seconds from 1900 to 1970.
	ntpEpoch = 2_208_988_800
)

// Reporter keeps the statistics of a stream that is echoed, and makes the echo's RTCP.
type Reporter struct {
	// ClockRate is that of the timestamps, in Hz.
	ClockRate int

	last            Header
	arrived         time.Time
	first, highest  uint32 // extended sequence numbers
	packets, octets uint32
	jitter          float64

	expectedBefore, packetsBefore uint32 // at the last report
	lastSR                        uint32
	lastSRAt                      time.Time
}

// Hear counts an RTP packet of a size.
func (r *Reporter) Hear(h Header, size int, now time.Time) {
	if r.packets == 0 || h.Source != r.last.Source {
		*r = Reporter{ClockRate: r.ClockRate, first: uint32(h.Sequence), highest: uint32(h.Sequence)}
	} else { // RFC 3550 6.4.1
		deviation := r.ticks(now.Sub(r.arrived)) - float64(int32(h.Timestamp-r.last.Timestamp))
		r.jitter += (max(deviation, -deviation) - r.jitter) / 16
	}
	if ahead := int16(h.Sequence - uint16(r.highest)); ahead > 0 {
		r.highest += uint32(ahead)
	}
	r.last, r.arrived = h, now
	r.packets++
	r.octets += uint32(size - headerSize)
}

func (r *Reporter) ticks(d time.Duration) float64 { return d.Seconds() * float64(r.ClockRate) }

// HearRTCP reports whether a datagram is RTCP, and notes the time of a sender report.
func (r *Reporter) HearRTCP(datagram []byte, now time.Time) bool {
	if len(datagram) < 8 || datagram[0]&0xc0 != version2 || datagram[1] < marker+firstRTCP || datagram[1] > marker+lastRTCP {
		return false
	}
	if datagram[1] == senderReport && len(datagram) >= 16 {
		r.lastSR, r.lastSRAt = binary.BigEndian.Uint32(datagram[10:]), now
	}
	return true
}

// Report is a compound packet: a sender report, or an empty receiver report if no RTP came since the last one, and the CNAME.
func (r *Reporter) Report(now time.Time) []byte {
	order, own := binary.BigEndian, ^r.last.Source
	out := order.AppendUint32([]byte{version2, receiverReport, 0, 1}, own)
	if r.packets != r.packetsBefore {
		out = order.AppendUint32([]byte{version2 | 1, senderReport, 0, 12}, own)
		out = order.AppendUint64(out, uint64(now.Unix()+ntpEpoch)<<32|uint64(now.Nanosecond())<<32/uint64(time.Second))
		out = order.AppendUint32(out, r.last.Timestamp+uint32(int64(r.ticks(now.Sub(r.arrived)))))
		out = r.appendBlock(order.AppendUint32(order.AppendUint32(out, r.packets), r.octets), now)
	}
	item := append([]byte{1, byte(len(cname))}, cname...)
	item = append(item, make([]byte, 4-len(item)%4)...) // at least one zero ends the list
	return append(order.AppendUint32(append(out, version2|1, sourceDescription, 0, byte(1+len(item)/4)), own), item...)
}

// appendBlock follows RFC 3550 A.3.
func (r *Reporter) appendBlock(out []byte, now time.Time) []byte {
	const mostLost = 1<<23 - 1
	expected := r.highest - r.first + 1
	var fraction, delay uint32
	if due, came := expected-r.expectedBefore, r.packets-r.packetsBefore; due > came {
		fraction = uint32(uint64(due-came) << 8 / uint64(due))
	}
	r.expectedBefore, r.packetsBefore = expected, r.packets
	lost := min(max(int32(expected-r.packets), -mostLost), mostLost)
	if !r.lastSRAt.IsZero() {
		delay = uint32(int64(now.Sub(r.lastSRAt).Seconds() * (1 << 16)))
	}
	for _, word := range []uint32{r.last.Source, fraction<<24 | uint32(lost)&0xffffff, r.highest, uint32(int64(r.jitter)), r.lastSR, delay} {
		out = binary.BigEndian.AppendUint32(out, word)
	}
	return out
}
