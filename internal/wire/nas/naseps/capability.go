package naseps

import (
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The octets of a UE security capability (9.9.3.36), after EEA and EIA.
const (
	ueaOctet = 2 + iota
	uiaOctet
	geaOctet
)

const (
	ucs2 = 0x80 // shares its octet with the UIAs in the UE network capability, and is not replayed

	// The MS network capability has the GEAs one bit higher, in its first two octets (TS 24.008 10.5.5.12).
	gea1    = 0x80
	gea2To7 = 0x7e
)

// securityCapability is what the network must replay: the optional octets only if the UE has such algorithms.
func securityCapability(network, ms []byte) nas.SecurityCapability {
	if len(network) == 0 {
		return nil
	}
	value := make(nas.SecurityCapability, geaOctet+1)
	copy(value[:geaOctet], network)
	value[uiaOctet] &^= ucs2
	if len(ms) >= 2 {
		value[geaOctet] = (ms[0]&gea1 | ms[1]&gea2To7) >> 1
	}
	switch {
	case value[geaOctet] != 0:
		return value
	case value[ueaOctet] != 0 || value[uiaOctet] != 0:
		return value[:geaOctet]
	default:
		return value[:ueaOctet]
	}
}

func putNetworkCapability(w *nasie.Writer, element nasie.Element, m *nas.RegistrationRequest) {
	if len(m.Security) < ueaOctet {
		w.Put(element, m.Security...)
	} else {
		w.Put(element, nasie.NetworkCapability(m.Security, m.OtherSystem)...)
	}
}

func putMSCapability(w *nasie.Writer, security nas.SecurityCapability) {
	if len(security) > geaOctet {
		gea := security[geaOctet] << 1
		w.Put(ieMSCapability, gea&gea1, gea&gea2To7)
	}
}

// putSecurity5GS writes what every UE with N1 mode must declare (8.2.4.21).
func putSecurity5GS(w *nasie.Writer, m *nas.RegistrationRequest) {
	if len(m.Security5GS) == 0 && m.OtherSystem && len(m.Security) >= ueaOctet {
		w.Put(ieSecurity5GS, m.Security[0], 0, m.Security[1], 0)
	} else {
		w.Put(ieSecurity5GS, m.Security5GS...)
	}
}
