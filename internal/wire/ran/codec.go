package ran

import "corestub/internal/base/ident"

// Codec is NGAP or S1AP, in both directions. It is safe for concurrent use and never panics.
type Codec interface {
	System() ident.System
	Encode(Message) ([]byte, error)
	// Decode fails with a *DecodeError.
	Decode([]byte) (Message, error)
	// Name is the spec's name for the message, such as "NG SETUP REQUEST".
	Name(Message) string
	// WithDigitOrder is the same codec for a peer that packs three-digit MNCs in the given order.
	WithDigitOrder(ident.DigitOrder) Codec
}

// DecodeError is a PDU that cannot be acted on.
type DecodeError struct {
	Err    error
	Answer []byte // the encoded reply that clause 10 of the protocol asks for, if any
	// IDs names the connection that the PDU was for, as far as it could be read. It chooses the Answer's stream.
	IDs PartialIDs
}

func (e *DecodeError) Error() string { return e.Err.Error() }

func (e *DecodeError) Unwrap() error { return e.Err }
