package fault

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func parse(t testing.TB, text string) []Fault {
	t.Helper()
	faults, err := Parse("f.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return faults
}

func TestCausesInEverySpelling(t *testing.T) {
	for _, c := range []struct {
		fault     string
		spellings []string
		want      uint16
	}{
		{"on: pdu-session-establishment, do: reject", []string{
			"54", `"54"`, `"#54"`, "0x36", "PDU session does not exist", "pdu-session-does-not-exist", "pdn_connection_does_not_exist",
			`'#54 "PDU session does not exist"'`, "54 (PDU session does not exist)",
		}, 54},
		{"on: pdu-session-establishment, do: not-forwarded", []string{"null", "payload was not forwarded"}, 90},
		{"on: pdu-session-establishment, do: not-forwarded", []string{"congestion"}, 22},
		{"on: registration, do: reject", []string{"5GS services not allowed", "EPS services not allowed"}, 7},
		{"on: attach, do: reject", []string{"network failure"}, 17},
		{"on: pdn-connectivity, do: reject", []string{"network failure"}, 38},
		{"on: service-request, do: reject", []string{"severe network failure"}, 42},
		{"on: registration, do: reject", []string{"200"}, 200},
		{"on: sip-register, do: reject", []string{"503", "Service Unavailable", "503 Service Unavailable"}, 503},
		{"on: sip-invite, do: reject", []string{"606 Not Acceptable"}, 606},
	} {
		for _, spelling := range c.spellings {
			if got := parse(t, "{"+c.fault+", cause: "+spelling+"}")[0].Cause; got != (Cause{Number: c.want}) {
				t.Errorf("%s, %s: got %+v", c.fault, spelling, got)
			}
		}
	}
}

func TestWhatCannotWorkIsRefused(t *testing.T) {
	const pdu = "on: pdu-session-establishment, "
	for text, want := range map[string]string{
		"do: drop":                                             "on: missing",
		"on: attach":                                           "do: missing",
		"on: attach, do: drop, name: a/b":                      "name: ",
		"on: attach, do: reject":                               "cause: missing: a reject needs its EMM cause",
		"on: attach, do: reject, cause: 256":                   "cause: 256 does not fit",
		"on: attach, do: reject, cause: congestoin":            `cause: "congestoin" is no EMM cause: did you mean "Congestion" (22)?`,
		"on: attach, do: reject, cause: 11 congestion":         `cause: "congestion" is 22, not 11`,
		"on: registration, do: reject, cause: ESM failure":     `cause: "ESM failure" is no 5GMM cause`,
		"on: sip-invite, do: reject, cause: 200":               "cause: 200 is not a SIP status",
		"on: sip-invite, do: reject, cause: not acceptable":    "cause: \"not acceptable\" is both 406 and 606",
		"on: attach, do: drop, cause: 3":                       "cause: drop sends no cause",
		pdu + "do: wrong-smf, cause: 26":                       "cause: the wrong SMF always answers #54",
		"on: pdn-connectivity, do: not-forwarded":              "do: not-forwarded does not work on pdn-connectivity",
		"on: sip-invite, do: release":                          "do: release does not work",
		pdu + "do: drop, when: before-security":                "when: ",
		"on: service-request, do: drop, when: before-security": "when: ",
		"on: attach, do: reject, cause: 22, t3346: 63s":        "t3346: a GPRS timer 2 cannot carry 1m3s: the nearest values are 1m2s and 2m",
		"on: attach, do: reject, cause: 17, t3402: 4h":         "t3502: a GPRS timer 2 cannot carry 4h: the longest value is 3h6m",
		pdu + "do: reject, cause: 26, back-off: 35m":           "back-off: a GPRS timer 3 cannot carry 35m: the nearest values are 31m and 40m",
		pdu + "do: reject, cause: 26, t3346: 1m":               "t3346: only",
		"on: attach, do: reject, cause: 22, back-off: 1m":      "back-off: only",
		"on: tau, do: reject, cause: 17, t3402: 1m":            "t3502: only",
		pdu + "do: not-forwarded, re-attempt: {}":              "re-attempt: only",
		"on: attach, do: delay":                                "delay: missing",
		"on: attach, do: delay, delay: 25h":                    "delay: the longest",
		"on: attach, do: drop, delay: 1s":                      "delay: belongs",
		pdu + "do: wrong-smf, record: late":                    "delay: missing",
		pdu + "do: drop, record: lost":                         "record: belongs",
	} {
		if _, err := Parse("f.yaml", []byte("{"+text+"}")); !strings.HasPrefix(fmt.Sprint(err), "f.yaml:1: "+want) {
			t.Errorf("%s:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestWhatCanNeverMatchIsRefused(t *testing.T) {
	for _, c := range []struct{ on, match, key string }{
		{"registration", "request-type: initial", "request-type"},
		{"registration", "system: eps", "system"},
		{"registration", "pcscf: 1", "pcscf"},
		{"registration", "registration-type: initial, emergency: true", "emergency"},
		{"registration", "imsi: 001010000000001, ue: imsi-001010000000002", "ue"},
		{"attach", "access: non-3gpp", "access"},
		{"attach", "registration-type: periodic", "registration-type"},
		{"tracking-area-update", "registration-type: emergency", "registration-type"},
		{"tracking-area-update", "emergency: true", "emergency"},
		{"service-request", "system: eps, service-type: emergency-fallback", "service-type"},
		{"service-request", "access: non-3gpp, service-type: cs-fallback", "service-type"},
		{"service-request", "service-type: emergency, emergency: false", "emergency"},
		{"pdn-connectivity", "request-type: initial-emergency, apn: sos", "dnn"},
		{"pdn-connectivity", "request-type: other", "request-type"},
		{"sip-invite", "dnn: ims", "dnn"},
	} {
		_, err := Parse("f.yaml", fmt.Appendf(nil, "on: %s\ndo: drop\nmatch: {%s}", c.on, c.match))
		if want := "f.yaml:3: match." + c.key + ": can never match"; !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestAFaultBehindAnEndlessOneIsRefused(t *testing.T) {
	for _, c := range []struct {
		first, second string
		hidden        bool
	}{
		{"do: drop", "do: release", true},
		{"do: drop, times: 1", "do: release", false},
		{"do: drop, match: {emergency: true, system: eps}", "do: drop, match: {request-type: initial-emergency}", true},
		{"do: drop, match: {request-type: initial-emergency}", "do: drop, match: {emergency: true}", false},
		{"do: drop, match: {plmn: 001-01}", "do: drop, match: {plmn: 001-02}", false},
		{"do: wrong-smf", "do: drop", false},
		{"do: wrong-smf", "do: drop, match: {request-type: existing}", true},
	} {
		err := ValidateAll(parse(t, fmt.Sprintf("[{on: pdn-connectivity, %s}, {on: pdn-connectivity, %s}]", c.first, c.second)))
		if c.hidden != (err != nil) || c.hidden && !strings.HasPrefix(err.Error(), "[1]: can never match: fault-1 comes first") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestOneFaultAListAndJSONAreAlike(t *testing.T) {
	want := parse(t, "on: service-request\ndo: reject\ncause: 9\nwhen: before-security")
	const one = `{"on":"service-request","do":"reject","when":"before-security","cause":9}`
	for _, text := range []string{one, "[" + one + "]", `{"faults":[` + one + "]}"} {
		if got := parse(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
	if got, _ := json.Marshal(want[0]); string(got) != one {
		t.Errorf("got %s", got)
	}
}

func FuzzParsedFaultsSurviveMarshalling(f *testing.F) {
	f.Add("{name: a, on: pdn-connectivity, do: reject, cause: '#54', back-off: 0, re-attempt: {}, match: {emergency: no, imsi: 001010000000001}}")
	f.Add("[{on: attach, do: reject, cause: congestion, t3346: 2 min, t3402: deactivated, times: 2, match: {plmn: 00101, ue: imei-356938035643803}}]")
	f.Add("faults: [{on: pdu-session-establishment, do: wrong-smf, delay: 1.5s}, {on: sip-invite, do: reject, status: 380, match: {pcscf: 2}}]")
	f.Fuzz(func(t *testing.T, text string) {
		faults, err := Parse("f.yaml", []byte(text))
		if err != nil {
			return
		}
		asJSON, _ := json.Marshal(faults)
		asYAML, _ := yaml.Marshal(faults)
		var fromJSON, fromYAML []Fault
		if err := json.Unmarshal(asJSON, &fromJSON); err != nil || !reflect.DeepEqual(fromJSON, faults) {
			t.Fatalf("%s: %v", asJSON, err)
		}
		if err := yaml.Unmarshal(asYAML, &fromYAML); err != nil || !reflect.DeepEqual(fromYAML, faults) {
			t.Fatalf("%s: %v", asYAML, err)
		}
		if explained := faults[0].Explain(); strings.Contains(explained, "%!") {
			t.Fatal(explained)
		}
	})
}
