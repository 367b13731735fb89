package nasie

// The places in the value of a UE network capability (TS 24.301 9.9.3.34), which 5GS has as the S1 UE network capability.
const (
	algorithmOctets = 4 // EEA, EIA, UEA, UIA

	extendedOptionsOctet, extendedOptionsBit = 5, 0x80
	n1ModeOctet, n1ModeBit                   = 6, 0x20
)

// NetworkCapability packs a UE network capability from up to four octets of algorithms.
// A UE with N1 mode also declares ePCO, in which its 5GS parameters may come.
func NetworkCapability(algorithms []byte, n1Mode bool) []byte {
	algorithms = algorithms[:min(len(algorithms), algorithmOctets)]
	if !n1Mode {
		return algorithms
	}
	value := make([]byte, n1ModeOctet+1)
	copy(value, algorithms)
	value[extendedOptionsOctet], value[n1ModeOctet] = extendedOptionsBit, n1ModeBit
	return value
}

// HasN1Mode reads the N1mode bit of a UE network capability.
func HasN1Mode(value []byte) bool {
	return len(value) > n1ModeOctet && value[n1ModeOctet]&n1ModeBit != 0
}
