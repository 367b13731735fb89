package naseps

import (
	"bytes"
	"net/netip"
	"slices"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/nastest"
	"corestub/internal/wire/nas"
)

const up, down = nas.Uplink, nas.Downlink

var (
	home  = ident.MustPLMN("311-280")
	guti  = ident.GUTI{PLMN: home, Node: 0x80011a, TMSI: 0xc0000001}
	who   = nas.Identity{Type: nas.GUTI, GUTI: guti}
	areas = []ident.TAI{{PLMN: home, TAC: 7}}
)

const (
	gutiHex  = "0b f6 130182 80011a c0000001"
	dummyHex = "0003 0200dc"
)

func TestRandomMessagesRoundTrip(t *testing.T)    { nastest.RoundTrip(t, Codec()) }
func TestUnknownIEsAreSteppedOver(t *testing.T)   { nastest.StepsOver(t, Codec()) }
func TestDamagedMessagesAreSurvived(t *testing.T) { nastest.Damage(t, Codec()) }
func FuzzDecode(f *testing.F)                     { nastest.Fuzz(f, Codec()) }

func BenchmarkCodec(b *testing.B) {
	nastest.Benchmark(b, Codec(), "ATTACH REQUEST", "ATTACH ACCEPT", "PDN CONNECTIVITY REQUEST", "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST")
}

func TestOutsideVectors(t *testing.T) {
	nastest.Vectors(t, Codec(), func(message nas.Message) (nas.Message, error) {
		if request, ok := message.(*nas.RegistrationRequest); ok && request.Session != nil {
			return request.Session, nil
		}
		if complete, ok := message.(*nas.RegistrationComplete); ok {
			return complete.Session, nil
		}
		return nil, nil
	})
}

func TestOnlyWhatTheUEDeclaredIsReplayed(t *testing.T) {
	for _, c := range []struct{ network, ms, want string }{
		{"02 e060", "", "e060"},
		{"05 f0f0000080", "", "f0f0"},
		{"04 f0700080", "", "f070"}, // UCS2 alone
		{"03 f070c0", "", "f070c000"},
		{"05 f070c0c019", "", "f070c040"},
		{"05 f070c04019", "3103 e5e034", "f070c04070"},
		{"02 e060", "3102 6560", "e060000030"},
		{"04 f070c040", "3103 658134", "f070c040"}, // no GEA
	} {
		message, err := Codec().Decode(nastest.Hex(t, "0741 71"+gutiHex+c.network+dummyHex+c.ms), up)
		if request, ok := message.(*nas.RegistrationRequest); !ok || !bytes.Equal(request.Security, nastest.Hex(t, c.want)) || request.Session != nil {
			t.Errorf("%s and %s give %s, %v; want %s", c.network, c.ms, nastest.Show(message), err, c.want)
		}
	}
}

func TestInputThatBrokeOtherCores(t *testing.T) {
	header := nas.Header{PTI: 1}
	nastest.Read(t, Codec(), []nastest.Reading{
		{Why: "a three-digit MNC, and IEs without a length ahead of those that matter",
			Hex: "0741 12" + gutiHex + "07 e0e00000000020" + dummyHex + "19 6d0100 52 6d01006d01 5c 6d01 13 6d01006d01 91 17 6d 6f04f0007000 6d0102",
			Want: &nas.RegistrationRequest{
				Type: nas.InitialRegistration, Combined: true, KSI: 1, Identity: who, Security: []byte{0xe0, 0xe0}, OtherSystem: true,
				Security5GS: []byte{0xf0, 0, 0x70, 0}, Status: &nas.UEStatus{In5GS: true},
			}},
		{Why: "an M-TMSI of zero", Hex: "0748 03 0b f6 130182 80011a 00000000",
			Want: &nas.RegistrationRequest{Type: nas.PeriodicRegistration, Identity: nas.Identity{Type: nas.GUTI, GUTI: ident.GUTI{PLMN: home, Node: guti.Node}}}},
		{Why: "ePCO with unknown containers, one with a length of two octets", Hex: "0201d0 31 d1 c1 7b0015 80 ff0002abcd 00410002000c 000100 001a0105 0000",
			Want: &nas.SessionRequest{
				Header: header, Type: ident.IPv4v6, Request: nas.InitialRequest, HasInformation: true,
				Options: nas.Options{Extended: true, Wants: nas.Wants{PCSCFv6: true}, Session: 5},
			}},
		{Why: "an emergency request has no APN", Hex: "0201d0 14 2704 80 000c00",
			Want: &nas.SessionRequest{Header: header, Type: ident.IPv4, Request: nas.InitialEmergency, Options: nas.Options{Wants: nas.Wants{PCSCFv4: true}}}},
		{Why: "an APN with a root label, and a PCO cut short", Hex: "0201da 2805 03696d7300 2708 80 000d00 000c05 00",
			Want: &nas.InformationResponse{Header: header, DNN: "ims", Options: nas.Options{Wants: nas.Wants{DNSv4: true}}}},
		{Why: "DNS in IPCP alone", Direction: down, Hex: "5201c1 0109 0403696d73 05010a000002 3203 270e 80 80210a 0207000a 810608080808",
			Want: &nas.SessionAccept{
				Header: nas.Header{Bearer: 5, PTI: 1}, QoS: 9, DNN: "ims", Type: ident.IPv4, IPv4: netip.MustParseAddr("10.0.0.2"),
				Options: nas.Options{IPCP: &nas.IPCP{Identifier: 7}, DNS: []netip.Addr{netip.MustParseAddr("8.8.8.8")}},
			}},
		{Why: "a malformed ESM message leaves the reject", Direction: down, Hex: "0744 13 780003 0201d1 1601 2c",
			Want: &nas.RegistrationReject{Cause: 19, T3502: nas.TimerOf(12 * time.Minute)}},
	})
}

func TestRefusalsGetTheAnswerOfTheSpec(t *testing.T) {
	const attach = "0741 71" + gutiHex + "02e0e0"
	nastest.Refuse(t, Codec(), []nastest.Refusal{
		{Hex: "07", Says: "too short"},
		{Hex: "0201", Says: "too short"},
		{Hex: "0841", Says: "neither EMM nor ESM"},
		{Hex: "c7010203", Says: "not plain"},
		{Hex: "0747", Says: "0x47 is not defined", Answer: "0760 61"},
		{Hex: "074411", Says: "only the network sends ATTACH REJECT", Answer: "0760 61"},
		{Hex: "5203c4", Says: "not defined", Answer: "5203e8 61"},
		{Hex: attach, Says: "ends before its ESM message container", Answer: "0744 60"},
		{Hex: attach + "0003 0201d0", Says: "PDN CONNECTIVITY REQUEST", Answer: "0744 13 780004 0201d160"},
		{Hex: attach + "0004 0200d011", Says: "no PTI", Answer: "0744 13 780004 0200d151"},
		{Hex: attach + "0003 5200c2", Says: "does not belong", Answer: "0744 60"},
		{Hex: attach + "0003 07606f", Says: "holds no ESM message", Answer: "0744 60"},
		{Hex: "0748 07" + gutiHex, Says: "update type 7", Answer: "074b 60"},
		{Hex: "074c 08 05 1122334455", Says: "not a TMSI", Answer: "074e 60"},
		{Hex: "0753 02 0102", Says: "RES has 2 octets", Answer: "0760 60"},
		{Hex: "0201d0 15", Says: "request type 5", Answer: "0201d1 60"},
		{Hex: "02ffd0 11", Says: "PTI is reserved", Answer: "02ffd1 51"},
		{Hex: "5201d0 11", Says: "must not name a bearer", Answer: "0201d1 2b"},
		{Hex: "0201d2", Says: "linked EPS bearer", Answer: "0201d3 60"},
		{Hex: "0200da", Says: "no PTI"},
		{Hex: "0204d4", Says: "BEARER RESOURCE ALLOCATION REQUEST", Answer: "0204d5 20"},
		{Hex: "0204d6", Says: "BEARER RESOURCE MODIFICATION REQUEST", Answer: "0204d7 20"},
		{Hex: "0200dc", Says: "ESM DUMMY MESSAGE"},
		{Hex: "0763 020904", Says: "UPLINK NAS TRANSPORT", Answer: "0760 61"},
		{Direction: down, Hex: "0761", Says: "EMM INFORMATION", Answer: "0760 61"},
		{Direction: down, Hex: "5201c1 0109 0403696d73 05030a000002", Says: "PDN address", Answer: "5200c3 60"},
		{Direction: down, Hex: "5200cd", Says: "cause", Answer: "5200ce"},
	})
}

func TestWhatTheWireCannotCarryIsAnError(t *testing.T) {
	nastest.FailToEncode(t, Codec(), []nastest.Unsendable{
		{Direction: down, Message: &nas.RegistrationReject{Session: &nas.SessionReject{BackOff: nas.TimerOf(time.Second)}}, Says: "cannot carry 1s"},
		{Direction: down, Message: &nas.RegistrationAccept{Areas: []ident.TAI{{PLMN: home, TAC: 1 << 16}}}, Says: "does not fit in 2 octets"},
		{Direction: down, Message: &nas.RegistrationAccept{}, Says: "TAI list has 0 octets"},
		{Direction: down, Message: &nas.RegistrationAccept{Areas: areas, Periodic: nas.TimerOf(61 * time.Minute)}, Says: "T3412 extended value"},
		{Direction: down, Message: &nas.SessionAccept{Type: ident.IPv6}, Says: "access point name has 0 octets"},
		{Message: &nas.RegistrationRequest{Type: nas.InitialRegistration, Identity: who}, Says: "UE network capability has 0 octets"},
		{Message: &nas.SessionRequest{Type: ident.IPv4}, Says: "no request type"},
		{Message: &nas.BearerAccept{Header: nas.Header{Bearer: 16}}, Says: "not an EPS bearer identity"},
		{Message: &nas.ServiceRequest{Short: true}, Says: "security header alone"},
		{Message: &nas.Transport{}, Says: "no encoding"},
	})
}

func TestAPCOKeepsTheFirstPCSCFsThatFit(t *testing.T) {
	for extended, want := range map[bool]int{false: 13, true: 20} {
		accept := &nas.SessionAccept{Type: ident.IPv6, DNN: "ims", Options: nas.Options{Extended: extended}}
		for i := range byte(20) {
			accept.Options.PCSCF = append(accept.Options.PCSCF, netip.AddrFrom16([16]byte{0: 0xfd, 15: i}))
		}
		message, _ := Codec().Decode(nastest.Encode(t, Codec(), nastest.Sample{Direction: down, Message: accept}), down)
		if got, ok := message.(*nas.SessionAccept); !ok || !slices.Equal(got.Options.PCSCF, accept.Options.PCSCF[:want]) {
			t.Errorf("got %s, want %d P-CSCFs", nastest.Show(message), want)
		}
	}
}
