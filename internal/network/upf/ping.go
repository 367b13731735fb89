package upf

import (
	"net/netip"
	"slices"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/inet"
)

// A probe is this many echo requests, which leaves time for paging.
const (
	probeRequests = 5
	probeInterval = time.Second
	probeID       = 0xc057
)

// assignedInterface is the interface identifier that session accepts carry.
const assignedInterface = 2

type probe struct {
	sent  uint16
	since time.Time
	timer *clock.Timer
	done  func(answered bool)
}

// Ping asks the UE for an echo from the gateway, and records whether one came. Done runs later, once.
func (t *Tunnel) Ping(done func(answered bool)) {
	p := &probe{since: t.upf.options.Loop.Now(), done: done}
	t.probes = append(t.probes, p)
	t.request(p)
}

func (t *Tunnel) request(p *probe) {
	if p.sent == probeRequests {
		t.probes = slices.DeleteFunc(t.probes, func(other *probe) bool { return other == p })
		t.conclude(p, trace.PingUnanswered)
		return
	}
	p.sent++
	p.timer = t.upf.options.Loop.After(probeInterval, func() { t.request(p) })
	if t.open() {
		gateway, ue := t.probeEnds()
		request := inet.NewEchoRequest(gateway, ue, probeID, p.sent)
		t.deliver(request.Marshal())
	}
}

func (t *Tunnel) probeEnds() (gateway, ue netip.Addr) {
	switch {
	case t.session.IPv4.IsValid():
		return t.upf.gateway4, t.session.IPv4
	case t.lastIPv6.IsValid():
		return t.upf.gateway6, t.lastIPv6
	}
	octets := t.session.IPv6.Addr().As16()
	octets[15] = assignedInterface
	return t.upf.gateway6, netip.AddrFrom16(octets)
}

func (t *Tunnel) answersProbe(reply *inet.Packet) bool {
	if len(t.probes) == 0 || !reply.AnswersEcho(probeID) {
		return false
	}
	probes := t.probes
	t.probes = nil
	for _, p := range probes {
		p.timer.Stop()
		t.conclude(p, trace.PingAnswered)
	}
	return true
}

func (t *Tunnel) conclude(p *probe, kind trace.Kind) {
	_, address := t.probeEnds()
	event := &trace.Event{
		Kind: kind, UE: t.session.UE, From: trace.UEParty, To: trace.UPFParty, Message: "Echo reply",
		Address: address, Emergency: t.session.Emergency, Duration: t.upf.options.Loop.Now().Sub(p.since),
	}
	if kind == trace.PingUnanswered {
		event.From, event.To, event.Message = trace.UPFParty, trace.UEParty, "Echo request"
	}
	t.upf.options.Trace.Record(event)
	if p.done != nil {
		p.done(kind == trace.PingAnswered)
	}
}
