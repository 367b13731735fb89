package plan

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"corestub/internal/ident"
)

// hidden stands where a secret would. It is refused as input, so that printed output cannot pass for a configuration.
const hidden = "(hidden)"

var errHidden = errors.New("this is the placeholder that corestub prints, not the value")

// Secret is key material. However it is printed or marshalled, it stays hidden.
type Secret []byte

// Hex reveals the key, for a UE's own configuration.
func (s Secret) Hex() string { return hex.EncodeToString(s) }

// Format hides the key from every verb.
func (Secret) Format(state fmt.State, _ rune) { _, _ = io.WriteString(state, hidden) }

// MarshalText hides the key from JSON, YAML and slog.
func (Secret) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// UnmarshalText reads hex, with or without "0x", spaces and colons.
func (s *Secret) UnmarshalText(text []byte) error {
	if string(text) == hidden {
		return errHidden
	}
	return (*ident.Octets)(s).UnmarshalText(text)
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
