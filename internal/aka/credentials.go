// Package aka is authentication and key agreement for 5GS, EPS and the IMS, on the side of the network and of the USIM,
// and the concealment of subscriber identities.
package aka

import (
	"errors"
	"fmt"
	"io"

	"github.com/free5gc/util/milenage"

	"corestub/internal/plan"
)

const hidden = "[hidden]"

// Credentials is what a USIM and its home network share. However it is printed or marshalled, it stays hidden.
type Credentials struct {
	K, OPc [16]byte
	XOR    bool // the test algorithm of TS 34.108 8.1.2 in place of Milenage; it has no use for OPc
}

// CredentialsOf checks a subscriber's keys, and derives OPc where OP is given.
func CredentialsOf(subscriber *plan.Subscriber) (Credentials, error) {
	var c Credentials
	if err := fill(&c.K, "key", subscriber.Key); err != nil {
		return Credentials{}, err
	}
	var err error
	switch {
	case subscriber.Algorithm == plan.XOR:
		c.XOR = true
	case subscriber.Algorithm != "" && subscriber.Algorithm != plan.Milenage:
		err = fmt.Errorf("algorithm %q is neither milenage nor xor", subscriber.Algorithm)
	case len(subscriber.OPc) > 0 && len(subscriber.OP) > 0:
		err = errors.New("give opc or op, not both")
	case len(subscriber.OPc) > 0:
		err = fill(&c.OPc, "opc", subscriber.OPc)
	case len(subscriber.OP) > 0:
		err = c.deriveOPc(subscriber.OP)
	default:
		err = errors.New("opc or op is missing")
	}
	if err != nil {
		return Credentials{}, err
	}
	return c, nil
}

func (c *Credentials) deriveOPc(secret plan.Secret) error {
	var op [16]byte
	if err := fill(&op, "op", secret); err != nil {
		return err
	}
	opc, err := milenage.GenerateOPc(c.K[:], op[:])
	copy(c.OPc[:], opc)
	return err
}

func fill(key *[16]byte, name string, secret plan.Secret) error {
	if len(secret) != len(key) {
		return fmt.Errorf("%s has %d hex digits, not %d", name, 2*len(secret), 2*len(key))
	}
	copy(key[:], secret)
	return nil
}

// Format hides the keys from every verb.
func (Credentials) Format(out fmt.State, _ rune) { _, _ = io.WriteString(out, hidden) }

// MarshalText hides the keys from JSON, YAML and logs.
func (Credentials) MarshalText() ([]byte, error) { return []byte(hidden), nil }
