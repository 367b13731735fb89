package pcscf

import (
	"encoding/base64"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vishvananda/netlink"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

// kernelUE is an IMS in real time whose one session ends in a TUN device, so that Linux is the UE's IP stack.
type kernelUE struct {
	*testing.T
	loop   *clock.Loop
	events []*trace.Event
}

var ueIPv6 = netip.MustParsePrefix("fd00:44:0:10::2/64")

func (k *kernelUE) must(err error) {
	k.Helper()
	if err != nil {
		k.Fatal(err)
	}
}

func (k *kernelUE) run(program string, args ...string) string {
	k.Helper()
	k.Log(time.Now().Format(time.TimeOnly), program)
	output, err := exec.CommandContext(k.Context(), program, args...).CombinedOutput()
	if err != nil {
		k.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, output)
	}
	return string(output)
}

// ip runs commands in one process, since the guest is slow to start one.
func (k *kernelUE) ip(commands ...string) {
	k.Helper()
	batch := k.TempDir() + "/commands"
	k.must(os.WriteFile(batch, []byte(strings.Join(commands, "\n")+"\n"), 0o600))
	k.run("ip", "-batch", batch)
}

func newKernelUE(t *testing.T) *kernelUE {
	k := &kernelUE{T: t, loop: clock.NewWall(func(p clock.Panic) { t.Errorf("%s\n%s", p.Value, p.Stack) })}
	t.Cleanup(k.loop.Close)
	link := &netlink.Tuntap{LinkAttrs: netlink.LinkAttrs{Name: "ue0"}, Mode: netlink.TUNTAP_MODE_TUN, Flags: netlink.TUNTAP_NO_PI, Queues: 1, NonPersist: true}
	k.must(netlink.LinkAdd(link))
	t.Cleanup(func() { _ = link.Fds[0].Close() })
	k.ip("link set ue0 mtu 1280 up", "address add "+ueSIP.Addr().String()+"/14 dev ue0",
		"address add "+ueIPv6.String()+" dev ue0 nodad", "route add fd00:44::/46 dev ue0")
	var err error
	k.loop.Do(func() { err = k.startNetwork(link.Fds[0]) })
	k.must(err)
	return k
}

func (k *kernelUE) startNetwork(device *os.File) error {
	plan, log := settings.DefaultNetwork(), slog.New(slog.DiscardHandler)
	plan.Emergency.Allow = settings.Authenticated
	network, recorder := transport.NewMemory(k.loop, 0), trace.NewRecorder(k.loop)
	recorder.Listen(func(e trace.Event) { k.events = append(k.events, &e) })
	own := netip.MustParseAddrPort("127.0.0.7:2152")
	userPlane, err := upf.New(upf.Options{Loop: k.loop, Network: network, Plan: &plan, Trace: recorder, Log: log, UserPlane: settings.UserPlane{Address: own}})
	if err != nil {
		return err
	}
	var challenges byte
	if _, err = New(Options{
		Loop: k.loop, Plan: &plan, UPF: userPlane, Faults: fault.NewSet(nil), Trace: recorder, Log: log, Random: rand.New(rand.NewPCG(1, 1)),
		Vector: func(ident.IMSI) (aka.Vector, bool) { challenges++; return labVector([16]byte{challenges}), true },
	}); err != nil {
		return err
	}
	gnb, err := network.ListenUDP(gnbSocket, func(_ netip.AddrPort, datagram []byte) {
		if _, ip, ok := gtpu.Downlink(datagram); ok {
			_, _ = device.Write(ip)
		}
	})
	tunnel := userPlane.Open(upf.Session{UE: subject, IPv4: ueSIP.Addr(), IPv6: ueIPv6.Masked(), Emergency: true})
	tunnel.Connect(ran.Tunnel{Address: gnbSocket.Addr(), TEID: 1}, ident.FiveGS)
	go func() {
		for {
			ip := make([]byte, 1500)
			n, err := device.Read(ip)
			if err != nil {
				return
			}
			k.loop.Do(func() { gnb.Send(own, gtpu.Uplink(tunnel.Uplink().TEID, 1, ip[:n])) })
		}
	}()
	return err
}

// SIPp has no sec-agree. So one run fetches the challenge, the test sets up the associations as a phone's IMS stack
// would, and a second run, which has them applied by the kernel, answers the challenge and calls.
func TestLinuxAndSIPpCallUnderIPsec(t *testing.T) {
	testlab.Tool(t, "sipp")
	if !testlab.InGuest(t) || !testlab.InNamespace(t) {
		return
	}
	if testlab.IsGuest() {
		modules := strings.Fields("-d /run/kernel -a ipv6 xfrm_user esp4 esp6 authenc echainiv hmac cbc des_generic sha512_generic drbg")
		(&kernelUE{T: t}).run("modprobe", modules...)
	}
	k, pcscf := newKernelUE(t), settings.DefaultNetwork().IMS.PCSCFs[0]
	k.call(ueSIP.Addr(), pcscf.IPv4, "u1", inet.HMACSHA1, inet.AESCBC, 7000)
	k.call(ueSIP.Addr(), pcscf.IPv4, "t1", inet.HMACMD5, inet.Null, 7010)
	k.call(ueIPv6.Addr(), pcscf.IPv6, "u1", inet.HMACSHA1, inet.Null, 7020)
	k.call(ueIPv6.Addr(), pcscf.IPv6, "t1", inet.HMACMD5, inet.AESCBC, 7030)
}

// call registers and calls. SIPp has one socket, so over UDP it gives the same port as its client's and its server's.
func (k *kernelUE) call(ue, pcscf netip.Addr, mode string, integrity inet.Integrity, cipher inet.Cipher, port int) {
	offer := fmt.Sprintf("ipsec-3gpp;alg=%s;ealg=%s;spi-c=%d;spi-s=%d;port-c=%d;port-s=%[5]d", integrity, cipher, 4_000_000_000+port, 4_000_000_001+port, port)
	sipp := func(script string, localPort int, remotePort uint64, args ...string) {
		k.Helper()
		k.run("sipp", append([]string{
			netip.AddrPortFrom(pcscf, uint16(remotePort)).String(), "-sf", "testdata/" + script, "-m", "1", "-r", "1000", "-t", mode, "-nostdin", "-nr",
			"-i", ue.String(), "-p", fmt.Sprint(localPort), "-mi", ue.String(), "-timeout", "60s", "-timeout_error", "-key", "client", offer,
		}, args...)...)
	}
	logged := k.TempDir() + "/messages"
	sipp("challenge.xml", port+1, 5060, "-trace_msg", "-message_file", logged)
	challenge, err := os.ReadFile(logged)
	k.must(err)
	server, nonce := capturedBy(`Security-Server: ([^\r\n]*)`, string(challenge)), capturedBy(`nonce="([^"]+)"`, string(challenge))
	octets, err := base64.StdEncoding.DecodeString(nonce)
	k.must(err)
	vector := labVector([16]byte(octets))

	keys := fmt.Sprintf("auth-trunc hmac(md5) 0x%x 96", vector.IK)
	if integrity == inet.HMACSHA1 {
		keys = fmt.Sprintf("auth-trunc hmac(sha1) 0x%x00000000 96", vector.IK)
	}
	encryption := `enc ecb(cipher_null) ""`
	if cipher == inet.AESCBC {
		encryption = fmt.Sprintf("enc cbc(aes) 0x%x", vector.CK)
	}
	var commands []string
	associate := func(direction string, from, to netip.Addr, fromPort, toPort, spi uint64) {
		ends := fmt.Sprintf("src %s dst %s", from, to)
		state := fmt.Sprintf("xfrm state add %s proto esp spi %d reqid %[2]d mode transport replay-window 32 %s", ends, spi, keys)
		commands = append(commands, state+" "+encryption)
		for _, protocol := range []string{"udp", "tcp"} {
			commands = append(commands, fmt.Sprintf("xfrm policy add %s proto %s sport %d dport %d dir %s tmpl proto esp reqid %d mode transport",
				ends, protocol, fromPort, toPort, direction, spi))
		}
	}
	for _, pair := range [][2]string{{"c", "s"}, {"s", "c"}} {
		own, other := numberIn(offer, "port-"+pair[0]), numberIn(server, "port-"+pair[1])
		associate("out", ue, pcscf, own, other, numberIn(server, "spi-"+pair[1]))
		associate("in", pcscf, ue, other, own, numberIn(offer, "spi-"+pair[0]))
	}
	k.ip(commands...)

	k.loop.Do(func() { k.events = nil })
	response := digestResponse("001010000000001@ims.test", "ims.test", nonce, vector.XRES)
	sipp("protected-call.xml", port, numberIn(server, "port-s"), "-key", "server", server, "-key", "nonce", nonce, "-key", "response", response)
	var story []string
	k.loop.Do(func() {
		for _, e := range k.events {
			switch {
			case e.SIP != nil && e.SIP.IPsec && !e.SIP.Repeat:
				story = append(story, strings.Fields(e.Message)[0])
			case e.Kind == trace.CallAnswered, e.Kind == trace.Unserved:
				story = append(story, string(e.Kind))
			}
		}
	})
	if want := strings.Fields("REGISTER 200 INVITE 100 183 PRACK 200 UPDATE 200 180 200 call-answered ACK BYE 200"); !slices.Equal(story, want) {
		k.Errorf("%s, %s, %s, %s: in ESP went %q", ue, mode, integrity, cipher, story)
	}
}
