package judge

import (
	"slices"
	"time"

	"corestub/internal/verdict/trace"
)

// deadAir is how long media must have stopped for a call to count as dead.
const deadAir = 5 * time.Second

// fate is what became of the last emergency call.
type fate struct {
	outcome trace.Outcome
	start   *event // the dial, or without one the first request
	horizon *event // the user's hang-up or switch-off; nil for the end of the trace
	first   *event // where its session first came up
	latest  *event // where it last came up or moved to
	death   *event // what shows that it is dead
	basis   string
}

func (v *view) findFate() fate {
	f := fate{start: v.callStart()}
	if f.start == nil {
		return f
	}
	f.horizon = v.next(f.start, is(trace.HangUp, trace.PowerOff))
	arrives := sessionArrives
	if v.Witness.IMSOnly {
		arrives = is(trace.CallAnswered)
	}
	if f.first = v.between(f.start, f.horizon, arrives); f.first == nil {
		f.outcome = trace.NotEstablished
		return f
	}
	f.latest = v.last(f.horizon, arrives)
	f.death, f.basis = v.lifeSigns(&f)
	f.outcome = v.outcomeOf(&f)
	return f
}

func (v *view) callStart() *event {
	forCall := func(e *event) bool {
		a := v.attemptOf(e)
		return a != nil && a.purpose != normal && (e.Emergency || !v.Witness.Stimuli) || e.Kind == trace.SIPRequest && e.Emergency
	}
	if dial := v.last(nil, is(trace.Dial)); dial != nil && (v.isEmergencyDial(dial) || v.next(dial, forCall) != nil) {
		return dial
	}
	return v.first(forCall)
}

func (v *view) outcomeOf(f *fate) trace.Outcome {
	tried := slices.ContainsFunc(v.attempts, func(a *attempt) bool {
		return a.purpose == transfer && a.request.order > f.latest.order && (f.horizon == nil || a.request.order < f.horizon.order)
	})
	replaced := v.between(f.first, f.horizon, func(e *event) bool { return sessionArrives(e) && e.Kind == trace.SessionUp })
	calls := v.Witness.IMS || v.between(f.start, f.horizon, func(e *event) bool { return e.Kind == trace.SIPRequest && e.Emergency }) != nil
	switch {
	case v.Witness.IMSOnly:
		return trace.Established
	case calls && v.between(f.start, f.horizon, is(trace.CallAnswered)) == nil && !tried && f.latest == f.first && v.callFailed(f):
		return trace.NotEstablished
	case f.death != nil && (v.Witness.Stimuli || f.death.Side == trace.ByNetwork || tried):
		// Without the stimuli, an end that follows no transfer is taken for the user's hang-up.
		return trace.Lost
	case replaced != nil:
		return trace.Replaced
	case tried:
		return trace.Kept
	case f.latest.Kind == trace.SessionMoved:
		return trace.Transferred
	default:
		return trace.Established
	}
}

// callFailed tells a call that IMS never completed from a trace that ends before it could.
func (v *view) callFailed(f *fate) bool {
	return f.death != nil || v.between(f.first, f.horizon, is(trace.FaultFired, trace.IMSGaveUp)) != nil || v.End-f.first.At > v.Tolerance.Response
}

// lifeSigns goes by what ended the call, else by media, else by ping, else by the signalling.
func (v *view) lifeSigns(f *fate) (death *event, basis string) {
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
