package ident

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
)

// SessionID is a PDU session identity, 1 to 15; 0 means none.
type SessionID uint8

// BearerID is an EPS bearer identity, 5 to 15; 0 means none.
type BearerID uint8

// SessionType is a PDU session type or PDN type.
type SessionType string

// The session types.
const (
	IPv4         SessionType = "ipv4"
	IPv6         SessionType = "ipv6"
	IPv4v6       SessionType = "ipv4v6"
	Unstructured SessionType = "unstructured" // "non IP" in EPS
	Ethernet     SessionType = "ethernet"
)

// Values lists the types that a file may ask for.
func (SessionType) Values() []string { return []string{string(IPv4), string(IPv6), string(IPv4v6)} }

// Slice is an S-NSSAI. SD 0xFFFFFF means no SD (TS 23.003 28.4.2), and is stored as none.
type Slice struct {
	SST   uint8
	sd    uint32
	hasSD bool
}

const noSD = 0xffffff

// WithSD returns the slice with a differentiator.
func (s Slice) WithSD(sd uint32) Slice {
	if sd == noSD {
		return Slice{SST: s.SST}
	}
	return Slice{s.SST, sd, true}
}

// SD is the differentiator, if the slice has one.
func (s Slice) SD() (uint32, bool) { return s.sd, s.hasSD }

func (s Slice) String() string {
	if s.hasSD {
		return fmt.Sprintf("%d-%06x", s.SST, s.sd)
	}
	return strconv.Itoa(int(s.SST))
}

// MarshalText writes "1" or "1-00000a".
func (s Slice) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a decimal SST, optionally followed by a hyphen and a hexadecimal SD.
func (s *Slice) UnmarshalText(text []byte) error {
	sstText, sdText, hasSD := strings.Cut(string(text), "-")
	if !hasSD {
		sdText = "ffffff"
	}
	sst, sstErr := strconv.ParseUint(sstText, 10, 8)
	sd, sdErr := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(sdText), "0x"), 16, 24)
	if sstErr != nil || sdErr != nil {
		return fmt.Errorf("%q is not a slice such as 1 or 1-00000a (SST, then SD in hex)", text)
	}
	*s = Slice{SST: uint8(sst)}.WithSD(uint32(sd))
	return nil
}

// Octets is a byte string that prints as hex. It is never used for keys.
type Octets []byte

// MarshalText writes hex.
func (o Octets) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, o), nil }

// UnmarshalText reads hex, with or without "0x", spaces and colons.
func (o *Octets) UnmarshalText(text []byte) error {
	digits := strings.NewReplacer("0x", "", " ", "", ":", "", "\t", "", "\n", "", "\r", "").Replace(strings.ToLower(string(text)))
	decoded, err := hex.DecodeString(digits)
	if err != nil {
		// The text is left out, since it may be a key.
		return fmt.Errorf("not an even number of hex digits (%d characters)", len(digits))
	}
	*o = decoded
	return nil
}

// BitRate is in bits per second.
type BitRate uint64
