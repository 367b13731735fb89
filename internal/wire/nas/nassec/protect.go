package nassec

import (
	"crypto/subtle"
	"errors"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// Why Open refuses a message.
var (
	ErrUnprotected = errors.New("it is not integrity protected")
	ErrIntegrity   = errors.New("its MAC is wrong")
	ErrReplay      = errors.New("its NAS COUNT has been used before")
)

// Protect wraps a message under the next count. The header is Integrity, Ciphered or one of their New forms;
// with Plain the message comes back as it is.
func (c *Context) Protect(plain []byte, header Header, direction nas.Direction, access ident.Access) []byte {
	if header == Plain {
		return plain
	}
	counter := c.counter(access, direction)
	in := c.input(counter.use(counter.next), direction, access)
	body := plain
	if header.IsCiphered() {
		body = c.cipher(in, plain)
	}
	const longestHeader = 2 + macLength + 1
	pdu := appendHeader(make([]byte, 0, longestHeader+len(body)), c.system, header)
	macAt := len(pdu)
	pdu = append(append(pdu, 0, 0, 0, 0, byte(in.count)), body...)
	copy(pdu[macAt:], c.mac(in, pdu[macAt+macLength:]))
	return pdu
}

// ShortServiceRequest is the SERVICE REQUEST of EPS under the next uplink count (TS 24.301 8.2.25, 9.9.3.28).
func (c *Context) ShortServiceRequest() []byte {
	counter := c.counter(ident.ThreeGPP, nas.Uplink)
	in := c.input(counter.use(counter.next), nas.Uplink, ident.ThreeGPP)
	pdu := appendHeader(make([]byte, 0, shortServiceLength), ident.EPS, ShortService)
	pdu = append(pdu, byte(c.KSI)<<shortSequenceBits|byte(in.count)&(1<<shortSequenceBits-1))
	return append(pdu, c.mac(in, pdu)[macLength-shortMACLength:]...)
}

// Open verifies and deciphers a message that Split took apart, leaving the PDU as it was.
// A message that it refuses changes nothing.
func (c *Context) Open(envelope Envelope, direction nas.Direction, access ident.Access) ([]byte, error) {
	if envelope.Header == Plain || len(envelope.signed) == 0 {
		return nil, ErrUnprotected
	}
	if max(c.Algorithms.Ciphering, c.Algorithms.Integrity) > zuc {
		return nil, fmt.Errorf("NAS algorithms above %d are not supported", zuc)
	}
	period := count(1 << 8)
	if envelope.Header == ShortService {
		period = 1 << shortSequenceBits
	}
	counter := c.counter(access, direction)
	fresh, stale := counter.estimate(envelope.Sequence, period)
	in := c.input(fresh, direction, access)
	switch {
	case c.Algorithms.Integrity == null: // neither MAC nor replay is checked (TS 24.501 4.4.3.2)
		if stale == counter.last && counter.next != 0 {
			in.count = stale
		}
	case c.verifies(envelope, in):
	case c.verifies(envelope, c.input(stale, direction, access)):
		return nil, ErrReplay
	default:
		return nil, ErrIntegrity
	}
	counter.use(in.count)
	if envelope.Header.IsCiphered() {
		return c.cipher(in, envelope.Body), nil
	}
	return envelope.Body, nil
}

func (c *Context) verifies(envelope Envelope, in input) bool {
	expected := c.mac(in, envelope.signed)
	if envelope.Header == ShortService {
		expected = expected[macLength-shortMACLength:]
	}
	return subtle.ConstantTimeCompare(expected, envelope.MAC) == 1
}

// SealContainer ciphers the NAS message container of an initial message (TS 24.501 4.4.6).
// It takes the count that the next uplink Protect will use.
func (c *Context) SealContainer(plain []byte, access ident.Access) []byte {
	return c.cipher(c.input(c.counter(access, nas.Uplink).next, nas.Uplink, access), plain)
}

// OpenContainer deciphers the NAS message container of the uplink message that was opened last.
func (c *Context) OpenContainer(container []byte, access ident.Access) []byte {
	return c.cipher(c.input(c.counter(access, nas.Uplink).last, nas.Uplink, access), container)
}
