package ident

import (
	"fmt"
	"strings"
)

// IMSI is 6 to 15 digits.
type IMSI string

// ParseIMSI accepts the digits, with or without "imsi-".
func ParseIMSI(text string) (IMSI, error) {
	digits := strings.TrimPrefix(strings.ToLower(text), "imsi-")
	if len(digits) < 6 || len(digits) > 15 || !allDigits(digits) {
		return "", fmt.Errorf("%q is not an IMSI of 6 to 15 digits", text)
	}
	return IMSI(digits), nil
}

// UnmarshalText is ParseIMSI.
func (i *IMSI) UnmarshalText(text []byte) (err error) {
	*i, err = ParseIMSI(string(text))
	return err
}

// UE names the subscriber in traces.
func (i IMSI) UE() UE { return UE("imsi-" + i) }

// PEI is an IMEI (15 digits) or an IMEISV (16).
type PEI string

// UnmarshalText accepts the digits, with or without "imei-" or "imeisv-".
func (p *PEI) UnmarshalText(text []byte) error {
	digits := strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(string(text)), "imeisv-"), "imei-")
	if len(digits) < 15 || len(digits) > 16 || !allDigits(digits) {
		return fmt.Errorf("%q is not an IMEI of 15 digits or an IMEISV of 16", text)
	}
	*p = PEI(digits)
	return nil
}

// UE names the equipment in traces, by the 14 digits that IMEI and IMEISV share.
func (p PEI) UE() UE { return UE("imei-" + p[:min(len(p), 14)]) }

// UE is the name under which a device's events are traced and its faults counted.
type UE string

const unidentifiedPrefix = "unidentified-"

// Unidentified names whoever was on a connection that ended before it gave an identity.
func Unidentified(connection uint64) UE { return UE(fmt.Sprint(unidentifiedPrefix, connection)) }

// IsUnidentified reports whether the name came from Unidentified.
func (u UE) IsUnidentified() bool { return strings.HasPrefix(string(u), unidentifiedPrefix) }

// SUCI is a concealed IMSI (TS 23.003 2.2B).
type SUCI struct {
	Home             PLMN             `json:"home,omitzero"`
	RoutingIndicator string           `json:"routing-indicator,omitempty"`
	Scheme           ProtectionScheme `json:"scheme"`
	KeyID            uint8            `json:"key-id"`
	Output           Octets           `json:"output,omitempty"` // the MSIN in BCD under the null scheme
}

// ProtectionScheme is how a SUCI hides the MSIN (TS 33.501 C.1).
type ProtectionScheme uint8

// The protection schemes.
const (
	NullScheme ProtectionScheme = iota
	ProfileA
	ProfileB
)

// GUTI is a 5G-GUTI or an EPS GUTI. The two map onto each other bit for bit (TS 23.003 2.10.2).
type GUTI struct {
	PLMN PLMN   `json:"plmn,omitzero"` // zero in an S-TMSI
	Node NodeID `json:"node"`
	TMSI TMSI   `json:"tmsi"`
}

// NodeID is the 24 bits of AMF region, set and pointer, or of MME group and code.
// A 5G-S-TMSI carries only the low 16 bits, an EPS S-TMSI the low 8.
type NodeID uint32

// TMSI is a 5G-TMSI or an M-TMSI.
type TMSI uint32
