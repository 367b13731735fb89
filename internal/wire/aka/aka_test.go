package aka

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

func unhex(text string) []byte {
	octets, err := hex.DecodeString(text)
	if err != nil {
		panic(err)
	}
	return octets
}

func block(text string) [16]byte { return [16]byte(unhex(text)) }

func wantHex(t *testing.T, what string, got []byte, want string) {
	t.Helper()
	if hex.EncodeToString(got) != want {
		t.Errorf("%s is %x, want %s", what, got, want)
	}
}

// Test set 1 of TS 35.207, and the XOR subscriber of srsRAN's examples.
var (
	set1     = Credentials{K: block("465b5ce8b199b49faa5f0a2ee238a6bc"), OPc: block("cd63cb71954a9f4e48a5994e37a02baf")}
	set1RAND = block("23553cbe9637a89d218ae64dae47bf35")
	xorCard  = Credentials{K: block("00112233445566778899aabbccddeeff"), XOR: true}
	home     = ident.MustPLMN("001-01")
	servings = []Serving{{}, {System: ident.EPS, PLMN: home}, {System: ident.FiveGS, PLMN: home, IMSI: "001010000000001"}}
)

// Test sets 1, 3, 4 and 6 of TS 35.208, as free5gc/util's tests quote them.
func TestMilenageConformance(t *testing.T) {
	for _, set := range []struct{ k, op, opc, rand, sqn, amf, mac, res, ck, ik, ak, akStar string }{
		{
			"465b5ce8b199b49faa5f0a2ee238a6bc", "cdc202d5123e20f62b6d676ac72cb318", "cd63cb71954a9f4e48a5994e37a02baf",
			"23553cbe9637a89d218ae64dae47bf35", "ff9bb4d0b607", "b9b9", "4a9ffac354dfafb3", "a54211d5e3ba50bf",
			"b40ba9a3c58b2a05bbf0d987b21bf8cb", "f769bcd751044604127672711c6d3441", "aa689c648370", "451e8beca43b",
		},
		{
			"fec86ba6eb707ed08905757b1bb44b8f", "dbc59adcb6f9a0ef735477b7fadf8374", "1006020f0a478bf6b699f15c062e42b3",
			"9f7c8d021accf4db213ccff0c7f71a6a", "9d0277595ffc", "725c", "9cabc3e99baf7281", "8011c48c0c214ed2",
			"5dbdbb2954e8f3cde665b046179a5098", "59a92d3b476a0443487055cf88b2307b", "33484dc2136b", "deacdd848cc6",
		},
		{
			"9e5944aea94b81165c82fbf9f32db751", "223014c5806694c007ca1eeef57f004f", "a64a507ae1a2a98bb88eb4210135dc87",
			"ce83dbc54ac0274a157c17f80d017bd6", "0b604a81eca8", "9e09", "74a58220cba84c49", "f365cd683cd92e96",
			"e203edb3971574f5a94b0d61b816345d", "0c4524adeac041c4dd830d20854fc46b", "f0b9c08ad02e", "6085a86c6f63",
		},
		{
			"6c38a116ac280c454f59332ee35c8c4f", "1ba00a1a7c6700ac8c3ff3e96ad08725", "3803ef5363b947c6aaa225e58fae3934",
			"ee6466bc96202c5a557abbeff8babf63", "414b98222181", "4464", "078adfb488241a57", "16c8233f05a0ac28",
			"3f8c7587fe8e4b233af676aede30ba3b", "a7466cc1e6b2a1337d49d3b66e95d7b4", "45b0f69ab06c", "1f53cd2b1113",
		},
	} {
		c := Credentials{K: [16]byte(unhex(set.k))}
		if err := c.DeriveOPc([16]byte(unhex(set.op))); err != nil {
			t.Fatal(err)
		}
		sqn := sqnOf(unhex(set.sqn))
		concealed := func(key string) string { return fmt.Sprintf("%012x", uint64(sqn^sqnOf(unhex(key)))) }
		v := c.Vector(block(set.rand), sqn, [2]byte(unhex(set.amf)), Serving{})
		wantHex(t, "OPc", c.OPc[:], set.opc)
		wantHex(t, "AUTN", v.AUTN[:], concealed(set.ak)+set.amf+set.mac)
		wantHex(t, "XRES", v.XRES, set.res)
		wantHex(t, "CK", v.CK[:], set.ck)
		wantHex(t, "IK", v.IK[:], set.ik)
		wantHex(t, "the start of AUTS", c.auts(v.RAND, sqn)[:sqnLength], concealed(set.akStar))
	}
}

// The values were computed by the key derivation of UERANSIM 3.3.0 from test set 1.
func TestFiveGSKeysAgreeWithUERANSIM(t *testing.T) {
	for _, test := range []struct{ plmn, imsi, res, key string }{
		{"999-70", "999700000000001", "dd7ccf2eb8c36ef1f67062c553788357", "e6898699d34d65a3ca1142394d456eb2fa1c79b5b2404ae75e558d8f9dbed7cb"},
		{"311-280", "311280123456789", "7e520ef6680ec2e11791326c2b0b6594", "ddc1cd817ff3a794d8f6477e7e5d16d0e8743e7020f3b3c16aad73532735a15f"},
	} {
		v := set1.Vector(set1RAND, 0xff9bb4d0b607, [2]byte{0xb9, 0xb9}, Serving{ident.FiveGS, ident.MustPLMN(test.plmn), ident.IMSI(test.imsi)})
		wantHex(t, "XRES*", v.XRES, test.res)
		wantHex(t, "K_AMF", v.Key[:], test.key)
	}
}

// The values are from a log of OpenAirInterface's HSS, which srsRAN 4G publishes in usim_test.cc.
func TestEPSVectorAgreesWithOpenAirInterface(t *testing.T) {
	c := Credentials{K: block("8baf473f2f8fd09487cccbd7097c6862"), OPc: block("8e27b6af0e692e750f32667a3b14605d")}
	v := c.Vector(block("8838c355c878aa572149fe69db686b5a"), 6999, [2]byte{}, Serving{System: ident.EPS, PLMN: ident.MustPLMN("208-93")})
	wantHex(t, "AUTN with the separation bit", v.AUTN[:], "d744519b25aa800084ba37b0f6734dd1")
	wantHex(t, "XRES", v.XRES, "e55d8827918dacc6")
	wantHex(t, "K_ASME", v.Key[:], "a827575eea1a10173aa1bfce4b0c2185e051efbd917ffef51f742961f9037a35")
}

func TestXORAgreesWithSrsRAN(t *testing.T) {
	// Computed by the library of srsRAN 4G. The MNC has three digits, which tests their order.
	v := xorCard.Vector(block("7c6ae35a2c0d1f0bd5e4b7a3c9f81246"), 0x1234, [2]byte{0x90, 0x01}, Serving{System: ident.EPS, PLMN: ident.MustPLMN("311-280")})
	wantHex(t, "AUTN", v.AUTN[:], "696858796e6990017c7bc1697a6ce97d")
	wantHex(t, "XRES", v.XRES, "7c7bc1696858797c")
	wantHex(t, "K_ASME", v.Key[:], "d4ded1e0f908fd2e511e3b0e9d3181d21de4ce478124085edf806de1997ac354")

	// Published in its test_security_kdf.cc.
	v = xorCard.Vector(block("fc2d98a361208bf743639c9e632d7350"), 1, [2]byte{}, servings[2])
	wantHex(t, "CK", v.CK[:], "3cba902575ed80cbfa3625aff09daffc")
	wantHex(t, "IK", v.IK[:], "ba902575ed80cbfa3625aff09daffc3c")
	wantHex(t, "XRES*", v.XRES, "b0e35b23dbd7a18c848bfad91135e3fd")
}

// The AUTS is from free5gc/util's tests.
func TestResynchroniseChecksAUTS(t *testing.T) {
	c := Credentials{OPc: block("c8ffd2aa7a43c926bf2b2826205b9030")}
	rand, auts := block("01000000000000002e6f0eb33b7ffde7"), unhex("797d7a19ca27f99f4363d3ca24be")
	if sqn, err := c.Resynchronise(rand, auts); sqn != 0x00052c8c338e || err != nil {
		t.Errorf("got %x, %v", sqn, err)
	}
	for _, other := range []Credentials{set1, xorCard} {
		if _, err := other.Resynchronise(rand, auts); err == nil {
			t.Error("another card's AUTS was accepted")
		}
	}
	if _, err := c.Resynchronise(rand, auts[1:]); err == nil {
		t.Error("a short AUTS was accepted")
	}
}

func TestAUsedCardResynchronisesAndThenAnswers(t *testing.T) {
	const used = 0xfedcba987654
	for _, c := range []Credentials{set1, xorCard} {
		for _, serving := range servings {
			card := USIM{c, used}
			v := c.Vector(set1RAND, 32, [2]byte{}, serving)
			refusal := card.Answer(v.RAND, v.AUTN, serving)
			sqn, err := c.Resynchronise(v.RAND, refusal.AUTS)
			if refusal.Failure != cause.SynchFailure || sqn != used || err != nil {
				t.Fatalf("%v: failure %v, SQN %x, %v", serving, refusal.Failure, sqn, err)
			}
			v = c.Vector(set1RAND, sqn+32, [2]byte{}, serving)
			if answer := card.Answer(v.RAND, v.AUTN, serving); answer.Failure != 0 || !bytes.Equal(answer.RES, v.XRES) || answer.Key != v.Key {
				t.Errorf("%v: the answer %v does not fit the vector", serving, answer)
			}
			if again := card.Answer(v.RAND, v.AUTN, serving); again.Failure != cause.SynchFailure {
				t.Errorf("%v: a replayed challenge got %v", serving, again)
			}
		}
	}
}

func TestARefusedChallengeLeavesTheCardAlone(t *testing.T) {
	for _, c := range []Credentials{set1, xorCard} {
		card := USIM{Credentials: c}
		unbound := c.Vector(set1RAND, 32, [2]byte{}, Serving{})
		if got := card.Answer(unbound.RAND, unbound.AUTN, servings[1]); got.Failure != 26 {
			t.Errorf("without the separation bit: %v", got)
		}
		for i := range unbound.AUTN {
			forged := unbound.AUTN
			forged[i] ^= 1
			if got := card.Answer(unbound.RAND, forged, Serving{}); got.Failure != cause.MACFailure {
				t.Errorf("with octet %d changed: %v", i, got)
			}
		}
		if card.SQN != 0 {
			t.Errorf("SQN moved to %d", card.SQN)
		}
	}
}

func TestKeysCannotBePrinted(t *testing.T) {
	secret := [16]byte(bytes.Repeat([]byte{0xab}, 16))
	key, c := Key(bytes.Repeat(secret[:], 2)), Credentials{K: secret, OPc: secret}
	var out bytes.Buffer
	for _, value := range []any{c, &c, USIM{Credentials: c}, key, Answer{Key: key}, Vector{XRES: secret[:], Key: key, CK: secret, IK: secret}} {
		fmt.Fprintf(&out, "%v %+[1]v %#[1]v %[1]x %[1]d %[1]s\n", value)
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "value", value)
		if err := json.NewEncoder(&out).Encode(value); err != nil {
			t.Fatal(err)
		}
	}
	for _, form := range []string{"abab", "0xab", "171 171", "171,171", "q6ur", "\xab\xab"} {
		if strings.Contains(out.String(), form) {
			t.Errorf("%q is in\n%s", form, &out)
		}
	}
}

func FuzzChallenge(f *testing.F) {
	v := set1.Vector(set1RAND, 32, [2]byte{}, servings[2])
	f.Add(v.AUTN[:], false)
	f.Add(xorCard.auts(set1RAND, 7), true)
	f.Fuzz(func(t *testing.T, token []byte, xor bool) {
		card := USIM{Credentials: set1}
		if xor {
			card.Credentials = xorCard
		}
		if sqn, err := card.Resynchronise(set1RAND, token); err == nil && !bytes.Equal(card.auts(set1RAND, sqn), token) {
			t.Errorf("AUTS %x is not that of SQN %x", token, sqn)
		}
		if len(token) == 16 && card.Answer(set1RAND, [16]byte(token), servings[2]).Failure != 0 && card.SQN != 0 {
			t.Error("a refused challenge moved SQN")
		}
	})
}

func BenchmarkVector(b *testing.B) {
	for _, serving := range servings[1:] {
		b.Run(string(serving.System), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				set1.Vector(set1RAND, 32, [2]byte{}, serving)
			}
		})
	}
}
