package ngap

import (
	"github.com/free5gc/ngap/aper"

	"corestub/internal/wire/ran/rancodec"
)

// The library fails on an extension that it does not know, even one marked "ignore". So the sequences that
// releases keep extending are walked with rancodec.Coder, and the library codes their components and all other types.

type element[E any] interface {
	*E
	rancodec.Element
}

// via codes one of our types as one of the library's.
func via[T, E any, P element[E]](pack func(*rancodec.Coder, T) P, unpack func(*rancodec.Coder, P) T) rancodec.Type[T] {
	return func(c *rancodec.Coder, v *T) {
		if !c.Reading() {
			c.Code(pack(c, *v))
		} else if read := P(new(E)); c.Code(read) {
			*v = unpack(c, read)
		}
	}
}

// verbatim codes one of the library's types as it is.
func verbatim[E any, P element[E]](c *rancodec.Coder, v *E) { c.Code(P(v)) }

func packOctets[T rancodec.Unsigned](c *rancodec.Coder, number T, size uint64) aper.OctetString {
	return c.BitString(uint64(number), 8*size).Bytes
}

func unpackOctets[T rancodec.Unsigned](octets aper.OctetString) T {
	return T(rancodec.Number(octets, 8*uint64(len(octets))))
}

func unpackBits[T rancodec.Unsigned](bits aper.BitString) T {
	return T(rancodec.Number(bits.Bytes, bits.BitLength))
}
