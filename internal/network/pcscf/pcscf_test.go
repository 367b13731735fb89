package pcscf

import (
	"crypto/md5"
	"encoding/json"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/rtp"
)

const (
	contact    = "Contact: <sip:alice@10.44.0.16>"
	sosContact = `Contact: <sip:alice@10.44.0.16;SOS>;+sip.instance="<urn:gsma:imei:35693803-564380-0>";audio`
	sdp        = "v=0\r\nc=IN IP4 10.44.0.16\r\nm=audio 5000 RTP/AVP 0"
)

func capturedBy(pattern, text string) string {
	return append(regexp.MustCompile(pattern).FindStringSubmatch(text), "", "")[1]
}

// register answers the challenge as RFC 2069 does, without the code under test.
func (l *lab) register(password string, lines ...string) string {
	hash := func(text string) string { return fmt.Sprintf("%x", md5.Sum([]byte(text))) }
	nonce := capturedBy(`nonce="(\w+)"`, l.send(l.request("REGISTER", "sip:ims.test", lines...)))
	response := hash(hash("alice:ims.test:"+password) + ":" + nonce + ":" + hash("REGISTER:sip:ims.test"))
	authorization := fmt.Sprintf(`Authorization: Digest username="alice",realm="ims.test",nonce=%q,uri="sip:ims.test",response=%q`, nonce, response)
	return l.send(l.request("REGISTER", "sip:ims.test", append(lines, authorization)...))
}

func (l *lab) invite(uri string) string {
	return l.request("INVITE", uri, "To: <"+uri+">", "Content-Type: application/sdp", "", sdp)
}

func (l *lab) callBack() (reached bool, received string) {
	l.ims.CallBack(subject, func(answered bool) { reached = answered })
	if received = l.wait(10 * time.Millisecond); received != "" {
		_, headers, _ := strings.Cut(received, "\r\n")
		l.send("SIP/2.0 180 Ringing\r\n" + headers)
	}
	received += l.wait(callBackWait)
	return reached, received
}

func TestOnlyAnOrdinaryRegistrationCanBeCalledBack(t *testing.T) {
	l := newLab(t, "")
	l.expect(l.register("wrong", contact), "403 Forbidden")
	l.expect(l.register(DigestPassword, sosContact), "200 OK", ";SOS>", "expires=3600")
	if reached, _ := l.callBack(); reached {
		t.Error("an emergency registration was called")
	}
	l.expect(l.register(DigestPassword, contact), "200 OK")
	l.register(DigestPassword, sosContact)
	reached, received := l.callBack()
	if l.expect(received, "INVITE sip:alice@10.44.0.16 ", "Priority: psap-callback", "CANCEL sip:"); !reached {
		t.Error("a UE that rings was not reached")
	}
	l.tunnel.Close()
	if reached, _ := l.callBack(); reached || len(l.traced(trace.CallBackFailed)) != 2 || len(l.traced(trace.CallBackAnswered)) != 1 {
		t.Error("a UE without its session was reached")
	}
	if text, _ := json.Marshal(l.events); strings.Contains(string(text), "nonce") {
		t.Errorf("the trace has credentials: %s", text)
	}
}

func TestRequestsThatAreRefused(t *testing.T) {
	l := newLab(t, "")
	l.expect(l.send(l.request("REGISTER", "sip:ims.test", sosContact, "Require: sec-agree", "Proxy-Require: sec-agree")), "420 Bad", "Unsupported: sec-agree\r\n") // digest has no keys
	l.expect(l.send(l.request("REGISTER", "sip:ims.test", contact, "To: <sip:001019999999999@ims.test>")), "403 Forbidden")
	l.expect(l.send(l.invite("sip:bob@ims.test")), "404 Not Found")
	l.expect(l.send(l.invite("urn:service:sosx")), "404 Not Found")
	l.expect(l.send(l.request("INVITE", "urn:service:sos", "Content-Type: application/sdp", "", "v=0")), "488 Not")
	l.expect(l.send(l.request("BYE", "sip:psap@10.44.0.2")), "481 Call")
	l.expect(l.send(l.request("MESSAGE", "sip:bob@ims.test")), "405 Method", "Allow: ")
	if got := l.send("REGISTER sip:ims.test SIP/2.0\r\n\r\n"); got != "" || len(l.traced(trace.Discarded)) != 1 {
		t.Errorf("a request without headers drew %q", got)
	}
	l.plan.Emergency.Allow = settings.Authenticated
	l.expect(l.send(l.invite("urn:service:sos")), "403 Forbidden")
	l.register(DigestPassword, sosContact)
	l.expect(l.send(l.invite("tel:112;phone-context=ims.test")), "200 OK")
}

func TestACallWithALocationHasItsMediaEchoedAndItsGapsTraced(t *testing.T) {
	l := newLab(t, "")
	answer := l.send(l.request("INVITE", "urn:service:sos.fire", "To: <urn:service:sos.fire>", "Content-Type: multipart/mixed;boundary=b", "",
		"--b", "Content-Type: application/pidf+xml", "", "<presence/>", "--b", "Content-Type: application/sdp", "", sdp, "--b--"))
	l.expect(answer, "200 OK", "To: <urn:service:sos.fire>;tag=", "m=audio 40000 RTP/AVP 0")
	l.expect(l.wait(2*time.Second), "200 OK") // until it is acknowledged
	to := capturedBy(`(To: .*;tag=.*)\r`, answer)
	l.requests--
	l.send(l.request("ACK", "sip:psap@10.44.0.2", to))

	media, echoes := netip.AddrPortFrom(ueSIP.Addr(), 5000), 0
	l.ue.ListenUDP(media, inet.UDPHandler{Receive: func(netip.AddrPort, []byte) { echoes++ }})
	for sequence := range uint16(100) {
		if lost := sequence == 10 || sequence >= 30 && sequence < 79; !lost {
			l.ue.SendUDP(media, netip.AddrPortFrom(firstSIP.Addr(), upf.MediaPort), rtp.Header{Sequence: sequence - 5}.Append(nil))
		}
		l.wait(20 * time.Millisecond)
	}
	l.expect(l.send(l.request("BYE", "sip:psap@10.44.0.2", to)), "200 OK")
	if rest := l.wait(time.Minute); rest != "" || echoes != 50 {
		t.Errorf("%d echoes, and after the call %q", echoes, rest)
	}
	var story []string
	for _, e := range l.traced(trace.CallAnswered, trace.MediaStarted, trace.MediaStopped, trace.CallEnded) {
		story = append(story, fmt.Sprint(e.Kind, " ", e.Duration, e.Side))
	}
	want := []string{"call-answered 0s", "media-started 0s", "media-stopped 40ms", "media-started 40ms", "media-stopped 400ms", "media-started 1s", "call-ended 0sue"}
	if !slices.Equal(story, want) {
		t.Errorf("the trace has %q", story)
	}
}

func TestAFaultFiresOnceForATransaction(t *testing.T) {
	for fault, want := range map[string][]string{
		"do: reject, cause: 302": {"302 Moved", "Contact: <sip:10.44.0.3:5060>"},
		"do: reject, cause: 380": {"380 Alt", "<type>emergency</type>"},
		"do: reject, cause: 407": {"407 Proxy", "Proxy-Authenticate: Digest"},
		"do: reject, cause: 423": {"423 Interval", "Min-Expires: "},
		"do: reject, cause: 699": {"699 Global Failure"},
		"do: transport-error":    {"unreachableunreachable"},
		"do: drop":               nil,
	} {
		l := newLab(t, "{on: sip-register, match: {pcscf: 1, emergency: true}, times: 1, "+fault+"}")
		l.expect(l.send(l.request("REGISTER", "sip:ims.test", contact)), "401 Unauth")
		register := l.request("REGISTER", "sip:ims.test", sosContact)
		got := l.send(register) + l.wait(time.Minute) + l.send(register)
		if l.expect(got, want...); strings.Contains(got, "401 Unauth") || len(l.traced(trace.FaultFired)) != 1 || !l.traced(trace.SIPRequest)[2].SIP.Repeat {
			t.Errorf("%s: the retransmission counted as new:\n%s", fault, got)
		}
		l.expect(l.send(l.request("REGISTER", "sip:ims.test", sosContact)), "401 Unauth")
	}
}

func TestADelayedCallCanBeCancelled(t *testing.T) {
	l := newLab(t, "{on: sip-invite, do: delay, delay: 5m}")
	l.expect(l.send(l.invite("urn:service:sos")), "100 Trying")
	l.requests--
	l.expect(l.send(l.request("CANCEL", "urn:service:sos")), "200 OK", "487 Request")
	if l.wait(time.Hour); len(l.traced(trace.CallAnswered)) > 0 {
		t.Error("the PSAP answered a cancelled call")
	}
	l.send(l.invite("urn:service:sos"))
	l.expect(l.wait(5*time.Minute), "200 OK")
}

func TestTCPIsCutIntoMessages(t *testing.T) {
	l := newLab(t, "")
	conn := l.ue.Dial(ueSIP.Addr(), firstSIP, l)
	for _, octet := range []byte(l.invite("urn:service:sos")) {
		conn.Write([]byte{octet})
	}
	conn.Write([]byte(l.request("OPTIONS", "sip:ims.test") + l.request("SUBSCRIBE", "sip:ims.test", "Event: presence") + "\r\n\r\n"))
	l.expect(l.wait(time.Second), "transport=tcp", "2 OPTIONS", "489 Bad Event", "\r\n\r\n\r\n")
	conn.Write([]byte(strings.Repeat("x", 70_000)))
	l.expect(l.wait(time.Second), "closed")
}

func FuzzSIP(f *testing.F) {
	l := newLab(f, "")
	f.Add(l.invite("urn:service:sos") + "|" + l.request("CANCEL", "urn:service:sos") + "|" + l.request("ACK", "sip:psap@10.44.0.2"))
	f.Add(l.request("REGISTER", "sip:ims.test", sosContact, `Authorization: Digest username="a",nonce="n",qop=auth,nc=1,auts="AA=="`, "Expires: 0"))
	f.Add(l.request("UPDATE", "sip:[::1]:5;lr?a=b", "To: \"a\" <tel:1>;tag=2", "Route: <sip:a>,<sip:b>", "Contact: *", "Require: a,b"))
	f.Add("SIP/2.0 200 OK\r\nv: SIP/2.0/TCP [::1]:1;rport, SIP/2.0/UDP a\r\nf: sip:a\r\nt: sip:b\r\ni: c\r\nCSeq: 1 INVITE\r\nl: 0\r\n\r\n")
	for _, names := range [][2]string{{ordinary, "subscribe-reg"}, {"invite-inactive", "update-precondition"}, {"giba-register-after-420", "invite-unquoted-boundary"}} {
		f.Add(l.sample(names[0]) + "|" + l.sample(names[1]))
	}
	f.Fuzz(func(t *testing.T, script string) {
		l := newLab(t, "")
		conn := l.ue.Dial(ueSIP.Addr(), firstSIP, l)
		for message := range strings.SplitSeq(script, "|") {
			conn.Write([]byte(message))
			l.send(message)
		}
		l.wait(5 * time.Minute)
		l.expect(l.send(l.invite("urn:service:sos")), "200 OK")
	})
}
