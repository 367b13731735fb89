package nasie

import (
	"encoding/binary"
	"fmt"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// Alphabet is the characters of a BCD string, by their code.
type Alphabet string

// The alphabets.
const (
	Decimal  Alphabet = "0123456789"
	Dialable Alphabet = "0123456789*#abc" // TS 24.008 table 10.5.118
)

const filler = 0xf

// AppendDigits packs digits, the first of each pair in the low half, and fills up an odd number.
func (w *Writer) AppendDigits(octets []byte, alphabet Alphabet, digits string) []byte {
	for i := range len(digits) {
		code := strings.IndexByte(string(alphabet), digits[i])
		switch {
		case code < 0:
			w.Failf("%q is not made of %s", digits, alphabet)
			return octets
		case i%2 == 0:
			octets = append(octets, filler<<4|byte(code))
		default:
			octets[len(octets)-1] &= byte(code)<<4 | 0x0f
		}
	}
	return octets
}

// Digits unpacks BCD up to the first filler, leaving out the first skip half-octets.
func Digits(octets []byte, alphabet Alphabet, skip int) (string, error) {
	digits := make([]byte, 0, 32)
	for i := skip; i < 2*len(octets); i++ {
		code := int(octets[i/2] >> (4 * (i % 2)) & 0x0f)
		if code == filler {
			break
		}
		if code >= len(alphabet) {
			return "", fmt.Errorf("%x is not in BCD", octets)
		}
		digits = append(digits, alphabet[code])
	}
	return string(digits), nil
}

// IdentityCode masks the type of identity in the first octet of any mobile identity.
const IdentityCode = 0x07

// digitCounts is the least and the most digits of the identities that are numbers.
var digitCounts = map[nas.IdentityType][2]int{nas.IMSI: {6, 15}, nas.IMEI: {15, 15}, nas.IMEISV: {16, 16}}

func checkDigitCount(kind nas.IdentityType, digits string) error {
	if counts := digitCounts[kind]; len(digits) < counts[0] || len(digits) > counts[1] {
		return fmt.Errorf("an %s cannot have %d digits", strings.ToUpper(string(kind)), len(digits))
	}
	return nil
}

// NumericIdentity packs an IMSI, IMEI or IMEISV under a type of identity (TS 24.008 10.5.1.4).
func (w *Writer) NumericIdentity(code byte, identity nas.Identity) []byte {
	const odd = 0x08
	digits := string(identity.PEI)
	if identity.Type == nas.IMSI {
		digits = string(identity.IMSI)
	}
	w.Fail(checkDigitCount(identity.Type, digits))
	// The leading zero keeps the place of the type.
	value := w.AppendDigits(make([]byte, 0, 9), Decimal, "0"+digits)
	value[0] |= Bit(len(digits)%2 == 1, odd) | code
	return value
}

// NumericIdentity unpacks an IMSI, IMEI or IMEISV.
func NumericIdentity(kind nas.IdentityType, value []byte) (nas.Identity, error) {
	digits, err := Digits(value, Decimal, 1)
	if err != nil {
		return nas.Identity{}, fmt.Errorf("mobile identity: %w", err)
	}
	if kind == nas.IMEI && len(digits) == 14 {
		digits += "0" // the spare digit (TS 23.003 6.2.1), for want of which no emergency call should fail
	}
	if err := checkDigitCount(kind, digits); err != nil {
		return nas.Identity{}, err
	}
	if kind == nas.IMSI {
		return nas.Identity{Type: kind, IMSI: ident.IMSI(digits)}, nil
	}
	return nas.Identity{Type: kind, PEI: ident.PEI(digits)}, nil
}

// GUTISize is the length of a mobile identity that holds a GUTI, in both systems.
const GUTISize = 11

// GUTI packs a GUTI under a type of identity.
func (w *Writer) GUTI(code byte, guti ident.GUTI) [GUTISize]byte {
	plmn := w.PLMN(guti.PLMN)
	value := [GUTISize]byte{filler<<4 | code, plmn[0], plmn[1], plmn[2], byte(guti.Node >> 16), byte(guti.Node >> 8), byte(guti.Node)}
	binary.BigEndian.PutUint32(value[7:], uint32(guti.TMSI))
	return value
}

// GUTI unpacks a mobile identity whose type says that it is one.
func GUTI(value []byte) (ident.GUTI, error) {
	if len(value) < GUTISize {
		return ident.GUTI{}, fmt.Errorf("a GUTI has %d octets, not %d", GUTISize, len(value))
	}
	plmn, err := ident.PLMNFromOctets(value[1:4], ident.NASOrder)
	node := ident.NodeID(value[4])<<16 | ident.NodeID(binary.BigEndian.Uint16(value[5:]))
	return ident.GUTI{PLMN: plmn, Node: node, TMSI: ident.TMSI(binary.BigEndian.Uint32(value[7:]))}, err
}

// OptionalGUTI is nil unless value is a well-formed GUTI with the given type of identity.
func OptionalGUTI(code byte, value []byte) *ident.GUTI {
	if len(value) == 0 || value[0]&IdentityCode != code {
		return nil
	}
	guti, err := GUTI(value)
	if err != nil {
		return nil
	}
	return &guti
}

// OptionalIMEISV is empty unless value is a well-formed IMEISV with the given type of identity.
func OptionalIMEISV(code byte, value []byte) ident.PEI {
	if len(value) == 0 || value[0]&IdentityCode != code {
		return ""
	}
	identity, _ := NumericIdentity(nas.IMEISV, value)
	return identity.PEI
}
