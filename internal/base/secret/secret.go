// Package secret holds keys and passwords so that they cannot be printed by accident.
package secret

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"corestub/internal/base/ident"
)

// hidden stands where a secret would. It is refused as input, so that printed output cannot pass for a configuration.
const hidden = "(hidden)"

var errHidden = errors.New("this is the placeholder that corestub prints, not the value")

// Key is key material. However it is printed or marshalled, it stays hidden.
type Key []byte

// Hex reveals the key, for a UE's own configuration.
func (s Key) Hex() string { return hex.EncodeToString(s) }

// Format hides the key from every verb.
func (Key) Format(state fmt.State, _ rune) { _, _ = io.WriteString(state, hidden) }

// MarshalText hides the key from JSON, YAML and slog.
func (Key) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// UnmarshalText reads hex, with or without "0x", spaces and colons.
func (s *Key) UnmarshalText(text []byte) error {
	if string(text) == hidden {
		return errHidden
	}
	return (*ident.Octets)(s).UnmarshalText(text)
}

// CheckLength says what is wrong with a key that is not so many octets long.
func (s Key) CheckLength(octets int) error {
	switch len(s) {
	case octets:
		return nil
	case 0:
		return errors.New("missing")
	default:
		return fmt.Errorf("has %d hex digits, not %d", 2*len(s), 2*octets)
	}
}

// Password is a secret that is text. However it is printed or marshalled, it stays hidden; string(p) reveals it.
type Password string

// Format hides the password from every verb.
func (Password) Format(state fmt.State, _ rune) { _, _ = io.WriteString(state, hidden) }

// MarshalText hides the password from JSON, YAML and slog.
func (Password) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// UnmarshalText takes the text as it is.
func (p *Password) UnmarshalText(text []byte) error {
	if string(text) == hidden {
		return errHidden
	}
	*p = Password(text)
	return nil
}
