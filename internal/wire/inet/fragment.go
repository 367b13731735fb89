package inet

import (
	"net/netip"
	"slices"
	"time"
)

const (
	// maxPayload fits the least MTU of IPv6, fragment header included, and is a multiple of 8.
	maxPayload     = 1232
	maxReassembled = 65000
	maxFragments   = 64
	maxUnfinished  = 64
	reassemblyWait = 30 * time.Second
)

// unfinished is the fragments of one packet, sorted by offset.
type unfinished struct {
	from, to netip.Addr
	id       uint32
	since    time.Time
	pieces   []Packet
	octets   int
}

// LeaveFragmenting has the host send every packet whole, for a kernel to cut up.
func (h *Host) LeaveFragmenting() { h.whole = true }

// transmit sends a packet, in fragments if it is long.
func (h *Host) transmit(p Packet) {
	if len(p.Payload) <= maxPayload || h.whole {
		h.send(p)
		return
	}
	h.lastFragmented++
	for offset := 0; offset < len(p.Payload); offset += maxPayload {
		piece, end := p, min(offset+maxPayload, len(p.Payload))
		piece.Payload, piece.fragment = p.Payload[offset:end], fragment{h.lastFragmented, offset, end < len(p.Payload)}
		h.send(piece)
	}
}

// reassemble takes a fragment, and returns the packet once it is whole. Overlapping fragments never make one.
func (h *Host) reassemble(piece Packet) (Packet, bool) {
	u := h.unfinishedOf(piece)
	at, repeated := slices.BinarySearchFunc(u.pieces, piece.fragment.offset, func(p Packet, offset int) int { return p.fragment.offset - offset })
	if repeated || len(u.pieces) == maxFragments || u.octets+len(piece.Payload) > maxReassembled {
		return Packet{}, false
	}
	piece.Payload = slices.Clone(piece.Payload) // so as not to hold on to whatever carried it
	u.pieces, u.octets = slices.Insert(u.pieces, at, piece), u.octets+len(piece.Payload)
	whole := Packet{From: u.from, To: u.to, Protocol: u.pieces[0].Protocol}
	for _, p := range u.pieces {
		if p.fragment.offset != len(whole.Payload) {
			break
		}
		if whole.Payload = append(whole.Payload, p.Payload...); !p.fragment.more {
			h.unfinished = slices.DeleteFunc(h.unfinished, func(other *unfinished) bool { return other == u })
			return whole, true
		}
	}
	return Packet{}, false
}

func (h *Host) unfinishedOf(piece Packet) *unfinished {
	now := h.loop.Now()
	h.unfinished = slices.DeleteFunc(h.unfinished, func(u *unfinished) bool { return now.Sub(u.since) > reassemblyWait })
	for _, u := range h.unfinished {
		if u.from == piece.From && u.to == piece.To && u.id == piece.fragment.id {
			return u
		}
	}
	if len(h.unfinished) == maxUnfinished {
		h.unfinished = slices.Delete(h.unfinished, 0, 1)
	}
	u := &unfinished{from: piece.From, to: piece.To, id: piece.fragment.id, since: now}
	h.unfinished = append(h.unfinished, u)
	return u
}
