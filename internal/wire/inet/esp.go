package inet

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha1"
	"errors"
	"fmt"
	"hash"
	"slices"
)

// Integrity is an ESP integrity algorithm, under its name in TS 33.203 annex H.
type Integrity string

// Cipher is an ESP encryption algorithm, under its name there.
type Cipher string

// The algorithms that a Host has.
const (
	HMACMD5  Integrity = "hmac-md5-96"   // RFC 2403
	HMACSHA1 Integrity = "hmac-sha-1-96" // RFC 2404

	Null   Cipher = "null"    // RFC 2410
	AESCBC Cipher = "aes-cbc" // RFC 3602
)

// SPI names a security association to its receiver.
type SPI uint32

// The packet of RFC 4303 2.
const (
	espHeader, espTrailer, icvSize = 8, 2, 12
	espAlignment                   = 4
	// espOverhead is the most that ESP adds: with an IV, and all but a block of padding.
	espOverhead = espHeader + aes.BlockSize + aes.BlockSize - 1 + espTrailer + icvSize
)

var (
	errESPLength = errors.New("the ESP packet has an impossible length")
	errICV       = errors.New("the integrity check of ESP fails: the ends differ in key or algorithm")
	errPadding   = errors.New("the ESP padding is wrong: the ends differ in cipher or its key")
)

// Keys is the algorithms of an association, and the keys of the IMS challenge that made it.
type Keys struct {
	Integrity Integrity
	Cipher    Cipher
	CK, IK    [16]byte
}

// Transform turns packets into ESP in transport mode, and back. It keeps no account of sequence numbers.
type Transform struct {
	mac   hash.Hash
	block cipher.Block // nil for Null
}

// NewTransform expands the keys as TS 33.203 annex I says.
func NewTransform(keys Keys) (t *Transform, err error) {
	t = &Transform{}
	switch keys.Integrity {
	case HMACMD5:
		t.mac = hmac.New(md5.New, keys.IK[:])
	case HMACSHA1:
		t.mac = hmac.New(sha1.New, append(keys.IK[:], 0, 0, 0, 0))
	default:
		return nil, fmt.Errorf("ESP has no integrity algorithm %q", keys.Integrity)
	}
	switch keys.Cipher {
	case Null:
	case AESCBC:
		t.block, err = aes.NewCipher(keys.CK[:])
	default:
		err = fmt.Errorf("ESP has no cipher %q", keys.Cipher)
	}
	return t, err
}

func (t *Transform) sizes() (iv, alignment int) {
	if t.block == nil {
		return 0, espAlignment
	}
	return aes.BlockSize, aes.BlockSize
}

func (t *Transform) icv(covered []byte) []byte {
	t.mac.Reset()
	t.mac.Write(covered)
	return t.mac.Sum(nil)[:icvSize]
}

// Seal protects a whole packet.
func (t *Transform) Seal(p Packet, spi SPI, sequence uint32) Packet {
	ivSize, alignment := t.sizes()
	out := order.AppendUint32(order.AppendUint32(make([]byte, 0, len(p.Payload)+espOverhead), uint32(spi)), sequence)
	out = append(append(out, make([]byte, ivSize)...), p.Payload...)
	padding := -(len(p.Payload) + espTrailer) & (alignment - 1)
	for i := range padding {
		out = append(out, byte(i+1))
	}
	out = append(out, byte(padding), byte(p.Protocol))
	if t.block != nil {
		// The enciphered header is an IV that nobody can predict (NIST SP 800-38A appendix C), yet a run repeats exactly.
		iv, text := out[espHeader:espHeader+ivSize], out[espHeader+ivSize:]
		copy(iv, out[:espHeader])
		t.block.Encrypt(iv, iv)
		cipher.NewCBCEncrypter(t.block, iv).CryptBlocks(text, text)
	}
	return Packet{From: p.From, To: p.To, Protocol: ESP, Payload: append(out, t.icv(out)...)}
}

// Open checks a whole ESP packet, and returns the one that it protects.
func (t *Transform) Open(p Packet) (Packet, error) {
	ivSize, alignment := t.sizes()
	start, end := espHeader+ivSize, len(p.Payload)-icvSize
	if end-start < espTrailer {
		return Packet{}, errESPLength
	}
	if !hmac.Equal(t.icv(p.Payload[:end]), p.Payload[end:]) {
		return Packet{}, errICV
	}
	text := p.Payload[start:end]
	if t.block != nil {
		if len(text)%alignment != 0 {
			return Packet{}, errESPLength
		}
		text = slices.Clone(text)
		cipher.NewCBCDecrypter(t.block, p.Payload[espHeader:start]).CryptBlocks(text, text)
	}
	text, trailer := text[:len(text)-espTrailer], text[len(text)-espTrailer:]
	size := len(text) - int(trailer[0])
	if size < 0 {
		return Packet{}, errPadding
	}
	for i, octet := range text[size:] {
		if int(octet) != i+1 {
			return Packet{}, errPadding
		}
	}
	return Packet{From: p.From, To: p.To, Protocol: Protocol(trailer[1]), Payload: text[:size]}, nil
}

// SPI is that of an ESP packet, and zero for anything else.
func (p *Packet) SPI() SPI {
	if p.Protocol != ESP || len(p.Payload) < espHeader || p.fragment.offset > 0 {
		return 0
	}
	return SPI(order.Uint32(p.Payload))
}

// replayWindow is that of RFC 4303 3.4.3, 64 packets wide.
type replayWindow struct {
	highest uint32
	seen    uint64 // bit n stands for highest-n
}

// admit reports whether a sequence number is new, and remembers it.
func (w *replayWindow) admit(sequence uint32) bool {
	if sequence > w.highest {
		w.highest, w.seen = sequence, w.seen<<(sequence-w.highest)|1
		return true
	}
	bit := uint64(1) << (w.highest - sequence) // 0 if it is left of the window
	if sequence == 0 || bit == 0 || w.seen&bit != 0 {
		return false
	}
	w.seen |= bit
	return true
}
