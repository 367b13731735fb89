package upf

import (
	"net/netip"
	"runtime"
	"slices"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
)

func TestATunnelFollowsItsSessionFromEPSTo5GS(t *testing.T) {
	l := newLab(t)
	enb, gnb := l.station("127.0.1.1"), l.station("127.0.2.1")
	l.tunnel.Connect(enb.end, ident.EPS)
	if got := enb.exchange(l.pingGateway()); len(got) != 1 || got[0].TEID != enb.end.TEID || got[0].QFI != 0 {
		t.Fatalf("the eNB got %+v", got)
	}
	l.tunnel.Connect(gnb.end, ident.FiveGS)
	got := gnb.exchange(l.pingGateway())
	if len(got) != 1 || got[0].QFI != ran.DefaultQFI || !got[0].Downlink {
		t.Fatalf("the gNB got %+v", got)
	}
	if reply, _ := inet.Parse(got[0].Payload); !reply.AnswersEcho(1) || reply.To != ue4 {
		t.Errorf("the reply is %+v", reply)
	}
	if got := enb.exchange(); len(got) != 1 || got[0].Type != gtpu.EndMarker || got[0].TEID != enb.end.TEID {
		t.Errorf("after the move the eNB got %+v", got)
	}
}

func TestDownlinkWaitsForAPagedUE(t *testing.T) {
	l := newLab(t)
	gnb := l.station("127.0.2.1")
	if got := gnb.exchange(slices.Repeat([][]byte{l.pingGateway()}, 2*maxWaiting)...); len(got) > 0 || l.woken != 1 {
		t.Fatalf("%d packets were sent, and the UE was paged %d times", len(got), l.woken)
	}
	l.tunnel.Connect(gnb.end, ident.FiveGS)
	if got := gnb.exchange(); len(got) != maxWaiting || l.upf.buffered != 0 {
		t.Errorf("%d packets were delivered, and %d octets still count as buffered", len(got), l.upf.buffered)
	}
	l.tunnel.Disconnect()
	gnb.exchange(l.pingGateway())
	l.wait(staleAfter)
	gnb.exchange(l.pingGateway())
	l.tunnel.Connect(gnb.end, ident.FiveGS)
	if got := gnb.exchange(); len(got) != 1 || l.woken != 3 {
		t.Errorf("%d packets were delivered after a long wait, and the UE was paged %d times in all", len(got), l.woken)
	}
}

func TestNothingIsForwarded(t *testing.T) {
	l := newLab(t)
	gnb, neighbour := l.station("127.0.2.1"), ue4.Next()
	l.tunnel.Connect(gnb.end, ident.FiveGS)
	l.upf.Open(Session{IPv4: neighbour}).Connect(ran.Tunnel{Address: gnb.end.Address, TEID: 78}, ident.FiveGS)
	for name, p := range map[string]inet.Packet{
		"from another session's address": inet.NewEchoRequest(neighbour, l.upf.gateway4, 1, 1),
		"from IPv6 on an IPv4 session":   inet.NewEchoRequest(ue6, l.upf.gateway6, 1, 1),
		"to another UE":                  inet.NewEchoRequest(ue4, neighbour, 1, 1),
		"to an outside address":          inet.NewEchoRequest(ue4, netip.MustParseAddr("192.0.2.1"), 1, 1),
	} {
		if got := gnb.exchange(uplink(l.tunnel, p)); len(got) > 0 {
			t.Errorf("a ping %s drew %+v", name, got)
		}
	}
}

func TestEchoAndErrorIndicationsToBaseStations(t *testing.T) {
	l := newLab(t)
	gnb := l.station("127.0.2.1")
	if got := gnb.exchange(gtpu.Packet{Type: gtpu.EchoRequest, Sequence: 9}.Marshal()); len(got) != 1 || got[0].Type != gtpu.EchoResponse || got[0].Sequence != 9 {
		t.Errorf("an echo request drew %+v", got)
	}
	l.tunnel.Close()
	got := gnb.exchange(slices.Repeat([][]byte{l.pingGateway()}, 2*complaintsPerSecond)...)
	if len(got) != complaintsPerSecond || l.upf.Tunnels() != 0 {
		t.Fatalf("%d error indications, %d tunnels", len(got), l.upf.Tunnels())
	}
	if unknown, _ := got[0].Unknown(); got[0].Type != gtpu.ErrorIndication || unknown != l.tunnel.Uplink() {
		t.Errorf("a G-PDU for a closed tunnel drew %+v", got[0])
	}
}

func TestOnlyItsOwnBaseStationBreaksATunnel(t *testing.T) {
	l := newLab(t)
	gnb, other := l.station("127.0.2.1"), l.station("127.0.2.2")
	l.tunnel.Connect(gnb.end, ident.FiveGS)
	indication := gtpu.NewErrorIndication(gnb.end).Marshal()
	if other.exchange(indication); l.breaking != 0 {
		t.Error("another base station broke the tunnel")
	}
	if got := gnb.exchange(indication, indication, l.pingGateway()); l.breaking != 1 || len(got) > 0 || l.woken != 1 {
		t.Errorf("broken %d times, paged %d times, and sent %+v", l.breaking, l.woken, got)
	}
}

func TestPing(t *testing.T) {
	for want, answers := range map[trace.Kind]bool{trace.PingAnswered: true, trace.PingUnanswered: false} {
		for _, session := range []Session{{IPv4: ue4.Next()}, {IPv6: prefix6}} {
			l := newLab(t)
			gnb, tunnel := l.station("127.0.2.1"), l.upf.Open(session)
			var results []bool
			tunnel.Ping(func(answered bool) { results = append(results, answered) })
			l.wait(1500 * time.Millisecond) // as paging would take
			tunnel.Connect(gnb.end, ident.FiveGS)
			ue := inet.NewHost(l.loop, func(p inet.Packet) { gnb.exchange(uplink(tunnel, p)) })
			for _, message := range gnb.exchange() {
				if p, _ := inet.Parse(message.Payload); answers {
					ue.Receive(p)
				}
			}
			if l.wait(time.Minute); !slices.Equal(results, []bool{answers}) || len(l.events) != 1 || l.events[0].Kind != want {
				t.Errorf("%s, %+v: results %v, %d events", want, session, results, len(l.events))
			}
		}
	}
}

func TestMediaIsSampledInCapturesAndNeverPages(t *testing.T) {
	l := newLab(t)
	gnb, from, to := l.station("127.0.2.1"), netip.AddrPortFrom(ue4, 5000), netip.AddrPortFrom(l.upf.gateway4, MediaPort)
	host := l.upf.Serve(to.Addr())
	host.ListenUDP(to, inet.UDPHandler{Receive: func(_ netip.AddrPort, data []byte) { host.SendUDP(to, from, data) }})
	packet := uplink(l.tunnel, inet.NewUDP(from, to, []byte("rtp")))
	l.tunnel.Connect(gnb.end, ident.FiveGS)
	if got := gnb.exchange(slices.Repeat([][]byte{packet}, 10*capturedOneIn)...); len(got) != 10*capturedOneIn || l.captured != 2*(capturedFirst+10) {
		t.Errorf("%d packets were echoed and %d captured", len(got), l.captured)
	}
	l.tunnel.Disconnect()
	if gnb.exchange(packet); l.woken != 0 {
		t.Error("an echo paged the UE")
	}
}

func BenchmarkOpenTunnels(b *testing.B) {
	const sessions = 100_000
	for b.Loop() {
		l, address := newLab(b), ue4
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		for teid := range ran.TEID(sessions) {
			address = address.Next()
			l.upf.Open(Session{IPv4: address}).Connect(ran.Tunnel{Address: upfAddress.Addr(), TEID: teid}, ident.FiveGS)
		}
		runtime.GC()
		runtime.ReadMemStats(&after)
		b.ReportMetric(float64(after.HeapAlloc-before.HeapAlloc)/float64(l.upf.Tunnels()), "B/tunnel")
	}
}

func FuzzDatagram(f *testing.F) {
	l := newLab(f)
	f.Add(l.pingGateway())
	f.Add(gtpu.Uplink(2, 1, new(inet.NewEchoRequest(ue6, inet.Router, 1, 1)).Marshal()))
	f.Add(gtpu.Uplink(2, 1, new(inet.NewUDP(netip.AddrPortFrom(ue6, 1), netip.AddrPortFrom(l.upf.gateway6, 2), nil)).Marshal()))
	f.Add(gtpu.NewErrorIndication(l.station("127.0.2.1").end).Marshal())
	f.Fuzz(func(t *testing.T, datagram []byte) {
		l := newLab(t)
		gnb := l.station("127.0.2.1")
		l.upf.Open(Session{IPv6: prefix6}).Connect(ran.Tunnel{Address: gnb.end.Address, TEID: 78}, ident.EPS)
		l.tunnel.Connect(gnb.end, ident.FiveGS)
		gnb.exchange(datagram)
		l.tunnel.Connect(gnb.end, ident.FiveGS)
		if got := gnb.exchange(l.pingGateway()); len(got) != 1 {
			t.Errorf("afterwards a ping drew %+v", got)
		}
	})
}
