package transport

import (
	"io"
	"maps"
	"net/netip"
	"slices"
	"sync"
)

// listener keeps the associations that a socket accepted, to close them with it.
type listener struct {
	local  netip.AddrPort
	accept func(Association) Receiver
	socket io.Closer

	mutex   sync.Mutex
	members map[*association]bool
	closed  bool
}

func newListener(local netip.AddrPort, socket io.Closer, accept func(Association) Receiver) *listener {
	return &listener{local: local, accept: accept, socket: socket, members: map[*association]bool{}}
}

func (l *listener) Local() netip.AddrPort { return l.local }

// serve returns when the association has ended and its receiver knows.
func (l *listener) serve(a *association) {
	if !l.admit(a) {
		a.end(ErrClosed)
		return
	}
	a.run(l.accept(a))
	l.mutex.Lock()
	defer l.mutex.Unlock()
	delete(l.members, a)
}

func (l *listener) admit(a *association) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.closed {
		l.members[a] = true
	}
	return !l.closed
}

// Close waits until the peers have what was queued, since the process may be about to exit.
// It does not wait for receivers, which may be waiting for the caller.
func (l *listener) Close() error {
	l.mutex.Lock()
	again, members := l.closed, slices.Collect(maps.Keys(l.members))
	l.closed = true
	l.mutex.Unlock()
	if again {
		return nil
	}
	for _, member := range members {
		member.Close()
	}
	for _, member := range members {
		<-member.released
	}
	return l.socket.Close()
}
