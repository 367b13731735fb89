package clock

import "sync"

// backlog bounds the work that other goroutines may queue; past it they wait, which slows their peers.
const backlog = 512

// inbox is the work that waits for a wall loop. The loop takes all of it at once, so under load the
// goroutines on both sides are woken once for many functions, where a channel would do so for each.
type inbox struct {
	// bell rings when there is work after there was none.
	bell chan struct{}

	mutex   sync.Mutex
	room    sync.Cond
	waiting []func()
	closed  bool
}

func newInbox() *inbox {
	in := &inbox{bell: make(chan struct{}, 1)}
	in.room.L = &in.mutex
	return in
}

func (in *inbox) put(f func()) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	for len(in.waiting) >= backlog {
		in.room.Wait()
	}
	if in.closed {
		return
	}
	if in.waiting = append(in.waiting, f); len(in.waiting) == 1 {
		select {
		case in.bell <- struct{}{}:
		default:
		}
	}
}

// take returns what waits, and reuses the room of what it returned before.
func (in *inbox) take(done []func()) []func() {
	clear(done)
	in.mutex.Lock()
	defer in.mutex.Unlock()
	taken := in.waiting
	in.waiting = done[:0]
	in.room.Broadcast()
	return taken
}

func (in *inbox) close() {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	in.closed, in.waiting = true, nil
	in.room.Broadcast()
}
