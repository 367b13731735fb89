package upf

import (
	"bytes"
	"errors"
	"io"
	"net"
	"net/netip"
	"os/exec"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/vishvananda/netlink"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

const patience = 10 * time.Second

// realLab is a UPF in real time with one IPv4v6 session. GTP-U stays in memory; the kernel is at one of its ends.
type realLab struct {
	loop   *clock.Loop
	upf    *UPF
	tunnel *Tunnel
	gnb    transport.Socket
}

func newRealLab(t *testing.T, tun string, downlink func(ip []byte)) *realLab {
	l := &realLab{loop: clock.NewWall(func(p clock.Panic) { t.Errorf("%s\n%s", p.Value, p.Stack) })}
	t.Cleanup(l.loop.Close)
	l.do(t, func() (err error) {
		options := optionsFor(l.loop, transport.NewMemory(l.loop, 0))
		options.UserPlane.TUN = tun
		if l.upf, err = New(options); err != nil {
			return err
		}
		t.Cleanup(func() { l.loop.Do(l.upf.Close) })
		l.gnb, err = options.Network.ListenUDP(netip.MustParseAddrPort("127.0.2.1:2152"), func(_ netip.AddrPort, datagram []byte) {
			if _, ip, ok := gtpu.Downlink(datagram); ok {
				downlink(ip)
			}
		})
		l.tunnel = l.upf.Open(Session{IPv4: ue4, IPv6: prefix6})
		return err
	})
	return l
}

func (l *realLab) do(t *testing.T, f func() error) {
	t.Helper()
	var err error
	l.loop.Do(func() { err = f() })
	check(t, err)
}

func (l *realLab) connect() {
	l.loop.Do(func() { l.tunnel.Connect(ran.Tunnel{Address: l.gnb.Local().Addr(), TEID: 1}, ident.FiveGS) })
}

func (l *realLab) send(ip []byte) { l.gnb.Send(upfAddress, gtpu.Uplink(l.tunnel.teid, 1, ip)) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type echo struct{ conn *inet.Conn }

func (e echo) Receive(data []byte) { e.conn.Write(data) }
func (echo) Closed(error)          {}

// kernelAsUE gives the session to a TUN device, and waits until the kernel has made itself an IPv6 address in the prefix.
func kernelAsUE(t *testing.T) *realLab {
	device, err := createTUN("ue0", 1400, []netip.Prefix{netip.PrefixFrom(ue4, 14)})
	check(t, err)
	t.Cleanup(func() { _ = device.Close() })
	l := newRealLab(t, "", func(ip []byte) { _, _ = device.Write(ip) })
	go func() {
		for {
			ip := make([]byte, 1500)
			n, err := device.Read(ip)
			if err != nil {
				return
			}
			l.loop.Do(func() { l.send(ip[:n]) })
		}
	}()
	l.connect()
	configured := l.loop.Await(t.Context(), patience, func() bool {
		addresses, _ := netlink.AddrList(nil, netlink.FAMILY_V6)
		return slices.ContainsFunc(addresses, func(a netlink.Addr) bool {
			address, _ := netip.AddrFromSlice(a.IP)
			return prefix6.Contains(address) && a.Flags&syscall.IFA_F_TENTATIVE == 0
		})
	})
	if !configured {
		t.Fatal("the kernel took no address from the router advertisement")
	}
	return l
}

func TestTheKernelAsUEUnderstandsTheGateway(t *testing.T) {
	ping := testlab.Tool(t, "ping")
	if !testlab.InNamespace(t) {
		return
	}
	l := kernelAsUE(t)
	for _, gateway := range []netip.Addr{l.upf.gateway4, l.upf.gateway6} {
		if output, err := exec.CommandContext(t.Context(), ping, "-n", "-c1", "-W5", "-s4000", gateway.String()).CombinedOutput(); err != nil {
			t.Errorf("a ping in fragments: %v\n%s", err, output)
		}
		server := netip.AddrPortFrom(gateway, 7)
		l.loop.Do(func() { l.upf.host.ListenTCP(server, func(c *inet.Conn) inet.Receiver { return echo{c} }) })
		if got, err := talk("tcp", server, 100_000); err != nil || got != 100_000 {
			t.Errorf("TCP to %s: %d octets came back; %v", server, got, err)
		}
		for _, protocol := range []string{"tcp", "udp"} {
			if _, err := talk(protocol, netip.AddrPortFrom(gateway, 9), 10); !errors.Is(err, syscall.ECONNREFUSED) {
				t.Errorf("%s to a closed port of %s: %v", protocol, gateway, err)
			}
		}
	}
	answered := make(chan bool)
	l.loop.Do(func() { l.tunnel.Ping(func(ok bool) { answered <- ok }) })
	if !<-answered {
		t.Error("the kernel did not answer the gateway's ping")
	}
}

// talk sends so many octets and counts those that come back before an orderly close.
func talk(protocol string, server netip.AddrPort, size int) (int64, error) {
	conn, err := net.DialTimeout(protocol, server.String(), patience)
	if err != nil {
		return 0, err
	}
	defer func() { _ = conn.Close() }()
	_ = conn.SetDeadline(time.Now().Add(patience))
	if _, err := conn.Write(make([]byte, size)); err != nil {
		return 0, err
	}
	if stream, ok := conn.(*net.TCPConn); ok {
		_ = stream.CloseWrite()
	}
	return io.Copy(io.Discard, conn)
}

func TestATUNDeviceReachesTheHostsServers(t *testing.T) {
	if !testlab.InNamespace(t) {
		return
	}
	downlink := make(chan inet.Packet, 16)
	l := newRealLab(t, "corestub0", func(ip []byte) {
		if p, _ := inet.Parse(ip); p.Protocol == inet.UDP {
			downlink <- p
		}
	})
	l.connect()
	for ue, gateway := range map[netip.Addr]netip.Addr{ue4: l.upf.gateway4, ue6: l.upf.gateway6} {
		server, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(gateway, 53)))
		check(t, err)
		check(t, server.SetDeadline(time.Now().Add(patience)))
		question := inet.NewUDP(netip.AddrPortFrom(ue, 1053), netip.AddrPortFrom(gateway, 53), []byte("question"))
		l.loop.Do(func() { l.send(question.Marshal()) })
		_, from, err := server.ReadFromUDPAddrPort(make([]byte, 100))
		check(t, err)
		_, err = server.WriteToUDPAddrPort([]byte("answer"), from)
		check(t, errors.Join(err, server.Close()))
		select {
		case p := <-downlink:
			if p.To != ue || !bytes.HasSuffix(p.Payload, []byte("answer")) {
				t.Errorf("the UE %s got %+v", ue, p)
			}
		case <-time.After(patience):
			t.Fatalf("no answer came to %s", ue)
		}
	}
	if _, err := createTUN("corestub0", 0, nil); err == nil {
		t.Error("a device that exists was taken over")
	}
}
