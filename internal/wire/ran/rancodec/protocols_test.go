package rancodec_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
	"corestub/ngap"
	"corestub/s1ap"
)

// protocol is a codec, with the IDs and names that the tests of both need.
type protocol struct {
	ran.Codec
	core, ran, nas, cause, areas, establishment rancodec.ID
	setupFailure                                string
}

func both(t *testing.T, test func(*testing.T, protocol)) {
	t.Parallel()
	t.Run("ngap", func(t *testing.T) { test(t, protocol{ngap.Codec(), 10, 85, 38, 15, 102, 90, "NG SETUP FAILURE"}) })
	t.Run("s1ap", func(t *testing.T) { test(t, protocol{s1ap.Codec(), 0, 8, 26, 2, 64, 134, "S1 SETUP FAILURE"}) })
}

var (
	ids  = ran.IDs{Core: 70000, RAN: 300}
	plmn = ident.MustPLMN("311-280")
)

func (p protocol) setupRequest() *ran.SetupRequest {
	request := &ran.SetupRequest{
		Node:  ran.Node{RAT: ident.RATOf(p.System(), ident.ThreeGPP), PLMN: plmn, ID: 1},
		Areas: []ran.Area{{TAC: 1, PLMNs: []ident.PLMN{plmn}}},
	}
	if p.System() == ident.FiveGS {
		request.Areas[0].Slices = []ident.Slice{{SST: 1}}
	}
	return request
}

func TestThreeDigitMNC(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		other := p.WithDigitOrder(ident.NASOrder)
		for codec, octets := range map[ran.Codec]string{p.Codec: "132108", other: "130182"} {
			data := rantest.Encode(t, codec, p.setupRequest())
			if bytes.Count(data, rantest.Hex(t, octets)) != 2 {
				t.Errorf("%x does not hold %s twice", data, octets)
			}
			rantest.RequireDecodes(t, codec, data, p.setupRequest())
		}
		misread := rantest.Decode(t, p, rantest.Encode(t, other, p.setupRequest())).(*ran.SetupRequest)
		if misread.Node.PLMN != ident.MustPLMN("311-028") {
			t.Errorf("the other order is read as %v", misread.Node.PLMN)
		}
	})
}

func TestEveryNamedCauseIsTheOneThatTsharkNames(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		causes := []ran.Cause{
			ran.NormalRelease, ran.AuthenticationFailure, ran.Deregistered, ran.UnspecifiedNAS, ran.UserInactivity,
			ran.RadioLinkLost, ran.NoRadioResources, ran.UnknownCoreID, ran.InconsistentIDs, ran.UnknownPLMN, ran.Overloaded,
			ran.Intervention, ran.Unspecified, ran.WrongState, ran.TransferSyntaxError, ran.SyntaxErrorReject,
			ran.SyntaxErrorNotify, ran.FalselyConstructed, ran.HandoverNotAllowed, ran.UnspecifiedRadio,
			ran.SuccessfulHandover, ran.HandoverCancelled, ran.FailureInTarget, ran.RelocationExpired, ran.UnknownTarget,
			ran.NoRoomInTarget, ran.HandoverDesirable, ran.UnknownBearer, ran.DuringHandover, ran.DuringDirectHandover,
		}
		if p.System() == ident.FiveGS {
			causes = append(causes, ran.SliceNotSupported)
		}
		var sightings []rantest.Sighting
		for _, cause := range causes {
			failure := &ran.SetupFailure{Cause: cause}
			data := rantest.Encode(t, p, failure)
			rantest.RequireDecodes(t, p, data, failure)
			sightings = append(sightings, rantest.Sighting{PDU: data, Terms: rantest.Terms(p.System(), failure)})
		}
		rantest.RequireSeen(t, p, sightings)
	})
}

// Radio capabilities reach the sizes at which PER changes its length determinant, and then fragments.
func TestLargeValues(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		random := rand.NewChaCha8([32]byte{})
		var sightings []rantest.Sighting
		for _, edge := range []int{128, 16384, 32768, 65536, 81920} {
			for size := edge - 30; size <= edge+1; size++ {
				info := &ran.CapabilityInfo{IDs: ids, Capability: make([]byte, size)}
				_, _ = random.Read(info.Capability)
				info.Capability[0] = 0x80
				data := rantest.Encode(t, p, info)
				rantest.RequireDecodes(t, p, data, info)
				if size == edge+1 && size < 65000 {
					terms := []string{rantest.Clean, fmt.Sprintf("@.UERadioCapability[%d:] == :%02x", edge, info.Capability[edge])}
					sightings = append(sightings, rantest.Sighting{PDU: data, Terms: terms})
				}
			}
		}
		rantest.RequireSeen(t, p, sightings)
	})
}

func TestWhatCannotBeSentIsAnError(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		bearer := ran.Bearer{ID: 5, Uplink: ran.Tunnel{Address: netip.IPv6Loopback()}, Priority: 16, Type: ident.IPv4}
		tai := ident.TAI{PLMN: plmn}
		for want, message := range map[string]ran.Message{
			"no encoding for this <nil>":           nil,
			"no encoding for this *ran.Reset":      (*ran.Reset)(nil),
			"no encoding for this *ran.Unserved":   &ran.Unserved{Name: "HANDOVER REQUIRED"},
			"1099511627776 is not within":          &ran.ReleaseComplete{IDs: ran.IDs{Core: 1 << 40}},
			"18446744073709551615 is not within":   &ran.DownlinkNAS{IDs: ran.IDs{Core: 1<<64 - 1}},
			"it has no PLMN":                       &ran.SetupRequest{},
			"a list has 0 items":                   &ran.BearerSetupRequest{},
			"a list has 257 items":                 &ran.BearersLost{Bearers: make([]ran.BearerID, 257)},
			"a name has 151 octets":                &ran.ConfigurationUpdate{Name: strings.Repeat("x", 151)},
			`there is no cause "no answer"`:        &ran.SetupFailure{Cause: "no answer"},
			`there is no establishment cause "x"`:  &ran.InitialUEMessage{Location: ran.Location{TAI: tai}, Establishment: "x"},
			"16777216 does not fit":                &ran.Paging{Areas: []ident.TAI{{PLMN: plmn, TAC: 1 << 24}}},
			"68719476736 does not fit":             &ran.UplinkNAS{Location: ran.Location{TAI: tai, Cell: 1 << 36}},
			"it has no IP address":                 &ran.BearerSetupResponse{Bearers: []ran.BearerResult{{ID: 5}}},
			"priority level 16 is not within 1 to": &ran.BearerSetupRequest{Bearers: []ran.Bearer{bearer}},
		} {
			if data, err := p.Encode(message); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %x, %v, want an error with %q", p.Name(message), data, err, want)
			}
		}
	})
}

func TestDamagedMessagesAreSurvived(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		for _, message := range rantest.Messages(p.System(), 1) {
			data := rantest.Encode(t, p, message)
			for i := range data {
				if acted, _ := rantest.Outcome(t, p, data[:i]); acted != nil {
					t.Fatalf("the first %d octets of %s decode", i, p.Name(message))
				}
				for bit := range 8 {
					damaged := slices.Clone(data)
					damaged[i] ^= 1 << bit
					rantest.Survive(t, p, damaged)
				}
			}
		}
	})
}

// One Paging goes to many base stations, and one codec serves them all.
func TestConcurrentUseOfTheSameValues(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		var group sync.WaitGroup
		for _, message := range rantest.Messages(p.System(), 2) {
			want := rantest.Encode(t, p, message)
			for range 4 {
				group.Go(func() {
					decoded, _ := p.Decode(want)
					if got, err := p.Encode(message); !bytes.Equal(got, want) || rantest.Show(decoded) != rantest.Show(message) {
						t.Errorf("%s differs under concurrent use: %v", p.Name(message), err)
					}
				})
			}
		}
		group.Wait()
	})
}

func TestMessagesKeepNothingOfTheirPDU(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		for _, message := range rantest.Messages(p.System(), 3) {
			data := rantest.Encode(t, p, message)
			decoded := rantest.Decode(t, p, data)
			if clear(data); rantest.Show(decoded) != rantest.Show(message) {
				t.Errorf("%s changes with its PDU", p.Name(message))
			}
		}
	})
}
