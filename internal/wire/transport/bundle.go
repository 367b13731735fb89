package transport

import (
	"slices"
	"sync"
	"time"
)

const (
	// bundleWait is the longest that a chunk waits for others to share its packet.
	bundleWait = time.Millisecond
	// busyGap is how soon after a packet the association counts as busy.
	busyGap = 500 * time.Microsecond
)

// bundle joins what pion sends one by one, since a packet costs far more than a chunk (RFC 9260 6.10).
// DATA waits only while the association is busy, and a SACK waits for the answer to what it acknowledges.
type bundle struct {
	session *session

	mutex    sync.Mutex
	chunks   []chunk // a SACK comes first
	values   []byte  // what they point to
	size     int
	received int       // packets with DATA since the last SACK went out
	lastData time.Time // when DATA last went out
	timer    *time.Timer
	armed    bool
}

func isData(c chunk) bool { return c.kind == chunkData }

// isPlainSack is false for one that reports gaps or duplicates, which the peer must have at once.
func isPlainSack(c chunk) bool {
	const plainLength = 12
	return c.kind == chunkSack && len(c.value) == plainLength
}

func (c chunk) size() int { return itemHeader + len(c.value) + -len(c.value)&3 }

func (b *bundle) noteReceived(chunks []chunk) {
	if slices.ContainsFunc(chunks, isData) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.received++
	}
}

func (b *bundle) send(chunks []chunk) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if slices.ContainsFunc(chunks, func(c chunk) bool { return !isData(c) && !isPlainSack(c) }) {
		b.flush()
		b.session.send(chunks...)
		return
	}
	for _, c := range chunks {
		b.add(c)
	}
	hasData := isData(b.chunks[len(b.chunks)-1])
	sackDue := !isData(b.chunks[0]) && b.received >= 2 // RFC 9260 6.2
	if sackDue || hasData && time.Since(b.lastData) >= busyGap {
		b.flush()
	} else if !b.armed {
		b.armed = true
		b.timer.Reset(bundleWait)
	}
}

func (b *bundle) add(c chunk) {
	if !isData(c) && len(b.chunks) > 0 && !isData(b.chunks[0]) {
		copy(b.chunks[0].value, c.value)
		return
	}
	if commonHeader+b.size+c.size() > outboundMTU {
		b.flush()
	}
	b.values = append(b.values, c.value...)
	c.value = b.values[len(b.values)-len(c.value):]
	if b.size += c.size(); isData(c) {
		b.chunks = append(b.chunks, c)
	} else {
		b.chunks = slices.Insert(b.chunks, 0, c)
	}
}

func (b *bundle) flush() {
	if len(b.chunks) == 0 {
		return
	}
	if !isData(b.chunks[0]) {
		b.received = 0
	}
	if isData(b.chunks[len(b.chunks)-1]) {
		b.lastData = time.Now()
	}
	b.session.send(b.chunks...)
	b.chunks, b.values, b.size = b.chunks[:0], b.values[:0], 0
}

// sendNow sends whatever waits, unless the association has ended.
func (b *bundle) sendNow() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.armed = false
	select {
	case <-b.session.stopped:
	default:
		b.flush()
	}
}

func newBundle(s *session) *bundle {
	b := &bundle{session: s}
	b.timer = time.AfterFunc(bundleWait, b.sendNow)
	return b
}
