package mobility

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/udm"
	"corestub/internal/verdict/trace"
	"corestub/smf"
)

// selectSMF picks the SMF for a request (TS 24.501 5.4.5.2.3), and records which and why.
// A wrong-smf fault only takes the UDM's record away; what follows from that is real.
func (e *Establishment) selectSMF(f *fault.Fault, facts fault.Request) *smf.SMF {
	c := e.conn
	instance, why := c.Node.SMFs.Own(e.leg.TAI.PLMN, c.Node.system), "a new session goes to this PLMN's own SMF"
	if e.Request.Request.IsTransfer() {
		anchor, missing := e.anchor(f, facts)
		if route := e.routingContext(); route != nil && f == nil {
			instance, why = route.Session.SMF(), "the routing context names it"
		} else if anchor != nil {
			instance, why = c.Node.SMFs.Named(anchor.SMF), "the UDM's record names it"
		} else {
			why = missing + ", so the request goes to this PLMN's own SMF"
		}
	}
	event := c.event(trace.SMFSelected)
	event.To, event.Detail, event.Request, event.Session = instance.Party(), why, e.Request.Request, sessionID(e.Request)
	c.record(&event)
	return instance
}

// routingContext is the AMF's route for the request's PDU session ID, on either access.
func (e *Establishment) routingContext() *Route {
	if e.conn.Node.system != ident.FiveGS {
		return nil
	}
	for _, leg := range e.leg.legs {
		if leg == nil {
			continue
		}
		if at := slices.IndexFunc(leg.Routes, func(route *Route) bool { return route.ID == e.Request.Session }); at >= 0 {
			return leg.Routes[at]
		}
	}
	return nil
}

// anchor is the UDM's record of the session to move, or why this node does not have it.
func (e *Establishment) anchor(f *fault.Fault, facts fault.Request) (*udm.Anchor, string) {
	c, owner := e.conn, e.leg.UE.Owner
	anchors := c.Node.UDM.Anchors(owner)
	at := slices.IndexFunc(anchors, func(anchor *udm.Anchor) bool { return smf.Moves(e.Request, sessionID(e.Request), anchor) })
	if at < 0 {
		return nil, "the UDM has no record of the session"
	}
	anchor, now := anchors[at], c.Node.Loop.Now()
	switch {
	case f == nil:
	case f.Record == fault.Lost:
		c.Announce(f, facts)
		c.Node.UDM.Forget(owner, anchor)
		return nil, "the UDM has lost its record of the session"
	case f.Record != fault.Late:
		c.Announce(f, facts)
		return nil, "the UDM's record never reached this node"
	case anchor.AvailableAt.IsZero():
		anchor.AvailableAt = now.Add(f.Delay)
		c.Announce(f, facts)
	}
	if now.Before(anchor.AvailableAt) {
		return nil, fmt.Sprintf("the UDM's record is late by another %.1f s", anchor.AvailableAt.Sub(now).Seconds())
	}
	return anchor, ""
}
