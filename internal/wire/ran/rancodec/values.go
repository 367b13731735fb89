package rancodec

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// BitRate is every aggregate maximum bit rate that is sent. Base stations enforce it, so it is out of the way.
const BitRate = 1_000_000_000

// Capacity is the relative capacity of the AMF or MME: the highest.
const Capacity = 255

const maxNameSize = 150

// PackPLMN gives the octets of a PLMN in the peer's digit order.
func (c *Coder) PackPLMN(plmn ident.PLMN) []byte {
	if plmn.IsZero() {
		c.Refuse("it has no PLMN")
	}
	octets := plmn.Octets(c.order)
	return octets[:]
}

// UnpackPLMN is the reverse of PackPLMN.
func (c *Coder) UnpackPLMN(octets []byte) ident.PLMN {
	plmn, err := ident.PLMNFromOctets(octets, c.order)
	if err != nil {
		c.Refuse("%w", err)
	}
	return plmn
}

// PackAddress gives a Transport Layer Address.
func (c *Coder) PackAddress(address netip.Addr) aper.BitString {
	if !address.IsValid() {
		c.Refuse("it has no IP address")
	}
	octets := address.Unmap().AsSlice()
	return aper.BitString{Bytes: octets, BitLength: 8 * uint64(len(octets))}
}

// UnpackAddress reads a Transport Layer Address. Of 160 bits, which hold both families, it takes IPv4.
func (c *Coder) UnpackAddress(bits aper.BitString) netip.Addr {
	switch bits.BitLength {
	case 32, 32 + 128:
		return netip.AddrFrom4([4]byte(bits.Bytes))
	case 128:
		return netip.AddrFrom16([16]byte(bits.Bytes)).Unmap()
	default:
		c.Refuse("a transport layer address has %d bits", bits.BitLength)
		return netip.Addr{}
	}
}

// PackAlgorithms turns an octet of NAS security capabilities into the RAN's, which has no bit for algorithm 0.
func PackAlgorithms(algorithms uint8) aper.BitString {
	return aper.BitString{Bytes: []byte{algorithms << 1, 0}, BitLength: 16}
}

// UnpackAlgorithms is the reverse of PackAlgorithms. Algorithm 0 is implied.
func UnpackAlgorithms(bits aper.BitString) uint8 { return 0x80 | uint8(Number(bits.Bytes, 7)) }

// Key is a Security Key.
func Key(c *Coder, key *[32]byte) {
	bits := aper.BitString{Bytes: key[:], BitLength: 256}
	if BitString(c, &bits, 256, 256, false); c.reading {
		copy(key[:], bits.Bytes)
	}
}

// Name is the name of a node. Real ones stray from the alphabet of PrintableString, so that is not enforced.
func Name(c *Coder, name *string) {
	shortest, longest := uint64(1), uint64(maxNameSize)
	switch {
	case c.err != nil:
	case c.reading:
		text, err := c.data.ReadPrintableString(true, &shortest, &longest)
		c.check(err)
		*name = CleanName(string(text))
	case *name == "" || len(*name) > maxNameSize:
		c.Refuse("a name has %d octets, and must have 1 to %d", len(*name), maxNameSize)
	default:
		c.check(c.data.WritePrintableString(aper.PrintableString(*name), true, &shortest, &longest))
	}
}

// CleanName makes a received name valid UTF-8 of a bounded size.
func CleanName(name string) string {
	return strings.Clone(strings.ToValidUTF8(name[:min(len(name), maxNameSize)], "?"))
}

// Establishment is an RRC Establishment Cause, given the names of its values and how many are in the root.
func Establishment(root int64, names ...ran.EstablishmentCause) Type[ran.EstablishmentCause] {
	return func(c *Coder, cause *ran.EstablishmentCause) {
		at := slices.Index(names, *cause)
		if at < 0 && !c.reading {
			c.Refuse("there is no establishment cause %q", *cause)
		}
		index := uint8(at)
		if Index(c, &index, root); int(index) >= len(names) {
			c.Refuse("establishment cause %d is unknown", index)
		} else if c.reading {
			*cause = names[index]
		}
	}
}

// CheckPriority refuses an ARP priority level that neither protocol allows.
func (c *Coder) CheckPriority(bearer *ran.Bearer) {
	if bearer.Priority < 1 || bearer.Priority > 15 {
		c.Refuse("priority level %d is not within 1 to 15", bearer.Priority)
	}
}

// Preempts reports whether a bearer may take the resources of others, and cannot lose its own.
func Preempts(bearer *ran.Bearer) bool { return bearer.Priority == 1 }
