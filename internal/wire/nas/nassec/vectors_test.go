package nassec

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
)

func unhex(text string) []byte {
	octets, err := hex.DecodeString(text)
	if err != nil {
		panic(err)
	}
	return octets
}

func wantHex(t *testing.T, what string, got []byte, want string) {
	t.Helper()
	if hex.EncodeToString(got) != want {
		t.Errorf("%s is %x, want %s", what, got, want)
	}
}

func both(algorithm nas.Algorithm) nas.Algorithms {
	return nas.Algorithms{Ciphering: algorithm, Integrity: algorithm}
}

var (
	kAMF  = aka.Key(unhex("e6898699d34d65a3ca1142394d456eb2fa1c79b5b2404ae75e558d8f9dbed7cb"))
	kASME = aka.Key(unhex("d5ef4d8f33266902295d42f322a2f2cf11fb2ccc124c09b4d88d361597037990"))
)

// Test sets of TS 33.401 annex C and of the EEA3 test data, as free5gc/nas's tests quote them. A keystream does not
// depend on the length, so the longer ones are cut short. No EIA3 set among them has whole octets; see the peers below.
func TestPublishedAlgorithmVectors(t *testing.T) {
	for _, test := range []struct {
		algorithm         nas.Algorithm
		key               string
		in                input
		plain, ciphertext string
	}{
		{snow3G, "5acb1d644c0d51204ea5f1451010d852", input{0xfa556b26, 0x03, 1}, "ad9c441f890b38c457a49d421407e8", "ba0f31300334c56b52a7497cbac046"},
		{aes, "d3c5d592327fb11c4035c6680af8c6d1", input{0x398a59b4, 0x15, 1}, "981ba6824c1bfb1ab485472029b71d808ce33e2c", "e9fed8a63d155304d71df20bf3e82214b20ed7da"},
		{zuc, "173d14ba5003731d7a60049470f00a29", input{0x66035492, 0x0f, 0}, "6cf65340735552ab0c9752fa6f9025fe0bd675d9", "a6c85fc66afb8533aafc2518dfe784940ee1e4b0"},
	} {
		c := Context{Algorithms: both(test.algorithm), ciphering: [16]byte(unhex(test.key))}
		wantHex(t, "the ciphertext", c.cipher(test.in, unhex(test.plain)), test.ciphertext)
	}
	for _, test := range []struct {
		algorithm    nas.Algorithm
		key          string
		in           input
		message, mac string
	}{
		{snow3G, "2bd6459f82c5b300952c49104881ff48", input{0x38a6f056, 0x1f, 0}, "3332346263393861373479", "731f1165"},
		{aes, "d3c5d592327fb11c4035c6680af8c6d1", input{0x398a59b4, 0x1a, 1}, "484583d5afe082ae", "b93787e6"},
	} {
		c := Context{Algorithms: both(test.algorithm), integrity: [16]byte(unhex(test.key))}
		wantHex(t, "the MAC", c.mac(test.in, unhex(test.message)), test.mac)
	}
}

// The values are published in test_security_kdf.cc of srsRAN 4G.
func TestPublishedKeyDerivations(t *testing.T) {
	wantHex(t, "K_NASint", New(ident.EPS, 0, kASME, both(snow3G)).integrity[:], "b79408e243dd367dc8c6392295b3b451")
	for _, test := range []struct {
		system    ident.System
		root, ran string
	}{
		{ident.FiveGS, "d655f16142035d4d72ca39583d228d2dd2ec0ca7929ad007f53b382d05544405", "493a16c58b77b627fa3f1ac6344c183039f01ba0cb7636bbccc4365b023bd562"},
		{ident.EPS, "6144c681d1bea9dae1b8cf6cd10a686341db8046a1e7a9ab4d1ea0e33c994ac0", "c4c7bc798ab94e3d354cd6608e79aa92f5569df46519507850051e36f018ca5f"},
	} {
		c := New(test.system, 0, aka.Key(unhex(test.root)), both(aes))
		c.Protect([]byte{1}, CipheredNew, nas.Uplink, ident.ThreeGPP)
		key := c.RANKey(ident.ThreeGPP)
		wantHex(t, "the base station's key", key[:], test.ran)
	}
}

// agreeAt258 checks both ends against a peer's PDU under an uplink count that has overflowed.
func agreeAt258(t *testing.T, ue, network *Context, access ident.Access, plain []byte, want string) {
	t.Helper()
	for range 258 {
		deliver(t, network, ue.Protect(plain, Ciphered, nas.Uplink, access), access)
	}
	wantHex(t, "the PDU", ue.Protect(plain, Ciphered, nas.Uplink, access), want)
	if got := deliver(t, network, unhex(want), access); !bytes.Equal(got, plain) {
		t.Errorf("%s opens as %x", want, got)
	}
}

// The PDUs are DEREGISTRATION ACCEPTs that the NAS security of UERANSIM 3.3.0 made from kAMF.
func TestFiveGSAgreesWithUERANSIM(t *testing.T) {
	for algorithm, pdus := range map[nas.Algorithm][2]string{
		snow3G: {"7e027a3ff207022122a7", "7e02a47706f202eca5ad"},
		aes:    {"7e02d6ad5a6a0273de0f", "7e0265950da602b9196d"},
		zuc:    {"7e026ebe297e0245a2f5", "7e027ed2e913028745db"},
	} {
		ue, network := New(ident.FiveGS, 0, kAMF, both(algorithm)), New(ident.FiveGS, 0, kAMF, both(algorithm))
		for _, access := range []ident.Access{ident.ThreeGPP, ident.NonThreeGPP} {
			agreeAt258(t, ue, network, access, unhex("7e0048"), pdus[access.Index()])
		}
	}
}

// The digests are of the downlink PDUs that the algorithms of UERANSIM 3.3.0 give for messages of 1 to 130 octets.
func TestEveryLengthAgreesWithUERANSIM(t *testing.T) {
	for algorithm, digest := range map[nas.Algorithm]string{
		snow3G: "8376e1d17a482e6b1b2a08addff67dbdcfb4de9d613aa56f1500496be41ebefb",
		aes:    "6cb558ce2f85742eb86e326a3198b49aede3acecf2859462faa108beb3937fa9",
		zuc:    "e092cee88fa7eaa83a31f49a7dad02a75220b3d883f9343b5e0424eebf6644de",
	} {
		network, all := New(ident.FiveGS, 0, kAMF, both(algorithm)), sha256.New()
		var plain []byte
		for octet := range byte(130) {
			plain = append(plain, octet)
			all.Write(network.Protect(plain, Ciphered, nas.Downlink, ident.ThreeGPP))
		}
		wantHex(t, "the digest", all.Sum(nil), digest)
	}
}

// The ciphertexts, MACs and K_eNB were computed from kASME by the library of srsRAN 4G.
func TestEPSAgreesWithSrsRAN(t *testing.T) {
	for algorithm, want := range map[nas.Algorithm]struct{ detachAccept, serviceRequest string }{
		snow3G: {"279019721902906a", "c7a38b21"},
		aes:    {"277ddf15b20231bc", "c7a31dd6"},
		zuc:    {"274add6adc024b06", "c7a355bc"},
	} {
		ue, network := New(ident.EPS, 5, kASME, both(algorithm)), New(ident.EPS, 5, kASME, both(algorithm))
		agreeAt258(t, ue, network, ident.ThreeGPP, unhex("0746"), want.detachAccept)
		wantHex(t, "the SERVICE REQUEST", ue.ShortServiceRequest(), want.serviceRequest)
		deliver(t, network, unhex(want.serviceRequest), ident.ThreeGPP)
		key := network.RANKey(ident.ThreeGPP)
		wantHex(t, "K_eNB", key[:], "26a1dc5dfffb1deae64dd9e0282279d72dbac9d7c7e2b38ab1c48d30d3592169")
	}
}

// The value is the end of what this prints for the message: openssl dgst -sha256 -mac hmac -macopt hexkey:00
func TestHashMME(t *testing.T) {
	wantHex(t, "HashMME", HashMME([]byte("attach")), "e8fa1739c8a65898")
}
