package pcscf

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

const subject ident.UE = "imsi-001010000000001"

var (
	ueSIP     = netip.MustParseAddrPort("10.44.0.16:5060")
	firstSIP  = netip.MustParseAddrPort("10.44.0.2:5060")
	gnbSocket = netip.MustParseAddrPort("127.0.2.1:2152")
)

// lab is an IMS, and a UE in a tunnel that sends whatever text it is given.
type lab struct {
	testing.TB
	loop       *clock.Loop
	plan       settings.Network
	ims        *IMS
	pcscf      netip.AddrPort // to which the UE sends
	sink       capture.Sink
	challenges byte
	tunnel     *upf.Tunnel
	ue         *inet.Host
	events     []*trace.Event
	received   []string
	requests   int
}

func newLab(t testing.TB, faults string) *lab {
	l := &lab{TB: t, loop: clock.NewVirtual(), plan: settings.DefaultNetwork()}
	l.start(faults)
	return l
}

func (l *lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) start(faults string) {
	l.pcscf = firstSIP
	network, recorder, log := transport.NewMemory(l.loop, time.Millisecond), trace.NewRecorder(l.loop), slog.New(slog.DiscardHandler)
	recorder.Listen(func(e trace.Event) { l.events = append(l.events, &e) })
	userPlane, err := upf.New(upf.Options{
		Loop: l.loop, Network: network, Plan: &l.plan, Trace: recorder, Log: log, Capture: l.sink,
		UserPlane: settings.UserPlane{Address: netip.MustParseAddrPort("127.0.0.7:2152")},
	})
	l.must(err)
	l.ims, err = New(Options{
		Loop: l.loop, Plan: &l.plan, UPF: userPlane, Faults: fault.NewSet(nil), Trace: recorder, Log: log, Random: rand.New(rand.NewPCG(1, 1)),
		Capture: l.sink,
		Vector: func(imsi ident.IMSI) (aka.Vector, bool) {
			l.challenges++
			return labVector([16]byte{l.challenges}), imsi != "001019999999999"
		},
	})
	l.must(err)
	if faults != "" {
		l.arm(faults)
	}
	gnb, err := network.ListenUDP(gnbSocket, func(_ netip.AddrPort, datagram []byte) {
		_, ip, _ := gtpu.Downlink(datagram)
		p, err := inet.Parse(ip)
		l.must(err)
		l.ue.Receive(p)
	})
	l.must(err)
	l.tunnel = userPlane.Open(upf.Session{UE: subject, IPv4: ueSIP.Addr()})
	l.tunnel.Connect(ran.Tunnel{Address: gnbSocket.Addr(), TEID: 1}, ident.FiveGS)
	l.ue = inet.NewHost(l.loop, func(p inet.Packet) { gnb.Send(userPlane.Local(), gtpu.Uplink(l.tunnel.Uplink().TEID, 1, p.Marshal())) })
	l.ue.ListenUDP(ueSIP, inet.UDPHandler{
		Receive:     func(_ netip.AddrPort, data []byte) { l.Receive(data) },
		Unreachable: func(netip.AddrPort) { l.Receive([]byte("unreachable")) },
	})
}

func (l *lab) arm(faults string) {
	armed, err := fault.Parse("faults.yaml", []byte(faults))
	l.must(err)
	l.ims.options.Faults = fault.NewSet(armed)
}

func (l *lab) Receive(data []byte) { l.received = append(l.received, string(data)) }
func (l *lab) Closed(error)        { l.Receive([]byte("closed")) }

// wait returns what the UE has received since the last call.
func (l *lab) wait(d time.Duration) string {
	l.loop.Await(l.Context(), d, nil)
	received := strings.Join(l.received, "")
	l.received = nil
	return received
}

func (l *lab) send(message string) string {
	l.ue.SendUDP(ueSIP, l.pcscf, []byte(message))
	return l.wait(10 * time.Millisecond)
}

// request is a new transaction. Of its lines, those after an empty one are the body.
func (l *lab) request(method, uri string, lines ...string) string {
	l.requests++
	head, body, _ := strings.Cut(strings.Join(append(lines, ""), "\r\n"), "\r\n\r\n")
	if head = strings.TrimSpace(head); !strings.Contains(head, "To: ") {
		head = strings.TrimSpace("To: <sip:alice@ims.test>\r\n" + head)
	}
	return fmt.Sprintf("%s %s SIP/2.0\r\nVia: SIP/2.0/UDP 10.44.0.16;branch=z9hG4bK%d\r\nFrom: <sip:alice@ims.test>;tag=1\r\n"+
		"Call-ID: call\r\nCSeq: %[3]d %[1]s\r\n%[4]s\r\nContent-Length: %d\r\n\r\n%s", method, uri, l.requests, head, len(body), body)
}

func (l *lab) expect(got string, want ...string) {
	l.Helper()
	for _, part := range want {
		if !strings.Contains(got, part) {
			l.Fatalf("%q is not in:\n%s", part, got)
		}
	}
}

func (l *lab) traced(kinds ...trace.Kind) []*trace.Event {
	return slices.DeleteFunc(slices.Clone(l.events), func(e *trace.Event) bool { return !slices.Contains(kinds, e.Kind) })
}
