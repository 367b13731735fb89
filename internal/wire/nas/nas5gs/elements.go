package nas5gs

import (
	"github.com/free5gc/nas/nasType"

	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The mandatory elements.
var (
	ieCause            = nasie.Fixed("cause", 1)
	ieTypeAndKSI       = nasie.Fixed("type and ngKSI", 1)
	ieType             = nasie.Fixed("type", 1)
	ieKSI              = nasie.Fixed("ngKSI", 1)
	ieAlgorithms       = nasie.Fixed("selected NAS security algorithms", 1)
	ieIntegrityRate    = nasie.Fixed("integrity protection maximum data rate", 2)
	ieResult           = nasie.Short("5GS registration result", 1, 1)
	ieABBA             = nasie.Short("ABBA", 2, 255)
	ieReplayedSecurity = nasie.Short("replayed UE security capabilities", 2, 8)
	ieSessionAMBR      = nasie.Short("session AMBR", 6, 6)
	ieIdentity         = nasie.Long("5GS mobile identity", 4)
	ieAnyIdentity      = nasie.Long("mobile identity", 1)
	ieSTMSI            = nasie.Long("5G-S-TMSI", stmsiSize)
	iePayload          = nasie.Long("payload container", 1)
	ieQoSRules         = nasie.Long("authorized QoS rules", 4)
)

// The optional elements, with no more octets than the library takes.
var (
	ieCapability         = nasie.OptionalShort(0x10, "5GMM capability", 1, 13)
	ieSecurity           = nasie.OptionalShort(0x2e, "UE security capability", 2, 8)
	ieRequestedNSSAI     = nasie.OptionalShort(0x2f, "requested NSSAI", 2, 72)
	ieLastTAI            = nasie.OptionalFixed(0x52, "last visited registered TAI", 6)
	ieS1Capability       = nasie.OptionalShort(0x17, "S1 UE network capability", 2, 13)
	ieUplinkData         = nasie.OptionalShort(0x40, "uplink data status", 2, 2)
	ieSessionStatus      = nasie.OptionalShort(0x50, "PDU session status", 2, 2)
	ieUEStatus           = nasie.OptionalShort(0x2b, "UE status", 1, 1)
	ieGUTI               = nasie.OptionalLong(0x77, "5G-GUTI", nasie.GUTISize, nasie.GUTISize)
	ieContainer          = nasie.OptionalLong(0x71, "NAS message container", 1, nasie.Unbounded)
	ieTAIList            = nasie.OptionalShort(0x54, "TAI list", 7, 112)
	ieAllowedNSSAI       = nasie.OptionalShort(0x15, "allowed NSSAI", 2, 72)
	ieFeatures           = nasie.OptionalShort(0x21, "5GS network feature support", 1, 2)
	ieReactivation       = nasie.OptionalShort(0x26, "PDU session reactivation result", 2, 2)
	ieT3512              = nasie.OptionalShort(0x5e, "T3512 value", 1, 1)
	ieT3502              = nasie.OptionalShort(0x16, "T3502 value", 1, 1)
	ieMobilityCause      = nasie.OptionalFixed(0x58, "5GMM cause", 1)
	ieRAND               = nasie.OptionalFixed(0x21, "RAND", 16)
	ieAUTN               = nasie.OptionalShort(0x20, "AUTN", 16, 16)
	ieRES                = nasie.OptionalShort(0x2d, "RES*", 16, 16)
	ieIMEISVRequest      = nasie.OptionalHalf(0xe0, "IMEISV request")
	ieEPSAlgorithms      = nasie.OptionalFixed(0x57, "selected EPS NAS security algorithms", 1)
	ieAdditionalSecurity = nasie.OptionalShort(0x36, "additional 5G security information", 1, 1)
	ieIMEISV             = nasie.OptionalLong(0x77, "IMEISV", 9, 9)
	ieSessionID          = nasie.OptionalFixed(0x12, "PDU session ID", 1)
	ieOldSessionID       = nasie.OptionalFixed(0x59, "old PDU session ID", 1)
	ieRequestType        = nasie.OptionalHalf(0x80, "request type")
	ieSlice              = nasie.OptionalShort(0x22, "S-NSSAI", 1, 8)
	ieDNN                = nasie.OptionalShort(0x25, "DNN", 1, 100)
	ieSessionType        = nasie.OptionalHalf(0x90, "PDU session type")
	ieSSCMode            = nasie.OptionalHalf(0xa0, "SSC mode")
	ieWantsAlwaysOn      = nasie.OptionalHalf(0xb0, "always-on PDU session requested")
	ieAlwaysOn           = nasie.OptionalHalf(0x80, "always-on PDU session indication")
	ieDRX                = nasie.OptionalShort(0x51, "DRX parameters", 1, 1)
	iePacketFilters      = nasie.OptionalFixed(0x55, "maximum number of supported packet filters", 2)
	ieSessionCause       = nasie.OptionalFixed(0x59, "5GSM cause", 1)
	ieAddress            = nasie.OptionalShort(0x29, "PDU address", 5, 13)
	ieRQTimer            = nasie.OptionalFixed(0x56, "RQ timer value", 1)
	ieQoSFlows           = nasie.OptionalLong(0x79, "authorized QoS flow descriptions", 3, nasie.Unbounded)
)

// The library lacks these. They stand last in their messages, and are read and appended beside it.
var (
	ieT3447     = nasie.OptionalShort(0x6c, "T3447 value", 1, 1)
	ieReAttempt = nasie.OptionalShort(0x1d, "re-attempt indicator", 1, 1)
)

// The library has a type for each IE, but only a few shapes.
type (
	octetFields = struct{ Iei, Len, Octet uint8 }
	shortFields = struct {
		Iei, Len uint8
		Buffer   []uint8
	}
	longFields = struct {
		Iei    uint8
		Len    uint16
		Buffer []uint8
	}
	fixedFields = struct{ Iei, Octet uint8 }
)

// short makes an optional IE with a length of one octet, or nil of an empty value.
func short[T ~shortFields](w *nasie.Writer, element nasie.Element, value []byte) *T {
	if len(value) == 0 || !w.Fits(element, value) {
		return nil
	}
	return &T{Iei: element.IEI, Len: uint8(len(value)), Buffer: value}
}

// long makes an optional IE with a length of two octets, or nil of an empty value.
func long[T ~longFields](w *nasie.Writer, element nasie.Element, value []byte) *T {
	if len(value) == 0 || !w.Fits(element, value) {
		return nil
	}
	return &T{Iei: element.IEI, Len: uint16(len(value)), Buffer: value}
}

// required makes a mandatory IE with a length of two octets.
func required[T ~longFields](w *nasie.Writer, element nasie.Element, value []byte) T {
	w.Fits(element, value)
	return T{Len: uint16(len(value)), Buffer: value}
}

// fixed makes an optional IE of one octet without a length, or nil of zero.
func fixed[T ~fixedFields](element nasie.Element, value uint8) *T {
	if value == 0 {
		return nil
	}
	return &T{Iei: element.IEI, Octet: value}
}

// timer makes an optional timer IE, or nil of an absent timer.
func timer[T ~octetFields](w *nasie.Writer, element nasie.Element, format nas.TimerFormat, value nas.Timer) *T {
	if !value.Present {
		return nil
	}
	return &T{Iei: element.IEI, Len: 1, Octet: w.Timer(element, format, value)}
}

func shortValue[T ~shortFields](ie *T) []byte {
	if ie == nil {
		return nil
	}
	return shortFields(*ie).Buffer
}

func longValue[T ~longFields](ie *T) []byte {
	if ie == nil {
		return nil
	}
	return longFields(*ie).Buffer
}

func fixedValue[T ~fixedFields](ie *T) uint8 {
	if ie == nil {
		return 0
	}
	return fixedFields(*ie).Octet
}

func timerValue[T ~octetFields](ie *T, format nas.TimerFormat) nas.Timer {
	if ie == nil {
		return nas.Timer{}
	}
	return format.Timer(octetFields(*ie).Octet)
}

func sessionStatusIE(w *nasie.Writer, active *nas.IDSet) *nasType.PDUSessionStatus {
	return short[nasType.PDUSessionStatus](w, ieSessionStatus, nasie.IDSetOctets(active))
}
