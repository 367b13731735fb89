package fault

import (
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

func TestViolationsNameTheirClause(t *testing.T) {
	const (
		pdu          = "on: pdu-session-establishment, do: reject, "
		pdn          = "on: pdn-connectivity, do: reject, "
		notForwarded = "on: pdu-session-establishment, do: not-forwarded, "
	)
	ordinary, emergency := Match{Emergency: new(false)}, Match{Emergency: new(true)}
	for _, c := range []struct {
		fault  string
		facts  Match
		clause string
	}{
		{pdu + "cause: 26", emergency, ""},
		{pdu + "cause: 26, back-off: 30s", ordinary, ""},
		{pdu + "cause: 26, back-off: 30s", emergency, "TS 24.501 6.4.1.4.1"},
		{pdu + "cause: 69, back-off: 0", Match{Request: nas.ExistingEmergency}, "TS 24.501 6.4.1.4.1"},
		{pdu + "cause: 31, back-off: 30s, re-attempt: {}", emergency, ""},
		{pdu + "cause: 31, re-attempt: {}", emergency, "TS 24.501 8.3.3.6"},
		{pdu + "cause: 50, re-attempt: {}", ordinary, ""},
		{pdu + "cause: 54, back-off: 30s", emergency, "TS 24.501 8.3.3.2"},
		{pdu + "cause: 54, re-attempt: {}", emergency, "TS 24.501 8.3.3.6"},
		{pdu + "cause: 30", ordinary, "TS 24.501 9.11.4.2"},
		{pdn + "cause: 30", ordinary, ""},
		{pdn + "cause: 26, back-off: 30s", emergency, "TS 24.301 6.5.1.4.1"},
		{pdn + "cause: 54, back-off: 30s", emergency, "TS 24.301 8.3.19.3"},
		{pdn + "cause: 54, re-attempt: {}", emergency, "TS 24.301 8.3.19.4"},
		{pdn + "cause: 66, re-attempt: {}", ordinary, ""},
		{notForwarded + "cause: 90", emergency, ""},
		{notForwarded + "cause: 22, back-off: 30s", ordinary, ""},
		{notForwarded + "cause: 22, back-off: 30s", emergency, "TS 24.501 5.4.5.2.4"},
		{notForwarded + "cause: 22", ordinary, "TS 24.501 5.4.5.3.2"},
		{notForwarded + "cause: 90, back-off: 30s", ordinary, "TS 24.501 5.4.5.3.2"},
		{notForwarded + "cause: 11", ordinary, "TS 24.501 5.4.5.3.2"},
		{"on: registration, do: reject, cause: 81", ordinary, ""},
		{"on: registration, do: reject, cause: 81, when: before-security", ordinary, "TS 24.501 4.4.4.2"},
		{"on: service-request, do: reject, cause: 81, when: before-security", Match{System: ident.FiveGS}, ""},
		{"on: service-request, do: reject, cause: 25, when: before-security", Match{System: ident.EPS}, "TS 24.301 4.4.4.2"},
		{"on: service-request, do: reject, cause: 25", Match{System: ident.FiveGS}, "TS 24.501 9.11.3.2"},
		{"on: attach, do: reject, cause: 22, t3346: 1m", ordinary, ""},
		{"on: attach, do: reject, cause: 22, t3346: 1m", emergency, "TS 24.301 5.3.9"},
		{"on: registration, do: reject, cause: 22", Match{Registration: nas.MobilityRegistration}, "TS 24.501 5.5.1.3.5"},
		{"on: attach, do: drop", emergency, ""},
		{"on: sip-invite, do: reject, cause: 499", emergency, ""},
	} {
		f := parse(t, "{"+c.fault+"}")[0]
		if clause, _, _ := strings.Cut(f.Violation(Request{On: f.On, Facts: c.facts}), ":"); clause != c.clause {
			t.Errorf("%s: got %q, want %q", c.fault, clause, c.clause)
		}
	}
}

func TestSummaries(t *testing.T) {
	for text, want := range map[string]string{
		"on: pdn-connectivity, do: reject, cause: 26, back-off: 30s":                 "reject #26, back-off 30s",
		"on: pdn-connectivity, do: reject, cause: 31, re-attempt: {other-system: y}": "reject #31, re-attempt in the other system",
		"on: attach, do: reject, cause: 17, t3502: 1m, when: before-security":        "reject #17, T3402 1m, before security",
		"on: pdn-connectivity, do: wrong-smf, delay: 5s":                             "wrong-smf, record late by 5s",
		"on: pdn-connectivity, do: wrong-smf":                                        "wrong-smf, record missing",
		"on: sip-invite, do: reject, cause: 503":                                     "reject 503",
		"on: attach, do: delay, delay: 2 min":                                        "delay 2m",
	} {
		if got := parse(t, "{"+text+"}")[0].Describe().Summary; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
