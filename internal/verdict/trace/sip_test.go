package trace

import (
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/emiago/sipgo/sip"
)

func described(t *testing.T, firstLine, body string, headers ...string) *SIP {
	t.Helper()
	lines := append([]string{firstLine, "Call-ID: a", "CSeq: 1 REGISTER"}, headers...)
	message, err := sip.ParseMessage(fmt.Appendf(nil, "%s\r\nContent-Length: %d\r\n\r\n%s", strings.Join(lines, "\r\n"), len(body), body))
	if err != nil {
		t.Fatal(err)
	}
	s := NewSIP(message)
	s.SetContent(message)
	return s
}

func TestAHeaderIsKnownOnlyIfItWasKeptWhole(t *testing.T) {
	var headers []string
	for i := range 40 {
		headers = append(headers, fmt.Sprintf("X-Filler-%d: x", i))
	}
	long := strings.Repeat("a", 600)
	headers = append(headers, "P-Access-Network-Info: "+long, "Geolocation: "+long+long, "o: reg", "Require: path", "Require: sec-agree")
	s := described(t, "REGISTER sip:example.org SIP/2.0", "", headers...)
	for name, want := range map[string]string{"p-access-network-info": long, "Event": "reg", "Require": "path, sec-agree", "Security-Client": ""} {
		if got, known := s.Header(name); got != want || !known {
			t.Errorf("%s is %q, known %t", name, got, known)
		}
	}
	if _, known := s.Header("Geolocation"); known {
		t.Error("a header that was cut short counts as known")
	}
	if _, known := (&SIP{Headers: []string{"From: <sip:a@b>"}}).Header("Contact"); known {
		t.Error("a list that promises nothing shows a header to be absent")
	}
}

func TestTheActionOfAnAlternativeServiceIsRead(t *testing.T) {
	const body = `<ims-3gpp version="1"><alternative-service><type>%s</type><reason/><action> anonymous-emergencycall </action></alternative-service></ims-3gpp>`
	for kind, want := range map[string]Action{"emergency": CallAnonymously, "restoration": "", "<": ""} {
		if got := described(t, "SIP/2.0 403 Forbidden", fmt.Sprintf(body, kind)).Action; got != want {
			t.Errorf("type %q gives %q", kind, got)
		}
	}
}

func FuzzSIPContent(f *testing.F) {
	f.Add("Contact", "<sip:a>;expires=0", []byte("<ims-3gpp><alternative-service><type>emergency</type><action>a\x1b</action></alternative-service></ims-3gpp>"))
	f.Fuzz(func(t *testing.T, name, value string, body []byte) {
		response := sip.NewResponse(403, "Forbidden")
		response.AppendHeader(sip.NewHeader(name, value))
		response.SetBody(body)
		s := &SIP{Status: response.StatusCode}
		s.SetContent(response)
		got, _ := s.Header(name)
		if text := got + string(s.Action); strings.ContainsFunc(text, unicode.IsControl) {
			t.Errorf("kept %q", text)
		}
	})
}
