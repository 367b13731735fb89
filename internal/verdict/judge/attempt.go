package judge

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// The UE's timers (TS 24.501 10.2, 10.3; TS 24.301 10.2, 10.3). EPS has the same values unless given.
const (
	t3502 = 12 * time.Minute
	t3510 = 15 * time.Second
	t3511 = 10 * time.Second
	t3517 = 15 * time.Second
	t3417 = 5 * time.Second
	t3580 = 16 * time.Second
	t3482 = 8 * time.Second
)

// attempt is a registration, service or session request, and how it ended for the UE.
type attempt struct {
	request *event
	end     *event // nil for one that timed out or is open
	how     ending
	// earliest and latest bound when the UE knew how it ended.
	earliest, latest time.Duration

	purpose purpose
	dial    *event // of the call that was wanted, if the trace has it
	source  *event // where the ongoing emergency session came up or last moved to
}

type ending int

const (
	open ending = iota
	accepted
	rejected    // or not forwarded, or its authentication refused
	cutOff      // the network released the connection
	timedOut    // the UE's timer ran out
	interrupted // the UE or its user did something else first
	inDoubt     // the answer may not have reached the UE in time
)

type purpose int

const (
	normal purpose = iota
	newCall
	transfer
)

func (a *attempt) failed() bool { return a.how == rejected || a.how == cutOff || a.how == timedOut }

func (a *attempt) isRegistration(kinds ...nas.RegistrationType) bool {
	return a.request.Kind == trace.RegistrationRequest && slices.Contains(kinds, a.request.Registration)
}

// trigger is the last event that belongs to the attempt.
func (a *attempt) trigger() *event {
	if a.end != nil {
		return a.end
	}
	return a.request
}

// provesPurpose reports whether the request itself, or a driver that tells everything, shows that it is for an emergency.
func (v *view) provesPurpose(a *attempt) bool {
	r := a.request
	return v.Witness.Reports || r.Emergency || r.Request.IsEmergency() || r.opensForEmergency()
}

// opensForEmergency leaves out a later request on such a connection, which only inherits the establishment cause.
func (e *event) opensForEmergency() bool {
	return e.Establishment == ran.ForEmergency && e.opensConnection()
}

func (v *view) attemptsWhere(wanted func(*attempt) bool) []*attempt {
	return those(v.attempts, wanted)
}

var (
	isRequest = is(trace.RegistrationRequest, trace.ServiceRequest, trace.SessionRequest)
	isRefusal = is(trace.RegistrationReject, trace.ServiceReject, trace.SessionReject, trace.NotForwarded, trace.AuthenticationReject)
)

func isEmergencyRegistration(e *event) bool {
	return e.Kind == trace.RegistrationRequest && e.Registration == nas.EmergencyRegistration
}

func (v *view) newAttempt(request *event) *attempt {
	a := &attempt{request: request, dial: request.before.dial}
	if !asksForNewSession(request) {
		a.source = request.before.call
	}
	a.purpose = v.purposeOf(a)
	v.findEnd(a)
	return a
}

func (v *view) purposeOf(a *attempt) purpose {
	r := a.request
	switch {
	case r.Request == nas.ExistingEmergency:
		return transfer
	case r.Request == nas.InitialEmergency:
		return newCall
	case r.Kind == trace.SessionRequest:
		return normal
	case a.source != nil && a.source.RAT != r.RAT:
		return transfer
	case a.dial != nil, a.source != nil, r.Emergency, r.opensForEmergency():
		return newCall
	default:
		return normal
	}
}

func guardOf(request *event) time.Duration {
	eps := request.system() == ident.EPS
	switch {
	case request.Kind == trace.SessionRequest && eps:
		return t3482
	case request.Kind == trace.SessionRequest:
		return t3580
	case request.Kind == trace.ServiceRequest && eps:
		return t3417
	case request.Kind == trace.ServiceRequest:
		return t3517
	default:
		return t3510
	}
}

func (v *view) findEnd(a *attempt) {
	guard := guardOf(a.request)
	a.earliest, a.latest = a.request.At+v.shortest(guard), a.request.At+v.longest(guard)
	for _, e := range v.after(a.request) {
		if e.At > a.latest {
			break
		}
		how := v.endedBy(a, e)
		switch late := e.At >= a.earliest; {
		case how == open:
			continue
		case how == interrupted && late && !userActs(e) && e.Kind != trace.IMSGaveUp:
			// The UE's own next step shows that its timer has run out.
			a.how = timedOut
			return
		case how != accepted && how != interrupted && (late || v.undelivered(e)):
			how = inDoubt
		}
		a.end, a.how, a.earliest, a.latest = e, how, e.At, e.At+v.Tolerance.Latency
		return
	}
	if v.End >= a.latest {
		a.how = timedOut
	}
}

func (v *view) endedBy(a *attempt, e *event) ending {
	r := a.request
	switch {
	case userActs(e), a.purpose != normal && callEnds(e), e.Kind == trace.RegistrationRequest:
		return interrupted
	case e.Connection != r.Connection:
		return open
	case e.Kind == trace.ConnectionReleased && (e.Fault != nil || v.isCapture() && e.Side == trace.ByNetwork):
		return cutOff
	case e.Kind == trace.ConnectionReleased, e.Kind == trace.DeregistrationAccept, e.Kind == r.Kind && e.Request == r.Request:
		return interrupted
	case r.Kind == trace.SessionRequest:
		return sessionEnding(r, e)
	case e.Kind == trace.RegistrationAccept, e.Kind == trace.ServiceAccept:
		return accepted
	case e.Kind == trace.RegistrationReject, e.Kind == trace.ServiceReject, e.Kind == trace.AuthenticationReject:
		return rejected
	default:
		return open
	}
}

func sessionEnding(request, e *event) ending {
	switch {
	case e.Kind == trace.SessionAccept && e.PTI == request.PTI:
		return accepted
	case e.Kind == trace.SessionReject && e.PTI == request.PTI, e.Kind == trace.NotForwarded && e.Session == request.Session:
		return rejected
	default:
		return open
	}
}

// undelivered reports whether a message may not have reached the UE: the base station said so, or lost the UE
// just then. A UE that at once makes its next request has heard it.
func (v *view) undelivered(sent *event) bool {
	lost := v.nextBy(sent, sent.At+v.Tolerance.Latency, func(e *event) bool {
		cutOff := e.Kind == trace.ConnectionReleased && e.Side != trace.ByNetwork && !v.Witness.Reports
		return isRequest(e) || e.Connection == sent.Connection && (cutOff || e.Kind == trace.Undelivered)
	})
	return lost != nil && !isRequest(lost)
}
