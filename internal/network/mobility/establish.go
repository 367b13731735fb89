package mobility

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// Establishment is a request for a session, on its way through the faults to an SMF.
type Establishment struct {
	On      fault.Procedure
	Request *nas.SessionRequest
	Bearer  func() ran.BearerID // 0 if none is free
	Slice   ident.Slice

	Accept func(*Route, *nas.SessionAccept)
	// Wrap, if set, puts a reject inside another message.
	Wrap func(*nas.SessionReject) nas.Message
	// Rejected, if set, runs after a reject was sent.
	Rejected func()
	// Return sends the request back as not forwarded; 5GS only.
	Return func(cause.MM, nas.Timer)

	conn *Conn
	leg  *Leg
	hold Guard // while a delay fault holds it
}

// Establish serves a session request on a connection that has a leg.
func (c *Conn) Establish(e *Establishment) {
	e.conn, e.leg = c, c.Leg
	facts := c.Facts(e.On, e.Request.Request.IsEmergency())
	facts.Facts.Request, facts.Facts.DNN = e.Request.Request, e.Request.DNN
	f := c.Node.Faults.Fire(facts)
	if f == nil || f.Do == fault.WrongSMF {
		e.forward(f, facts)
		return
	}
	c.Announce(f, facts)
	if f.Do != fault.Delay {
		e.supersede()
	}
	switch f.Do {
	case fault.Reject:
		instance := e.selectSMF(nil, facts)
		e.reject(instance.Party(), &nas.SessionReject{Cause: cause.SM(f.Cause.Number), BackOff: f.BackOff, ReAttempt: f.ReAttempt})
	case fault.NotForwarded:
		e.Return(cause.MM(f.Cause.Number), f.BackOff)
	default:
		c.Stall(f, e.guard(), func() {
			if c.Leg == e.leg {
				e.forward(nil, facts)
			}
		})
	}
}

func (e *Establishment) forward(f *fault.Fault, facts fault.Request) {
	c, request := e.conn, e.Request
	e.supersede()
	emergency, emergencyOnly := request.Request.IsEmergency(), e.leg.EmergencyOnly || !e.leg.UE.Owner.Authenticated
	if emergency && c.Node.Plan.Emergency.Allow == settings.Nobody || !emergency && emergencyOnly {
		e.refuse()
		return
	}
	if !emergency && e.Return != nil && e.leg.Restricted() {
		e.Return(restrictedServiceArea, nas.Timer{})
		return
	}
	if e.Return != nil && request.Request == nas.ExistingEmergency {
		if route := e.routingContext(); route != nil && !route.Session.Emergency() {
			c.Note("the routing context for this PDU session ID is not an emergency one (TS 24.501 5.4.5.2.5 item 10)")
			e.Return(cause.PayloadNotForwarded, nas.Timer{})
			return
		}
	}
	e.displace()
	bearer := e.Bearer()
	if bearer == 0 {
		c.Unserved("no EPS bearer identity is free")
		e.reject("", &nas.SessionReject{Cause: cause.MaximumBearersReached})
		return
	}
	instance := e.selectSMF(f, facts)
	session, refusal := instance.Serve(e.leg.UE.Owner, sessionID(request), request)
	if session == nil {
		e.explain(refusal)
		e.reject(instance.Party(), &nas.SessionReject{Cause: refusal})
		return
	}
	c.injected = nil
	route := &Route{Leg: e.leg, Session: session, ID: sessionID(request), Bearer: bearer, Slice: e.Slice, PTI: request.PTI}
	route.state = bySystem(c.Node.system, awaitingRAN, awaitingUE)
	e.takeOver(route)
	e.leg.Routes = append(e.leg.Routes, route)
	e.Accept(route, session.Accept(request, e.leg.TAI.PLMN, e.Slice))
}

// explain records the refusals of an SMF that come from what it lacks, and not from a policy or the UE's mistake.
func (e *Establishment) explain(refusal cause.SM) {
	switch {
	case refusal == cause.InsufficientResources:
		e.conn.Unserved("the address pool is used up")
	case refusal == cause.UnknownSessionType:
		e.conn.Unserved("sessions of type " + string(e.Request.Type) + " are not served")
	case refusal == cause.OnlyIPv4 && e.Request.Request.IsEmergency():
		e.conn.Unserved("an IPv6 emergency session was asked for, and sessions.ipv6 is none")
	}
}

// refuse answers a request for what the UE's registration does not allow (TS 24.501 5.4.5.2.5 item 20, TS 24.301 6.5.1.6 d).
func (e *Establishment) refuse() {
	switch {
	case e.Request.Request.IsEmergency():
		e.reject("", &nas.SessionReject{Cause: cause.OptionNotSupported})
	case e.Return != nil:
		e.Return(cause.PayloadNotForwarded, nas.Timer{})
	default:
		e.reject("", &nas.SessionReject{Cause: cause.RequestRejected})
	}
}

// displace ends what a request for a new session replaces: the session with its ID, and the emergency session
// wherever it is (TS 24.501 6.4.1.7 a and c). In the other system a session of the other kind stays:
// nothing tells that node of this request, and its routing context is how a routing failure arises.
func (e *Establishment) displace() {
	if e.Request.Request.IsTransfer() {
		return
	}
	id, emergency := sessionID(e.Request), e.Request.Request.IsEmergency()
	for _, leg := range e.leg.UE.Legs() {
		for _, route := range slices.Clone(leg.Routes) {
			sameKind := route.Session.Emergency() == emergency
			sameID := id != 0 && route.ID == id && (sameKind || leg.Registration == e.leg.Registration)
			if sameID || sameKind && emergency {
				route.remove(trace.ByUE, "the UE asked for a new session in its place")
				if leg != e.leg {
					leg.detachIfEmpty(trace.ByUE)
				}
			}
		}
	}
}

// takeOver drops the routes that stand in a new one's way. If the session is held on this leg already,
// because the UE missed the accept, the new route inherits it.
func (e *Establishment) takeOver(route *Route) {
	for _, other := range slices.Clone(e.leg.Routes) {
		if other.Session != route.Session && other.Bearer != route.Bearer {
			continue
		}
		if other.Session == route.Session && other.holds() {
			route.Session.Tunnel().Disconnect()
			route.Session.Inherit(route)
		}
		other.remove(trace.ByUE, "the UE asked for it again")
	}
}

func (e *Establishment) reject(from trace.Party, reject *nas.SessionReject) {
	reject.Header = e.Request.Header
	var message nas.Message = reject
	if e.Wrap != nil {
		message, from = e.Wrap(reject), ""
	}
	e.conn.sendAs(from, message)
	if e.Rejected != nil {
		e.Rejected()
	}
}
