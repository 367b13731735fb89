package doctor

import (
	"context"
	"net"
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/diagnosis"
	"corestub/internal/network/settings"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/gtpu"
)

// pingWait covers the echo requests of a probe, and echoWait one to a base station.
const pingWait, echoWait = 6 * time.Second, 2 * time.Second

// guess is another way to read a subscriber's keys.
type guess struct {
	subscriber settings.Subscriber
	advice     string
}

// guessesFor has at most two, since a UE bars a cell at its third failed challenge (TS 24.501 5.4.1.3.7).
func guessesFor(s settings.Subscriber) []guess {
	exchanged, otherAlgorithm := s, s
	exchanged.OP, exchanged.OPc = s.OPc, s.OP
	advice := "The subscriber's opc is really the OP: call it op."
	if s.OP != nil {
		advice = "The subscriber's op is really the OPc: call it opc."
	}
	switch {
	case s.Algorithm == settings.Milenage:
		otherAlgorithm.Algorithm = settings.XOR
		return []guess{{exchanged, advice}, {otherAlgorithm, "The USIM uses the test algorithm: set the subscriber's algorithm to xor."}}
	case s.OP == nil && s.OPc == nil:
		return nil
	}
	otherAlgorithm.Algorithm, exchanged.Algorithm = settings.Milenage, settings.Milenage
	const milenage = "The USIM uses Milenage: set the subscriber's algorithm to milenage."
	return []guess{{otherAlgorithm, milenage}, {exchanged, milenage + " " + advice}}
}

// guessKeys gives the UDM the next guess for the UE under test, and reports whether there was one.
func (v *visit) guessKeys(imsi ident.IMSI) bool {
	if imsi != v.Config.UE.IMSI {
		return false
	}
	guesses := guessesFor(*v.Config.Subscriber(imsi))
	if len(v.guesses) == len(guesses) {
		return false
	}
	next := guesses[len(v.guesses)]
	v.guesses = append(v.guesses, next.advice)
	return v.host.Core.UDM.Provision([]settings.Subscriber{next.subscriber}, v.Config.HomeKeys) == nil
}

// Capture implements capture.Sink, to see which way GTP-U flows.
func (v *visit) Capture(packet capture.Packet) {
	if packet.PPID != 0 || packet.TCP {
		return
	}
	if message, err := gtpu.Parse(packet.Data); err != nil || message.Type != gtpu.GPDU {
		return
	}
	if ours := diagnosis.Advertised(v.Config); packet.From.Addr() == ours {
		v.traffic.Station = packet.To.Addr()
	} else if packet.To.Addr() == ours {
		v.traffic.Uplink = true
	}
}

func (v *visit) checkUserPlane(ctx context.Context) error {
	const step = "user plane"
	c, sessions := v.host.Core, 0
	c.Loop.Do(func() {
		for _, leg := range c.Legs(v.Config.UE.IMSI.UE()) {
			for _, route := range leg.Routes {
				route.Session.Tunnel().Ping(nil)
				sessions++
			}
		}
	})
	if sessions == 0 {
		return v.conclude(step, diagnosis.Finding{State: diagnosis.Absent, Saw: "There is no session to try it with."})
	}
	var traffic diagnosis.Traffic
	c.Loop.Await(ctx, min(v.Wait, pingWait), func() bool { return v.traffic.Uplink })
	c.Loop.Do(func() { traffic = v.traffic })
	if !traffic.Uplink && traffic.Station.IsValid() {
		traffic.Echo, traffic.Local = v.answersEcho(ctx, traffic.Station), localAddresses()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return v.conclude(step, diagnosis.UserPlane(v.Config, traffic))
}

// answersEcho asks from a port of its own, to which the answer comes (TS 29.281 4.4.2.2).
func (v *visit) answersEcho(ctx context.Context, station netip.Addr) bool {
	loop, answered := v.host.Core.Loop, false
	socket, err := v.host.Network.ListenUDP(netip.AddrPortFrom(v.Config.UserPlane.Address.Addr(), 0), func(_ netip.AddrPort, datagram []byte) {
		if message, err := gtpu.Parse(datagram); err == nil && message.Type == gtpu.EchoResponse {
			loop.Post(func() { answered = true })
		}
	})
	if err != nil {
		return false
	}
	defer func() { _ = socket.Close() }()
	socket.Send(netip.AddrPortFrom(station, gtpu.Port), gtpu.Packet{Type: gtpu.EchoRequest, Sequence: 1}.Marshal())
	return loop.Await(ctx, echoWait, func() bool { return answered })
}

func localAddresses() (local []netip.Addr) {
	addresses, _ := net.InterfaceAddrs()
	for _, address := range addresses {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil {
			local = append(local, prefix.Addr())
		}
	}
	return local
}
