package settings

import (
	"errors"
	"fmt"

	"corestub/internal/base/secret"
	"corestub/internal/wire/aka"
)

// Credentials checks a subscriber's keys, and derives OPc where OP is given.
func (s *Subscriber) Credentials() (aka.Credentials, error) {
	var c aka.Credentials
	if err := fill(&c.K, "key", s.Key); err != nil {
		return aka.Credentials{}, err
	}
	var err error
	switch {
	case s.Algorithm == XOR:
		c.XOR = true
	case s.Algorithm != "" && s.Algorithm != Milenage:
		err = fmt.Errorf("algorithm %q is neither milenage nor xor", s.Algorithm)
	case len(s.OPc) > 0 && len(s.OP) > 0:
		err = errors.New("give opc or op, not both")
	case len(s.OPc) > 0:
		err = fill(&c.OPc, "opc", s.OPc)
	case len(s.OP) > 0:
		err = deriveOPc(&c, s.OP)
	default:
		err = errors.New("opc or op is missing")
	}
	if err != nil {
		return aka.Credentials{}, err
	}
	return c, nil
}

func deriveOPc(c *aka.Credentials, given secret.Key) error {
	var op [16]byte
	if err := fill(&op, "op", given); err != nil {
		return err
	}
	return c.DeriveOPc(op)
}

func fill(key *[16]byte, name string, given secret.Key) error {
	if len(given) != len(key) {
		return fmt.Errorf("%s has %d hex digits, not %d", name, 2*len(given), 2*len(key))
	}
	copy(key[:], given)
	return nil
}
