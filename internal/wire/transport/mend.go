package transport

import (
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"time"
)

const (
	pionPort = 5000 // at both ends, whatever the real ones are

	// In the value of a DATA chunk (RFC 9260 3.3.1).
	dataStreamAt = 4
	dataHeader   = 12
)

var errProtocol = errors.New("the peer broke the rules of SCTP")

// pionConn is the connection that pion reads and writes. It mends the packets in both directions.
type pionConn struct {
	*session
	bundle *bundle

	// These belong to pion's reader.
	pending  []chunk
	last     chunk // that pion was given
	nextTSN  uint32
	unbroken int // bytes of the message whose next fragment has nextTSN
	tails    tails

	// These belong to pion's writer.
	highestSent uint32 // the TSN
	written     [usualChunks]chunk
}

// Read gives pion one chunk at a time. It asks for the next only when it has dealt with the last, so
// collecting messages here keeps the order in which they came, across streams too, as a kernel does.
func (c *pionConn) Read(buffer []byte) (int, error) {
	if c.last.kind == chunkSack {
		select {
		case c.sacked <- struct{}{}:
		default:
		}
	}
	err := c.collect()
	for wanted := false; err == nil && !wanted; {
		if c.last, err = c.next(); err == nil {
			wanted, err = c.mend(&c.last, len(buffer))
		}
	}
	if err != nil {
		c.stop(err)
		return 0, err
	}
	return len(packet{pionPort, pionPort, c.terms.Ours.Tag, []chunk{c.last}}.appendTo(buffer[:0])), nil
}

func (c *pionConn) next() (chunk, error) {
	if len(c.pending) == 0 {
		select {
		case arrived := <-c.packets:
			c.waiting.Add(-arrived.size)
			c.pending = arrived.chunks
			c.bundle.noteReceived(arrived.chunks)
		case <-c.stopped:
			return chunk{}, net.ErrClosed
		}
	}
	next := c.pending[0]
	c.pending = c.pending[1:]
	return next, nil
}

// mend reports whether pion is to see a chunk. It sees none that belongs to the handshake or to an
// extension, since we offer none.
func (c *pionConn) mend(next *chunk, room int) (wanted bool, err error) {
	switch next.kind {
	case chunkAbort:
		return false, ErrAborted
	case chunkData:
		// pion would delay its SACK by 200 ms, and a peer that uses Nagle's algorithm waits for it.
		next.flags |= flagImmediateSack
		err = c.checkData(*next)
	case chunkShutdown, chunkShutdownAck:
		c.farewell.Store(true)
	case chunkSack, chunkShutdownComplete:
	default:
		return false, nil
	}
	room -= commonHeader + itemHeader
	if err == nil && next.kind == chunkData && len(next.value) > room {
		err = c.tails.cut(next, room)
	}
	return len(next.value) <= room, err
}

func (c *pionConn) checkData(data chunk) error {
	if len(data.value) <= dataHeader {
		return fmt.Errorf("%w: a DATA chunk is empty", errProtocol)
	}
	if stream := wireOrder.Uint16(data.value[dataStreamAt:]); stream >= offeredStreams {
		return fmt.Errorf("%w: stream %d was not negotiated", errProtocol, stream)
	}
	// A message that outgrew the receive window would never be complete, so it is refused as it arrives.
	tsn := wireOrder.Uint32(data.value)
	if data.flags&flagFirstFragment != 0 || tsn != c.nextTSN {
		c.unbroken = 0
	}
	c.nextTSN, c.unbroken = tsn+1, c.unbroken+len(data.value)-dataHeader
	if c.unbroken > MaxMessage {
		return ErrTooLarge
	}
	return nil
}

// collect passes on the messages that the last chunk completed.
func (c *pionConn) collect() error {
	if c.last.kind != chunkData || c.last.value == nil {
		return nil
	}
	id := wireOrder.Uint16(c.last.value[dataStreamAt:])
	for {
		size, _, err := c.streams[id].ReadSCTP(nil)
		if !errors.Is(err, io.ErrShortBuffer) {
			return nil
		}
		data := make([]byte, size)
		_, ppid, err := c.streams[id].ReadSCTP(data)
		if err != nil {
			return err
		}
		if data = c.tails.restore(data); len(data) > MaxMessage {
			return ErrTooLarge
		}
		select {
		case c.messages <- Message{id, PPID(ppid), data}:
		case <-c.stopped:
			return net.ErrClosed
		}
	}
}

// Write puts the real ports on a packet. pion's heartbeats stay behind, since it cannot read the answers.
func (c *pionConn) Write(raw []byte) (int, error) {
	p, ok := parseInto(c.written[:0], raw)
	p.chunks = slices.DeleteFunc(p.chunks, func(c chunk) bool { return c.kind == chunkHeartbeat })
	switch {
	case !ok || len(p.chunks) == 0:
	case c.noteSent(p.chunks):
		c.bundle.sendNow()
		c.sendOn(c.homes.allConfirmed(), p.chunks...) // the path in use may be the one that has failed
	default:
		c.bundle.send(p.chunks)
	}
	return len(raw), nil
}

// noteSent follows the TSNs of both directions, and reports whether data is being sent again.
func (c *pionConn) noteSent(chunks []chunk) (again bool) {
	for _, sent := range chunks {
		switch {
		case sent.kind == chunkSack:
			c.tails.acknowledged.Store(wireOrder.Uint32(sent.value))
		case sent.kind != chunkData:
		case notAfter(wireOrder.Uint32(sent.value), c.highestSent):
			again = true
		default:
			c.highestSent = wireOrder.Uint32(sent.value)
		}
	}
	return again
}

// Close is pion's word that it is done: after a shutdown, or else because it aborted.
func (c *pionConn) Close() error {
	c.stop(errProtocol)
	return nil
}

func (*pionConn) LocalAddr() net.Addr              { return nil }
func (*pionConn) RemoteAddr() net.Addr             { return nil }
func (*pionConn) SetDeadline(time.Time) error      { return nil }
func (*pionConn) SetReadDeadline(time.Time) error  { return nil }
func (*pionConn) SetWriteDeadline(time.Time) error { return nil }
