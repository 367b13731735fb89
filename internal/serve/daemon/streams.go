package daemon

import (
	"fmt"
	"sync"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

const (
	maxStreams = 32
	// streamBacklog is how far a reader may fall behind.
	streamBacklog = 4096
)

type streams struct {
	mutex   sync.Mutex
	readers map[*reader]bool
}

type reader struct {
	ue     ident.UE
	events chan *trace.Event
	missed uint64
}

// Subscribe gives the events from now on, of one UE or of all, until stop is called. They must not be changed.
// A reader that falls behind misses some, and gets a spoiled event in their place.
func (d *Daemon) Subscribe(ue ident.UE) (events <-chan *trace.Event, stop func(), err error) {
	s, r := &d.streams, &reader{ue: ue, events: make(chan *trace.Event, streamBacklog)}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.readers) >= maxStreams {
		return nil, nil, fmt.Errorf("%w: the limit of %d event streams is reached", ErrBusy, maxStreams)
	}
	if s.readers == nil {
		s.readers = map[*reader]bool{}
	}
	s.readers[r] = true
	return r.events, func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		delete(s.readers, r)
	}, nil
}

// send never waits. It returns how many events readers had no room for.
func (s *streams) send(b batch) (dropped uint64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for r := range s.readers {
		r.confess()
		for e := range b.entries {
			if (r.ue == "" || r.ue == e.event.UE) && (r.missed > 0 || !r.offer(new(e.event))) {
				r.missed++
				dropped++
			}
		}
		r.missed += b.dropped
	}
	return dropped
}

func (r *reader) confess() {
	if r.missed > 0 && r.offer(&trace.Event{Kind: trace.Spoiled, Detail: fmt.Sprintf("this stream lacks %d events here", r.missed)}) {
		r.missed = 0
	}
}

func (r *reader) offer(event *trace.Event) bool {
	select {
	case r.events <- event:
		return true
	default:
		return false
	}
}
