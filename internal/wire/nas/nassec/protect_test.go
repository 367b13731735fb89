package nassec

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
)

var (
	systems = []ident.System{ident.FiveGS, ident.EPS}
	message = []byte("a message of no particular meaning")
)

func ends(system ident.System, algorithm nas.Algorithm) (ue, network *Context) {
	return New(system, 1, kAMF, both(algorithm)), New(system, 1, kAMF, both(algorithm))
}

func open(network *Context, pdu []byte, access ident.Access) ([]byte, error) {
	envelope, err := Split(network.system, pdu)
	if err != nil {
		return nil, err
	}
	return network.Open(envelope, nas.Uplink, access)
}

func deliver(t *testing.T, network *Context, pdu []byte, access ident.Access) []byte {
	t.Helper()
	plain, err := open(network, pdu, access)
	if err != nil {
		t.Fatalf("%x: %v", pdu, err)
	}
	return plain
}

func uplink(ue *Context) []byte { return ue.Protect(message, Ciphered, nas.Uplink, ident.ThreeGPP) }

func TestEveryHeaderOpensAndLeavesThePDUAlone(t *testing.T) {
	for _, system := range systems {
		for algorithm := range zuc + 1 {
			ue, network := ends(system, algorithm)
			for header := Integrity; header <= CipheredNew; header++ {
				pdu := ue.Protect(message, header, nas.Uplink, ident.ThreeGPP)
				wire := bytes.Clone(pdu)
				if !bytes.Equal(deliver(t, network, pdu, ident.ThreeGPP), message) || !bytes.Equal(pdu, wire) {
					t.Errorf("%s, algorithm %d, %s: the message or the PDU changed", system, algorithm, header)
				}
				if hidden := !bytes.HasSuffix(pdu, message); hidden != (header.IsCiphered() && algorithm != null) {
					t.Errorf("%s, algorithm %d, %s: %x", system, algorithm, header, pdu)
				}
			}
		}
	}
}

func TestARefusedMessageChangesNothing(t *testing.T) {
	for _, system := range systems {
		ue, network := ends(system, aes)
		skipped, accepted, next := uplink(ue), uplink(ue), uplink(ue)
		deliver(t, network, accepted, ident.ThreeGPP)
		before := *network
		refuse := func(what string, pdu []byte, want error) {
			if _, err := open(network, pdu, ident.ThreeGPP); !errors.Is(err, want) || *network != before {
				t.Errorf("%s, %s: got %v, want %v and no change", system, what, err, want)
			}
		}
		refuse("a replay", accepted, ErrReplay)
		refuse("an overtaken message", skipped, ErrReplay)
		refuse("a plain message", []byte{0x07, 0x46}, ErrUnprotected)
		refuse("a reflection", ue.Protect(message, Ciphered, nas.Downlink, ident.ThreeGPP), ErrIntegrity)
		for at := len(next) - len(message) - 1 - macLength; at < len(next); at++ {
			forged := bytes.Clone(next)
			forged[at] ^= 0x10
			refuse(fmt.Sprint("a change in octet ", at), forged, ErrIntegrity)
		}
		deliver(t, network, next, ident.ThreeGPP)
	}
}

func TestLostMessagesAreTolerated(t *testing.T) {
	for _, test := range []struct {
		send func(*Context) []byte
		most int
	}{{uplink, 255}, {(*Context).ShortServiceRequest, 31}} {
		ue, network := ends(ident.EPS, aes)
		for _, lost := range []int{0, 1, test.most, 7, test.most, 0} {
			for range lost {
				test.send(ue)
			}
			pdu := test.send(ue)
			deliver(t, network, pdu, ident.ThreeGPP)
			if _, err := open(network, pdu, ident.ThreeGPP); !errors.Is(err, ErrReplay) || ue.RANKey(ident.ThreeGPP) != network.RANKey(ident.ThreeGPP) {
				t.Errorf("after %d lost: a replay gives %v, or the base station's keys differ", lost, err)
			}
		}
	}
}

func TestNullIntegrityChecksNothingButStillCounts(t *testing.T) {
	ue, network := Null(ident.FiveGS, aka.Key{}), Null(ident.FiveGS, kAMF)
	for range 300 {
		pdu := uplink(ue)
		pdu[2] = 0xff
		deliver(t, network, pdu, ident.ThreeGPP)
		deliver(t, network, pdu, ident.ThreeGPP)
	}
	if ue.counters != network.counters {
		t.Errorf("the UE counts %v, the network %v", ue.counters, network.counters)
	}
}

func TestTheAccessesAreKeptApart(t *testing.T) {
	ue, network := ends(ident.FiveGS, aes)
	if _, err := open(network, uplink(ue), ident.NonThreeGPP); !errors.Is(err, ErrIntegrity) {
		t.Errorf("a message of the other access gives %v", err)
	}
	if ue.RANKey(ident.ThreeGPP) == ue.RANKey(ident.NonThreeGPP) {
		t.Error("K_gNB and K_N3IWF are the same")
	}
}

// UERANSIM makes a container by ciphering the message under the count of the message that carries it.
func TestAContainerSharesTheCountOfItsMessage(t *testing.T) {
	ue, network := ends(ident.FiveGS, aes)
	uplink(ue)
	twin := *ue
	container := ue.SealContainer(message, ident.ThreeGPP)
	if !bytes.HasSuffix(uplink(&twin), container) {
		t.Error("the container has another count")
	}
	carried := deliver(t, network, ue.Protect(container, Integrity, nas.Uplink, ident.ThreeGPP), ident.ThreeGPP)
	if got := network.OpenContainer(carried, ident.ThreeGPP); !bytes.Equal(got, message) {
		t.Errorf("got %x", got)
	}
}

func TestSplit(t *testing.T) {
	const refused = Header(0xff)
	for _, test := range []struct {
		system ident.System
		pdu    string
		want   Header
	}{
		{ident.FiveGS, "", refused}, {ident.FiveGS, "7e", Plain}, {ident.FiveGS, "7e0041", Plain}, {ident.FiveGS, "2e0101c1", Plain},
		{ident.FiveGS, "7ef40000000000aa", CipheredNew}, {ident.FiveGS, "7e010000000000", refused}, {ident.FiveGS, "7e0c0000000000aa", refused},
		{ident.EPS, "0741", Plain}, {ident.EPS, "5201c2", Plain}, {ident.EPS, "170000000000aa", Integrity}, {ident.EPS, "570000000000aa", refused},
		{ident.EPS, "c7a38b21", ShortService}, {ident.EPS, "f7a38b21", ShortService}, {ident.EPS, "c7a38b", refused},
	} {
		envelope, err := Split(test.system, unhex(test.pdu))
		if (err != nil) != (test.want == refused) || err == nil && envelope.Header != test.want {
			t.Errorf("%s %s: got %s, %v", test.system, test.pdu, envelope.Header, err)
		}
	}
}

func TestSelectFollowsTheNetworksPreference(t *testing.T) {
	ciphering, integrity := []nas.Algorithm{7, zuc, aes, null}, []nas.Algorithm{aes, snow3G}
	for capability, want := range map[string]string{
		"ffff": "{3 2} true", "e0400000": "{2 1} true", "8020": "{0 2} true", "f090": "{0 0} false", "40f0": "{0 0} false", "f0": "{0 0} false",
	} {
		if got := fmt.Sprint(Select(unhex(capability), ciphering, integrity)); got != want {
			t.Errorf("%s: got %s, want %s", capability, got, want)
		}
	}
}

func TestAnUnknownAlgorithmOpensNothing(t *testing.T) {
	ue, network := ends(ident.FiveGS, 5)
	if _, err := open(network, uplink(ue), ident.ThreeGPP); err == nil {
		t.Error("it was taken for the null algorithm")
	}
}

func TestAContextPrintsNoKey(t *testing.T) {
	c, _ := ends(ident.EPS, aes)
	if got := fmt.Sprintf("%#v; %x", c, *c); got != "KSI 1, ciphering 2, integrity 2; KSI 1, ciphering 2, integrity 2" {
		t.Error(got)
	}
}

func FuzzOpen(f *testing.F) {
	for i, system := range systems {
		for algorithm := range zuc + 1 {
			ue, _ := ends(system, algorithm)
			f.Add(uint8(i), uint8(algorithm), uplink(ue))
			f.Add(uint8(i), uint8(algorithm), ue.ShortServiceRequest())
		}
	}
	f.Add(uint8(1), uint8(aes), []byte("\xc7!\x1b\x7f"))
	f.Fuzz(func(t *testing.T, system, algorithm uint8, pdu []byte) {
		_, network := ends(systems[system%2], nas.Algorithm(algorithm%5))
		before, wire := *network, bytes.Clone(pdu)
		_, err := open(network, pdu, ident.ThreeGPP)
		before.expanded = network.expanded // only a cache of the keys
		if err != nil && *network != before {
			t.Errorf("%v, and yet the context changed", err)
		}
		if len(network.OpenContainer(pdu, ident.ThreeGPP)) != len(pdu) || !bytes.Equal(pdu, wire) {
			t.Error("the PDU changed, or its length as a container")
		}
	})
}

func BenchmarkProtect(b *testing.B) {
	for algorithm := range zuc + 1 {
		b.Run(fmt.Sprint("algorithm", algorithm), func(b *testing.B) {
			ue, _ := ends(ident.FiveGS, algorithm)
			b.ReportAllocs()
			for b.Loop() {
				uplink(ue)
			}
		})
	}
}
