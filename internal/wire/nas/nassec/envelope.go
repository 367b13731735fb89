// Package nassec is the integrity protection and ciphering of NAS messages, for both systems and both ends
// (TS 24.501 4.4, TS 24.301 4.4).
package nassec

import (
	"errors"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// Header is a security header type (TS 24.501 9.3.1, TS 24.301 9.3.1).
type Header uint8

// The security header types.
const (
	Plain        Header = 0
	Integrity    Header = 1
	Ciphered     Header = 2
	IntegrityNew Header = 3
	CipheredNew  Header = 4
	ShortService Header = 12 // the SERVICE REQUEST of EPS, which is nothing but a header
)

// IsCiphered reports whether the body went through the ciphering algorithm, be it the null one.
func (h Header) IsCiphered() bool { return h == Ciphered || h == CipheredNew }

func (h Header) String() string {
	switch h {
	case Plain:
		return "plain"
	case Integrity:
		return "integrity protected"
	case Ciphered:
		return "integrity protected and ciphered"
	case IntegrityNew:
		return "integrity protected with a new security context"
	case CipheredNew:
		return "integrity protected and ciphered with a new security context"
	case ShortService:
		return "security header for the SERVICE REQUEST message"
	default:
		return fmt.Sprintf("security header type %d", uint8(h))
	}
}

// Protocol discriminators (TS 24.007 11.2.3.1.1).
const (
	fiveGSMobility = 0x7e
	epsMobility    = 0x07
)

const (
	macLength          = 4
	shortMACLength     = 2
	shortServiceLength = 4
	shortSequenceBits  = 5
)

// Envelope is a PDU taken apart, not yet verified. Its slices are part of the PDU.
type Envelope struct {
	Header   Header
	MAC      []byte
	Sequence uint8   // the low 8 bits of the NAS COUNT, or 5 with ShortService
	KSI      nas.KSI // with ShortService
	Body     []byte  // the message, ciphered if the header says so; the whole PDU with Plain and ShortService

	signed []byte // what the MAC covers
}

// Split separates the security header from the message. Whatever has no such header is Plain, for the codec to judge.
func Split(system ident.System, pdu []byte) (Envelope, error) {
	if len(pdu) == 0 {
		return Envelope{}, errors.New("the NAS PDU is empty")
	}
	header, macAt := headerOf(system, pdu)
	switch {
	case header == Plain:
		return Envelope{Body: pdu}, nil
	case header >= ShortService && system == ident.EPS: // 13 to 15 count as 12
		return splitShortService(pdu)
	case header > CipheredNew:
		return Envelope{}, fmt.Errorf("%s is not supported", header)
	}
	sequenceAt := macAt + macLength
	if len(pdu) <= sequenceAt+1 {
		return Envelope{}, fmt.Errorf("a security protected NAS message of %d octets has no content", len(pdu))
	}
	return Envelope{
		Header: header, MAC: pdu[macAt:sequenceAt], Sequence: pdu[sequenceAt], Body: pdu[sequenceAt+1:], signed: pdu[sequenceAt:],
	}, nil
}

func headerOf(system ident.System, pdu []byte) (header Header, macAt int) {
	switch {
	case system == ident.EPS && pdu[0]&0xf == epsMobility:
		return Header(pdu[0] >> 4), 1
	case system != ident.EPS && pdu[0] == fiveGSMobility && len(pdu) > 1:
		return Header(pdu[1] & 0xf), 2
	default:
		return Plain, 0
	}
}

func appendHeader(pdu []byte, system ident.System, header Header) []byte {
	if system == ident.EPS {
		return append(pdu, byte(header)<<4|epsMobility)
	}
	return append(pdu, fiveGSMobility, byte(header))
}

// splitShortService follows TS 24.301 8.2.25.
func splitShortService(pdu []byte) (Envelope, error) {
	if len(pdu) < shortServiceLength {
		return Envelope{}, fmt.Errorf("SERVICE REQUEST has %d octets, not %d", len(pdu), shortServiceLength)
	}
	return Envelope{
		Header: ShortService, KSI: nas.KSI(pdu[1] >> shortSequenceBits), Sequence: pdu[1] & (1<<shortSequenceBits - 1),
		MAC: pdu[2:shortServiceLength], Body: pdu, signed: pdu[:2],
	}, nil
}
