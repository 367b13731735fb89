package nas5gs

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas/nasie"
)

// notInRegistrationArea is the cause of 9.11.3.46 that a UE forgets soonest.
const notInRegistrationArea = 1

var ieRejectedNSSAI = nasie.OptionalShort(0x11, "rejected NSSAI", 2, 40)

func rejectedOctets(slices []ident.Slice) (value []byte) {
	for _, slice := range slices {
		octets := nasie.AppendSlice(nil, slice)
		value = append(append(value, byte(len(octets))<<4|notInRegistrationArea), octets...)
	}
	return value
}

// readRejected stops at a malformed entry.
func readRejected(value []byte) (slices []ident.Slice) {
	for len(value) > 0 && len(value) > int(value[0]>>4) {
		end := 1 + int(value[0]>>4)
		slice := nasie.Slice(value[1:end])
		if slice == nil {
			break
		}
		slices, value = append(slices, *slice), value[end:]
	}
	return slices
}
