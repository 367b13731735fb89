package aka

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"corestub/internal/base/ident"
)

const annexIMSI ident.IMSI = "274012001002086"

var annexHome = ident.MustPLMN("274-012")

// annexC4 is the test data of TS 33.501 C.4. The key IDs are the schemes' numbers.
var annexC4 = []struct {
	scheme                    ident.ProtectionScheme
	public, ephemeral, output string
}{
	{ident.NullScheme, "", "", "00012080f6"},
	{
		ident.ProfileA, "5a8d38864820197c3394b92613b20b91633cbd897119273bf8e4a6f4eec0a650",
		"c80949f13ebe61af4ebdbd293ea4f942696b9e815d7e8f0096bbf6ed7de62256",
		"b2e92f836055a255837debf850b528997ce0201cb82adfe4be1f587d07d8457d" + "cb02352410" + "cddd9e730ef3fa87",
	},
	{
		ident.ProfileB, "0272da71976234ce833a6907425867b82e074d44ef907dfb4b3e21c1c2256ebcd1",
		"99798858a1dc6a2c68637149a4b1dbfd1fdff5addd62a2142f06699ed7602529",
		"039aab8376597021e855679a9778ea0b67396e68c66df32c0f41e9acca2da9b9d1" + "46a33fc271" + "6ac7dae96aa30a4d",
	},
	{
		ident.ProfileB,
		"0472da71976234ce833a6907425867b82e074d44ef907dfb4b3e21c1c2256ebcd15a7ded52fcbb097a4ed250e036c7b9c8c7004c4eedc4f068cd7bf8d3f900e3b4",
		"99798858a1dc6a2c68637149a4b1dbfd1fdff5addd62a2142f06699ed7602529",
		"039aab8376597021e855679a9778ea0b67396e68c66df32c0f41e9acca2da9b9d1" + "46a33fc271" + "6ac7dae96aa30a4d",
	},
}

func annexSUCI(scheme ident.ProtectionScheme, output []byte) ident.SUCI {
	return ident.SUCI{Home: annexHome, Scheme: scheme, KeyID: uint8(scheme), Output: output}
}

func TestAnnexC4(t *testing.T) {
	for _, test := range annexC4 {
		suci, err := Conceal(annexIMSI, annexHome, test.scheme, uint8(test.scheme), unhex(test.public), bytes.NewReader(unhex(test.ephemeral)))
		if err != nil {
			t.Fatal(err)
		}
		wantHex(t, "the scheme output", suci.Output, test.output)
		if imsi, err := Reveal(annexSUCI(test.scheme, unhex(test.output)), TestHomeKeys()); imsi != annexIMSI || err != nil {
			t.Errorf("scheme %d reveals %q, %v", test.scheme, imsi, err)
		}
	}
	for _, key := range TestHomeKeys() {
		public, _ := PublicKey(key)
		wantHex(t, "the public key", public, annexC4[key.ID].public)
	}
}

func TestIMSIsOfEveryLengthComeBack(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, key := range TestHomeKeys() {
		public, _ := PublicKey(key)
		for length := 6; length <= 15; length++ {
			imsi := ident.IMSI("001019876543210"[:length])
			suci, err := Conceal(imsi, home, ident.ProtectionScheme(key.ID), key.ID, public, random)
			if got, revealing := Reveal(suci, TestHomeKeys()); got != imsi {
				t.Errorf("%s came back as %q: %v, %v", imsi, got, err, revealing)
			}
		}
	}
}

func TestBadSUCIsAreExplained(t *testing.T) {
	good := unhex(annexC4[1].output)
	for want, suci := range map[string]ident.SUCI{
		"does not conceal an IMSI": {Output: []byte("user@example.org")},
		"not decimal":              annexSUCI(ident.NullScheme, unhex("1f32")),
		"too many":                 annexSUCI(ident.NullScheme, make([]byte, 9)),
		"6 to 15 digits":           annexSUCI(ident.NullScheme, make([]byte, 5)),
		"scheme 12":                annexSUCI(12, good),
		"profile A has ID 2":       {Home: annexHome, Scheme: ident.ProfileA, KeyID: 2, Output: good},
		"too few":                  annexSUCI(ident.ProfileA, good[:40]),
		"does not verify":          annexSUCI(ident.ProfileA, good[:44]),
		"not one of profile A":     annexSUCI(ident.ProfileA, make([]byte, 45)),
		"not one of profile B":     annexSUCI(ident.ProfileB, good),
	} {
		if _, err := Reveal(suci, TestHomeKeys()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestBadKeysAreRefused(t *testing.T) {
	for _, key := range []HomeKey{{Profile: "c", Private: make([]byte, 32)}, {Profile: "a"}, {Profile: "b", Private: make([]byte, 32)}} {
		if _, err := PublicKey(key); err == nil {
			t.Errorf("a key of profile %s and %d octets was accepted", key.Profile, len(key.Private))
		}
	}
	random := rand.NewChaCha8([32]byte{})
	if _, err := Conceal(annexIMSI, annexHome, ident.ProfileB, 2, unhex(annexC4[1].public), random); err == nil {
		t.Error("profile B took a key of profile A")
	}
	if _, err := Conceal(annexIMSI, home, ident.NullScheme, 0, nil, random); err == nil {
		t.Error("an IMSI was concealed for another network")
	}
}

func FuzzReveal(f *testing.F) {
	for _, test := range annexC4 {
		f.Add(uint8(test.scheme), unhex(test.output))
	}
	keys := TestHomeKeys()
	f.Fuzz(func(t *testing.T, scheme uint8, output []byte) {
		imsi, err := Reveal(annexSUCI(ident.ProtectionScheme(scheme), output), keys)
		if _, invalid := ident.ParseIMSI(string(imsi)); err == nil && invalid != nil {
			t.Error(invalid)
		}
	})
}
