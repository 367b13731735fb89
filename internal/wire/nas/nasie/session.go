package nasie

import (
	"net/netip"
	"strings"
	"unicode"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// The elements that both systems have under the same IEI.
var (
	BackOffValue    = OptionalShort(0x37, "back-off timer value", 1, 1)
	ExtendedOptions = OptionalLong(0x7b, "extended protocol configuration options", 1, Unbounded)
)

const maxLabel = 63

// validName is lenient: a name that no network has must reach the SMF, to be refused for what it is.
func validName(name string) bool {
	for label := range strings.SplitSeq(name, ".") {
		if label == "" || len(label) > maxLabel {
			return false
		}
	}
	return !strings.ContainsFunc(name, unicode.IsControl)
}

// DNN packs a DNN or APN as labels (TS 23.003 9.1). No name gives no value.
func (w *Writer) DNN(name string) []byte {
	if name == "" {
		return nil
	}
	if !validName(name) {
		w.Failf("%q is not a DNN or APN: each label needs 1 to %d printable characters", name, maxLabel)
	}
	value := make([]byte, 0, len(name)+1)
	for label := range strings.SplitSeq(name, ".") {
		value = append(append(value, byte(len(label))), label...)
	}
	return value
}

// DNN unpacks a DNN or APN. A malformed one is empty.
func DNN(value []byte) string {
	dotted := make([]byte, 0, 128)
	for len(value) > 0 {
		var label []byte
		if label, value = cutShort(value); label == nil {
			return ""
		}
		dotted = append(append(dotted, label...), '.')
	}
	// Some UEs end the name with the empty root label, as DNS does.
	if name := strings.TrimRight(string(dotted), "."); validName(name) {
		return name
	}
	return ""
}

// AppendSlice packs the value of an S-NSSAI (TS 24.501 9.11.2.8).
func AppendSlice(octets []byte, slice ident.Slice) []byte {
	if sd, has := slice.SD(); has {
		return append(octets, slice.SST, byte(sd>>16), byte(sd>>8), byte(sd))
	}
	return append(octets, slice.SST)
}

// Slice unpacks an S-NSSAI without its mapped HPLMN part. It is nil for a length that is reserved.
func Slice(value []byte) *ident.Slice {
	switch len(value) {
	case 1, 2:
		return &ident.Slice{SST: value[0]}
	case 4, 5, 8:
		return new(ident.Slice{SST: value[0]}.WithSD(bigEndian(value[1:4])))
	default:
		return nil
	}
}

// NSSAIOctets packs an NSSAI (TS 24.501 9.11.3.37).
func NSSAIOctets(slices []ident.Slice) []byte {
	value := make([]byte, 0, 5*len(slices))
	for _, slice := range slices {
		start := len(value)
		value = AppendSlice(append(value, 0), slice)
		value[start] = byte(len(value) - start - 1)
	}
	return value
}

// NSSAI unpacks an NSSAI. A malformed one is nil.
func NSSAI(value []byte) []ident.Slice {
	var slices []ident.Slice
	for len(value) > 0 {
		var entry []byte
		entry, value = cutShort(value)
		slice := Slice(entry)
		if slice == nil {
			return nil
		}
		slices = append(slices, *slice)
	}
	return slices
}

// A set bit of the Re-attempt indicator forbids (TS 24.501 9.11.4.17, TS 24.301 9.9.4.13A).
const (
	notInOtherSystem    = 0x01 // RATC
	notInEquivalentPLMN = 0x02 // EPLMNC
)

// PutReAttempt appends the Re-attempt indicator, if there is one.
func (w *Writer) PutReAttempt(element Element, allowed *nas.ReAttempt) {
	if allowed != nil {
		w.Put(element, Bit(!allowed.OtherSystem, notInOtherSystem)|Bit(!allowed.EquivalentPLMN, notInEquivalentPLMN))
	}
}

// ReAttempt unpacks the Re-attempt indicator.
func ReAttempt(value []byte) *nas.ReAttempt {
	if len(value) == 0 {
		return nil
	}
	return &nas.ReAttempt{OtherSystem: value[0]&notInOtherSystem == 0, EquivalentPLMN: value[0]&notInEquivalentPLMN == 0}
}

// HasAddress reports whether sessions of the type carry IP.
func HasAddress(kind ident.SessionType) bool {
	return kind == ident.IPv4 || kind == ident.IPv6 || kind == ident.IPv4v6
}

// AppendAddress packs what follows the type in a PDU address or PDN address.
func (w *Writer) AppendAddress(octets []byte, accept *nas.SessionAccept) []byte {
	if accept.Type != ident.IPv4 {
		octets = append(octets, accept.InterfaceID[:]...)
	}
	if accept.Type == ident.IPv6 {
		return octets
	}
	if !accept.IPv4.Is4() {
		w.Failf("the %s session has no IPv4 address", accept.Type)
		return octets
	}
	address := accept.IPv4.As4()
	return append(octets, address[:]...)
}

// ReadAddress fills in the addresses that the accept's type calls for, and reports whether they were all there.
func ReadAddress(accept *nas.SessionAccept, information []byte) bool {
	switch size := len(information); {
	case accept.Type == ident.IPv4 && size >= 4:
		accept.IPv4 = netip.AddrFrom4([4]byte(information))
	case accept.Type == ident.IPv6 && size >= 8:
		accept.InterfaceID = [8]byte(information)
	case accept.Type == ident.IPv4v6 && size >= 12:
		accept.InterfaceID, accept.IPv4 = [8]byte(information), netip.AddrFrom4([4]byte(information[8:]))
	default:
		return !HasAddress(accept.Type)
	}
	return true
}
