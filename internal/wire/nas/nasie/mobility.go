package nasie

import "corestub/internal/wire/nas"

// The elements that both systems have under the same IEI.
var (
	T3346Value       = OptionalShort(0x5f, "T3346 value", 1, 1)
	EquivalentPLMNs  = OptionalShort(0x4a, "equivalent PLMNs", 3, 45)
	EmergencyList    = OptionalShort(0x34, "emergency number list", 3, 48)
	FailureParameter = OptionalShort(0x30, "authentication failure parameter", 14, 14)
)

// KSI is a key set identifier in the low half of an octet.
func KSI(octet byte) nas.KSI { return nas.KSI(octet & 0x0f) }

// KSI packs a key set identifier into a half octet.
func (w *Writer) KSI(ksi nas.KSI) byte {
	if ksi > 0x0f {
		w.Failf("key set identifier %d does not fit in 4 bits", ksi)
	}
	return byte(ksi)
}

// Algorithms unpacks the NAS security algorithms (TS 24.501 9.11.3.34, TS 24.301 9.9.3.23).
func Algorithms(octet byte) nas.Algorithms {
	return nas.Algorithms{Ciphering: nas.Algorithm(octet >> 4 & 7), Integrity: nas.Algorithm(octet & 7)}
}

// Algorithms packs the NAS security algorithms.
func (w *Writer) Algorithms(selected nas.Algorithms) byte {
	if selected.Ciphering > 7 || selected.Integrity > 7 {
		w.Failf("algorithms %d and %d are not both from 0 to 7", selected.Ciphering, selected.Integrity)
	}
	return byte(selected.Ciphering<<4 | selected.Integrity)
}

// IMEISVRequested is the only value of the IMEISV request that asks for it (TS 24.008 10.5.5.10).
const IMEISVRequested = 1

// The bits of the UE status (TS 24.501 9.11.3.56).
const (
	registeredInEPS = 0x01
	registeredIn5GS = 0x02
)

// UEStatus unpacks the UE status.
func UEStatus(octet byte) *nas.UEStatus {
	return &nas.UEStatus{InEPS: octet&registeredInEPS != 0, In5GS: octet&registeredIn5GS != 0}
}

// UEStatusOctet packs the UE status.
func UEStatusOctet(status *nas.UEStatus) byte {
	return Bit(status.InEPS, registeredInEPS) | Bit(status.In5GS, registeredIn5GS)
}

// IDSet unpacks a PDU session status or the like, or an EPS bearer context status. Identity 0 is spare.
func IDSet(value []byte) *nas.IDSet {
	if len(value) < 2 {
		return nil
	}
	return new(nas.IDSet(value[0]&^1) | nas.IDSet(value[1])<<8)
}

// IDSetOctets packs a set, and is empty for nil.
func IDSetOctets(set *nas.IDSet) []byte {
	if set == nil {
		return nil
	}
	return []byte{byte(*set) &^ 1, byte(*set >> 8)}
}

const categoryBits = 0x1f

// EmergencyNumbers packs an emergency number list (TS 24.008 10.5.3.13).
func (w *Writer) EmergencyNumbers(numbers []nas.EmergencyNumber) []byte {
	var value []byte
	for _, number := range numbers {
		if number.Number == "" {
			w.Failf("an emergency number has no digits")
		}
		value = append(value, byte(1+(len(number.Number)+1)/2), number.Category&categoryBits)
		value = w.AppendDigits(value, Dialable, number.Number)
	}
	return value
}

// EmergencyNumbers unpacks an emergency number list. A malformed one is nil.
func EmergencyNumbers(value []byte) []nas.EmergencyNumber {
	var numbers []nas.EmergencyNumber
	for len(value) > 0 {
		var entry []byte
		if entry, value = cutShort(value); len(entry) < 2 {
			return nil
		}
		digits, err := Digits(entry[1:], Dialable, 0)
		if err != nil || digits == "" {
			return nil
		}
		numbers = append(numbers, nas.EmergencyNumber{Number: digits, Category: entry[0] & categoryBits})
	}
	return numbers
}

// cutShort splits off a value that has a length of one octet ahead of it. It is nil if the octets end too soon.
func cutShort(octets []byte) (value, rest []byte) { return (&Element{Format: LV}).cut(octets) }
