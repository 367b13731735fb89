package rancodec

import (
	"encoding/binary"
	"slices"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/base/ident"
)

// Unsigned is what holds an INTEGER, an index or a short BIT STRING.
type Unsigned interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Integer is INTEGER (lowest..highest).
func Integer[T Unsigned](c *Coder, v *T, lowest, highest int64) {
	if c.err != nil {
		return
	}
	value := int64(*v)
	if c.reading {
		var err error
		value, err = c.data.ReadInteger(false, &lowest, &highest)
		c.check(err)
		*v = T(value)
	}
	if value < lowest || value > highest {
		c.Refuse("%d is not within %d to %d", uint64(value), lowest, highest)
	} else if !c.reading {
		c.check(c.data.WriteInteger(value, false, &lowest, &highest))
	}
}

// Index is an extensible ENUMERATED, or the index of an extensible CHOICE, with so many values in its root.
func Index(c *Coder, v *uint8, root int64) {
	lowest, highest := int64(0), root-1
	switch {
	case c.err != nil:
	case c.reading:
		index, err := c.data.ReadEnumerated(true, &lowest, &highest)
		if c.check(err); index != aper.Enumerated(uint8(index)) {
			c.Refuse("extension %d is unknown", index)
		}
		*v = uint8(index)
	default:
		c.check(c.data.WriteEnumerated(aper.Enumerated(*v), true, &lowest, &highest))
	}
}

// Flag is one bit: a BOOLEAN, an ENUMERATED of two values, or a bit of a preamble.
func Flag(c *Coder, v *bool) {
	switch {
	case c.err != nil:
	case c.reading:
		var err error
		*v, err = c.data.ReadBool()
		c.check(err)
	default:
		c.data.WriteExtensible(*v)
	}
}

// Root is the extension bit of a type of which only the root is comprehended.
func Root(c *Coder) {
	var extended bool
	if Flag(c, &extended); extended {
		c.Refuse("the value is an unknown extension")
	}
}

// Bits is a number in a BIT STRING or an OCTET STRING of a fixed size, which PER encodes alike.
func Bits[T Unsigned](c *Coder, v *T, size uint64) {
	var bits aper.BitString
	if !c.reading {
		bits = c.BitString(uint64(*v), size)
	}
	if BitString(c, &bits, size, size, false); c.reading {
		*v = T(Number(bits.Bytes, bits.BitLength))
	}
}

// BitString is BIT STRING (SIZE (shortest..longest)).
func BitString(c *Coder, v *aper.BitString, shortest, longest uint64, extensible bool) {
	switch {
	case c.err != nil:
	case c.reading:
		bits, err := c.data.ReadBitString(extensible, &shortest, &longest)
		if c.check(err); err == nil {
			*v = bits
		}
	default:
		c.check(c.data.WriteBitString(*v, extensible, &shortest, &longest))
	}
}

// Octets is an OCTET STRING without bounds.
func Octets(c *Coder, v *ident.Octets) {
	switch {
	case c.err != nil:
	case c.reading:
		octets, err := c.data.ReadOctetString(false, nil, nil)
		if c.check(err); len(octets) > 0 {
			*v = ident.Octets(octets)
		}
	default:
		c.check(c.data.WriteOctetString(*v, false, nil, nil))
	}
}

// BitString packs a number into so many bits, and refuses one that does not fit.
func (c *Coder) BitString(number, size uint64) aper.BitString {
	if number>>size != 0 {
		c.Refuse("%d does not fit in %d bits", number, size)
	}
	octets := binary.BigEndian.AppendUint64(make([]byte, 0, 8), number<<(64-size))
	return aper.BitString{Bytes: slices.Clip(octets[:(size+7)/8]), BitLength: size}
}

// Number is the value of the first bits of some octets, up to 64.
func Number(octets []byte, size uint64) uint64 {
	var padded [8]byte
	copy(padded[:], octets)
	return binary.BigEndian.Uint64(padded[:]) >> (64 - min(size, 64))
}
