package sipua

import (
	"fmt"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

// The digest algorithms.
const (
	MD5 = "MD5"
	AKA = "AKAv1-MD5" // RFC 3310: MD5, with RES as the password
)

// Sign computes the response of credentials (RFC 3261 22.4), whose other fields are set.
func Sign(c *digest.Credentials, method sip.RequestMethod, password []byte) (string, error) {
	challenge := &digest.Challenge{Realm: c.Realm, Nonce: c.Nonce}
	if c.QOP != "" {
		challenge.QOP = []string{c.QOP}
	}
	signed, err := digest.Digest(challenge, digest.Options{
		Method: string(method), URI: c.URI, Username: c.Username, Password: string(password), Count: c.Nc, Cnonce: c.Cnonce,
	})
	if err != nil {
		return "", fmt.Errorf("digest: %w", err)
	}
	return signed.Response, nil
}
