package naseps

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
	if known := nastest.TsharkKnowsNames(t, Codec(), []byte{0x07}); known != 32 {
		t.Errorf("%d of the 32 messages of table 9.8.1 are known", known)
	}
	if known := nastest.TsharkKnowsNames(t, Codec(), []byte{0x02, 1}); known != 27 {
		t.Errorf("%d of the 27 messages of table 9.8.2 are known", known)
	}
}

func TestTsharkAgrees(t *testing.T) {
	header := nas.Header{PTI: 9}
	shows := func(direction nas.Direction, message nas.Message, texts ...string) nastest.Dissection {
		return nastest.Dissection{Direction: direction, Message: message, Shows: texts}
	}
	request := func(kind nas.RequestType) *nas.SessionRequest {
		return &nas.SessionRequest{Header: header, Type: ident.IPv4, Request: kind, Options: nas.Options{Session: 5, Wants: nas.Wants{PCSCFv4: true}}}
	}
	nastest.TsharkAgrees(t, Codec(), []nastest.Dissection{
		shows(up, &nas.RegistrationRequest{
			Type: nas.EmergencyRegistration, KSI: nas.NoKey, Identity: nas.Identity{Type: nas.IMEI, PEI: "356938035643800"},
			Security: []byte{0xe0, 0x60, 0, 0, 0x20}, OtherSystem: true, Status: &nas.UEStatus{In5GS: true}, Session: request(nas.ExistingEmergency),
		}, "EPS emergency attach (6)", "IMEI: 356938035643800", "configuration options: Supported", "N1 mode: Supported",
			"Handover of emergency bearer services (6)", "P-CSCF IPv4 Address Request", "PDU session identity value 5",
			"GEA/1: Encryption algorithm not available", "GEA/2: Encryption algorithm available", "128-5G-IA2: Supported",
			"UE is in 5GMM-REGISTERED", "UE is not in EMM-REGISTERED"),
		shows(up, &nas.RegistrationRequest{Type: nas.PeriodicRegistration, FollowOn: true, Identity: who, Active: new(nas.IDSet(1 << 5))},
			"Bearer establishment requested", "Periodic updating (3)", "(311)", "(280)", "MME Group ID: 32769", "MME Code: 26",
			"EBI(5): BEARER CONTEXT-ACTIVE", "Native GUTI"),
		shows(up, &nas.SecurityModeComplete{IMEISV: "3569380356438001"}, "IMEISV (3569380356438001)"),
		shows(up, request(nas.InitialRequest), "Initial request (1)"),
		shows(up, request(nas.ExistingSession), "Handover (2)"),
		shows(up, request(nas.InitialEmergency), "Emergency (4)"),
		shows(down, &nas.RegistrationAccept{Areas: areas, Cause: 18, Features: nas.Features{Voice: true, Emergency: true, WithoutN26: true, ExtendedOptions: true}},
			"EPS only (1)", "GPRS Timer: 54 min", "(TAC): 7", "dummy", "CS domain not available (18)", "bearer services in S1 mode: Supported",
			"session in S1 mode: Supported", "N26 interface: Supported", "configuration options: Supported"),
		shows(down, &nas.RegistrationAccept{Update: true, Combined: true, Areas: areas, Periodic: nas.TimerOf(4 * time.Hour)},
			"Combined TA/LA updated (1)", "GPRS Timer: 186 min", "(LAC): 0x0007", "T3412 extended", "GPRS Timer: 240 min"),
		shows(down, &nas.RegistrationReject{
			Cause: 19, T3346: nas.TimerOf(30 * time.Second), T3502: nas.TimerOf(12 * time.Minute),
			Session: &nas.SessionReject{Header: header, Cause: 54, BackOff: nas.TimerOf(time.Minute), ReAttempt: &nas.ReAttempt{OtherSystem: true}},
		}, "ESM failure (19)", "does not exist (54)", "Back-off", "GPRS Timer: 60 sec", "EPLMNC: UE is not allowed", "RATC: UE is allowed",
			"T3346", "GPRS Timer: 30 sec", "T3402", "GPRS Timer: 12 min"),
		shows(down, &nas.RegistrationReject{Update: true, Cause: 22, T3346: nas.TimerOf(2 * time.Minute)}, "Congestion (22)", "T3346", "GPRS Timer: 2 min"),
		shows(down, &nas.RegistrationAccept{Combined: true, SMSOnly: true, Areas: areas}, "Combined EPS/IMSI attach (2)", "SMS only (2)"),
		shows(up, &nas.ServiceRequest{Type: nas.CSFallbackService, Emergency: true}, "CS fallback emergency call"),
		shows(down, &nas.SessionAccept{Type: ident.Unstructured, DNN: "ims", Options: nas.Options{
			Login: &nas.Login{Identifier: 7}, Support: nas.Support{IMSSignalling: true, NetworkBearers: true},
		}}, "Authenticate-Ack", "Identifier: 7", "IM CN Subsystem", "MS/NW"),
		shows(down, &nas.SessionAccept{Type: ident.Unstructured, DNN: "ims", Options: nas.Options{Login: &nas.Login{CHAP: true, Identifier: 9}}},
			"Success (3)", "Identifier: 9"),
		shows(down, &nas.ServiceReject{Cause: 39}, "(39)", "T3442"),
		shows(down, &nas.DeregistrationRequest{Reregister: true, Cause: 11}, "Re-attach required (1)", "PLMN not allowed (11)"),
		shows(down, &nas.DedicatedRequest{Header: nas.Header{Bearer: 7}, Linked: 6, Flow: nas.Flow{
			QoS: 1, Rate: 96_000, Filters: []nas.Filter{{Remote: netip.MustParseAddrPort("10.45.0.2:40000"), LocalPort: 50000}},
		}}, "value 6", "QCI 1", "Maximum bit rate for uplink: 96 kbps", "Guaranteed bit rate for downlink: 96 kbps", "Create new TFT", "Bidirectional",
			"10.45.0.2", "255.255.255.255", "UDP", "local port", "50000", "remote port", "40000"),
		shows(down, &nas.ModificationCommand{Header: nas.Header{Bearer: 6}, AMBR: 8_640_000}, "downlink: 8640 kbps"),
		shows(down, &nas.SessionAccept{
			Header: nas.Header{Bearer: 6, PTI: 9}, Type: ident.IPv4v6, IPv4: netip.MustParseAddr("10.45.0.17"), InterfaceID: [8]byte{7: 2}, DNN: "sos", QoS: 5,
			Options: nas.Options{
				Extended: true, IPCP: &nas.IPCP{Identifier: 3}, DNS: []netip.Addr{netip.MustParseAddr("10.45.0.1")},
				PCSCF: []netip.Addr{netip.MustParseAddr("fd00::2")}, Slice: new(ident.Slice{SST: 1}.WithSD(10)), PLMN: home,
			},
		}, "QCI 5", "APN: sos", "::0:0:0:2", "10.45.0.17", "downlink: 1000.000 Mbps", "Extended protocol", "Configuration Nak", "Primary DNS Address: 10.45.0.1",
			"P-CSCF IPv6 Address", "fd00::2", "(SD): 10", "(311)", "(280)", "is the default QoS rule", "downlink: 1000 Mbps", "5QI: 5", "EPS bearer identity: 6"),
	})
}
