package aka

import "corestub/internal/base/ident"

const (
	deriveKASME FunctionCode = 0x10 // TS 33.401 A.2
	deriveKAUSF FunctionCode = 0x6a // TS 33.501 A.2
	deriveRES   FunctionCode = 0x6b // TS 33.501 A.4
	deriveKSEAF FunctionCode = 0x6c // TS 33.501 A.6
	deriveKAMF  FunctionCode = 0x6d // TS 33.501 A.7
)

// separationBit marks, in the AMF, a vector that is bound to its serving network (TS 33.401 6.1.1, TS 33.501 6.1.3.2).
const separationBit = 0x80

// abba is the one value that TS 33.501 A.7.1 defines.
var abba = []byte{0, 0}

// Serving is the network that the keys are bound to. The zero value binds nothing, which is IMS AKA.
type Serving struct {
	System ident.System
	PLMN   ident.PLMN
	IMSI   ident.IMSI // 5GS
}

func (s Serving) binds() bool { return s.System != "" }

// bind returns the response and the key that the serving network works with.
func (s Serving) bind(agreed agreement, rand, autn [16]byte) ([]byte, Key) {
	var root Key
	copy(root[copy(root[:], agreed.ck[:]):], agreed.ik[:])
	concealedSQN := autn[:sqnLength]
	switch s.System {
	case ident.EPS:
		network := s.PLMN.Octets(ident.NASOrder)
		return agreed.res, root.Derive(deriveKASME, network[:], concealedSQN)
	case ident.FiveGS:
		name := s.appendName(make([]byte, 0, 32))
		res := root.Derive(deriveRES, name, rand[:], agreed.res).Low()
		seaf := root.Derive(deriveKAUSF, name, concealedSQN).Derive(deriveKSEAF, name)
		return res[:], seaf.Derive(deriveKAMF, []byte(s.IMSI), abba)
	default:
		return agreed.res, root
	}
}

// appendName writes the serving network name of TS 24.501 9.12.1, whose MNC always has three digits.
func (s Serving) appendName(name []byte) []byte {
	mnc := s.PLMN.MNC()
	name = append(name, "5G:mnc"...)
	if len(mnc) < 3 {
		name = append(name, '0')
	}
	name = append(append(name, mnc...), ".mcc"...)
	return append(append(name, s.PLMN.MCC()...), ".3gppnetwork.org"...)
}
