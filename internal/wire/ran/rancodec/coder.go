package rancodec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/base/ident"
)

// Type describes an ASN.1 type: it fills the value when the Coder reads, and must not change it when it writes.
type Type[T any] func(*Coder, *T)

// Coder reads or writes the value of one IE on an aper.PerBitData. After its first error it does nothing.
type Coder struct {
	data     aper.PerBitData
	reading  bool
	order    ident.DigitOrder
	err      error
	unneeded []Field // the extensions that were stepped over
}

// Element is a type of the library's ie package.
type Element interface {
	Read(*aper.PerBitData) error
	Write(*aper.PerBitData) error
}

// valueError is a value that is good PER and means nothing to us, or that the protocol cannot carry.
type valueError struct{ error }

var errPadding = errors.New("too many padding bits are not zero")

// maxPaddingBits bounds the rereading of one value.
const maxPaddingBits = 16

// Reading reports the direction.
func (c *Coder) Reading() bool { return c.reading }

// OK reports whether all has gone well so far.
func (c *Coder) OK() bool { return c.err == nil }

// Refuse gives up on a value. One that is being read then counts as not comprehended (10.3.1).
func (c *Coder) Refuse(format string, args ...any) {
	if c.err == nil {
		c.err = valueError{fmt.Errorf(format, args...)}
	}
}

// Code reads or writes an element, and reports success.
func (c *Coder) Code(element Element) bool {
	switch {
	case c.err != nil:
	case c.reading:
		c.check(element.Read(&c.data))
	default:
		c.check(element.Write(&c.data))
	}
	return c.err == nil
}

// check takes an error of the library, which has only text to tell its errors apart.
func (c *Coder) check(err error) {
	switch {
	case err == nil || c.err != nil:
	case strings.Contains(err.Error(), "Align Bit is not zero"):
		c.err = errPadding
	case strings.Contains(err.Error(), "unknown reference field value"):
		c.Refuse("it has an unknown extension: %w", err)
	default:
		c.err = err
	}
}

// Read runs code on an encoded value of its own, such as the contents of an open type.
//
// The library refuses padding that is not zero, which some base stations send. It stops just after the octet
// with that padding, whose lowest set bit is therefore a padding bit: clear it in a copy and read again.
func (c *Coder) Read(value []byte, code func()) {
	if c.err != nil {
		return
	}
	outer, unneeded := c.data, len(c.unneeded)
	for cleared := 0; ; cleared++ {
		c.data = *aper.NewPerBitData(value)
		code()
		if !errors.Is(c.err, errPadding) {
			break
		}
		if cleared == maxPaddingBits {
			c.err = errors.New(errPadding.Error()) // so that no enclosing value is read again
			break
		}
		value = slices.Clone(value)
		last := &value[c.data.ByteOffset()-1]
		*last &= *last - 1
		c.err, c.unneeded = nil, c.unneeded[:unneeded]
	}
	c.data = outer
}

// write returns what code writes, in room if it fits.
func (c *Coder) write(room []byte, code func()) []byte {
	outer := c.data
	c.data = *aper.NewPerBitData(room[:0])
	code()
	value := c.data.Bytes()
	c.data = outer
	return value
}

// Encoded is an open type, or an OCTET STRING (CONTAINING …), which is the same on the wire.
func (c *Coder) Encoded(code func()) {
	var value ident.Octets
	if !c.reading {
		value = c.write(make([]byte, 0, 64), code)
	}
	if Octets(c, &value); c.reading {
		c.Read(value, code)
	}
}

// Lenient runs code, and forgives it if what it reads is malformed.
func (c *Coder) Lenient(code func()) {
	if c.err != nil {
		return
	}
	if code(); c.reading && !errors.Is(c.err, errPadding) {
		c.err = nil
	}
}
