package aka

import (
	"crypto/subtle"
	"encoding/binary"

	"github.com/free5gc/util/milenage"
)

// SQN is a sequence number of 48 bits.
type SQN uint64

// AUTN is SQN ⊕ AK, AMF and MAC-A. AUTS is SQN ⊕ AK and MAC-S (TS 33.102 6.3).
const (
	sqnLength  = 6
	amfAt      = sqnLength
	macAt      = amfAt + 2
	autsLength = sqnLength + 8
)

func (s SQN) octets() [sqnLength]byte {
	var wide [8]byte
	binary.BigEndian.PutUint64(wide[:], uint64(s))
	return [sqnLength]byte(wide[2:])
}

func sqnOf(octets []byte) SQN {
	var wide [8]byte
	copy(wide[2:], octets)
	return SQN(binary.BigEndian.Uint64(wide[:]))
}

// agreement is what both sides compute from a challenge.
type agreement struct {
	res    []byte
	ck, ik [16]byte
}

// challenge is the home network's part (TS 33.102 6.3.2).
func (c *Credentials) challenge(rand [16]byte, sqn SQN, amf [2]byte) (agreement, [16]byte) {
	if c.XOR {
		x := xorOf(c.K, rand)
		return x.agreement(), x.autn(sqn, amf)
	}
	octets := sqn.octets()
	// The library fails only on wrong lengths, which the array types rule out.
	ik, ck, res, autn, _ := milenage.GenerateAKAParameters(c.OPc[:], c.K[:], rand[:], octets[:], amf[:])
	return agreement{res, [16]byte(ck), [16]byte(ik)}, [16]byte(autn)
}

// verify is the USIM's part (TS 33.102 6.3.3). It reports false if MAC-A is wrong.
func (c *Credentials) verify(rand, autn [16]byte) (agreement, SQN, bool) {
	if c.XOR {
		x := xorOf(c.K, rand)
		sqn := sqnOf(autn[:sqnLength]) ^ x.anonymityKey()
		expected := x.autn(sqn, [2]byte(autn[amfAt:]))
		return x.agreement(), sqn, subtle.ConstantTimeCompare(expected[:], autn[:]) == 1
	}
	sqn, _, ik, ck, res, err := milenage.GenerateKeysWithAUTN(c.OPc[:], c.K[:], rand[:], autn[:])
	if err != nil {
		return agreement{}, 0, false
	}
	return agreement{res, [16]byte(ck), [16]byte(ik)}, sqnOf(sqn), true
}

// auts tells the home network the USIM's sequence number. MAC-S takes an AMF of zero.
func (c *Credentials) auts(rand [16]byte, sqn SQN) []byte {
	if c.XOR {
		token := xorOf(c.K, rand).autn(sqn, [2]byte{})
		return append(token[:sqnLength], token[macAt:]...)
	}
	octets := sqn.octets()
	auts, _ := milenage.GenerateAUTS(c.OPc[:], c.K[:], rand[:], octets[:])
	return auts
}

// openAUTS reports false if MAC-S is wrong.
func (c *Credentials) openAUTS(rand [16]byte, auts [autsLength]byte) (SQN, bool) {
	if c.XOR {
		sqn := sqnOf(auts[:sqnLength]) ^ xorOf(c.K, rand).anonymityKey()
		return sqn, subtle.ConstantTimeCompare(c.auts(rand, sqn), auts[:]) == 1
	}
	// The library's error is left behind because it holds the right MAC.
	sqn, err := milenage.ValidateAUTS(c.OPc[:], c.K[:], rand[:], auts[:])
	return sqnOf(sqn), err == nil
}
