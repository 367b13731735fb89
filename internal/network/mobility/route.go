package mobility

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
	"corestub/smf"
)

const (
	// SessionRetryPeriod is T3485 and T3495. It also serves for T3592, whose 16 s no UE depends on.
	SessionRetryPeriod = 8 * time.Second
	// bearerWait is how long a base station has to set up a bearer.
	bearerWait = 35 * time.Second
	// noAnswer stands for the cause of a base station that gave none.
	noAnswer ran.Cause = "no answer"
)

type routeState uint8

const (
	awaitingUE  routeState = iota // EPS: the UE has not accepted the bearer yet
	awaitingRAN                   // the base station has not given its tunnel yet
	settled
	releasing
	ended
)

// Route is a leg's hold on a session: the PDU session routing context, or the EPS default bearer.
type Route struct {
	Leg     *Leg
	Session *smf.Session
	ID      ident.SessionID // 0 for an EPS UE that gave none
	Bearer  ran.BearerID
	Slice   ident.Slice
	PTI     nas.PTI // of the request that made it
	// Wanted is set while downlink data waits for the user plane.
	Wanted bool
	// Retry guards the NAS message that the route waits to have answered.
	Retry Guard
	// Repeat, if set, answers a request again, provided that it is the one that made the route.
	Repeat func(*nas.SessionRequest) bool

	state     routeState
	requested bool
	downlink  ran.Tunnel
	deadline  Guard

	command     *command
	voice       *voiceBearer
	unserved    *upf.Reservation // the call for which a voice bearer is not tried again
	releasesDue int              // 5GS: answers of the base station to releases of the voice flow
}

// Settled reports whether the session is established here.
func (r *Route) Settled() bool { return r.state == settled }

// Releasing reports whether the session has ended, and only the UE's confirmation is due.
func (r *Route) Releasing() bool { return r.state == releasing }

// Active reports whether its user plane is up, or on its way.
func (r *Route) Active() bool { return r.requested }

func (r *Route) request() []ran.Bearer {
	r.requested, r.Wanted = true, false
	r.deadline.Wait(r.Leg.node.Loop, bearerWait, func() { r.setUp(ran.BearerResult{Failure: noAnswer}) })
	if r.voice != nil && !r.voice.ending {
		r.voice.requested = true
	}
	return r.ranBearers()
}

func (r *Route) setUp(result ran.BearerResult) {
	if !r.requested || r.state == releasing {
		return
	}
	r.deadline.Stop()
	if result.Failure == "" && !result.Downlink.Address.IsValid() {
		result.Failure = noAnswer
	}
	switch {
	case result.Failure == noAnswer && r.state == settled:
		r.disconnect()
	case result.Failure != "" && r.state == settled:
		r.lostBearer()
	case result.Failure != "":
		if conn := r.Leg.conn; conn != nil {
			conn.Undelivered(result.Failure)
		}
		r.End(trace.ByRAN, "the base station failed the bearer")
	default:
		r.downlink = result.Downlink
		if !r.inEPS() {
			r.voiceSetUp(result.Voice, ran.Tunnel{})
		}
		r.advance()
	}
}

// Confirm takes the UE's acceptance of an EPS bearer.
func (r *Route) Confirm() {
	if r.state == awaitingUE {
		r.Retry.Stop()
		r.state, r.Repeat = awaitingRAN, nil
		r.advance()
	}
}

// advance connects the user plane once both the UE and the base station are ready. For a transfer, that is the moment of the move.
func (r *Route) advance() {
	if r.state == awaitingUE || !r.downlink.Address.IsValid() {
		return
	}
	if r.Session.Ended() {
		r.End(trace.ByNetwork, "the session ended during its transfer")
		return
	}
	if r.state == awaitingRAN {
		r.state = settled
		r.Session.Settle(r, new(r.event()))
	}
	r.Session.Tunnel().Connect(r.downlink, r.Leg.node.system)
	r.connectVoice()
	r.tendVoice()
}

func (r *Route) holds() bool { return r.Session.Holder() == smf.Holder(r) }

func (r *Route) disconnect() {
	r.requested, r.downlink, r.releasesDue = false, ran.Tunnel{}, 0
	r.disconnectVoice()
	r.deadline.Stop()
	if r.holds() && !r.Session.Ended() {
		r.Session.Tunnel().Disconnect()
	}
}

func (r *Route) lostConnection() {
	r.abortCommand()
	r.disconnect()
	if r.state != settled {
		r.End(trace.ByRAN, "the connection ended")
	}
}

// lostBearer keeps a 5GS session without its user plane. In EPS the bearer is the session (TS 23.401 5.4.4.2).
func (r *Route) lostBearer() {
	r.disconnect()
	if r.Leg.node.system == ident.EPS || r.state != settled {
		r.End(trace.ByRAN, "the base station released the bearer")
	}
}

// Wake implements smf.Holder.
func (r *Route) Wake() {
	if r.state != settled || r.requested {
		return
	}
	r.Wanted = true
	if conn := r.Leg.conn; conn == nil {
		r.Leg.Reach(nil)
	} else if !conn.guard.Running() {
		conn.Activate(nil, r)
	}
}

// Broken implements smf.Holder.
func (r *Route) Broken() {
	if conn := r.Leg.conn; conn != nil {
		conn.RAN.Release(ran.UnspecifiedNAS)
	}
}

// Yield implements smf.Holder. The UE knows that its session has moved, so only the base station is told.
func (r *Route) Yield() { r.End(trace.ByUE, "the session moved") }

// End drops the route, and the session if it is held here or nowhere. The UE is not told.
func (r *Route) End(side trace.Side, why string) {
	r.remove(side, why)
	r.Leg.detachIfEmpty(side)
}

func (r *Route) remove(side trace.Side, why string) {
	if r.state == ended {
		return
	}
	leg := r.Leg
	if r.requested && leg.conn != nil && leg.Registered {
		leg.conn.releaseBearers(sealed{}, r.bearerIDs()...)
	}
	r.voice, r.command = nil, nil
	r.endSession(side, why)
	r.state = ended
	r.Retry.Stop()
	r.deadline.Stop()
	leg.Routes = slices.DeleteFunc(leg.Routes, func(other *Route) bool { return other == r })
}

// bearerIDs names what a base station holds for the route.
func (r *Route) bearerIDs() (ids []ran.BearerID) {
	for _, bearer := range r.ranBearers() {
		ids = append(ids, bearer.ID)
	}
	return ids
}

// detachIfEmpty is for EPS, which has no registration without a PDN connection.
func (l *Leg) detachIfEmpty(side trace.Side) {
	if l.node.system == ident.EPS && l.Registered && len(l.Routes) == 0 {
		l.Clear(side, "its last PDN connection is gone")
		if l.conn != nil {
			l.conn.Close(ran.Deregistered)
		}
	}
}

func (r *Route) endSession(side trace.Side, why string) {
	if r.holds() || r.Session.Holder() == nil {
		event := r.event()
		event.Side, event.Detail = side, why
		r.Session.End(&event)
	}
}

func (r *Route) event() trace.Event {
	event := r.Leg.event("")
	event.Session = r.ID
	return event
}

// Inactive lists the established sessions without a user plane for which wanted is true.
func (l *Leg) Inactive(wanted func(*Route) bool) []*Route {
	return slices.DeleteFunc(slices.Clone(l.Routes), func(route *Route) bool {
		return route.state != settled || route.requested || !wanted(route)
	})
}
