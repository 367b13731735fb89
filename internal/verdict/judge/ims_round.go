package judge

import (
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// round is the UE's try to set up a call over one emergency bearer, or a SIP client's over none.
type round struct {
	start  *event
	dial   *event // nil if the trace does not have it
	bearer *event // the accept of the emergency session; nil for a client without one
	// address is the session's; not valid without a bearer.
	address netip.Addr
	// first is set unless the same call had another round before, so that the UE's timers may have started anew.
	first     bool
	exchanges []*exchange // the emergency REGISTERs and INVITEs
	end       *event      // nil while it lasts
}

// exchange is one SIP transaction of the UE.
type exchange struct {
	request *event
	latest  *event // the request or its last retransmission
	trying  *event // the first response of any kind
	final   *event
	refused *event // the first transport error
}

// pcscfID tells P-CSCFs apart as a UE does: one instance is two of them if it has two addresses.
type pcscfID struct {
	party   trace.Party
	address netip.Addr
}

func pcscfOf(request *event) pcscfID { return pcscfID{request.To, request.SIP.PCSCF} }

// sends picks the UE's new requests of one method.
func sends(method string) test {
	return func(e *event) bool {
		return e.Kind == trace.SIPRequest && e.fromUE() && e.SIP != nil && e.SIP.Method == method && !e.SIP.Repeat
	}
}

func emergencyRegister(e *event) bool { return e.Emergency && sends("REGISTER")(e) }

// emergencyInvite picks the INVITE that opens a call. One with a tag in To only changes a call (RFC 3261 12.2).
func emergencyInvite(e *event) bool {
	return e.Emergency && sends("INVITE")(e) && !dialogTag.MatchString(header(e, "To"))
}

func (r *round) holds(e *event) bool {
	return e != nil && e.order >= r.start.order && (r.end == nil || e.order <= r.end.order)
}

func (r *round) where(wanted test) []*exchange {
	return slices.DeleteFunc(slices.Clone(r.exchanges), func(x *exchange) bool { return !wanted(x.request) })
}

// endsWith is what ends a round for a reason of its own. A new cell does, since the UE may be away from its bearer.
func (r *round) endsWith(e *event) bool {
	return callEnds(e) || userActs(e) || e.Kind == trace.Dial || e.Kind == trace.CallAnswered ||
		e.Kind == trace.SessionEnded && e.Emergency && e.Address == r.address
}

func (v *view) findRounds() []*round {
	if !v.Witness.IMS && v.first(func(e *event) bool { return e.SIP != nil }) == nil {
		return nil
	}
	bearers := v.emergencyBearers()
	var (
		rounds  []*round
		open    *round
		current round // what a round that opened now would have
	)
	for _, e := range v.events {
		address, isBearer := bearers[e]
		if open != nil && (isBearer || open.endsWith(e)) {
			open.end, open = e, nil
		}
		switch {
		case e.Kind == trace.Dial:
			current.dial, current.first = e, true
		case callEnds(e):
			current.dial = nil
		case isBearer:
			current.bearer, current.address = e, address
		case e.Kind == trace.SessionEnded && e.Emergency && (e.Address == current.address || !e.Address.IsValid()):
			current.bearer, current.address = nil, netip.Addr{}
		}
		unannounced := !v.Witness.Stimuli && (emergencyRegister(e) || emergencyInvite(e))
		if open == nil && (isBearer || e.Kind == trace.Dial && (v.Witness.IMSOnly || current.bearer != nil) || unannounced) {
			open = new(current)
			open.start, current.first = e, false
			rounds = append(rounds, open)
		}
		if open != nil && e.SIP != nil {
			open.add(e)
		}
	}
	return rounds
}

// emergencyBearers finds the accept of each new emergency session: the UE may use it before the core knows that it is up.
func (v *view) emergencyBearers() map[*event]netip.Addr {
	bearers := map[*event]netip.Addr{}
	for _, up := range v.all(func(e *event) bool { return e.Kind == trace.SessionUp && e.Emergency }) {
		accept := v.last(up, func(e *event) bool {
			onlyIPv6 := up.Address.Is6() && !e.Address.IsValid() && e.Session == up.Session
			return is(trace.SessionAccept, trace.RegistrationAccept)(e) && (e.Address == up.Address || onlyIPv6)
		})
		if accept == nil {
			accept = up
		}
		bearers[accept] = up.Address
	}
	return bearers
}

func (r *round) add(e *event) {
	if emergencyRegister(e) || emergencyInvite(e) {
		r.exchanges = append(r.exchanges, &exchange{request: e, latest: e})
		return
	}
	for _, x := range slices.Backward(r.exchanges) {
		ours, theirs := x.request.SIP, e.SIP
		if ours.CallID == theirs.CallID && ours.CSeq == theirs.CSeq && ours.Method == theirs.Method && (e.To == x.request.To || e.From == x.request.To) {
			x.add(e)
			return
		}
	}
}

func (x *exchange) add(e *event) {
	switch {
	case e.Kind == trace.SIPRequest:
		x.latest = e
	case e.Kind == trace.TransportError && x.refused == nil:
		x.refused = e
	case e.Kind == trace.SIPResponse && e.SIP.Status >= 200 && x.final == nil:
		x.final = e
	}
	if e.Kind == trace.SIPResponse && x.trying == nil {
		x.trying = e
	}
}

func (x *exchange) status() int {
	if x.final == nil {
		return 0
	}
	return x.final.SIP.Status
}

// upsets is what may keep a UE's packets from the P-CSCF, or the P-CSCF's from the UE, through no fault of its IMS client.
func upsets(e *event) bool {
	return is(trace.ConnectionReleased, trace.Deregistered, trace.Undelivered, trace.Discarded, trace.Unserved)(e) ||
		e.Kind == trace.FaultFired && e.SIP == nil
}

// givesUp is what shows that the UE has turned away from the call that it was setting up.
func (r *round) givesUp(e *event) bool {
	released := e.Kind == trace.SessionEnded && e.Emergency && e.Side == trace.ByUE && e.Address == r.address
	return released || e.Kind == trace.IMSGaveUp || e.Kind == trace.CallDropped
}

// excuses is what lifts a duty in a round, other than the UE's giving up.
func (r *round) excuses(e *event) bool { return upsets(e) || e == r.end && !r.givesUp(e) }

// plmn is the network of the round's bearer, if it has one.
func (r *round) plmn() ident.PLMN {
	if r.bearer == nil {
		return ident.PLMN{}
	}
	return r.bearer.PLMN
}

// unseenUser is why a UE that stops, or starts again, may only be doing what its user asks.
func (v *view) unseenUser() string {
	if v.Witness.Stimuli {
		return ""
	}
	return "the trace does not show when its user dials and hangs up"
}
