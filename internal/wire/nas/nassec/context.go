package nassec

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"weak"

	"github.com/free5gc/nas/security"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
)

const (
	deriveKeNB      aka.FunctionCode = 0x11 // TS 33.401 A.3
	deriveEPSKey    aka.FunctionCode = 0x15 // TS 33.401 A.7
	deriveFiveGSKey aka.FunctionCode = 0x69 // TS 33.501 A.8
	deriveKgNB      aka.FunctionCode = 0x6e // TS 33.501 A.9
)

// Context is one end's NAS security context. It is not safe for concurrent use, and never prints its keys.
type Context struct {
	KSI        nas.KSI
	Algorithms nas.Algorithms

	system               ident.System
	root                 aka.Key
	ciphering, integrity [16]byte
	expanded             weak.Pointer[expanded]
	counters             [2][2]counter // by access, then direction
}

// New derives the NAS keys from K_AMF or K_ASME. All counts start at zero.
func New(system ident.System, ksi nas.KSI, key aka.Key, algorithms nas.Algorithms) *Context {
	code := deriveFiveGSKey
	if system == ident.EPS {
		code = deriveEPSKey
	}
	derive := func(purpose uint8, algorithm nas.Algorithm) (derived [16]byte) {
		if algorithm == null {
			return derived
		}
		return key.Derive(code, []byte{purpose}, []byte{byte(algorithm)}).Low()
	}
	return &Context{
		KSI: ksi, Algorithms: algorithms, system: system, root: key,
		ciphering: derive(security.NNASEncAlg, algorithms.Ciphering),
		integrity: derive(security.NNASIntAlg, algorithms.Integrity),
	}
}

// Null is the context of an unauthenticated emergency UE: null algorithms, and KSI 0 (TS 24.501 5.4.2.2, TS 24.301 5.4.3.2).
// Each end makes up its own key.
func Null(system ident.System, key aka.Key) *Context { return New(system, 0, key, nas.Algorithms{}) }

// WithAlgorithms is the context with NAS keys for other algorithms. The counts go on (TS 24.501 5.4.2.2, TS 24.301 5.4.3.2).
func (c *Context) WithAlgorithms(algorithms nas.Algorithms) *Context {
	changed := New(c.system, c.KSI, c.root, algorithms)
	changed.counters = c.counters
	return changed
}

// RANKey is K_gNB, K_N3IWF or K_eNB for the last uplink message on the access.
func (c *Context) RANKey(access ident.Access) [32]byte {
	var uplink [4]byte
	binary.BigEndian.PutUint32(uplink[:], uint32(c.counter(access, nas.Uplink).last))
	switch {
	case c.system == ident.EPS:
		return c.root.Derive(deriveKeNB, uplink[:])
	case access == ident.NonThreeGPP:
		return c.root.Derive(deriveKgNB, uplink[:], []byte{security.AccessTypeNon3GPP})
	default:
		return c.root.Derive(deriveKgNB, uplink[:], []byte{security.AccessType3GPP})
	}
}

func (c *Context) counter(access ident.Access, direction nas.Direction) *counter {
	return &c.counters[access.Index()][direction]
}

// Format hides the keys from every verb.
func (c Context) Format(out fmt.State, _ rune) {
	_, _ = fmt.Fprintf(out, "KSI %d, ciphering %d, integrity %d", c.KSI, c.Algorithms.Ciphering, c.Algorithms.Integrity)
}

// HashMME lets a UE see whether its plain ATTACH or TRACKING AREA UPDATE REQUEST arrived unchanged (TS 33.401 I.2).
func HashMME(message []byte) []byte {
	const length = 8
	mac := hmac.New(sha256.New, make([]byte, sha256.Size))
	mac.Write(message)
	return mac.Sum(nil)[sha256.Size-length:]
}
