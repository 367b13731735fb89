package transport

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
)

const (
	tsnSize = 4
	// maxTails bounds the bytes that wait in tails. A peer that heeds the receive window stays far below it.
	maxTails = 8 * receiveWindow
)

// tails lets pion, which reads packets of 8 KiB, take a larger DATA chunk. The chunk's end is kept here, and pion gets
// a mark and the TSN in its place. The mark is random and is never sent, so no peer's data holds it.
type tails struct {
	mark  []byte
	byTSN map[uint32][]byte // nil once restored, so that a duplicate is not kept again
	size  int
	// acknowledged is the cumulative TSN of pion's last SACK. It alone is not for pion's reader only.
	acknowledged atomic.Uint32
}

// notAfter compares TSNs, which wrap (RFC 9260 1.6).
func notAfter(a, b uint32) bool { return int32(a-b) <= 0 }

// cut shortens the value of a DATA chunk to so many bytes.
func (t *tails) cut(data *chunk, size int) error {
	if t.mark == nil {
		t.mark, t.byTSN = []byte(rand.Text()), map[uint32][]byte{}
	}
	tsn, acknowledged, head := wireOrder.Uint32(data.value), t.acknowledged.Load(), size-len(t.mark)-tsnSize
	maps.DeleteFunc(t.byTSN, func(old uint32, tail []byte) bool { return tail == nil && notAfter(old, acknowledged) })
	if _, known := t.byTSN[tsn]; !known && !notAfter(tsn, acknowledged) {
		t.byTSN[tsn] = bytes.Clone(data.value[head:])
		t.size += len(data.value) - head
	}
	if t.size > maxTails {
		return fmt.Errorf("%w: it ignores the receive window", errProtocol)
	}
	data.value = slices.Concat(data.value[:head], t.mark, data.value[:tsnSize])
	return nil
}

// restore puts the tails back into a message that pion has assembled.
func (t *tails) restore(message []byte) []byte {
	if t.size == 0 {
		return message
	}
	var whole []byte
	for {
		head, rest, marked := bytes.Cut(message, t.mark)
		if whole = append(whole, head...); !marked {
			return whole
		}
		tsn := wireOrder.Uint32(rest)
		whole, message = append(whole, t.byTSN[tsn]...), rest[tsnSize:]
		t.size -= len(t.byTSN[tsn])
		t.byTSN[tsn] = nil
	}
}
