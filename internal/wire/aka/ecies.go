package aka

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/elliptic"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"corestub/internal/base/ident"
)

// Sizes that both profiles share (TS 33.501 C.3.4).
const (
	privateLength = 32
	tagLength     = 8
)

// profile is an ECIES profile.
type profile struct {
	name         string
	curve        ecdh.Curve
	publicLength int
}

var (
	profileA = &profile{"A", ecdh.X25519(), 32}
	profileB = &profile{"B", ecdh.P256(), 33} // with point compression
)

func profileFor(scheme ident.ProtectionScheme) (*profile, error) {
	switch scheme {
	case ident.ProfileA:
		return profileA, nil
	case ident.ProfileB:
		return profileB, nil
	default:
		return nil, fmt.Errorf("SUCI protection scheme %d is not supported", scheme)
	}
}

// encrypt returns the scheme output: ephemeral public key, ciphertext and tag.
func (p *profile) encrypt(plain, homePublic []byte, random io.Reader) ([]byte, error) {
	ephemeral, err := p.generate(random)
	if err != nil {
		return nil, err
	}
	public := p.encodePublic(ephemeral.PublicKey())
	keys, err := p.agree(ephemeral, homePublic, public)
	if err != nil {
		return nil, fmt.Errorf("the home network public key is not one of profile %s", p.name)
	}
	ciphertext := keys.crypt(plain)
	return slices.Concat(public, ciphertext, keys.tag(ciphertext)), nil
}

func (p *profile) decrypt(output []byte, home *ecdh.PrivateKey) ([]byte, error) {
	tagAt := len(output) - tagLength
	if tagAt <= p.publicLength {
		return nil, fmt.Errorf("the SUCI's %d octets are too few for profile %s", len(output), p.name)
	}
	public, ciphertext := output[:p.publicLength], output[p.publicLength:tagAt]
	keys, err := p.agree(home, public, public)
	if err != nil {
		return nil, fmt.Errorf("the SUCI's ephemeral key is not one of profile %s", p.name)
	}
	if !hmac.Equal(keys.tag(ciphertext), output[tagAt:]) {
		return nil, errors.New("the SUCI does not verify; check that the UE has the public key of this home network key")
	}
	return keys.crypt(ciphertext), nil
}

// generate stands in for the curve's GenerateKey, which ignores its reader and so cannot be repeated.
func (p *profile) generate(random io.Reader) (*ecdh.PrivateKey, error) {
	const tries = 4 // one scalar in 2^32 is too large for P-256
	scalar := make([]byte, privateLength)
	for range tries {
		if _, err := io.ReadFull(random, scalar); err != nil {
			return nil, fmt.Errorf("no randomness for an ephemeral key: %w", err)
		}
		if key, err := p.curve.NewPrivateKey(scalar); err == nil {
			return key, nil
		}
	}
	return nil, errors.New("the source of randomness yields no valid ephemeral key")
}

func (p *profile) encodePublic(key *ecdh.PublicKey) []byte {
	point := key.Bytes()
	if p == profileB {
		point[0] = 2 | point[len(point)-1]&1 // SEC 1 2.3.3: the parity of y, then x
	}
	return point[:p.publicLength]
}

// decodePublic takes a point of profile B in either form, since USIMs store both.
func (p *profile) decodePublic(point []byte) (*ecdh.PublicKey, error) {
	if p == profileB && len(point) == p.publicLength {
		x, y := elliptic.UnmarshalCompressed(elliptic.P256(), point)
		if x == nil {
			return nil, errors.New("the point is not on the curve")
		}
		point = slices.Concat([]byte{4}, x.FillBytes(make([]byte, 32)), y.FillBytes(make([]byte, 32)))
	}
	return p.curve.NewPublicKey(point)
}

// sessionKeys is the encryption key, the initial counter block and the MAC key.
type sessionKeys []byte

// agree is Diffie-Hellman and the KDF of ANSI X9.63, with the ephemeral public key as shared information.
func (p *profile) agree(own *ecdh.PrivateKey, peer, ephemeralPublic []byte) (sessionKeys, error) {
	public, err := p.decodePublic(peer)
	if err != nil {
		return nil, err
	}
	secret, err := own.ECDH(public)
	if err != nil {
		return nil, err
	}
	keys := make(sessionKeys, 0, 2*sha256.Size)
	for counter := uint32(1); len(keys) < cap(keys); counter++ {
		block := sha256.Sum256(slices.Concat(secret, binary.BigEndian.AppendUint32(nil, counter), ephemeralPublic))
		keys = append(keys, block[:]...)
	}
	return keys, nil
}

func (k sessionKeys) crypt(in []byte) []byte {
	block, _ := aes.NewCipher(k[:16]) // fails only on a wrong key length
	out := make([]byte, len(in))
	cipher.NewCTR(block, k[16:32]).XORKeyStream(out, in)
	return out
}

func (k sessionKeys) tag(ciphertext []byte) []byte {
	mac := hmac.New(sha256.New, k[32:])
	mac.Write(ciphertext)
	return mac.Sum(nil)[:tagLength]
}
