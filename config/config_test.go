package config

import (
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/transport"
)

const (
	someKey = "00112233445566778899aabbccddeeff"
	keys    = "key: " + someKey + ", opc: " + someKey
)

func parse(t *testing.T, text string) *Config {
	t.Helper()
	c, err := Parse("lab.yaml", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func write(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func flagsOf(t *testing.T, args ...string) *pflag.FlagSet {
	t.Helper()
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	AddFlags(flags)
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	return flags
}

func TestNothingConfiguredIsTheDefault(t *testing.T) {
	if got, err := Load("", flagsOf(t)); err != nil || !reflect.DeepEqual(got, Default()) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestATypedFileEqualsACleanOne(t *testing.T) {
	clean := parse(t, `
plmns: [{mcc: "001", mnc: "01", tacs: [7]}]
subscribers: [{imsi: "001010000000001", key: "00000000000000000000000000000123", opc: "`+someKey+`"}]
faults: [{on: pdu-session-establishment, do: reject, cause: 54, back-off: 2m}]`)
	typed := parse(t, "\ufeff"+strings.ReplaceAll(`
PLMNs:
  - MCC: 001
    MNC: 01
    TAC: 0x7
Subscribers:
  - IMSI: imsi-001010000000001
    K: 00000000000000000000000000000123
    OPc: 0x00112233 44556677 8899AABB CCDDEEFF
Faults:
  On: PDU_Session_Establishment
  Do: Reject
  Cause: "#54"
  backOff: 2 min`, "\n", "\r\n"))
	if !reflect.DeepEqual(typed, clean) || clean.Subscribers[0].Key.Hex() != "00000000000000000000000000000123" || !clean.OwnPLMNs {
		t.Errorf("got\n%s\nwant\n%s", typed.Describe(), clean.Describe())
	}
}

func TestFlagsBeatTheEnvironmentWhichBeatsTheFile(t *testing.T) {
	t.Setenv("CORESTUB_CONFIG", write(t, t.TempDir(), "lab.yaml", "{n2: '192.0.2.1:1', s1: 192.0.2.1, transport: udp, log: {level: warn, format: json}}"))
	t.Setenv("CORESTUB_N2", "192.0.2.2")
	t.Setenv("CORESTUB_LOG_LEVEL", "error")
	t.Setenv("CORESTUB_PLMNS", "001-01,00102")
	t.Setenv("CORESTUB_API_TOKEN", "#a:")
	t.Setenv("CORESTUB_FAULTS", "{on: attach, do: drop}")
	c, err := Load("", flagsOf(t, "--log-level", "debug", "--api", ":8081", "--metrics", "off"))
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(c.N2, c.S1, c.Transport, c.Log, c.PLMNs[1].ID(), c.OwnPLMNs, c.API.Address, string(c.API.Token), c.Metrics.IsValid(), c.Faults[0].Do)
	if want := "192.0.2.2:1 192.0.2.1:36412 udp {debug json} 001-02 true 0.0.0.0:8081 #a: false drop\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestCommandsComeOnlyFromTheFile(t *testing.T) {
	for _, name := range []string{"UE_EXEC_DIAL", "UE_MANUAL_ABILITIES", "UE_EXEC", "UE"} {
		t.Setenv("CORESTUB_"+name, "nr")
	}
	if got := parse(t, "").UE; !reflect.DeepEqual(got, Default().UE) {
		t.Errorf("got %+v", got)
	}
}

func TestAMistakeIsBlamedOnItsSource(t *testing.T) {
	_, err := Load("", flagsOf(t, "--api", "0.0.0.0:80"))
	if !strings.HasPrefix(fmt.Sprint(err), "--api: api.address: other hosts can reach") {
		t.Errorf("got %v", err)
	}
	t.Setenv("CORESTUB_SESSIONS_DNNS", "a,b c")
	_, err = Parse("lab.yaml", []byte("sessions: {dnns: [x, y]}"), nil)
	if !strings.HasPrefix(fmt.Sprint(err), "CORESTUB_SESSIONS_DNNS: sessions.dnns[1]: ") {
		t.Errorf("got %v", err)
	}
}

func TestMistakesNameLineAndCause(t *testing.T) {
	const one = "\n  - {imsi: 001010000000001, "
	for text, want := range map[string]string{
		"plmns: []":                                                                  "2: plmns: give at least one",
		"plmns:\n- mcc: 001\n  mnc: 1":                                               "4: plmns[0].mnc: ",
		"plmns:\n- 001-01\n- 001/01":                                                 "4: plmns[1]: 001-01 is listed twice",
		"plmns: [{id: 001-01, mcc: 001}]":                                            "2: plmns[0]: give either id",
		"plmns: [{id: 00101, tac: 0x1000000}]":                                       "2: plmns[0].tacs: ",
		"security: {integrity: [null]}":                                              "2: security.integrity: ",
		"sessions: {ipv4: 10.0.0.0/28}":                                              "2: sessions.ipv4: ",
		"sessions: {ipv6: 'fd00::/64'}":                                              "2: sessions.ipv6: ",
		"timers: {periodic: 54m}":                                                    "2: timers.periodic: as T3512, ",
		"timers: {periodic: 90s}":                                                    "2: timers.periodic: as T3412, ",
		"emergency: {numbers: [sos]}":                                                "2: emergency.numbers[0].number: ",
		"emergency: {numbers: [" + strings.Repeat("112,", 13) + "]}":                 "2: emergency.numbers[12]: ",
		"ims: {pcscfs: [{ipv4: 10.44.0.1}]}":                                         "2: ims.pcscfs[0].ipv4: ",
		"ims: {pcscfs: [{ipv6: 'fd00:44:0:10::1'}]}":                                 "2: ims.pcscfs[0].ipv6: ",
		"subscribers:" + one + "key: 00ff, opc: " + someKey + "}":                    "3: subscribers[0].key: has 4 hex digits, not 32",
		"subscribers:" + one + "key: " + someKey + "}":                               "3: subscribers[0].opc: missing",
		"subscribers:" + one + "key: (hidden)}":                                      "3: subscribers[0].key: this is the placeholder",
		"subscribers:" + one + keys + ", op: " + someKey + "}":                       "3: subscribers[0].op: give either",
		"subscribers:" + one + keys + ", count: 0}":                                  "3: subscribers[0].count: ",
		"subscribers: {imsi: 999999, count: 2, " + keys + "}":                        "2: subscribers[0].count: give 1 to 1",
		"subscribers:" + one + keys + "}" + one + keys + "}":                         "4: subscribers[1].imsi: 001010000000001 is listed twice",
		"subscribers:" + strings.Repeat(one+keys+", count: 2}", 2):                   "4: subscribers[1].imsi: this range overlaps",
		"home-network-keys: {profile: b, private: " + strings.Repeat("ff", 32) + "}": "2: home-network-keys[0].private: ",
		"ue: {imsi: 001020000000001}":                                                "2: ue.imsi: ",
		"ue: {exec: {abilities: [NR, hangup, fly]}}":                                 "2: ue.exec.abilities[2]: ",
		"api: {address: 192.0.2.1}":                                                  "2: api.address: other hosts can reach",
		"user-plane: {address: 0.0.0.0}":                                             "2: user-plane.advertise: ",
		"n2: off":                                                                    "2: n2: cannot be turned off",
		"metrics: 127.0.0.1:8080":                                                    "2: metrics: ",
		"limits: {ues: 0}":                                                           "2: limits.ues: ",
		"tolerance: {timer: 10}":                                                     "2: tolerance.timer: ",
		"faults:\n- {on: attach, do: drop, match: {plmn: 001-02}}":                   "3: faults[0].match.plmn: can never match",
		"faults:\n- {on: sip-invite, do: drop, match: {pcscf: 4}}":                   "3: faults[0].match.pcscf: can never match",
		"faults:\n- {on: attach, do: drop, match: {imsi: 1010000000001}}":            "3: faults[0].match.imsi: 1010000000001 is not a subscriber",
		"faults:\n- {on: attach, do: drop}\n- {on: attach, do: release}":             "4: faults[1]: can never match",
		"steps: [dial]":                                                              " this is a scenario",
	} {
		if _, err := Parse("lab.yaml", []byte("# first line\n"+text), nil); !strings.HasPrefix(fmt.Sprint(err), "lab.yaml:"+want) {
			t.Errorf("%s:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestDefaultsFollowWhatWasConfigured(t *testing.T) {
	c := parse(t, "{sessions: {ipv4: 172.20.9.9/16, ipv6: none}, subscribers: {imsi: 001020000000007, "+keys+"}}")
	if got := fmt.Sprintln(c.Sessions.IPv4, c.IMS.PCSCFs[2].IPv4, c.IMS.PCSCFs[2].IPv6.IsValid(), c.UE.IMSI, c.OwnPLMNs); got != "172.20.0.0/16 172.20.0.4 false 001020000000007 false\n" {
		t.Errorf("got %s", got)
	}
}

func TestSubscriberIsOneUSIM(t *testing.T) {
	c := parse(t, "subscribers: [{imsi: 001010000000005, sqn: 5, "+keys+"}, {imsi: 001010000000001, count: 10, sqn: 1, "+keys+"}]")
	for imsi, sqn := range map[ident.IMSI]uint64{"001010000000001": 1, "001010000000005": 5, "001010000000010": 1} {
		if got := c.Subscriber(imsi); got == nil || got.IMSI != imsi || got.Count != 1 || got.SQN != sqn {
			t.Errorf("%s: got %+v", imsi, got)
		}
	}
	for _, imsi := range []ident.IMSI{"001010000000000", "001010000000011", "01010000000001", ""} {
		if got := c.Subscriber(imsi); got != nil {
			t.Errorf("%s: got %+v", imsi, got)
		}
	}
}

func TestDescribeShowsWhatIsOffAndHidesSecrets(t *testing.T) {
	got := parse(t, "{combined-attach: no, metrics: off, n2: 192.0.2.1, api: {token: swordfish}, subscribers: {imsi: 001010000000001, "+keys+"}}").Describe()
	for text, wanted := range map[string]bool{
		"combined-attach: false": true, "metrics: none": true, "cannot reach the user plane": true, "swordfish": false, someKey[8:]: false,
	} {
		if strings.Contains(got, text) != wanted {
			t.Errorf("%q should show: %t\n%s", text, wanted, got)
		}
	}
}

func TestFormat1StillOpens(t *testing.T) {
	c, err := Load("testdata/format-1/everything.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	keyOf := func(size int, last byte) secret.Key { return append(make(secret.Key, size-1), last) }
	address, socket := netip.MustParseAddr, netip.MustParseAddrPort
	for _, pair := range [][2]any{
		{c.PLMNs[0], settings.PLMN{MCC: "001", MNC: "01", TACs: []ident.TAC{1, 7}, Equivalent: []ident.PLMN{ident.MustPLMN("310-260")}, SMFs: 3}},
		{c.PLMNs[1:], []settings.PLMN{{MCC: "310", MNC: "260", SMFs: 2}, {MCC: "999", MNC: "70", SMFs: 2}}},
		{c.Slices, []ident.Slice{{SST: 1}, ident.Slice{SST: 2}.WithSD(10)}},
		{c.Emergency, settings.Emergency{Allow: settings.WithIMSI, DNN: "emergency", Fallback: true,
			Numbers: []settings.EmergencyNumber{{Number: "0112", Categories: []settings.Category{"police", "fire"}}, {Number: "999"}}}},
		{c.Security, settings.Security{Ciphering: []nas.Algorithm{0, 2}, Integrity: []nas.Algorithm{1, 3}}},
		{c.Sessions, settings.Sessions{DNNs: []string{"lab.example", "ims"}, RejectDNNs: true,
			IPv4: netip.MustParsePrefix("172.20.0.0/16"), DNS: []netip.Addr{address("192.0.2.53")}, MTU: 1300}},
		{c.Timers, settings.Timers{Periodic: nas.TimerOf(30 * time.Minute), T3447: nas.TimerOf(2 * time.Minute)}},
		{c.IMS.PCSCFs, []settings.PCSCF{{IPv4: address("172.20.0.2"), Listen: socket("127.0.0.1:5060")}, {IPv4: address("192.0.2.60"), IPv6: address("2001:db8::60")}}},
		{c.Subscribers[0], settings.Subscriber{IMSI: "001010000000100", Count: 50, Key: keyOf(16, 1), OP: keyOf(16, 2),
			AMF: ident.Octets{0x90, 1}, SQN: 0x1234, Algorithm: settings.Milenage}},
		{c.Subscriber("001010000000110").Algorithm, settings.XOR},
		{c.HomeKeys, []aka.HomeKey{{ID: 7, Profile: "b", Private: keyOf(32, 4)}}},
		{c.Faults[0], fault.Fault{Name: "busy", On: fault.Registration, Times: 2, Do: fault.Reject, When: fault.BeforeSecurity,
			Cause: fault.Cause{Number: 22}, T3346: nas.TimerOf(time.Minute), T3502: nas.Timer{Present: true, Deactivated: true},
			Match: fault.Match{IMSI: "001010000000101", PLMN: ident.MustPLMN("001-01"), System: ident.FiveGS, Access: ident.ThreeGPP,
				Registration: nas.InitialRegistration, Emergency: new(false)}}},
		{c.Faults[1].Summary(), "reject #31, back-off 30s, re-attempt in the other system"},
		{c.Faults[2].Summary(), "wrong-smf, record late by 5s"},
		{c.Faults[3].Match, fault.Match{UE: "imsi-001010000000102", Service: nas.DataService}},
		{c.Faults[4].Match, fault.Match{PCSCF: 2}},
		{[]any{c.Transport, c.N2, c.S1, c.Metrics, c.CombinedAttach}, []any{transport.UDP, socket("192.0.2.1:1001"), socket("192.0.2.1:1002"), netip.AddrPort{}, false}},
		{c.UserPlane, settings.UserPlane{Address: socket("0.0.0.0:2152"), Advertise: address("192.0.2.1"), TUN: "lab0"}},
		{c.API, settings.API{Address: socket("192.0.2.1:8081"), Token: "not-a-real-token"}},
		{c.Log, settings.Log{Level: "debug", Format: "json"}},
		{[]int{c.Limits.Stations, c.Limits.UEs, c.Limits.CaptureBytes, c.Limits.TraceEvents, c.Limits.Results}, []int{2, 3, 4 << 20, 5, 6}},
		{c.Tolerance, trace.Tolerance{Timer: 0.2, Latency: 2 * time.Second, Response: time.Minute, Immediate: 3 * time.Second, Retries: 4, EmergReg: 50 * time.Second}},
		{fmt.Sprintf("%q", []any{c.UE.IMSI, c.UE.IMEI, c.UE.Driver, c.UE.Exec.Dial, c.UE.Exec.Cells, c.UE.Exec.Timeout, c.UE.Manual.Abilities}),
			`["001010000000101" "356938035643803" "exec" ["modem" "ATD112;\r"] ["attenuator" "007"] "10s" ["e-utra"]]`},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("got %+v, want %+v", pair[0], pair[1])
		}
	}
}

func FuzzParse(f *testing.F) {
	everything, err := os.ReadFile("testdata/format-1/everything.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(everything))
	f.Add("{plmns: 00101, sessions: {ipv4: 255.255.255.224/27}, ims: {pcscfs: [{}, {}]}}")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(strings.ToLower(text), "file") {
			t.Skip("it could name any file of this machine")
		}
		c, err := Parse("lab.yaml", []byte(text), nil)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "lab.yaml") {
				t.Fatalf("no file in %q", err)
			}
			return
		}
		before := c.Describe()
		if err := c.Validate(); err != nil || c.Describe() != before {
			t.Fatalf("a second validation gave %v and\n%s\nafter\n%s", err, c.Describe(), before)
		}
	})
}
