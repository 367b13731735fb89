package pcscf

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/rtp"
)

// dialog makes the requests that follow a sample INVITE.
type dialog struct {
	*lab
	to, callID string
	cseq       int
}

func (l *lab) dialogOf(responses string) *dialog {
	return &dialog{l, capturedBy(`(To: .*;tag=.*)\r`, responses), capturedBy(`(Call-ID: .*)\r`, responses), 1}
}

func (d *dialog) place(message, method string) string {
	if method != "ACK" {
		d.cseq++
	}
	return withHeader(withHeader(withHeader(message, d.to), d.callID), fmt.Sprint("CSeq: ", d.cseq, " ", method))
}

func (d *dialog) request(method string, lines ...string) string {
	return d.place(d.lab.request(method, "sip:psap@10.44.0.2", lines...), method)
}

func (d *dialog) update(edits ...string) string {
	return d.place(d.sample("update-precondition", edits...), "UPDATE")
}

// call makes a call that is answered at once.
func (l *lab) call(invite string) (d *dialog, responses string) {
	responses = l.send(invite)
	d = l.dialogOf(responses)
	l.send(d.request("ACK"))
	return d, responses
}

func (l *lab) expectAnswered(times int) {
	l.Helper()
	if got := len(l.traced(trace.CallAnswered)); got != times {
		l.Fatalf("%d calls count as answered, want %d", got, times)
	}
}

func TestAnEVSCallGetsItsAnswerAndRTCP(t *testing.T) {
	l := newLab(t, "")
	d, got := l.call(l.sample("invite-evs-timer"))
	l.expect(got, "100 Trying", "180 Ringing", "Session-Expires: 1800;refresher=uac", "Require: timer\r\n",
		"m=audio 40000 RTP/AVP 120 103\r\nb=AS:42\r\nb=RS:600\r\nb=RR:2000\r\n", "a=fmtp:120 br-recv=13.2; br-send=5.9-24.4; bw=nb-swb\r\n", "a=maxptime:240")
	if voice := l.tunnel.Voice(); voice == nil || voice.Rate != 42_000 {
		t.Errorf("the voice bearer is for %+v", voice)
	}
	reports, own := 0, netip.AddrPortFrom(ueSIP.Addr(), 40000)
	l.ue.ListenUDP(own, inet.UDPHandler{Receive: func(netip.AddrPort, []byte) {}})
	l.ue.ListenUDP(rtcpOf(own), inet.UDPHandler{Receive: func(netip.AddrPort, []byte) { reports++ }})
	for sequence := range uint16(100) {
		l.ue.SendUDP(own, netip.AddrPortFrom(firstSIP.Addr(), upf.MediaPort), rtp.Header{PayloadType: 120, Sequence: sequence}.Append(nil))
		l.wait(100 * time.Millisecond)
	}
	if l.wait(time.Minute); reports != 3 {
		t.Errorf("%d reports for 10 s of speech and a minute without", reports)
	}
	l.expect(l.send(d.update()), "200 OK", "Require: precondition", "o=- 1 2 ", "a=curr:qos remote sendrecv")
	l.expect(l.send(d.update()), "o=- 1 2 ") // nothing has changed
	l.expectAnswered(1)
}

func TestAnInactiveCallWaitsForItsVoiceBearer(t *testing.T) {
	l := newLab(t, "")
	got := l.send(l.sample("invite-inactive"))
	l.expect(got, "183 Session", "Require: 100rel, precondition", "RSeq: 1", "a=inactive",
		"a=curr:qos local sendrecv\r\na=curr:qos remote none\r\na=des:qos mandatory local sendrecv\r\na=des:qos mandatory remote sendrecv\r\na=conf:qos remote sendrecv")
	if l.tunnel.Voice() == nil {
		t.Error("no voice bearer is asked for")
	}
	d := l.dialogOf(got)
	l.expect(l.wait(2*time.Second), "183 Session")
	l.expect(l.send(d.request("PRACK", "RAck: 2 1 INVITE")), "481 ")
	l.expect(l.send(d.request("PRACK", "RAck: 1 1 INVITE")), "200 OK")
	l.expectNot(l.wait(20*time.Second), "SIP")
	l.expectAnswered(0)
	got = l.send(d.update())
	l.expect(got, "4 UPDATE", "a=sendrecv", "180 Ringing")
	if last := got[strings.LastIndex(got, "SIP/2.0 200"):]; !strings.Contains(last, "1 INVITE") || strings.Contains(last, "v=0") {
		t.Errorf("the last response is %s", last)
	}
	l.expectAnswered(1)
}

func TestAnEarlyCallEnds(t *testing.T) {
	for want, end := range map[string]func(d *dialog, invite string) string{
		"2 BYE": func(d *dialog, _ string) string { return d.send(d.request("BYE")) },
		"1 CANCEL": func(d *dialog, invite string) string {
			return d.send(strings.ReplaceAll(invite, "INVITE", "CANCEL"))
		},
		"580 Precondition": func(d *dialog, _ string) string { return d.wait(resourceWait) },
	} {
		l := newLab(t, "")
		invite := l.sample("invite-inactive")
		got := end(l.dialogOf(l.send(invite)), invite)
		if reserved := l.tunnel.Voice() != nil; reserved || l.ims.InCall(subject) || strings.Contains(got, "487 ") == strings.HasPrefix(want, "580") {
			t.Errorf("%s leaves something behind:\n%s", want, got)
		}
		l.expect(got, want)
		l.expectAnswered(0)
	}
}

func TestAnInactiveCallWithoutPRACKCountsOnceItIsActive(t *testing.T) {
	l := newLab(t, "")
	d, got := l.call(l.sample("invite-inactive", "100rel,", ""))
	l.expect(got, "200 OK", "a=inactive")
	l.expectAnswered(0)
	l.send(d.update())
	l.expectAnswered(1)
}

func TestRequiredExtensions(t *testing.T) {
	l := newLab(t, "")
	d, got := l.call(withHeader(l.sample("invite-evs-timer"), "Require: timer, 100rel"))
	l.expect(got, "RSeq: 1", "200 OK")
	l.expect(l.send(d.request("PRACK", "RAck: 1 1 INVITE")), "200 OK")
	l.expect(l.send(withHeader(l.sample("invite-sec-agree"), "Require: precondition")), "183 Session")
	l.expect(l.send(withHeader(l.sample("invite-sec-agree"), "Require: timer, norefersub")), "420 Bad", "Unsupported: norefersub\r\n")
	if len(l.traced(trace.Unserved)) != 1 {
		t.Error("the 420 does not count as unserved")
	}
}

func TestSessionTimers(t *testing.T) {
	l := newLab(t, "")
	l.expect(l.send(l.sample("invite-evs-timer", "1800", "60")), "422 Session", "Min-SE: 90")

	l = newLab(t, "")
	d, _ := l.call(l.sample("invite-evs-timer"))
	l.wait(900 * time.Second)
	l.expect(l.send(d.request("UPDATE", "k: timer", "x: 1800")), "Session-Expires: 1800;refresher=uac")
	l.expectNot(l.wait(1767*time.Second), "BYE")
	l.expect(l.wait(time.Second), "BYE sip:10.44.0.16:5060", "To: <sip:001010000000001@ims.mnc001.mcc001.3gppnetwork.org>;tag=c1")

	l = newLab(t, "")
	l.call(l.sample("invite-evs-timer", "uac", "uas"))
	l.send(responseTo(l.wait(900*time.Second), "UPDATE", "200 OK"))
	l.expect(l.send(responseTo(l.wait(900*time.Second), "UPDATE", "481 Gone")), "BYE sip:")
	if ended := l.traced(trace.CallEnded); len(ended) != 1 || ended[0].Side != trace.ByNetwork {
		t.Errorf("the call ended as %+v", ended)
	}
}

func TestTheCallerIsReportedFromABodyWithAnUnquotedBoundary(t *testing.T) {
	l := newLab(t, "")
	const access = "3GPP-NR-FDD;utran-cell-id-3gpp=00101000001000000010"
	_, got := l.call(withHeader(l.sample("invite-unquoted-boundary"), "P-Access-Network-Info: "+access))
	l.expect(got, "m=audio 40000 RTP/AVP 120 103")
	want := trace.Caller{Identity: "sip:001010000000001@ims.mnc001.mcc001.3gppnetwork.org", IMEI: "00000000-000001-0", Access: access, Location: "Point pos 0 0"}
	if caller := l.traced(trace.CallAnswered)[0].Caller; *caller != want {
		t.Errorf("the caller is %s", caller)
	}
	l.expect(l.send(l.sample("invite-unquoted-boundary", "boundary=----=_Part_1", "boundary=other")), "400 Bad")
}

func TestASilentPCSCFLeavesTheOthersAndTheCall(t *testing.T) {
	l := newLab(t, "")
	d, _ := l.call(l.sample("invite-evs-timer"))
	l.ims.FallSilent(subject)
	if got := l.send(d.request("BYE")) + l.send(l.sample(emergency)) + l.wait(time.Hour); got != "" || !l.ims.InCall(subject) {
		t.Errorf("the P-CSCF said %q", got)
	}
	l.pcscf = netip.MustParseAddrPort("10.44.0.3:5060")
	l.registered(emergency, false)
}
