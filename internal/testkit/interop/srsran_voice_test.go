package interop_test

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"testing"
	"time"

	"corestub/internal/testkit/testlab"
)

var pcscf = netip.MustParseAddrPort("10.44.0.2:5060")

// srsue has no IMS, so the test is the caller, on srsue's own address.
func TestSrsUEAcceptsAVoiceBearerAndSendsOnIt(t *testing.T) {
	l := newLab(t, srsranDir)
	config := l.write("config.yaml", "log: {level: debug}\n")
	if testlab.IsGuest() {
		l.relay(config)
		return
	}
	if !testlab.InNamespace(t) {
		return
	}
	// srsenb refuses a QCI that its rb.conf lacks. The example's QCI 7 is unacknowledged, as voice is.
	bearers := l.write("rb.conf", strings.Replace(l.read(l.example("srsenb", "rb.conf")), "qci = 7;", "qci = 1;", 1))
	core := &program{lab: l, path: l.write("corestub.log", "")}
	l.serveENB(config, bearers)
	address := netip.MustParseAddr(l.startSrsUE().expect(`Network attach successful. IP: (10\.44\.[\d.]+)`)[0])
	l.ping("tun_srsue")

	c := newCaller(l, address)
	psap := c.invite()
	core.expect("ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT")
	core.expect("voice-bearer-up.*QCI 1")
	c.speakUntilEchoed(psap)
	core.expect("voice-bearer-used")
	c.request("BYE", 2, "")
	core.expect("voice-bearer-ended")
	core.expect("DEACTIVATE EPS BEARER CONTEXT ACCEPT")
	l.ping("tun_srsue")
}

// caller makes one anonymous emergency call.
type caller struct {
	*lab
	sip, rtp *net.UDPConn
	toTag    string
}

func newCaller(l *lab, address netip.Addr) *caller {
	listen := func() *net.UDPConn {
		socket, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(address, 0)))
		l.must(err)
		l.Cleanup(func() { _ = socket.Close() })
		return socket
	}
	return &caller{lab: l, sip: listen(), rtp: listen()}
}

func (c *caller) request(method string, sequence int, sdp string) {
	lines := []string{
		method + " urn:service:sos SIP/2.0",
		fmt.Sprintf("Via: SIP/2.0/UDP %s;branch=z9hG4bK%s", c.sip.LocalAddr(), method),
		"From: <sip:anonymous@anonymous.invalid>;tag=caller", "To: <urn:service:sos>" + c.toTag,
		"Call-ID: voice", fmt.Sprint("CSeq: ", sequence, " ", method), "Max-Forwards: 70",
		fmt.Sprintf("Contact: <sip:%s>", c.sip.LocalAddr()),
		"Content-Type: application/sdp", fmt.Sprint("Content-Length: ", len(sdp)), "", sdp,
	}
	_, err := c.sip.WriteToUDPAddrPort([]byte(strings.Join(lines, "\r\n")), pcscf)
	c.must(err)
}

// invite returns where the PSAP listens.
func (c *caller) invite() netip.AddrPort {
	media := c.rtp.LocalAddr().(*net.UDPAddr)
	c.request("INVITE", 1, fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 %[1]s\r\ns=-\r\nc=IN IP4 %[1]s\r\nt=0 0\r\nm=audio %d RTP/AVP 0\r\n", media.IP, media.Port))
	c.must(c.sip.SetReadDeadline(time.Now().Add(patience)))
	answered := regexp.MustCompile(`(?s)^SIP/2.0 200 .*\nTo: [^\r]*(;tag=[^;\r]+).*m=audio (\d+)`)
	for buffer := make([]byte, 4096); ; {
		size, err := c.sip.Read(buffer)
		c.must(err)
		if groups := answered.FindStringSubmatch(string(buffer[:size])); groups != nil {
			c.toTag = groups[1]
			c.request("ACK", 1, "")
			return netip.MustParseAddrPort(pcscf.Addr().String() + ":" + groups[2])
		}
	}
}

func (c *caller) speakUntilEchoed(psap netip.AddrPort) {
	const packets, headerSize, frameSize = 50, 12, 160
	for sequence := range byte(packets) {
		packet := make([]byte, headerSize+frameSize)
		packet[0], packet[3] = 0x80, sequence
		_, err := c.rtp.WriteToUDPAddrPort(packet, psap)
		c.must(err)
		time.Sleep(20 * time.Millisecond)
	}
	c.must(c.rtp.SetReadDeadline(time.Now().Add(patience)))
	_, err := c.rtp.Read(make([]byte, 1500))
	c.must(err)
}
