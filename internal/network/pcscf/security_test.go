package pcscf

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

const ordinary, emergency = "register-sec-agree", "emergency-register-sec-agree"

var nextPorts = []string{"port-c=41001", "port-c=41003", "4000000001", "4000000003", "4000000002", "4000000004"}

func TestAPhoneRegistersAndCallsUnderIPsec(t *testing.T) {
	for _, tcp := range []bool{false, true} {
		l := newLab(t, "")
		l.plan.Emergency.Allow = settings.Authenticated
		p := l.begin(emergency, tcp)
		l.expect(p.answer, "Security-Verify: ipsec-3gpp;q=0.64;alg=hmac-sha-1-96;ealg=aes-cbc;")
		got := p.sendProtected(p.answer)
		if l.expect(got, "200 OK", "<tel:+9990000000001>", "Service-Route: <sip:10.44.0.2:6100;lr>"); tcp == strings.HasPrefix(got, "at port-s") {
			t.Errorf("TCP %t: the response came as %q", tcp, got)
		}
		l.expect(p.sendProtected(l.sample("invite-sec-agree")), "100 Trying", "180 Ringing", "200 OK", "Contact: <sip:psap@10.44.0.2:6100")
		for i, e := range l.traced(trace.SIPRequest, trace.SIPResponse) {
			if e.SIP.IPsec != (i >= 2) {
				t.Errorf("message %d, %s, is traced with IPsec %t", i, e.Message, e.SIP.IPsec)
			}
		}
	}
}

func TestWhatAPhoneMayOfferAndRepeat(t *testing.T) {
	const ports = ";spi-c=4096;spi-s=4097;port-c=7001;port-s=7002"
	for offer, want := range map[string][]string{
		"ipsec-3gpp;alg=hmac-md5-96" + ports:                                             {"401 ", "Server: ipsec-3gpp;q=0.64;alg=hmac-md5-96;ealg=null;", "spi-c=4098"},
		"sdes-srtp;mediasec, IPSEC-3GPP ; ALG=HMAC-SHA-1-96 ; ealg=aes-cbc" + ports:      {"401 ", "q=0.64;alg=hmac-sha-1-96;ealg=aes-cbc"},
		"ipsec-3gpp;alg=null;ealg=aes-gcm" + ports:                                       {"494 ", "Security-Server: "},
		"ipsec-3gpp;alg=hmac-md5-96;mod=UDP-enc-tun" + ports:                             {"494 "},
		"ipsec-3gpp;alg=hmac-md5-96;spi-c=1;spi-s=4294967296;port-c=7001;port-s=7002":    {"400 "},
		"ipsec-3gpp;alg=hmac-md5-96;spi-c=4096;spi-s=4097;port-c=7001;port-s=5060;q=0.1": {"400 "},
	} {
		l := newLab(t, "")
		l.expect(l.send(withHeader(l.sample(ordinary), "Security-Client: "+offer)), want...)
		if unserved := l.traced(trace.Unserved); (len(unserved) == 1 && unserved[0].UE == subject) == (want[0] == "401 ") {
			t.Errorf("%s: %d unserved", offer, len(unserved))
		}
	}
	for _, c := range []struct{ old, new, want string }{
		{";prot=esp;mod=trans", "", "200 OK"},
		{"q=0.64;alg=hmac-sha-1-96;ealg=aes-cbc", " alg=hmac-sha-1-96; ealg=aes-cbc; q=0.640", "200 OK"},
		{"q=0.64;", "q=0.1;", "494 "},
		{"Security-Verify", "X-Verify", "494 "},
		{"des-ede3-cbc", "aes-gcm", "403 "},
		{`cnonce="c"`, `cnonce="d"`, "403 "},
	} {
		l := newLab(t, "")
		p := l.begin(ordinary, false)
		l.expect(p.sendProtected(p.answer, c.old, c.new), "at port-s SIP/2.0 "+c.want)
		if l.wait(time.Minute); (len(l.ims.users[subject].securities) == 1) != (c.want == "200 OK") {
			t.Errorf("%q: the associations did not follow the registration", c.new)
		}
	}
}

func TestARightAnswerInTheClearDoesNotRegister(t *testing.T) {
	l := newLab(t, "")
	p := l.begin(ordinary, false)
	l.expect(l.send(l.adapt(p.answer)), "401 Unauth")
	if got := p.sendProtected(p.answer); got != "" || len(l.traced(trace.Discarded)) != 1 {
		t.Errorf("the associations of the first challenge still carry %q", got)
	}
}

func TestARefreshKeepsItsAssociationsUnlessItIsChallenged(t *testing.T) {
	for _, tcp := range []bool{false, true} {
		l := newLab(t, "")
		l.plan.IMS.EmergencyExpires = 2 * time.Minute
		old := l.registered(emergency, tcp)
		refresh := l.adapt(old.answer, nextPorts...)
		for range 4 { // beyond the first registration's end
			l.wait(time.Minute)
			l.expect(old.sendProtected(refresh), "200 OK", "expires=120")
		}
		l.plan.IMS.ChallengeRefresh = true
		next := l.challenged(refresh, old.sendProtected(refresh))
		if next.client.Remote != old.client.Remote || next.server.Remote == old.server.Remote {
			t.Error("the server port must stay, and the client port change")
		}
		options := l.request("OPTIONS", "sip:ims.test")
		l.expect(next.sendProtected(next.answer), "200 OK")
		l.expect(old.sendProtected(options), "200 OK") // what is under way may still use the old ones
		l.wait(lastTransaction)
		l.expectNot(old.sendProtected(options), "200 OK")
		l.expect(next.sendProtected(options), "200 OK")
		l.wait(securityMargin)
		l.expectNot(next.sendProtected(options), "200 OK")
	}
}

func TestACallKeepsItsAssociationsBeyondItsRegistration(t *testing.T) {
	l := newLab(t, "")
	l.plan.IMS.EmergencyExpires = 30 * time.Second
	p := l.registered(emergency, false)
	d := l.dialogOf(p.sendProtected(l.sample("invite-sec-agree")))
	p.sendProtected(d.request("ACK"))
	l.wait(time.Hour)
	l.expect(p.sendProtected(d.request("BYE")), "200 OK")
	if l.wait(securityMargin); len(l.ims.users[subject].securities) > 0 {
		t.Error("the associations outlive the call")
	}
}

func TestAssociationsAreBoundedAndExpire(t *testing.T) {
	l := newLab(t, "")
	l.plan.IMS.ChallengeRefresh = true
	p := l.registered(ordinary, false)
	u := l.ims.users[subject]
	for i := range 20 {
		refresh := regexp.MustCompile(`(spi-.=)\d+(\d)`).ReplaceAllString(p.answer, fmt.Sprint("${1}", 1000+i, "${2}"))
		p = l.challenged(refresh, p.sendProtected(refresh))
		l.expect(p.sendProtected(p.answer), "200 OK")
		if l.send(l.sample(emergency)); len(u.securities) > maxSecurities {
			t.Fatalf("%d sets of associations", len(u.securities))
		}
	}
	if l.wait(awaitAuth); len(u.securities) != 1 {
		t.Errorf("%d sets outlive their wait", len(u.securities))
	}
	l.expect(p.sendProtected(p.answer, "Expires: 600000", "Expires: 0"), "200 OK", "expires=0")
	if l.wait(lastTransaction); len(u.securities) != 0 {
		t.Error("associations outlive the registration")
	}
	l.registered(ordinary, true)
	if l.tunnel.Close(); len(u.securities) != 0 {
		t.Error("associations outlive the session")
	}
}

func TestEveryFaultActsUnderIPsec(t *testing.T) {
	for fault, want := range map[string][2]string{ // over UDP and over TCP
		"do: reject, cause: 503": {"at port-s SIP/2.0 503", "SIP/2.0 503"},
		"do: reject, cause: 380": {"<type>emergency", "<type>emergency"},
		"do: reject, cause: 401": {"at port-s SIP/2.0 401", "SIP/2.0 401"},
		"do: delay, delay: 1s":   {"at port-s SIP/2.0 200", "SIP/2.0 200"},
		"do: transport-error":    {"unreachable", "closed"},
		"do: drop":               {},
	} {
		for i, tcp := range []bool{false, true} {
			for _, on := range []string{"sip-register", "sip-invite"} {
				l := newLab(t, "")
				p := l.begin(emergency, tcp)
				l.arm("{on: " + on + ", times: 1, " + fault + "}")
				got := p.sendProtected(p.answer)
				if on == "sip-invite" {
					got = p.sendProtected(l.sample("invite-sec-agree"))
				}
				got += l.wait(time.Second)
				if !strings.Contains(got, want[i]) || want[i] == "" && got != "" || !l.traced(trace.FaultFired)[0].SIP.IPsec {
					t.Errorf("%s, %s, TCP %t: got %q", on, fault, tcp, got)
				}
			}
		}
	}
}

func TestTheRegEventAndTheCallBackComeToTheServerPort(t *testing.T) {
	for tcp, arrival := range map[bool]string{false: "at port-s ", true: "connected at port-s "} {
		l := newLab(t, "")
		p := l.registered(ordinary, tcp)
		l.expect(l.send(l.sample("subscribe-reg")), "403 Forbidden")
		l.expect(p.sendProtected(l.sample("subscribe-reg")), "200 OK", "Expires: 600000", arrival+"NOTIFY sip:10.44.0.16:5060",
			"Subscription-State: active;expires=", `version="0" state="full"`, `aor="tel:+9990000000001"`, `state="active" event="registered"`, "00000000-000001-0")
		l.ims.CallBack(subject, nil)
		l.expect(l.wait(time.Second), "INVITE sip:001010000000001@", "AMR-WB/16000", "AMR/8000", "mmtel")
		l.expect(p.sendProtected(p.answer, "Expires: 600000", "Expires: 0"), "Subscription-State: terminated", `version="1"`, `state="terminated" event="unregistered"`)
	}
}

func TestGIBAFollowsA420(t *testing.T) {
	const giba, anonymous = "giba-register-after-420", "<action>anonymous-emergencycall</action>"
	l := newLab(t, "")
	l.plan.IMS.Security = settings.GIBA
	l.expect(l.send(l.sample(emergency)), "420 Bad", "Unsupported: sec-agree\r\n", anonymous)
	l.expect(l.send(l.sample(giba)), "200 OK", "<tel:+9990000000001>")
	if len(l.traced(trace.Unserved)) > 0 {
		t.Error("what the configuration asks for counts as unserved")
	}
	l.expect(l.send(l.sample(giba, "001010000000001", "001010000000002")), "403 Forbidden", anonymous)
	l.plan.Emergency.Allow = settings.Authenticated
	l.expectNot(l.send(l.sample(emergency)), anonymous)
	l.expect(l.send(l.sample("invite-evs-timer")), "200 OK")

	l = newLab(t, "{on: sip-register, times: 1, do: reject, cause: 420}")
	l.expect(l.send(l.sample(ordinary)), "Unsupported: sec-agree\r\nContent-Length: 0")
	l.expect(l.send(l.sample(giba)), "200 OK")
}
