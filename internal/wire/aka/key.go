package aka

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
)

// Key is a key of the hierarchy, such as K_AMF or K_ASME. However it is printed or marshalled, it stays hidden.
type Key [32]byte

// FunctionCode is the FC that tells one derivation from another.
type FunctionCode byte

// Derive is the key derivation function of TS 33.220 B.2.
func (k Key) Derive(code FunctionCode, parameters ...[]byte) Key {
	input := append(make([]byte, 0, 64), byte(code))
	for _, parameter := range parameters {
		input = binary.BigEndian.AppendUint16(append(input, parameter...), uint16(len(parameter)))
	}
	mac := hmac.New(sha256.New, k[:])
	mac.Write(input)
	return Key(mac.Sum(input[:0]))
}

// Low is the 128 least significant bits, which is how the specs shorten a key.
func (k Key) Low() [16]byte { return [16]byte(k[16:]) }

// Format hides the key from every verb.
func (Key) Format(out fmt.State, _ rune) { _, _ = io.WriteString(out, hidden) }

// MarshalText hides the key from JSON, YAML and logs.
func (Key) MarshalText() ([]byte, error) { return []byte(hidden), nil }
