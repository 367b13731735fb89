package nassec

import (
	"github.com/free5gc/nas/security"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// The algorithms have the same numbers and definitions in both systems (TS 33.501 D.1 to D.3).
const (
	null nas.Algorithm = iota
	snow3G
	aes
	zuc
)

// Select takes, from each list in order of preference, the first algorithm that the UE supports.
func Select(capability nas.SecurityCapability, ciphering, integrity []nas.Algorithm) (nas.Algorithms, bool) {
	if len(capability) < 2 {
		return nas.Algorithms{}, false
	}
	cipher, canCipher := firstOf(ciphering, capability[0])
	mac, canProtect := firstOf(integrity, capability[1])
	if !canCipher || !canProtect {
		return nas.Algorithms{}, false
	}
	return nas.Algorithms{Ciphering: cipher, Integrity: mac}, true
}

func firstOf(preferred []nas.Algorithm, supported byte) (nas.Algorithm, bool) {
	for _, algorithm := range preferred {
		if algorithm <= zuc && supported&(0x80>>algorithm) != 0 {
			return algorithm, true
		}
	}
	return null, false
}

// input is what makes each use of a key differ from every other.
type input struct {
	count             count
	bearer, direction uint8
}

// input has BEARER 0 in EPS (TS 33.401 8.1.1), and in 5GS the NAS connection identifier (TS 33.501 6.4.2).
func (c *Context) input(count count, direction nas.Direction, access ident.Access) input {
	bearer := security.Bearer3GPP
	switch {
	case c.system == ident.EPS:
		bearer = security.OnlyOneBearer
	case access == ident.NonThreeGPP:
		bearer = security.BearerNon3GPP
	}
	return input{count, bearer, uint8(direction)}
}

// cipher leaves data as it is. It calls the algorithms directly, since the library's wrappers write to its own log;
// they fail only on a wrong key length.
func (c *Context) cipher(in input, data []byte) []byte {
	count, bits := uint32(in.count), 8*uint32(len(data))
	switch c.Algorithms.Ciphering {
	case snow3G:
		data, _ = security.NEA1(c.ciphering, count, uint32(in.bearer), uint32(in.direction), data, bits)
	case aes:
		data = c.expand().cipher(in, data)
	case zuc:
		data, _ = security.NEA3(c.ciphering, count, in.bearer, in.direction, data, bits)
	}
	return data
}

var nullMAC [macLength]byte

// mac needs at least one octet.
func (c *Context) mac(in input, data []byte) []byte {
	count, bits, mac := uint32(in.count), 8*uint32(len(data)), nullMAC[:]
	switch c.Algorithms.Integrity {
	case snow3G:
		mac, _ = security.NIA1(c.integrity, count, in.bearer, uint32(in.direction), data, uint64(bits))
	case aes:
		mac = c.expand().mac(in, data)
	case zuc:
		mac, _ = security.NIA3(c.integrity, count, in.bearer, in.direction, data, bits)
	}
	return mac
}
