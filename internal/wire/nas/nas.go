// Package nas is the NAS messages of TS 24.501 and TS 24.301, without their encoding.
//
// Where the systems have counterparts, one type with the 5GS name serves both, so that what they share
// is written once. A field that only one system has says so; the other's codec ignores it.
package nas

import "corestub/internal/base/ident"

// Message is a pointer to one of this package's message types.
type Message interface{ nasMessage() }

type message struct{}

func (message) nasMessage() {}

// Direction is who sends a message. The values are those of the DIRECTION input of TS 33.401 annex B.
type Direction uint8

// The directions.
const (
	Uplink Direction = iota
	Downlink
)

// Codec reads and writes one system's plain messages. It is safe for concurrent use and never panics.
type Codec interface {
	System() ident.System
	Encode(Message, Direction) ([]byte, error)
	// Decode fails with a *DecodeError. It steps over optional IEs that it does not know or that are malformed.
	Decode([]byte, Direction) (Message, error)
	// Name is the spec's name for the message, such as "ATTACH REJECT".
	Name(Message) string
}

// DecodeError is a message that cannot be acted on.
type DecodeError struct {
	Err    error
	Answer Message // the reject or STATUS that clause 7 of the spec asks for, if any
}

func (e *DecodeError) Error() string { return e.Err.Error() }

func (e *DecodeError) Unwrap() error { return e.Err }

// Unserved is a message of the spec that is understood by name and not acted on.
type Unserved struct {
	message
	Name   string
	Reason string  // set where the header is at fault (clause 7.3), and not the kind of message
	Answer Message // the reject or STATUS to send, if any
}
