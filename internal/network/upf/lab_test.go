package upf

import (
	"log/slog"
	"net/netip"
	"testing"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

var (
	upfAddress = netip.MustParseAddrPort("127.0.0.7:2152")
	ue4        = netip.MustParseAddr("10.44.0.16")
	ue6        = netip.MustParseAddr("fd00:44:0:10::abcd")
	prefix6    = netip.MustParsePrefix("fd00:44:0:10::/64")
)

// lab is a UPF in virtual time with one IPv4 session.
type lab struct {
	testing.TB
	loop            *clock.Loop
	network         transport.Network
	upf             *UPF
	tunnel          *Tunnel
	events          []*trace.Event
	captured        int
	woken, breaking int
}

func (l *lab) Capture(capture.Packet) { l.captured++ }
func (l *lab) Wake()                  { l.woken++ }
func (l *lab) Broken()                { l.breaking++ }
func (l *lab) VoiceChanged()          {}

func newLab(t testing.TB) *lab {
	l := &lab{TB: t, loop: clock.NewVirtual()}
	l.network = transport.NewMemory(l.loop, time.Millisecond)
	options := optionsFor(l.loop, l.network)
	options.Capture = l
	options.Trace.Listen(func(e trace.Event) { l.events = append(l.events, &e) })
	var err error
	if l.upf, err = New(options); err != nil {
		t.Fatal(err)
	}
	l.tunnel = l.upf.Open(Session{UE: "imsi-1", IPv4: ue4, Emergency: true, Listener: l})
	return l
}

func optionsFor(loop *clock.Loop, network transport.Network) Options {
	return Options{
		Loop: loop, Network: network, Plan: new(settings.DefaultNetwork()), UserPlane: settings.UserPlane{Address: upfAddress},
		Trace: trace.NewRecorder(loop), Log: slog.New(slog.DiscardHandler),
	}
}

func (l *lab) wait(d time.Duration) { l.loop.Await(l.Context(), d, nil) }

// station is a base station that keeps what it gets.
type station struct {
	lab    *lab
	end    ran.Tunnel
	socket transport.Socket
	got    []gtpu.Packet
}

func (l *lab) station(address string) *station {
	s := &station{lab: l, end: ran.Tunnel{Address: netip.MustParseAddr(address), TEID: 77}}
	var err error
	s.socket, err = l.network.ListenUDP(netip.AddrPortFrom(s.end.Address, gtpu.Port), func(_ netip.AddrPort, datagram []byte) {
		p, err := gtpu.Parse(datagram)
		if err != nil {
			l.Fatalf("the UPF sent %x: %v", datagram, err)
		}
		s.got = append(s.got, p)
	})
	if err != nil {
		l.Fatal(err)
	}
	return s
}

// exchange sends datagrams, and returns what has come since the last call.
func (s *station) exchange(datagrams ...[]byte) []gtpu.Packet {
	for _, datagram := range datagrams {
		s.socket.Send(upfAddress, datagram)
	}
	s.lab.wait(10 * time.Millisecond)
	got := s.got
	s.got = nil
	return got
}

func uplink(t *Tunnel, p inet.Packet) []byte { return gtpu.Uplink(t.Uplink().TEID, 0, p.Marshal()) }

func (l *lab) pingGateway() []byte {
	return uplink(l.tunnel, inet.NewEchoRequest(ue4, l.upf.gateway4, 1, 1))
}
