package nas5gs

import (
	"net/netip"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/nastest"
	"corestub/internal/wire/nas"
)

func TestTsharkReadsEveryMessageCleanly(t *testing.T) { nastest.TsharkIsClean(t, Codec()) }

func TestEveryMessageTypeHasItsName(t *testing.T) {
	if known := nastest.TsharkKnowsNames(t, Codec(), []byte{0x7e, 0}); known != 37 {
		t.Errorf("%d of the 37 messages of table 9.7.1 are known", known)
	}
	if known := nastest.TsharkKnowsNames(t, Codec(), []byte{0x2e, 1, 1}); known != 20 {
		t.Errorf("%d of the 20 messages of table 9.7.2 are known", known)
	}
}

func TestTsharkAgrees(t *testing.T) {
	header, payload := nas.Header{Session: 5, PTI: 9}, []byte{0x2e, 5, 9, 0xc1, 0xff, 0xff}
	shows := func(direction nas.Direction, message nas.Message, texts ...string) nastest.Dissection {
		return nastest.Dissection{Direction: direction, Message: message, Shows: texts}
	}
	transport := func(request nas.RequestType) nas.Message {
		return &nas.Transport{PayloadType: nas.SessionPayload, Payload: payload, Session: 5, Request: request}
	}
	nastest.TsharkAgrees(t, Codec(), []nastest.Dissection{
		shows(up, &nas.RegistrationRequest{
			Type: nas.EmergencyRegistration, FollowOn: true, KSI: nas.NoKey, Identity: nas.Identity{Type: nas.IMEI, PEI: "356938035643800"},
			Security: []byte{0xf0, 0xf0, 0xf0, 0xf0}, OtherSystem: true, HandoverAttach: true, ServiceGap: true, Status: &nas.UEStatus{InEPS: true},
		}, "Follow-on request pending", "emergency registration (4)", "key set identifier: 7", "IMEI: 356938035643800",
			"(SGC): Supported", "(HO attach): Supported", "(S1 mode): Supported", "N1 mode: Supported",
			"UE is not in 5GMM-REGISTERED", "UE is in EMM-REGISTERED"),
		shows(up, &nas.IdentityResponse{Identity: nas.Identity{Type: nas.SUCI, SUCI: ident.SUCI{Home: home, RoutingIndicator: "17", Output: []byte{0x21, 0x43, 0xf5}}}},
			"(311)", "(280)", "Routing indicator: 17", "NULL scheme", "MSIN: 12345"),
		shows(up, &nas.ServiceRequest{Type: nas.FallbackService, KSI: 2, STMSI: guti, UplinkData: new(nas.IDSet(1 << 9))},
			"key set identifier: 2", "fallback (4)", "AMF Set ID: 1", "0xc0000001", "PSI(9): uplink data are pending"),
		shows(up, transport(nas.InitialRequest), "Initial request (1)"),
		shows(up, transport(nas.ExistingSession), "Existing PDU session (2)"),
		shows(up, transport(nas.InitialEmergency), "Initial emergency request (3)"),
		shows(up, transport(nas.ExistingEmergency), "Existing emergency PDU session (4)"),
		shows(down, &nas.RegistrationAccept{
			Access: ident.NonThreeGPP, Emergency: true, GUTI: &guti, Equivalent: []ident.PLMN{ident.MustPLMN("001-02")},
			Areas: []ident.TAI{{PLMN: home, TAC: 70000}}, Slices: []ident.Slice{ident.Slice{SST: 1}.WithSD(10)},
			Features: nas.Features{Voice: true, Emergency: true, WithoutN26: true}, Periodic: nas.TimerOf(time.Hour),
			EmergencyNumbers: []nas.EmergencyNumber{{Number: "110", Category: 1}}, T3447: nas.TimerOf(90 * time.Second),
		}, "Registered for emergency", "Non-3GPP access (2)", "(311)", "(280)", "AMF Region ID: 2", "(02)", "TAC: 70000", "(SD): 10",
			"(IWK N26): Supported", "fallback not supported", "connected to 5GCN and E-UTRA connected to 5GCN (3)", "(EMCN3): Supported",
			"T3512", "GPRS Timer: 60 min", "Police: True", "110", "T3447", "GPRS Timer: 90 sec"),
		shows(down, &nas.RegistrationReject{Cause: 22, T3346: nas.TimerOf(30 * time.Second), T3502: nas.TimerOf(12 * time.Minute)},
			"Congestion (22)", "T3346", "GPRS Timer: 30 sec", "T3502", "GPRS Timer: 12 min"),
		shows(down, &nas.RegistrationAccept{Rejected: []ident.Slice{{SST: 9}}, CellDRX: true},
			"Rejected NSSAI", "current registration area", "(9)", "Negotiated DRX", "not specified"),
		shows(down, &nas.SessionAccept{Header: header, Type: ident.Ethernet, SSCMode: 3, NotAlwaysOn: true}, "SSC mode 3", "Always-on", "ot allowed"),
		shows(down, &nas.ServiceReject{Cause: 22, T3346: nas.TimerOf(time.Hour)}, "Congestion (22)", "T3346", "GPRS Timer: 60 min"),
		shows(down, &nas.DeregistrationRequest{Accesses: []ident.Access{ident.ThreeGPP}, Reregister: true, Cause: 11},
			"re-registration required", "3GPP access (1)", "PLMN not allowed (11)"),
		shows(down, &nas.SecurityModeCommand{Algorithms: nas.Algorithms{Ciphering: 1, Integrity: 2}, Replayed: []byte{0xe0, 0xe0}, WantsIMEISV: true, WantsInitial: true},
			"128-5G-EA1 (1)", "128-5G-IA2 (2)", "IMEISV requested (1)", "(RINMR): Requested"),
		shows(down, &nas.Transport{PayloadType: nas.SessionPayload, Payload: payload, Session: 5, Cause: 67, BackOff: nas.TimerOf(2 * time.Minute)},
			"specific slice and DNN (67)", "Back-off", "GPRS Timer: 120 sec"),
		shows(down, &nas.SessionReject{Header: header, Cause: 54, BackOff: nas.Timer{Present: true, Deactivated: true}, ReAttempt: &nas.ReAttempt{EquivalentPLMN: true}},
			"value 5 (5)", "identity: 9", "does not exist (54)", "deactivated", "EPLMNC: UE is allowed", "RATC: UE is not allowed"),
		shows(down, &nas.ModificationCommand{Header: header, AMBR: 8_640_000, Operation: nas.CreateFlow, Flow: nas.Flow{
			QoS: 1, Rate: 41_000, Filters: []nas.Filter{{Remote: netip.MustParseAddrPort("[fd00::2]:40000"), LocalPort: 50000}},
		}}, "downlink: 8640 Kbps", "rule identifier: 2", "Create new QoS rule", "is not the default", "Bidirectional", "fd00::2", "UDP", "local port", "50000",
			"remote port", "40000", "precedence: 10", "flow identifier: 2", "Create new QoS flow", "5QI: 1", "GFBR uplink: 41 Kbps", "MFBR downlink: 41 Kbps"),
		shows(down, &nas.ModificationCommand{Header: header, Operation: nas.DeleteFlow}, "Delete existing QoS rule", "Delete existing QoS flow"),
		shows(down, &nas.SessionAccept{
			Header: header, Type: ident.IPv4, IPv4: netip.MustParseAddr("10.45.0.17"), DNN: "sos", QoS: 5, Cause: 50,
			Options: nas.Options{PCSCF: []netip.Addr{netip.MustParseAddr("10.45.0.2")}, MTU: 1400},
		}, "SSC mode 1", "is the default QoS rule", "Match-all", "flow identifier: 1", "downlink: 1000 Mbps", "IPv4 only allowed (50)", "10.45.0.17", "5QI: 5",
			"P-CSCF IPv4 Address", "10.45.0.2", "1400", "DNN: sos"),
	})
}
