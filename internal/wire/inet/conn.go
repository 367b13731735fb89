package inet

import (
	"errors"
	"io"
	"net/netip"
	"slices"
	"time"

	"corestub/internal/base/clock"
)

const (
	firstTimeout = time.Second // RFC 6298 2.1; it doubles with each try
	maxRetries   = 6
	maxUnsent    = 256 << 10
)

var (
	errReset       = errors.New("the peer reset the connection")
	errTimeout     = errors.New("the peer does not acknowledge")
	errDisplaced   = errors.New("the peer opened too many connections")
	errOverflow    = errors.New("the peer does not read")
	errUnreachable = errors.New("the peer's address is gone")
)

// Receiver hears one connection. Closed comes last, and not at all after Reset.
type Receiver interface {
	Receive(data []byte)
	Closed(error)
}

type connState uint8

const (
	dialling connState = iota
	accepting
	established
	closing // the peer has finished, and so have we once the rest is sent
	closed
)

// Conn is a TCP connection, enough for signalling: it takes segments in order only, and after a
// timeout sends everything again that is not acknowledged.
type Conn struct {
	path
	host     *Host
	receiver Receiver
	state    connState

	oldest, next uint32 // SND.UNA and SND.NXT
	expected     uint32 // RCV.NXT
	window, mss  int
	pending      []byte // from oldest on
	timer        *clock.Timer
	retries      int
}

// Local is this end.
func (c *Conn) Local() netip.AddrPort { return c.local }

// Remote is the peer's end.
func (c *Conn) Remote() netip.AddrPort { return c.remote }

// Write queues data. When the peer does not take it and the queue fills, the connection fails.
func (c *Conn) Write(data []byte) {
	switch {
	case c.state >= closing:
	case len(c.pending)+len(data) > maxUnsent:
		c.fail(errOverflow)
	default:
		c.pending = append(c.pending, data...)
		c.flush()
	}
}

// Reset ends the connection at once.
func (c *Conn) Reset() {
	c.receiver = nil
	c.fail(nil)
}

func (c *Conn) fail(reason error) {
	if c.state != closed && c.state != dialling {
		c.emit(c.next, rst|ack, nil)
	}
	c.end(reason)
}

func (c *Conn) end(reason error) {
	if c.state == closed {
		return
	}
	c.state, c.pending = closed, nil
	c.timer.Stop()
	peer, all := PeerOf(c.remote.Addr()), c.host.connections
	if all[peer] = slices.DeleteFunc(all[peer], func(other *Conn) bool { return other == c }); len(all[peer]) == 0 {
		delete(all, peer)
	}
	c.tell(reason)
}

func (c *Conn) tell(reason error) {
	if receiver := c.receiver; receiver != nil {
		c.receiver = nil
		receiver.Closed(reason)
	}
}

func (c *Conn) emit(sequence uint32, flags byte, data []byte) {
	c.host.sendSegment(c.path, segment{sequence: sequence, acknowledged: c.expected, flags: flags, data: data})
}

func (c *Conn) inFlight() int { return int(c.next - c.oldest) }

// flush sends what the state and the peer's window allow.
func (c *Conn) flush() {
	switch {
	case c.state == closed:
		return
	case c.state >= established:
		c.flushData()
	case c.inFlight() == 0:
		flags := byte(syn)
		if c.state == accepting {
			flags |= ack
		}
		c.emit(c.next, flags, nil)
		c.next++
	}
	if c.inFlight() > 0 && !c.timer.Running() {
		c.timer = c.host.loop.After(firstTimeout<<c.retries, c.timeout)
	}
}

func (c *Conn) flushData() {
	limit := min(len(c.pending), max(c.window, 1)) // one octet probes a closed window
	for c.inFlight() < limit {
		data := c.pending[c.inFlight():min(c.inFlight()+c.mss, limit)]
		c.emit(c.next, psh|ack, data)
		c.next += uint32(len(data))
	}
	if c.state == closing && c.inFlight() == len(c.pending) {
		c.emit(c.next, fin|ack, nil)
		c.next++
	}
}

func (c *Conn) timeout() {
	if c.retries++; c.retries > maxRetries {
		c.fail(errTimeout)
		return
	}
	c.next = c.oldest
	c.flush()
}

func (c *Conn) receive(s *segment) {
	acknowledges := s.has(ack) && s.acknowledged == c.next
	switch {
	case s.has(rst):
		if c.state == dialling && acknowledges || c.state != dialling && s.sequence-c.expected < ownWindow {
			c.end(errReset)
		}
	case c.state == dialling:
		if s.has(syn) && acknowledges {
			c.expected, c.mss = s.sequence+1, min(s.mss, c.largestSegment())
			c.emit(c.next, ack, nil)
			c.establish(s)
		}
	case c.state == accepting && !acknowledges:
	case s.has(syn):
		c.emit(c.next, ack, nil) // a peer that has forgotten the connection then resets it (RFC 5961 4)
	case s.has(ack):
		if c.state == accepting {
			c.establish(s)
		}
		c.takeAcknowledgement(s)
		c.takeData(s)
	}
	c.flush()
}

func (c *Conn) establish(s *segment) {
	c.state, c.oldest, c.window, c.retries = established, c.next, s.window, 0
	c.timer.Stop()
}

func (c *Conn) takeAcknowledgement(s *segment) {
	// After a timeout, more may have arrived than counts as in flight.
	taken := s.acknowledged - c.oldest
	if taken > uint32(max(c.inFlight(), len(c.pending))) {
		return
	}
	if c.window = s.window; taken == 0 {
		return
	}
	if int(taken) > len(c.pending) { // our FIN too
		c.end(nil)
		return
	}
	if int(taken) > c.inFlight() {
		c.next = s.acknowledged
	}
	c.oldest, c.pending, c.retries = s.acknowledged, c.pending[taken:], 0
	c.timer.Stop()
}

func (c *Conn) takeData(s *segment) {
	seen := c.expected - s.sequence
	// Two ends that each miss a segment would otherwise acknowledge each other's acknowledgements without pause.
	if keepAlive := seen == 1; c.state == closed || s.length() == 0 && !keepAlive {
		return
	}
	if seen >= s.length() || c.state == closing { // old, early, or a keep-alive
		c.emit(c.next, ack, nil)
		return
	}
	c.expected += s.length() - seen
	c.emit(c.next, ack, nil)
	if data := s.data[seen:]; len(data) > 0 && c.receiver != nil {
		c.receiver.Receive(data)
	}
	if s.has(fin) && c.state == established {
		c.state = closing
		c.tell(io.EOF)
	}
}
