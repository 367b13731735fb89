package pcscf

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/rtp"
)

func tshark(t *testing.T, args ...string) []string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testlab.Tool(t, "tshark"), append([]string{"-n", "-T", "fields"}, args...)...)
	command.Env = append(command.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(output))
}

// ipsec_reg.pcapng is a Samsung tablet's registration, in docs/assets/pcapng of Open5GS. It is not ours to ship.
func TestARealDevicesPacketsAreVerifiedAndItsRequestsRegister(t *testing.T) {
	file := filepath.Join(testlab.Peer(t, "CAPTURES_DIR"), "ipsec_reg.pcapng")
	whole, _ := os.ReadFile(file)
	ik, _ := hex.DecodeString(capturedBy(`ik="(\w+)"`, string(whole))) // as the S-CSCF gave it to the P-CSCF
	if len(ik) != 16 {
		t.Skipf("%s is missing, or shows no key", file)
	}
	transform, err := inet.NewTransform(inet.Keys{Integrity: inet.HMACMD5, Cipher: inet.Null, IK: [16]byte(ik)})
	l := newLab(t, "")
	l.must(err)
	verified, seen := 0, map[string]bool{}
	var sent string // by the device: two REGISTERs and a SUBSCRIBE
	take := func(p inet.Packet) {
		if header := 8; p.From.String() == "192.168.101.5" && !seen[string(p.Payload)] {
			if seen[string(p.Payload)] = true; p.Protocol == inet.TCP {
				header = int(p.Payload[12]>>4) * 4
			}
			sent += string(p.Payload[header:])
		}
	}
	// A host without associations hands each ESP packet over once its fragments are together.
	host := inet.NewHost(l.loop, func(inet.Packet) {})
	host.ObserveESP(inet.ESPObserver{Dropped: func(p inet.Packet, _ error) {
		plain, err := transform.Open(p)
		l.must(err)
		verified++
		take(plain)
	}})
	for _, payload := range tshark(t, "-r", file, "-Y", "gtp && (ip.proto == 50 || frame.number == 279)", "-E", "occurrence=f", "-e", "udp.payload") {
		datagram, _ := hex.DecodeString(payload)
		message, err := gtpu.Parse(datagram)
		l.must(err)
		p, err := inet.Parse(message.Payload)
		if l.must(err); p.Protocol == inet.ESP {
			host.Receive(p)
		} else {
			take(p)
		}
	}
	requests := strings.SplitAfter(strings.ReplaceAll(sent, "192.168.101.5", ueSIP.Addr().String()), "\r\n\r\n")
	if verified != 28 || len(requests) != 4 {
		t.Fatalf("%d packets verified, with %d requests", verified, len(requests)-1)
	}
	p := l.challenged(requests[1], l.send(requests[0]))
	p.conn = p.client.Dial(l)
	l.expect(p.sendProtected(p.answer), "200 OK", "<tel:+9991234567893>", `+sip.instance="<urn:gsma:imei:`)
	p.conn = nil
	l.expect(p.sendProtected(requests[2]), "200 OK", "NOTIFY sip:", `state="active"`)
}

func TestWiresharkReadsACallUnderIPsecAndVerifiesItsESP(t *testing.T) {
	if testing.Short() {
		t.Skip("starts tshark six times")
	}
	for _, c := range []struct {
		security     settings.IMSSecurity
		tcp          bool
		edits        []string
		cipher, hash string
		zeros        string // that lengthen IK
	}{
		{settings.IPsec, false, nil, "AES-CBC [RFC3602]", "HMAC-SHA-1-96 [RFC2404]", "00000000"},
		{settings.IntegrityOnly, true, []string{"hmac-sha-1-96", "aes-gmac"}, "NULL", "HMAC-MD5-96 [RFC2403]", ""},
	} {
		path := filepath.Join(t.TempDir(), "call.pcapng")
		file, err := capture.Create(path)
		l := &lab{TB: t, loop: clock.NewVirtual(), plan: settings.DefaultNetwork(), sink: file}
		l.must(err)
		l.plan.IMS.Security = c.security
		l.start("")
		p := l.begin(emergency, c.tcp, c.edits...)
		p.sendProtected(p.answer)
		p.sendProtected(l.dialogOf(p.sendProtected(l.sample("invite-unquoted-boundary", "----=_Part_1", "part"))).request("ACK"))
		own := netip.AddrPortFrom(ueSIP.Addr(), 40000)
		for _, port := range []netip.AddrPort{own, rtcpOf(own)} {
			l.ue.ListenUDP(port, inet.UDPHandler{Receive: func(netip.AddrPort, []byte) {}})
		}
		for _, sequence := range []uint16{65534, 65535, 1} {
			const noData = 0x0f // an EVS frame
			l.ue.SendUDP(own, netip.AddrPortFrom(firstSIP.Addr(), upf.MediaPort), append(rtp.Header{PayloadType: 120, Sequence: sequence}.Append(nil), noData))
		}
		l.wait(time.Second)
		l.expectAnswered(1)
		l.must(file.Close())

		testlab.RequireClean(t, path)
		got := tshark(t, "-r", path, "-e", "sip.Method", "-e", "sip.Status-Code", "-e", "rtcp.ssrc.cum_nr", "-e", "rtcp.ssrc.ext_high")
		if want := strings.Fields("REGISTER 401 REGISTER 200 INVITE 100 180 200 ACK 1 65537"); !slices.Equal(got, want) {
			t.Errorf("without settings Wireshark shows %q", got)
		}
		keys := p.client.Keys
		association := fmt.Sprintf(`uat:esp_sa:"IPv4","*","*","*",%q,"0x%x",%q,"0x%x%s"`, c.cipher, keys.CK, c.hash, keys.IK, c.zeros)
		got = tshark(t, "-r", path, "-o", "esp.enable_encryption_decode:TRUE", "-o", "esp.enable_authentication_check:TRUE", "-o", association,
			"-Y", "esp", "-e", "esp.icv_good", "-e", "sip.Status-Code")
		good := len(got)
		got = slices.DeleteFunc(got, func(field string) bool { return field == "1" || field == "True" })
		if good-len(got) < len(l.traced(trace.SIPRequest, trace.SIPResponse))-2 || !slices.Equal(got, strings.Fields("200 100 180 200")) {
			t.Errorf("with the keys, %d packets verify and the rest is %q", good-len(got), got)
		}
		if octets, _ := os.ReadFile(path); strings.Contains(string(octets), longTermKey) || strings.Contains(string(octets), string(keys.IK[:])) {
			t.Error("the capture holds a key")
		}
	}
}
