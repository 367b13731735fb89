package judge

import (
	"cmp"
	"slices"
	"time"

	"corestub/internal/verdict/trace"
)

// deadAir is how long media must have stopped for a call to count as dead.
const deadAir = 5 * time.Second

// callHistory is what became of the last emergency call.
type callHistory struct {
	outcome trace.Outcome
	start   *event // the dial, or without one the first request
	horizon *event // the user's hang-up or switch-off; nil for the end of the trace
	first   *event // where its session first came up
	latest  *event // where it last came up or moved to
	death   *event // what shows that it is dead
	basis   string
}

func (v *view) findLastCall() callHistory {
	f := callHistory{start: v.callStart()}
	if f.start == nil {
		return f
	}
	f.horizon = v.next(f.start, is(trace.HangUp, trace.PowerOff))
	arrives := sessionArrives
	if v.Witness.IMSOnly || v.isCapture() && v.first(sessionArrives) == nil { // a capture may begin after the session
		arrives = is(trace.CallAnswered)
	}
	if f.first = v.firstSession(&f, arrives); f.first == nil {
		f.outcome = trace.NotEstablished
		return f
	}
	f.latest = f.first
	if moved := v.last(f.horizon, arrives); moved != nil && moved.order > f.first.order {
		f.latest = moved
	}
	f.death, f.basis = v.lifeSigns(&f)
	f.outcome = v.outcomeOf(&f)
	return f
}

// firstSession is where the call got its session. On one that an earlier call left behind, that is where the UE
// first uses it, or for a UE without IMS the dial itself.
func (v *view) firstSession(f *callHistory, arrives test) *event {
	arrival, kept := v.between(f.start, f.horizon, arrives), f.start.before.session
	if kept == nil || v.Witness.IMSOnly {
		return arrival
	}
	use := v.between(f.start, cmp.Or(arrival, f.horizon), func(e *event) bool { return e.Kind == trace.CallAnswered && e.Emergency })
	asksAnew := v.between(f.start, f.horizon, either(asksForNewSession, endsCall)) != nil
	if use == nil && arrival == nil && !v.Witness.IMS && !asksAnew {
		use = f.start
	}
	return cmp.Or(use, arrival)
}

func (v *view) callStart() *event {
	forCall := func(e *event) bool {
		a := e.attempt
		return a != nil && a.purpose != normal && (e.Emergency || !v.Witness.Stimuli) || e.Kind == trace.SIPRequest && e.Emergency
	}
	if dial := v.last(nil, is(trace.Dial)); dial != nil && (v.isEmergencyDial(dial) || v.next(dial, forCall) != nil) {
		return dial
	}
	return v.next(v.earlierCallEnded(forCall), forCall)
}

func (v *view) outcomeOf(f *callHistory) trace.Outcome {
	tried := slices.ContainsFunc(v.attempts, func(a *attempt) bool {
		return a.purpose == transfer && a.request.order > f.latest.order && (f.horizon == nil || a.request.order < f.horizon.order)
	})
	replaced := v.between(f.first, f.horizon, func(e *event) bool { return sessionArrives(e) && e.Kind == trace.SessionUp })
	calls := v.Witness.IMS || v.between(f.start, f.horizon, func(e *event) bool { return e.Kind == trace.SIPRequest && e.Emergency }) != nil
	calls = calls && v.first(hidesSIP) == nil
	answered := v.between(f.start, f.horizon, is(trace.CallAnswered)) != nil
	unmoved := !tried && f.latest == f.first
	switch {
	case v.Witness.IMSOnly:
		return trace.Established
	case calls && !answered && unmoved && v.callFailed(f):
		return trace.NotEstablished
	case f.death != nil && !calls && unmoved && v.endedUnprovoked(f):
		// A UE that cannot call here has no use for its session, and may give it up.
		return trace.Established
	case f.death != nil && (v.Witness.Stimuli || tried || f.death.Side == trace.ByNetwork && !v.isPSAPsHangUp(f.death)):
		// Without the stimuli, an end that follows no transfer is taken for the user's hang-up.
		return trace.Lost
	case replaced != nil:
		return trace.Replaced
	case tried:
		return trace.Kept
	case f.latest.Kind == trace.SessionMoved:
		return trace.Transferred
	case v.between(f.first, f.horizon, triesCall) != nil:
		return trace.Kept
	default:
		return trace.Established
	}
}

// triesCall is something other than a transfer that a call has to outlast where it is.
func triesCall(e *event) bool {
	updates := e.Kind == trace.RegistrationRequest && e.Registration.IsUpdate()
	return e.before.call != nil && (e.Kind == trace.Acted || e.Kind == trace.ServiceReject || updates)
}

func (v *view) endedUnprovoked(f *callHistory) bool {
	provokes := either(moves, isRefusal, is(trace.FaultFired, trace.Acted))
	return f.death.Side == trace.ByUE && v.between(f.first, f.death, provokes) == nil
}

// callFailed tells a call that IMS never completed from a trace that ends before it could.
func (v *view) callFailed(f *callHistory) bool {
	refused := func(e *event) bool { return e.SIP != nil && e.IsRefusal() }
	return f.death != nil || v.between(f.first, f.horizon, either(refused, is(trace.FaultFired, trace.IMSGaveUp))) != nil ||
		v.End-f.first.At > v.Tolerance.Response
}

// lifeSigns goes by what ended the call, else by media, else by ping, else by the signalling.
func (v *view) lifeSigns(f *callHistory) (death *event, basis string) {
	if ended := v.between(f.latest, f.horizon, either(endsCall, is(trace.IMSGaveUp))); ended != nil {
		return ended, "signalling"
	}
	now := v.End
	if f.horizon != nil {
		now = f.horizon.At
	}
	// A UE with one radio sends nothing on its old cell while it tries another.
	away := slices.ContainsFunc(v.attempts, func(a *attempt) bool { return a.purpose == transfer && a.request.At <= now && a.latest > now-deadAir })
	media := v.last(f.horizon, is(trace.MediaStarted, trace.MediaStopped))
	ping := v.last(f.horizon, is(trace.PingAnswered, trace.PingUnanswered))
	if media != nil && media.order < f.first.order {
		media = nil
	}
	switch {
	case media != nil && media.Kind == trace.MediaStarted:
		return nil, "media"
	case media != nil && !away && now-(media.At-media.Duration) > deadAir:
		return media, "media"
	case ping == nil || ping.order < f.latest.order:
		return nil, "signalling"
	case ping.Kind == trace.PingAnswered:
		return nil, "ping"
	case v.Witness.Pings && !away:
		return ping, "ping"
	default:
		return nil, "signalling"
	}
}
