package capture

import (
	"io"
	"slices"
	"sync"
)

// A ring forgets a page at a time: at most this many bytes, and at most this share of the whole.
const (
	maxPage  = 64 << 10
	minPages = 16
)

// Ring is a Sink that holds the newest packets in memory. It is safe for concurrent use.
type Ring struct {
	limit int

	mutex   sync.Mutex
	pages   []page // only ever appended to, so that WriteTo can read them without the lock
	readers int    // while there is one, no page is used again
	size    int
	dropped uint64
}

type page struct {
	records records
	count   uint64
}

// NewRing returns a ring that grows to at most maxBytes.
func NewRing(maxBytes int) *Ring { return &Ring{limit: maxBytes} }

// Capture implements Sink.
func (r *Ring) Capture(p Packet) {
	size := recordSize(p)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if size > r.limit {
		r.dropped++
		return
	}
	last := r.pageFor(size)
	last.records = last.records.add(p)
	last.count++
}

func (r *Ring) pageFor(size int) *page {
	if len(r.pages) > 0 {
		if last := &r.pages[len(r.pages)-1]; cap(last.records)-len(last.records) >= size {
			return last
		}
	}
	size = max(size, min(maxPage, r.limit/minPages))
	var room records
	for r.size+size > r.limit {
		room = r.pages[0].records[:0]
		r.size -= cap(r.pages[0].records)
		r.dropped += r.pages[0].count
		r.pages[0] = page{}
		r.pages = r.pages[1:]
	}
	if cap(room) != size || r.readers > 0 {
		room = make(records, 0, size)
	}
	r.size += size
	r.pages = append(r.pages, page{records: room})
	return &r.pages[len(r.pages)-1]
}

// Dropped counts the packets that the ring no longer holds.
func (r *Ring) Dropped() uint64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.dropped
}

// WriteTo writes what the ring holds now as pcapng. A slow out does not delay Capture.
func (r *Ring) WriteTo(out io.Writer) (int64, error) {
	pages := r.lend()
	defer r.takeBack()
	counter := &countingWriter{out: out}
	writer := NewWriter(counter)
	for _, page := range pages {
		page.records.replay(writer)
	}
	err := writer.Flush()
	return counter.written, err
}

func (r *Ring) lend() []page {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.readers++
	return slices.Clone(r.pages)
}

func (r *Ring) takeBack() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.readers--
}

type countingWriter struct {
	out     io.Writer
	written int64
}

func (c *countingWriter) Write(data []byte) (int, error) {
	n, err := c.out.Write(data)
	c.written += int64(n)
	return n, err
}
