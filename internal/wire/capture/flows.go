package capture

import "net/netip"

// flowsPerGeneration bounds the table, which holds two generations.
const flowsPerGeneration = 1 << 15

// flowKey names one direction of a TCP connection, of an SCTP association, or of a stream in one.
type flowKey struct {
	from, to    netip.AddrPort
	tcp         bool
	association uint32 // set only for a stream
	stream      uint16
}

type flow struct {
	// id is the verification tag. Wireshark tells associations apart by ports and tag, not by address,
	// so it is unique in a capture; a flow that was forgotten comes back as a new association.
	id   uint32
	sent uint32 // chunks of an association, messages of a stream, bytes of a connection
}

// flowTable forgets the flows that have been idle longest.
type flowTable struct {
	young, old map[flowKey]*flow
	lastID     uint32
}

func (t *flowTable) get(key flowKey) *flow {
	if found := t.young[key]; found != nil {
		return found
	}
	found := t.old[key]
	if found == nil {
		t.lastID++
		found = &flow{id: t.lastID}
	}
	if t.young == nil || len(t.young) >= flowsPerGeneration {
		t.young, t.old = map[flowKey]*flow{}, t.young
	}
	t.young[key] = found
	return found
}
