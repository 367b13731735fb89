package aka

import (
	"errors"
	"fmt"
)

// Vector is a challenge with the answer that it expects. It prints and marshals only what goes on the wire.
type Vector struct {
	RAND, AUTN [16]byte
	XRES       []byte // XRES* in 5GS
	Key        Key    // K_AMF in 5GS, K_ASME in EPS
	CK, IK     [16]byte
}

// Vector makes the challenge for a random number and a sequence number.
func (c Credentials) Vector(rand [16]byte, sqn SQN, amf [2]byte, serving Serving) Vector {
	if serving.binds() {
		amf[0] |= separationBit
	}
	agreed, autn := c.challenge(rand, sqn, amf)
	xres, key := serving.bind(agreed, rand, autn)
	return Vector{RAND: rand, AUTN: autn, XRES: xres, Key: key, CK: agreed.ck, IK: agreed.ik}
}

// Resynchronise returns the highest sequence number that the USIM has accepted (TS 33.102 6.3.5).
func (c Credentials) Resynchronise(rand [16]byte, auts []byte) (SQN, error) {
	if len(auts) != autsLength {
		return 0, fmt.Errorf("AUTS has %d octets, not %d", len(auts), autsLength)
	}
	sqn, genuine := c.openAUTS(rand, [autsLength]byte(auts))
	if !genuine {
		return 0, errors.New("AUTS does not verify; check the subscriber's key and OPc")
	}
	return sqn, nil
}

// Format hides the response and the keys from every verb.
func (v Vector) Format(out fmt.State, _ rune) {
	_, _ = fmt.Fprintf(out, "RAND %x AUTN %x", v.RAND, v.AUTN)
}

// MarshalText hides the response and the keys from JSON, YAML and logs.
func (v Vector) MarshalText() ([]byte, error) { return fmt.Append(nil, v), nil }
