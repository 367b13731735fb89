package monitor

import (
	"container/list"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/serve/metrics"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// attempt is one UE's effort to have an emergency session, from its first request to the end of that session.
type attempt struct {
	ue       *watched
	id       ID // 0 until it is first shown
	revision int
	tally    metrics.Tally

	// An open attempt has events and a place in the list. One that rests has neither, only packed.
	events []trace.Event
	place  *list.Element
	packed []packed

	origin  time.Duration // the events count from here
	began   time.Duration // the first request
	lastTry time.Duration // the latest request for an emergency, or end of a session
	stale   time.Duration // the first event since the last judgement; 0 if there is none
	due     time.Duration // when to judge next

	rat      ident.RAT // where the session is
	sessions int8
	// certain is set once something shows that a call is wanted. A UE that is registered for
	// emergency services gives the emergency cause for a mere update too.
	certain bool
	// troubled is set by a failure or a transfer since the session came up or was last found safe.
	troubled   bool
	sipOnly    bool // no NAS request belongs to it, and a call stands for the session
	hadSession bool
	kept       bool // the last outcome was that a failed transfer left the session alive
	hungUp     bool // the UE ended its session with nothing amiss, so its next request is another call
}

func isRequest(e *trace.Event) bool {
	return e.Kind == trace.RegistrationRequest || e.Kind == trace.ServiceRequest || e.Kind == trace.SessionRequest
}

func isTrouble(e *trace.Event) bool {
	switch e.Kind {
	case trace.RegistrationReject, trace.ServiceReject, trace.SessionReject, trace.NotForwarded, trace.AuthenticationReject:
		return true
	default:
		return e.Kind == trace.FaultFired || e.Kind == trace.Acted
	}
}

// opens reports whether an event is a request for an emergency.
func opens(e *trace.Event) bool {
	if e.Kind == trace.SIPRequest {
		return e.Emergency && e.From == trace.UEParty && !e.SIP.Repeat && (e.SIP.Method == "INVITE" || e.SIP.Method == "REGISTER")
	}
	return isRequest(e) && (e.Emergency || e.Request.IsEmergency() || e.Establishment == ran.ForEmergency)
}

func provesCall(e *trace.Event) bool {
	fallsBack := e.Service == nas.FallbackService || e.Service == nas.CSFallbackService && e.Emergency
	return e.Kind == trace.SIPRequest || e.Request.IsEmergency() || e.Registration == nas.EmergencyRegistration || fallsBack
}

func endsByUE(e *trace.Event) bool {
	return e.Emergency && e.Side == trace.ByUE && (e.Kind == trace.SessionEnded || e.Kind == trace.CallEnded)
}

// note updates what the attempt knows of the session.
func (a *attempt) note(e *trace.Event) {
	switch {
	case isTrouble(e):
		a.troubled, a.certain = true, true
	case isRequest(e) && a.sessions > 0 && (e.RAT != a.rat || e.Request.IsEmergency()):
		a.troubled = true
	case !e.Emergency:
	case e.Kind == trace.SessionUp, e.Kind == trace.CallAnswered && a.sipOnly:
		a.sessions++
		a.rat, a.hadSession, a.troubled = e.RAT, true, false
	case e.Kind == trace.SessionMoved:
		a.rat, a.troubled = e.RAT, false
	case e.Kind == trace.SessionEnded, e.Kind == trace.CallEnded && a.sipOnly:
		a.sessions = max(a.sessions-1, 0)
		a.lastTry, a.hungUp = e.At, a.sessions == 0 && e.Side == trace.ByUE && !a.troubled
	}
	if opens(e) {
		a.lastTry, a.certain, a.sipOnly = e.At, a.certain || provesCall(e), a.sipOnly && e.Kind == trace.SIPRequest
	}
}

// trace shares the events, which are only ever appended to.
func (a *attempt) trace(start time.Time, now time.Duration, tolerance trace.Tolerance) *trace.Trace {
	count := len(a.events)
	return &trace.Trace{
		Format: trace.Format, Start: start.Add(a.origin), End: max(now-a.origin, a.events[count-1].At), Subject: a.ue.name,
		Witness: trace.Witness{IMSOnly: a.sipOnly}, Tolerance: tolerance, Events: a.events[:count:count],
	}
}
