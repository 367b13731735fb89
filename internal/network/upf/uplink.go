package upf

import (
	"errors"
	"net/netip"
	"time"

	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
)

// complaintsPerSecond bounds the error indications and notifications that peers can draw.
const complaintsPerSecond = 100

type allowance struct {
	since time.Time
	used  int
}

func (a *allowance) take(now time.Time) bool {
	if now.Sub(a.since) >= time.Second {
		*a = allowance{since: now}
	}
	a.used++
	return a.used <= complaintsPerSecond
}

func (u *UPF) post(from netip.AddrPort, datagram []byte) {
	if u.options.Loop.Virtual() { // already on the loop, and a call has many packets
		u.receive(from, datagram)
		return
	}
	u.options.Loop.Post(func() { u.receive(from, datagram) })
}

func (u *UPF) receive(from netip.AddrPort, datagram []byte) {
	if u.closed {
		return
	}
	message, err := gtpu.Parse(datagram)
	if t := u.tunnelOf(message.TEID); err == nil && message.Type == gtpu.GPDU && t != nil {
		t.noteVoiceUse(&message)
		t.receive(from, datagram, message.Payload)
		return
	}
	u.capture(from, u.capturedAs(), datagram)
	switch {
	case errors.Is(err, gtpu.ErrExtension):
		u.complain(from, gtpu.NewSupportedExtensions())
	case err != nil:
		u.options.Log.Debug("GTP-U dropped", "from", from, "reason", err)
	case message.Type == gtpu.EchoRequest:
		u.send(from, gtpu.NewEchoResponse(message), true)
	case message.Type == gtpu.GPDU && message.TEID != 0:
		u.complain(from, gtpu.NewErrorIndication(ran.Tunnel{Address: u.advertised(), TEID: message.TEID}))
	case message.Type == gtpu.ErrorIndication:
		u.errorIndication(from, message)
	}
}

func (u *UPF) complain(peer netip.AddrPort, message gtpu.Packet) {
	if u.complaints.take(u.options.Loop.Now()) {
		u.send(netip.AddrPortFrom(peer.Addr(), gtpu.Port), message, true)
	}
}

// errorIndication follows TS 23.527 5.3.2. A base station speaks only for its own tunnels.
func (u *UPF) errorIndication(from netip.AddrPort, message gtpu.Packet) {
	unknown, ok := message.Unknown()
	t := u.byDownlink[unknown]
	if !ok || t == nil || unknown.Address != from.Addr() {
		return
	}
	t.Disconnect()
	if t.session.Listener != nil {
		t.session.Listener.Broken()
	}
}

// receive takes an uplink packet from any base station: on a move, the new one may send before the core has its answer.
func (t *Tunnel) receive(from netip.AddrPort, datagram, ip []byte) {
	u := t.upf
	p, err := inet.Parse(ip)
	builtIn := err == nil && u.isBuiltIn(&p)
	_, port := p.Ports()
	media := builtIn && p.Protocol == inet.UDP && port == MediaPort
	if media {
		t.media++
	}
	if !media || t.sampled() {
		u.capture(from, u.capturedAs(), datagram)
	}
	switch {
	case err != nil:
		t.dropped(&p, err.Error())
	case p.To.Is6() && (p.To.IsLinkLocalUnicast() || p.To.IsLinkLocalMulticast()):
		t.receiveOnLink(p)
	case !t.session.holds(p.From):
		t.dropped(&p, "the source is not the session's address")
	default:
		t.route(p, ip, builtIn)
	}
}

func (t *Tunnel) route(p inet.Packet, ip []byte, builtIn bool) {
	if p.From.Is6() {
		t.lastIPv6 = p.From
	}
	switch u := t.upf; {
	case t.answersProbe(&p):
	case builtIn:
		u.host.Receive(p)
	case u.tun != nil:
		u.tun.write(ip)
	default:
		t.dropped(&p, "no TUN device is configured")
	}
}

func (t *Tunnel) receiveOnLink(p inet.Packet) {
	if !t.session.IPv6.IsValid() {
		return
	}
	if p.SolicitsRouter() {
		t.advertise()
	} else if answer, ok := inet.AnswerOnLink(p); ok {
		t.deliver(answer.Marshal())
	}
}

func (t *Tunnel) dropped(p *inet.Packet, reason string) {
	t.upf.options.Log.Debug("uplink packet dropped", "ue", t.session.UE, "from", p.From, "to", p.To, "reason", reason)
}
