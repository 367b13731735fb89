package mobility

import (
	"cmp"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// Activate gives the base station the UE's context, if it lacks it, and the user plane of the routes.
// The message, which may be nil, goes along: with its bearer if it sets one up, and otherwise ahead of them.
func (c *Conn) Activate(message nas.Message, routes ...*Route) {
	var pdu sealed
	var from trace.Party
	_, forBearer := message.(*nas.SessionAccept)
	if forBearer {
		from = routes[0].Session.SMF().Party()
	}
	if message != nil {
		pdu = c.seal(from, message)
	}
	bearers := c.requestBearers(routes)
	ahead := pdu.Wire
	if len(bearers) > 0 && (forBearer || c.Node.system == ident.EPS && routes[0].state == awaitingUE) {
		bearers[0].NAS, ahead = pdu.Wire, nil
	}
	if !c.inContext && c.Node.system == ident.FiveGS {
		c.setUpContext(&ran.ContextSetupRequest{NAS: ahead, Bearers: bearers}, pdu)
		return
	}
	if ahead != nil {
		c.RAN.Send(&ran.DownlinkNAS{NAS: ahead}, ciphered(pdu)...)
		pdu = sealed{}
	}
	switch {
	case len(bearers) == 0:
	case c.inContext:
		c.RAN.Send(&ran.BearerSetupRequest{Bearers: bearers}, ciphered(pdu)...)
	default:
		c.setUpContext(&ran.ContextSetupRequest{Bearers: bearers}, pdu)
	}
}

func (c *Conn) requestBearers(routes []*Route) []ran.Bearer {
	c.releaseStaleBearers()
	if c.Node.system == ident.EPS && !c.inContext && len(routes) > 0 {
		// The UE drops every bearer that its first radio bearers leave out (TS 24.301 5.6.1.4.1).
		routes = slices.Concat(routes, c.Leg.Inactive(func(route *Route) bool { return !slices.Contains(routes, route) }))
	}
	var bearers []ran.Bearer
	for _, route := range routes {
		bearers = append(bearers, route.request()...)
	}
	for _, bearer := range bearers {
		c.bearers.Add(uint8(bearer.ID))
	}
	return bearers
}

// releaseStaleBearers frees what an earlier registration on this connection left, as a base station refuses an ID that is in use.
func (c *Conn) releaseStaleBearers() {
	var stale []ran.BearerID
	for id := ran.BearerID(1); c.bearers>>id != 0; id++ {
		if route := cmp.Or(c.RouteByBearer(id), c.routeByVoiceERAB(id)); c.bearers.Has(uint8(id)) && (route == nil || !route.requested) {
			stale = append(stale, id)
		}
	}
	if stale != nil {
		c.releaseBearers(sealed{}, stale...)
	}
}

func (c *Conn) releaseBearers(pdu sealed, ids ...ran.BearerID) {
	for _, id := range ids {
		c.bearers &^= 1 << id
	}
	c.RAN.Send(&ran.BearerReleaseCommand{Bearers: ids, Cause: ran.NormalRelease, NAS: pdu.Wire}, ciphered(pdu)...)
}

// activateWanted brings up the sessions whose downlink data had to wait for a procedure, and reports whether there were any.
func (c *Conn) activateWanted() bool {
	if c.Leg == nil {
		return false
	}
	routes := c.Leg.Inactive(func(route *Route) bool { return route.Wanted })
	if len(routes) > 0 {
		c.Activate(nil, routes...)
	}
	return len(routes) > 0
}

// FallBack asks the gNB to move the UE to E-UTRA for an emergency call (TS 23.502 4.13.4.2).
func (c *Conn) FallBack() {
	if c.inContext {
		c.RAN.Send(&ran.EmergencyFallback{})
	} else {
		c.setUpContext(&ran.ContextSetupRequest{EmergencyFallback: true}, sealed{})
	}
}

// ranAlgorithms is what a base station may choose from.
func (c *Conn) ranAlgorithms() (algorithms ran.Algorithms) {
	if c.Leg.hasNullKeys() {
		// Only the null algorithms, so that the base station picks them too (TS 33.501 10.2.2.2).
		return ran.Algorithms{ran.NullOnly, ran.NullOnly, ran.NullOnly, ran.NullOnly}
	}
	copy(algorithms[:], c.Leg.capability)
	return algorithms
}

func (c *Conn) setUpContext(request *ran.ContextSetupRequest, pdu sealed) {
	algorithms := c.ranAlgorithms()
	request.Ciphering, request.Integrity = algorithms[0], algorithms[1]
	request.EUTRACiphering, request.EUTRAIntegrity = algorithms[2], algorithms[3]
	request.Key, request.PLMN, request.Node, request.Slices = c.ranKey, c.RAN.TAI.PLMN, c.Node.id, c.Leg.Slices
	c.inContext, c.hops = true, c.Leg.security.HopChain(c.ranKey)
	c.RAN.Send(request, ciphered(pdu)...)
}

// BearersSetUp implements station.Listener.
func (c *Conn) BearersSetUp(results []ran.BearerResult) {
	for _, result := range results {
		if result.Failure != "" {
			c.bearers &^= 1 << result.ID
		}
		if route := c.RouteByBearer(result.ID); route != nil {
			route.setUp(result)
		} else if route := c.routeByVoiceERAB(result.ID); route != nil {
			route.voiceSetUp(result.Failure == "" && result.Downlink.Address.IsValid(), result.Downlink)
		}
	}
}

// BearersLost implements station.Listener.
func (c *Conn) BearersLost(ids []ran.BearerID) {
	for _, id := range ids {
		c.bearers &^= 1 << id
		if route := c.RouteByBearer(id); route != nil {
			route.lostBearer()
		} else if route := c.routeByVoiceERAB(id); route != nil {
			route.voiceSetUp(false, ran.Tunnel{})
		}
	}
}

// FreeBearer is an EPS bearer identity that the UE does not use; 0 if there is none.
func (c *Conn) FreeBearer() ran.BearerID {
	const first, last = 5, 15
	for id := ran.BearerID(first); id <= last; id++ {
		if c.RouteByBearer(id) == nil && c.routeByVoiceERAB(id) == nil {
			return id
		}
	}
	return 0
}

// RouteByBearer finds a session by its PDU session ID in 5GS, and by its bearer ID in EPS.
func (c *Conn) RouteByBearer(id ran.BearerID) *Route {
	if c.Leg == nil {
		return nil
	}
	if at := slices.IndexFunc(c.Leg.Routes, func(route *Route) bool { return route.Bearer == id }); at >= 0 {
		return c.Leg.Routes[at]
	}
	return nil
}
