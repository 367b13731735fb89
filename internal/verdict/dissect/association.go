package dissect

import (
	"cmp"
	"hash/maphash"
	"net/netip"
)

const (
	maxFlows = 8192
	// maxRemembered is how many chunks, and how many SIP messages, a repeat is looked for among.
	maxRemembered = 1 << 15
	// maxWaiting is how many fragments wait for the rest of their messages.
	maxWaiting = 256
	// maxMessageFragments bounds one message.
	maxMessageFragments = 128
	// maxAhead is how many chunks of a flow are remembered beyond one that is missing.
	maxAhead = 256
)

// associations follows SCTP associations. One is known by its ends, and each of its directions by its
// verification tag as well, which stays the same across multi-homing and address translation.
type associations struct {
	byEnds recent[ends, *flow]
	byTag  recent[uint32, *flow]
	chunks recent[chunkKey, struct{}]
	pieces recent[pieceKey, piece]
	count  Association
}

type ends struct{ from, to netip.AddrPort }

// flow is one direction of an association.
type flow struct {
	association Association
	tag         uint32
	opposite    *flow // nil until it is seen

	started bool
	next    uint32          // the first TSN that has not been seen
	ahead   map[uint32]bool // later ones that have
}

type (
	chunkKey struct {
		flow *flow
		tsn  uint32
		sum  uint64 // tools that make up headers may give every chunk the same TSN
	}
	pieceKey struct {
		flow *flow
		tsn  uint32
	}
	piece struct {
		flags byte
		data  []byte
	}
)

func newAssociations() associations {
	var a associations
	a.byEnds.limit, a.byTag.limit, a.pieces.limit = maxFlows, maxFlows, maxWaiting
	a.forgetChunks()
	return a
}

func (a *associations) forgetChunks() { a.chunks = recent[chunkKey, struct{}]{limit: maxRemembered} }

// flow finds the direction that a packet belongs to.
func (a *associations) flow(from, to netip.AddrPort, tag uint32) *flow {
	forth, back := ends{from, to}, ends{to, from}
	f, known := a.byEnds.get(forth)
	if known && f.tag == tag {
		return f
	}
	opposite, _ := a.byEnds.get(back)
	// Tools that make up headers count their tags from 0, in each association or file anew.
	const highestMadeUp = 0xffff
	if f, known = a.byTag.get(tag); !known || tag <= highestMadeUp || f == opposite {
		f = &flow{tag: tag}
		a.byTag.put(tag, f)
	}
	a.byEnds.put(forth, f)
	if opposite != nil {
		f.opposite, opposite.opposite, f.association = opposite, f, cmp.Or(f.association, opposite.association)
	}
	if f.association == 0 {
		a.count++
		f.association = a.count
	}
	return f
}

// repeats reports whether a chunk was seen before: it is retransmitted, or captured on a second interface.
func (a *associations) repeats(f *flow, tsn uint32, payload []byte) bool {
	key := chunkKey{f, tsn, maphash.Bytes(seed, payload)}
	_, seen := a.chunks.get(key)
	a.chunks.put(key, struct{}{})
	return seen
}

func (f *flow) saw(tsn uint32) {
	if !f.started || len(f.ahead) == maxAhead {
		f.started, f.next, f.ahead = true, tsn, map[uint32]bool{}
	}
	if int32(tsn-f.next) >= 0 {
		f.ahead[tsn] = true
	}
	f.advance()
}

func (f *flow) advance() {
	for ; f.ahead[f.next]; f.next++ {
		delete(f.ahead, f.next)
	}
}

// acknowledged takes the receiver's cumulative TSN, and reports whether it got a chunk that the capture lacks.
// An acknowledgement that only overtook its chunk on the way to the file does not count, so a later chunk must show the hole.
func (f *flow) acknowledged(tsn uint32) (missed bool) {
	if len(f.ahead) == 0 || int32(tsn-f.next) < 0 {
		return false
	}
	for seen := range f.ahead {
		if int32(tsn-seen) >= 0 {
			delete(f.ahead, seen)
		}
	}
	f.next = tsn + 1
	f.advance()
	return true
}

// reassemble takes a fragment, and returns the message once it is whole. Its fragments have consecutive TSNs (RFC 9260 6.9).
func (a *associations) reassemble(f *flow, tsn uint32, p piece) []byte {
	a.pieces.put(pieceKey{f, tsn}, p)
	first, hasFirst := a.endOfMessage(f, tsn, -1, firstFragment)
	last, hasLast := a.endOfMessage(f, tsn, +1, lastFragment)
	if !hasFirst || !hasLast {
		return nil
	}
	var message []byte
	for tsn := first; tsn != last+1; tsn++ {
		p, _ := a.pieces.get(pieceKey{f, tsn})
		message = append(message, p.data...)
		a.pieces.remove(pieceKey{f, tsn})
	}
	return message
}

// endOfMessage walks from a fragment to the one with the flag.
func (a *associations) endOfMessage(f *flow, tsn uint32, step int32, flag byte) (uint32, bool) {
	for range maxMessageFragments {
		p, found := a.pieces.get(pieceKey{f, tsn})
		if !found || p.flags&flag != 0 {
			return tsn, found
		}
		tsn += uint32(step)
	}
	return 0, false
}
