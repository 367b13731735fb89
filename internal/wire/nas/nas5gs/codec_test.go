package nas5gs

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/nastest"
	"corestub/internal/wire/nas"
)

const up, down = nas.Uplink, nas.Downlink

var (
	home = ident.MustPLMN("311-280")
	guti = ident.GUTI{PLMN: home, Node: 0x020040, TMSI: 0xc0000001}
	who  = nas.Identity{Type: nas.GUTI, GUTI: guti}
)

const gutiHex = "000b f2 130182 020040 c0000001"

func TestRandomMessagesRoundTrip(t *testing.T)    { nastest.RoundTrip(t, Codec()) }
func TestUnknownIEsAreSteppedOver(t *testing.T)   { nastest.StepsOver(t, Codec()) }
func TestDamagedMessagesAreSurvived(t *testing.T) { nastest.Damage(t, Codec()) }
func FuzzDecode(f *testing.F)                     { nastest.Fuzz(f, Codec()) }

func BenchmarkCodec(b *testing.B) {
	nastest.Benchmark(b, Codec(), "REGISTRATION REQUEST", "REGISTRATION ACCEPT", "UL NAS TRANSPORT", "PDU SESSION ESTABLISHMENT ACCEPT")
}

func TestOutsideVectors(t *testing.T) {
	nastest.Vectors(t, Codec(), func(message nas.Message) (nas.Message, error) {
		var inner []byte
		switch m := message.(type) {
		case *nas.Transport:
			inner = m.Payload
		case *nas.RegistrationRequest:
			inner = m.Container
		case *nas.ServiceRequest:
			inner = m.Container
		}
		return Codec().Decode(inner, up)
	})
}

func TestInputThatBrokeOtherCores(t *testing.T) {
	request := func(fill func(*nas.RegistrationRequest)) nas.Message {
		m := &nas.RegistrationRequest{Type: nas.MobilityRegistration, KSI: 1, Identity: who}
		fill(m)
		return m
	}
	nastest.Read(t, Codec(), []nastest.Reading{
		{Why: "a three-digit MNC, and an additional GUTI in the clear", Hex: "7e0041 12" + gutiHex + "2b0101 77" + gutiHex,
			Want: request(func(m *nas.RegistrationRequest) { m.Status, m.AdditionalGUTI = &nas.UEStatus{InEPS: true}, &guti })},
		{Why: "a ciphered container is not opened", Hex: "7e0041 12" + gutiHex + "2e02f070 710003 9c01fe",
			Want: request(func(m *nas.RegistrationRequest) { m.Security, m.Container = []byte{0xf0, 0x70}, []byte{0x9c, 1, 0xfe} })},
		{Why: "no SD is SD ffffff and not SD 0; a mapped part is dropped", Hex: "7e0041 12" + gutiHex + "2f0f 0101 0401ffffff 0401000000 020203",
			Want: request(func(m *nas.RegistrationRequest) {
				m.Slices = []ident.Slice{{SST: 1}, {SST: 1}, ident.Slice{SST: 1}.WithSD(0), {SST: 2}}
			})},
		{Why: "an emergency request has neither slice nor DNN", Hex: "7e0067 01 0006 2e0501c1ffff 1205 84",
			Want: &nas.Transport{PayloadType: 1, Payload: []byte{0x2e, 5, 1, 0xc1, 0xff, 0xff}, Session: 5, Request: nas.ExistingEmergency}},
		{Why: "always-on and the packet filter count stand ahead of the ePCO", Hex: "2e0501c1 ffff 93 a1 280101 557b00 b1 7b000a 80 000c00 ff0100 000d00",
			Want: &nas.SessionRequest{
				Header: nas.Header{Session: 5, PTI: 1}, Type: ident.IPv4v6, Options: nas.Options{Wants: nas.Wants{PCSCFv4: true, DNSv4: true}},
				SSCMode: 1, AlwaysOn: true,
			}},
		{Why: "emergency services fallback", Hex: "7e004c 42 0007 f4 0040 c0000001",
			Want: &nas.ServiceRequest{Type: nas.FallbackService, KSI: 2, STMSI: ident.GUTI{Node: 0x40, TMSI: guti.TMSI}}},
		{Why: "a simulator's request without a PTI", Hex: "2e0a00c1ffff", Want: &nas.SessionRequest{Header: nas.Header{Session: 10}}},
	})
}

func TestOptionalIEsAsClause7Says(t *testing.T) {
	plain := &nas.RegistrationRequest{Type: nas.InitialRegistration, KSI: 7, Identity: who, Security: []byte{0xe0, 0xe0}}
	const start = "7e0041 71" + gutiHex
	nastest.Read(t, Codec(), []nastest.Reading{
		{Why: "unknown IEs whose values look like known ones", Hex: start + "3f04 2e028080 720004 2e028080 a1 52 2e0280802e02 2e02e0e0", Want: plain},
		{Why: "the first of repeated IEs counts", Hex: start + "2e02e0e0 2e028080", Want: plain},
		{Why: "malformed ones are absent", Hex: start + "1000 2f03 030102 5001ff 77000b f2 ffffff 020040 c0000001 2e02e0e0 7100ff00", Want: plain},
		{Why: "an unused registration type is initial", Hex: "7e0041 70" + gutiHex + "2e02e0e0", Want: plain},
		{Why: "surplus octets are ignored", Direction: down, Hex: "7e0044 16 5f02 2500 1601 e0",
			Want: &nas.RegistrationReject{Cause: 22, T3346: nas.TimerOf(5 * time.Minute), T3502: nas.Timer{Present: true, Deactivated: true}}},
		{Why: "a DNN that is not in labels", Hex: "7e0067 02 0001 00 2503 696d73", Want: &nas.Transport{PayloadType: 2, Payload: []byte{0}}},
		{Why: "an IMEI without its spare digit", Hex: "7e005c 0008 33 55 44 33 22 11 00 f9",
			Want: &nas.IdentityResponse{Identity: nas.Identity{Type: nas.IMEI, PEI: "355443322110090"}}},
		{Why: "a SUCI in NAI form", Hex: "7e005c 0004 11 614062",
			Want: &nas.IdentityResponse{Identity: nas.Identity{Type: nas.SUCI, SUCI: ident.SUCI{Output: []byte("a@b")}}}},
		{Why: "TAI lists of types 1 and 2", Direction: down, Hex: "7e0042 0101 5414 21 130182 000007 41 130182 000001 00f110 000002",
			Want: &nas.RegistrationAccept{Access: ident.ThreeGPP, Areas: []ident.TAI{
				{PLMN: home, TAC: 7}, {PLMN: home, TAC: 8}, {PLMN: home, TAC: 1}, {PLMN: ident.MustPLMN("001-01"), TAC: 2},
			}}},
		{Why: "the SMF's link-local address follows the UE's", Direction: down,
			Hex:  "2e0101c2 12 0004 01000100 06 060001060001 2919 0a 0000000000000002 fe800000000000000000000000000001",
			Want: &nas.SessionAccept{Header: nas.Header{Session: 1, PTI: 1}, Type: ident.IPv6, SSCMode: 1, InterfaceID: [8]byte{7: 2}}},
	})
}

func TestRefusalsGetTheAnswerOfTheSpec(t *testing.T) {
	nastest.Refuse(t, Codec(), []nastest.Refusal{
		{Hex: "", Says: "too short"},
		{Hex: "7e00", Says: "too short"},
		{Hex: "2e0101", Says: "too short"},
		{Hex: "074100", Says: "neither 5GMM nor 5GSM"},
		{Hex: "7e02 00000000 00 7e0043", Says: "not plain"},
		{Hex: "7e007f", Says: "0x7f is not defined", Answer: "7e0064 61"},
		{Hex: "7e0044 16", Says: "only the network sends REGISTRATION REJECT", Answer: "7e0064 61"},
		{Hex: "2e0507ff", Says: "not defined", Answer: "2e0507d6 61"},
		{Hex: "7e0041 79 000d 01", Says: "ends before its 5GS mobile identity", Answer: "7e0044 60"},
		{Hex: "7e0041 79 0009 01 aaf110 f0ff 0000 10", Says: "not decimal", Answer: "7e0044 60"},
		{Hex: "7e004c f0 0007 f4 0040 c0000001", Says: "service type 15", Answer: "7e004d 60"},
		{Hex: "7e0067 01 0000", Says: "payload container", Answer: "7e0064 60"},
		{Hex: "2e0501c1 ff", Says: "maximum data rate", Answer: "2e0501c3 60"},
		{Hex: "2e05ffc1 ffff", Says: "PTI is reserved"},
		{Hex: "2e0500d1", Says: "no PTI", Answer: "2e0500d6 51"},
		{Hex: "2e0003c9", Says: "not a PDU session identity", Answer: "2e0003ca 2b"},
		{Hex: "7e0066", Says: "NOTIFICATION RESPONSE", Answer: "7e0064 61"},
		{Direction: down, Hex: "7e0042", Says: "registration result", Answer: "7e0064 60"},
		{Direction: down, Hex: "2e0501c2 11", Says: "QoS rules", Answer: "2e0501d1 5960"},
		{Direction: down, Hex: "2e0500d3", Says: "cause", Answer: "2e0500d4 5960"},
	})
}

func TestWhatTheWireCannotCarryIsAnError(t *testing.T) {
	nastest.FailToEncode(t, Codec(), []nastest.Unsendable{
		{Direction: down, Message: &nas.RegistrationReject{T3346: nas.TimerOf(90 * time.Second)}, Says: "T3346 value: a GPRS timer 2 cannot carry 1m30s"},
		{Direction: down, Message: &nas.RegistrationAccept{Areas: make([]ident.TAI, 17)}, Says: "holds 16 areas"},
		{Direction: down, Message: &nas.RegistrationAccept{GUTI: &ident.GUTI{}}, Says: "PLMN identity is missing"},
		{Direction: down, Message: &nas.RegistrationAccept{EmergencyNumbers: []nas.EmergencyNumber{{Number: "1-2"}}}, Says: "is not made of"},
		{Direction: down, Message: &nas.AuthenticationRequest{}, Says: "RAND has 0 octets"},
		{Direction: down, Message: &nas.SessionAccept{Type: ident.IPv4}, Says: "no IPv4 address"},
		{Direction: down, Message: &nas.InformationRequest{}, Says: "no encoding"},
		{Message: &nas.Transport{Payload: make([]byte, 1<<16)}, Says: "only 65535 fit"},
		{Message: &nas.Transport{Payload: []byte{0}, DNN: "a..b"}, Says: "not a DNN"},
		{Message: &nas.IdentityResponse{Identity: nas.Identity{Type: nas.IMSI, IMSI: "001010000000001"}}, Says: `no 5GS identity type "imsi"`},
		{Message: &nas.RegistrationReject{}, Says: "only the network sends"},
		{Message: &nas.Unserved{}, Says: "no encoding"},
		{Message: nil, Says: "no encoding"},
		{Message: (*nas.Status)(nil), Says: "internal error"},
	})
}
