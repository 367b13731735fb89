package transport

import (
	"bytes"
	"errors"
	"io"
	"net/netip"
	"sync"
	"time"
)

// link is an established association of one SCTP implementation.
type link interface {
	// read waits for a message. After an orderly end it returns io.EOF.
	read() (Message, error)
	// write waits until the implementation has room for the message.
	write(Message) error
	// shutdown begins an orderly end.
	shutdown()
	// release frees the link and wakes the other methods. It aborts the association if the reason calls for it.
	release(reason error)
}

// needsAbort reports whether the peer still believes in an association that ended for this reason.
func needsAbort(reason error) bool {
	return !errors.Is(reason, io.EOF) && !errors.Is(reason, ErrAborted) && !errors.Is(reason, ErrRestarted)
}

// ends is what the handshake settled.
type ends struct {
	local, remote netip.AddrPort
	streams       uint16
}

func (e ends) Local() netip.AddrPort  { return e.local }
func (e ends) Remote() netip.AddrPort { return e.remote }
func (e ends) Streams() uint16        { return e.streams }

// association gives a link a bounded send queue and the promises of Association and Receiver.
type association struct {
	ends
	link   link
	linger time.Duration

	mutex    sync.Mutex
	changed  sync.Cond
	queue    []Message
	queued   int
	closing  bool // nothing more is taken or delivered
	deadline *time.Timer
	reason   error // set once, when the association ends

	released chan struct{}
}

func (h host) newAssociation(link link, ends ends) *association {
	a := &association{ends: ends, link: link, linger: h.timing.linger, released: make(chan struct{})}
	a.changed.L = &a.mutex
	return a
}

func (a *association) Send(message Message) error {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.closing {
		return ErrClosed
	}
	if err := message.check(a.streams); err != nil {
		return err
	}
	if a.queued += messageOverhead + len(message.Data); a.queued > maxQueued {
		a.endLocked(ErrOverflow)
		return ErrOverflow
	}
	message.Data = bytes.Clone(message.Data)
	a.queue = append(a.queue, message)
	a.changed.Signal()
	return nil
}

func (a *association) Close() {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if !a.closing {
		a.closing = true
		a.deadline = time.AfterFunc(a.linger, func() { a.end(ErrSilent) })
		a.changed.Signal()
	}
}

// run serves the association until the receiver has heard of its end.
func (a *association) run(receiver Receiver) {
	go a.transmit()
	for {
		message, err := a.link.read()
		if err != nil {
			a.end(err)
			break
		}
		if !a.isClosing() {
			receiver.Receive(message)
		}
	}
	<-a.released
	if a.deadline != nil && errors.Is(a.reason, io.EOF) {
		receiver.Closed(nil)
	} else {
		receiver.Closed(a.reason)
	}
}

func (a *association) transmit() {
	for message, ok := a.next(); ok; message, ok = a.next() {
		if err := a.link.write(message); err != nil {
			// The reader learns the true reason, after the messages that came before it.
			select {
			case <-a.released:
			case <-time.After(a.linger):
				a.end(err)
			}
			return
		}
	}
	a.link.shutdown()
}

// next waits for a message to send, and has none once the association is closing and the queue is empty.
func (a *association) next() (Message, bool) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	for len(a.queue) == 0 && !a.closing {
		a.changed.Wait()
	}
	if len(a.queue) == 0 {
		return Message{}, false
	}
	message := a.queue[0]
	a.queue[0], a.queue = Message{}, a.queue[1:]
	a.queued -= messageOverhead + len(message.Data)
	return message, true
}

func (a *association) isClosing() bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.closing
}

func (a *association) end(reason error) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.endLocked(reason)
}

func (a *association) endLocked(reason error) {
	if a.reason != nil {
		return
	}
	a.reason, a.closing, a.queue = reason, true, nil
	if a.deadline != nil {
		a.deadline.Stop()
	}
	go func() {
		a.link.release(reason)
		a.changed.Signal()
		close(a.released)
	}()
}
