package transport

import (
	"errors"
	"fmt"
)

// MaxMessage is the size of the largest SCTP user message, sent or received. The largest in real use,
// a UE's radio capabilities, has some tens of kilobytes.
const MaxMessage = 128 << 10

// offeredStreams is what we offer in each direction; the peer may lower it.
const offeredStreams = 16

// maxQueued bounds the bytes that wait to be sent on one association. Each message counts for
// messageOverhead more than its length, so that tiny ones are bounded too.
const (
	maxQueued       = 8 << 20
	messageOverhead = 64
)

// socketBuffer is what we ask of the kernel for each socket; it may grant less.
const socketBuffer = 4 << 20

// Why sending failed or an association ended. After an orderly end Closed hears nil if this side
// asked for it, and io.EOF if the peer did.
var (
	ErrClosed   = errors.New("the association is closed")
	ErrTooLarge = fmt.Errorf("a message is larger than %d bytes", MaxMessage)
	ErrOverflow = errors.New("the peer does not read, and the send queue is full")

	ErrAborted   = errors.New("the peer aborted the association")
	ErrRestarted = errors.New("the peer restarted")
	ErrSilent    = errors.New("the peer does not answer")
)

// check refuses what SCTP cannot carry, alike on every network.
func (m Message) check(streams uint16) error {
	switch {
	case len(m.Data) == 0:
		return errors.New("SCTP cannot carry an empty message")
	case len(m.Data) > MaxMessage:
		return ErrTooLarge
	case m.Stream >= streams:
		return fmt.Errorf("stream %d is not among the %d that were negotiated", m.Stream, streams)
	}
	return nil
}
