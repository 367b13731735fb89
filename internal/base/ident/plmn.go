// Package ident holds the identities of TS 23.003 that both systems share.
package ident

import (
	"fmt"
	"strconv"
	"strings"
)

// PLMN is a country and a network code. 001-01 and 001-001 are different networks.
type PLMN struct {
	mcc, mnc  uint16
	mncDigits uint8
}

// NewPLMN takes a three-digit MCC and a two- or three-digit MNC.
func NewPLMN(mcc, mnc string) (PLMN, error) {
	if len(mcc) != 3 || !allDigits(mcc) {
		return PLMN{}, fmt.Errorf("MCC %q is not three digits", mcc)
	}
	if len(mnc) < 2 || len(mnc) > 3 || !allDigits(mnc) {
		return PLMN{}, fmt.Errorf("MNC %q is not two or three digits", mnc)
	}
	country, _ := strconv.Atoi(mcc)
	network, _ := strconv.Atoi(mnc)
	return PLMN{uint16(country), uint16(network), uint8(len(mnc))}, nil
}

// ParsePLMN reads "001-01", "001/01" or "00101".
func ParsePLMN(text string) (PLMN, error) {
	if at := strings.IndexAny(text, "-/ "); at >= 0 {
		return NewPLMN(text[:at], text[at+1:])
	}
	if len(text) < 5 {
		return PLMN{}, fmt.Errorf("%q is not a PLMN such as 001-01", text)
	}
	return NewPLMN(text[:3], text[3:])
}

// MustPLMN is ParsePLMN for literals.
func MustPLMN(text string) PLMN {
	plmn, err := ParsePLMN(text)
	if err != nil {
		panic(err)
	}
	return plmn
}

// IsZero reports whether no PLMN is set.
func (p PLMN) IsZero() bool { return p.mncDigits == 0 }

// MCC is the three-digit country code.
func (p PLMN) MCC() string { return strconv.Itoa(1000 + int(p.mcc))[1:] }

// MNC is the network code, with as many digits as it was given.
func (p PLMN) MNC() string { return strconv.Itoa(1000 + int(p.mnc))[4-p.mncDigits:] }

func (p PLMN) String() string {
	if p.IsZero() {
		return ""
	}
	return p.MCC() + "-" + p.MNC()
}

// MarshalText writes "001-01".
func (p PLMN) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText is ParsePLMN.
func (p *PLMN) UnmarshalText(text []byte) (err error) {
	*p, err = ParsePLMN(string(text))
	return err
}

// DigitOrder is one of the two ways to pack a PLMN. They differ for three-digit MNCs only.
type DigitOrder uint8

// The digit orders.
const (
	NASOrder DigitOrder = iota // TS 24.008 10.5.1.3: 311-280 is 13 01 82
	RANOrder                   // TS 36.413 9.2.3.8: 311-280 is 13 21 08
)

const filler = 0xf

// Octets packs the PLMN.
func (p PLMN) Octets(order DigitOrder) [3]byte {
	hundreds, tens, units := byte(p.mnc/100), byte(p.mnc/10%10), byte(p.mnc%10)
	mnc := [3]byte{hundreds, tens, units}
	switch {
	case p.mncDigits < 3:
		mnc[0] = filler
	case order == NASOrder:
		mnc = [3]byte{units, hundreds, tens}
	}
	return [3]byte{byte(p.mcc/10%10)<<4 | byte(p.mcc/100), mnc[0]<<4 | byte(p.mcc%10), mnc[2]<<4 | mnc[1]}
}

// PLMNFromOctets unpacks three octets.
func PLMNFromOctets(octets []byte, order DigitOrder) (PLMN, error) {
	if len(octets) != 3 {
		return PLMN{}, fmt.Errorf("PLMN identity has %d octets, not 3", len(octets))
	}
	var d [6]uint16
	for i := range d {
		d[i] = uint16(octets[i/2] >> (4 * (i % 2)) & 0xf)
		if d[i] > 9 && (i != 3 || d[i] != filler) {
			return PLMN{}, fmt.Errorf("PLMN identity %x is not decimal", octets)
		}
	}
	mcc := d[0]*100 + d[1]*10 + d[2]
	switch {
	case d[3] == filler:
		return PLMN{mcc, d[4]*10 + d[5], 2}, nil
	case order == NASOrder:
		return PLMN{mcc, d[4]*100 + d[5]*10 + d[3], 3}, nil
	default:
		return PLMN{mcc, d[3]*100 + d[4]*10 + d[5], 3}, nil
	}
}

// TAC is a tracking area code: 24 bits in 5GS, 16 in EPS.
type TAC uint32

// TAI is a tracking area identity.
type TAI struct {
	PLMN PLMN `json:"plmn,omitzero"`
	TAC  TAC  `json:"tac"`
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
