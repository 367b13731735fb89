package aka

import (
	"crypto/ecdh"
	"encoding/hex"
	"fmt"
	"strings"

	"corestub/internal/base/secret"
	"corestub/internal/base/yamlfile"
)

// HomeKey is a private key that reveals SUCIs.
type HomeKey struct {
	ID      uint8      `yaml:"id"`
	Profile string     `yaml:"profile"` // a or b
	Private secret.Key `yaml:"private"`
}

// Validate checks the key, and spells its profile in lower case.
func (k *HomeKey) Validate() (err error) {
	if k.Profile, err = yamlfile.Choose(k.Profile, []string{"a", "b"}); err != nil {
		return yamlfile.Errorf("profile", "give a or b")
	}
	return yamlfile.Under("private", k.Private.CheckLength(privateLength))
}

// PublicKey is what a USIM needs to conceal for a home network key. That of profile B is compressed.
func PublicKey(key HomeKey) ([]byte, error) {
	for _, profile := range []*profile{profileA, profileB} {
		if !strings.EqualFold(key.Profile, profile.name) {
			continue
		}
		private, err := profile.privateKey(key)
		if err != nil {
			return nil, err
		}
		return profile.encodePublic(private.PublicKey()), nil
	}
	return nil, fmt.Errorf("home network key %d: profile %q is neither a nor b", key.ID, key.Profile)
}

func (p *profile) privateKey(key HomeKey) (*ecdh.PrivateKey, error) {
	if len(key.Private) != privateLength {
		return nil, fmt.Errorf("home network key %d has %d hex digits, not %d", key.ID, 2*len(key.Private), 2*privateLength)
	}
	private, err := p.curve.NewPrivateKey(key.Private)
	if err != nil {
		return nil, fmt.Errorf("home network key %d is not a private key of profile %s", key.ID, p.name)
	}
	return private, nil
}

// TestHomeKeys returns the keys that TS 33.501 C.4 publishes, so they conceal nothing.
// UERANSIM's example configuration has the public half of the first, under the same ID.
func TestHomeKeys() []HomeKey {
	a, _ := hex.DecodeString("c53c22208b61860b06c62e5406a7b330c2b577aa5558981510d128247d38bd1d")
	b, _ := hex.DecodeString("f1ab1074477ebcc7f554ea1c5fc368b1616730155e0041ac447d6301975fecda")
	return []HomeKey{{ID: 1, Profile: "a", Private: a}, {ID: 2, Profile: "b", Private: b}}
}
