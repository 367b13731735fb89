package transport

import (
	"net/netip"
	"slices"
	"testing"
	"time"
)

// notedWire notes the kinds of chunk in each packet.
type notedWire struct {
	wire
	packets [][]chunkType
}

func (w *notedWire) write(raw []byte, _ route) {
	p, _ := parsePacket(raw)
	var kinds []chunkType
	for _, c := range p.chunks {
		kinds = append(kinds, c.kind)
	}
	w.packets = append(w.packets, kinds)
}

func TestWhatSharesAPacket(t *testing.T) {
	data, large := chunk{kind: chunkData, value: make([]byte, 50)}, chunk{kind: chunkData, value: make([]byte, 700)}
	sack, gaps := chunk{kind: chunkSack, value: make([]byte, 12)}, chunk{kind: chunkSack, value: make([]byte, 16)}
	for name, story := range map[string]struct {
		busy     bool
		received int
		chunks   []chunk
		want     [][]chunkType // without the timer's help
	}{
		"a lone message goes at once":     {false, 0, []chunk{data}, [][]chunkType{{chunkData}}},
		"a SACK goes with the answer":     {false, 1, []chunk{sack, sack, data}, [][]chunkType{{chunkSack, chunkData}}},
		"a second packet is acknowledged": {false, 2, []chunk{sack}, [][]chunkType{{chunkSack}}},
		"a gap is reported at once":       {true, 1, []chunk{data, gaps}, [][]chunkType{{chunkData}, {chunkSack}}},
		"a busy sender fills each packet": {true, 1, []chunk{data, sack, large, large}, [][]chunkType{{chunkSack, chunkData, chunkData}}},
	} {
		w := &notedWire{}
		address := netip.MustParseAddrPort("127.0.0.1:38412")
		peer := path{local: address, remote: address}
		s := &session{endpoint: &endpoint{wire: w}, homes: newHomes(peer, nil)}
		b := &bundle{session: s, received: story.received, timer: time.NewTimer(time.Hour)}
		for _, c := range story.chunks {
			if story.busy {
				b.lastData = time.Now().Add(time.Hour)
			}
			b.send([]chunk{c})
		}
		if !slices.EqualFunc(w.packets, story.want, slices.Equal) {
			t.Errorf("%s: %v, want %v", name, w.packets, story.want)
		}
	}
}
