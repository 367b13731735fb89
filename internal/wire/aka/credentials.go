// Package aka is authentication and key agreement for 5GS, EPS and the IMS, on the side of the network and of the USIM,
// and the concealment of subscriber identities.
package aka

import (
	"fmt"
	"io"

	"github.com/free5gc/util/milenage"
)

const hidden = "[hidden]"

// Credentials is what a USIM and its home network share. However it is printed or marshalled, it stays hidden.
type Credentials struct {
	K, OPc [16]byte
	XOR    bool // the test algorithm of TS 34.108 8.1.2 in place of Milenage; it has no use for OPc
}

// DeriveOPc sets OPc from the operator's key and K (TS 35.206 4.1).
func (c *Credentials) DeriveOPc(op [16]byte) error {
	opc, err := milenage.GenerateOPc(c.K[:], op[:])
	copy(c.OPc[:], opc)
	return err
}

// Format hides the keys from every verb.
func (Credentials) Format(out fmt.State, _ rune) { _, _ = io.WriteString(out, hidden) }

// MarshalText hides the keys from JSON, YAML and logs.
func (Credentials) MarshalText() ([]byte, error) { return []byte(hidden), nil }
