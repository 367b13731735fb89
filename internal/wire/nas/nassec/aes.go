package nassec

import (
	rijndael "crypto/aes"
	"crypto/cipher"
	"crypto/subtle"
	"encoding/binary"
	"hash"
	"weak"

	"github.com/aead/cmac"
)

// expanded is a context's keys, set up for AES. That costs more than a message does, and takes over 1 KiB.
type expanded struct {
	ciphering       cipher.Block
	integrity       hash.Hash
	counter, stream [rijndael.BlockSize]byte
}

// expand holds its result weakly, so that it serves the messages of a procedure, and a quiet UE does not keep it.
func (c *Context) expand() *expanded {
	keys := c.expanded.Value()
	if keys == nil {
		// These fail only on a wrong key length.
		keys = &expanded{}
		keys.ciphering, _ = rijndael.NewCipher(c.ciphering[:])
		integrity, _ := rijndael.NewCipher(c.integrity[:])
		keys.integrity, _ = cmac.New(integrity)
		c.expanded = weak.Make(keys)
	}
	return keys
}

// begin writes the 64 bits with which both algorithms start.
func (e *expanded) begin(in input) []byte {
	binary.BigEndian.PutUint64(e.counter[:], uint64(in.count)<<32|uint64(in.bearer)<<27|uint64(in.direction)<<26)
	return e.counter[:8]
}

// cipher is 128-EEA2 (TS 33.401 B.1.3). It does without cipher.NewCTR, which copies the expanded key.
func (e *expanded) cipher(in input, data []byte) []byte {
	e.begin(in)
	out := make([]byte, len(data))
	for at := 0; at < len(data); at += rijndael.BlockSize {
		binary.BigEndian.PutUint64(e.counter[8:], uint64(at/rijndael.BlockSize))
		e.ciphering.Encrypt(e.stream[:], e.counter[:])
		subtle.XORBytes(out[at:], data[at:], e.stream[:])
	}
	return out
}

// mac is 128-EIA2 (TS 33.401 B.2.3).
func (e *expanded) mac(in input, data []byte) []byte {
	e.integrity.Reset()
	e.integrity.Write(e.begin(in))
	e.integrity.Write(data)
	return e.integrity.Sum(nil)[:macLength]
}
