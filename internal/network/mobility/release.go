package mobility

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

const ptiMismatch cause.SM = 47

// Release serves the UE's request to end the session (TS 24.501 6.4.3, TS 24.301 6.5.2).
func (r *Route) Release(pti nas.PTI) {
	r.release(pti, cause.RegularDeactivation, trace.ByUE, "the UE released it")
}

// ReleaseByNetwork ends the session unasked (TS 24.501 6.3.3, TS 24.301 6.4.4). The UE must be connected.
func (r *Route) ReleaseByNetwork(why cause.SM) {
	r.release(0, why, trace.ByNetwork, "the network released it")
}

// Preempt frees the session's address for an emergency session. An idle UE finds out when it next connects.
func (r *Route) Preempt() {
	const why = "an emergency session needed its address"
	leg := r.Leg
	event := leg.event(trace.Unserved)
	event.Detail = "the address pool is used up, and a session is ended: " + why
	leg.node.Trace.Record(&event)
	hasAnother := slices.ContainsFunc(leg.Routes, func(other *Route) bool { return other != r && other.Settled() })
	switch {
	case leg.conn == nil || !r.Settled():
		r.End(trace.ByNetwork, why)
	case r.inEPS() && !hasAnother:
		leg.Deregister(true)
	default:
		r.release(0, cause.InsufficientResources, trace.ByNetwork, why)
	}
}

func (r *Route) release(pti nas.PTI, why cause.SM, side trace.Side, detail string) {
	if r.state == releasing {
		return
	}
	c := r.Leg.conn
	r.endSession(side, detail)
	held := r.bearerIDs()
	r.state, r.Repeat, r.voice, r.command = releasing, nil, nil, nil
	r.deadline.Stop()
	header := nas.Header{Session: r.ID, Bearer: ident.BearerID(r.Bearer), PTI: pti}
	command := &nas.ReleaseCommand{Header: header, Cause: why}
	r.Retry.Start(c.Node.Loop, SessionRetryPeriod, Transmissions, func() {
		if !r.requested {
			c.sendAs(r.Session.SMF().Party(), command)
			return
		}
		r.requested = false
		c.releaseBearers(c.seal(r.Session.SMF().Party(), command), held...)
	}, func() { r.End(side, detail) })
}

// Released takes the UE's confirmation of a release, and reports whether one was due.
func (r *Route) Released() bool {
	due := r.state == releasing
	if due {
		r.End(trace.ByUE, "the UE released it")
	}
	return due
}

// takeStatus ends a session that the UE says it does not have (TS 24.501 6.5.3, TS 24.301 6.7).
func (c *Conn) takeStatus(status *nas.SessionStatus) {
	if c.Leg != nil {
		c.TakeAnswer(status)
	}
	route := c.RouteByBearer(bySystem(c.Node.system, ran.BearerID(status.Session), ran.BearerID(status.Bearer)))
	if route == nil {
		return
	}
	acceptRefused := c.Node.system == ident.FiveGS && status.Cause == ptiMismatch && status.PTI == route.PTI
	if acceptRefused || status.Cause == cause.InvalidSessionIdentity {
		route.End(trace.ByUE, "the UE does not have it")
	}
}

// Synchronise drops the sessions that the UE says it no longer has, and returns those that remain.
func (l *Leg) Synchronise(active *nas.IDSet) *nas.IDSet {
	if active == nil {
		return nil
	}
	var remaining nas.IDSet
	for _, route := range slices.Clone(l.Routes) {
		if active.Has(uint8(route.Bearer)) && route.state != releasing {
			remaining.Add(uint8(route.Bearer))
			route.synchroniseVoice(active, &remaining)
		} else {
			route.remove(trace.ByUE, "the UE released it locally")
		}
	}
	return &remaining
}

func (r *Route) synchroniseVoice(active, remaining *nas.IDSet) {
	switch v := r.voice; {
	case v == nil || !r.inEPS() || !v.accepted || v.ending:
	case active.Has(uint8(v.id)):
		remaining.Add(uint8(v.id))
	default:
		r.giveUpVoice(trace.ByUE, "the UE released it locally")
	}
}
