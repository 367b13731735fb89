package judge

import (
	"fmt"
	"time"

	"corestub/internal/verdict/trace"
)

// trial is something that the network does in a call, and that the call must outlast.
type trial struct {
	// demand is a sentence without its full stop: "after … the UE must keep its emergency call".
	demand string
	start  *event
	// from and until bound when a UE that takes it badly would show that. It is watched for a while longer.
	from, until time.Duration
}

// trialAtOnce is a trial that takes effect with its message.
func (v *view) trialAtOnce(start *event, demand string) trial {
	return trial{demand: demand, start: start, from: start.At, until: start.At + v.Tolerance.Immediate}
}

func (v *view) requireCallKept(t trial) []finding {
	if !t.start.before.hasCallOn(t.start.RAT) {
		return nil
	}
	watch := t.until + v.Tolerance.Response
	kept := func(until time.Duration) []finding {
		return one(pass(fmt.Sprintf("%s. It did, up to %s.", t.demand, seconds(until)), t.start))
	}
	var silence *event
	for _, e := range v.after(t.start) {
		switch {
		case e.At > watch && silence != nil:
			return v.callGivenUp(t, silence)
		case e.At > watch:
			return kept(watch)
		case v.upsetsCall(e) && (silence != nil || e.At < t.from+v.Tolerance.Latency):
			return nil
		case v.upsetsCall(e):
			return kept(e.At)
		case givesUpCall(e):
			return v.callGivenUp(t, e)
		case fallsSilent(e) && e.At <= t.until+deadAir:
			silence, watch = e, max(watch, e.At+v.Tolerance.Response)
		case e.Kind == trace.MediaStarted, silence != nil && silence.Kind == trace.ConnectionReleased && e.fromUE():
			silence = nil
		}
	}
	switch {
	case v.End < watch:
		return one(v.cutShort(t.demand, watch, t.start))
	case silence != nil:
		return v.callGivenUp(t, silence)
	default:
		return kept(watch)
	}
}

// fallsSilent is the end of the call's media, or the UE's leaving its connection. Either may be a short gap.
func fallsSilent(e *event) bool {
	leaves := e.Kind == trace.ConnectionReleased && e.Side == trace.ByUE && e.before.hasCallOn(e.RAT)
	return leaves || e.Kind == trace.MediaStopped && e.Emergency
}

// givesUpCall is a step with which a UE ends its call or its session.
func givesUpCall(e *event) bool {
	call := e.before.call
	registersAfresh := e.Kind == trace.RegistrationRequest && !e.Registration.IsUpdate() && call != nil && e.RAT == call.RAT
	return endsCall(e) || registersAfresh || e.Kind == trace.DeregistrationRequest && e.fromUE()
}

// upsetsCall is whatever else happens to a call, after which its end proves nothing.
func (v *view) upsetsCall(e *event) bool {
	endedByOthers := (endsCall(e) || e.Kind == trace.VoiceBearerEnded) && (e.Side == trace.ByNetwork || e.Side == trace.ByRAN)
	refused := isRefusal(e) && e.Kind != trace.SessionReject && e.Kind != trace.NotForwarded
	leaves := e.attempt != nil && e.attempt.purpose == transfer
	bench := is(trace.Unserved, trace.Undelivered, trace.FaultFired, trace.StationDown)(e) || e.Kind == trace.DeregistrationRequest && !e.fromUE()
	return userActs(e) || endedByOthers || refused || leaves || bench || v.takesConnection(e)
}

// sameMoment is within the handling of one message.
const sameMoment = 3 * time.Millisecond

// takesConnection is a release that the UE did not cause. One that only makes room for its new connection is its own doing.
func (v *view) takesConnection(e *event) bool {
	if e.Kind != trace.ConnectionReleased || e.Side == trace.ByUE {
		return false
	}
	next := v.nextBy(e, e.At+sameMoment, isRequest)
	return next == nil || next.Connection == e.Connection
}

func (v *view) callGivenUp(t trial, end *event) []finding {
	how := howItEnded(end)
	switch {
	case end.Kind == trace.ConnectionReleased:
		how = fmt.Sprintf("It left its connection at %s, and did not come back", seconds(end.At))
	case end.fromUE() && end.Message != "" && end.SIP == nil:
		how = "It sent " + name(end)
	}
	reason := t.demand + ". " + how
	if doubt := v.endDoubt(t, end); doubt != "" {
		return one(inconclusive(reason+", but "+doubt+".", t.start, end))
	}
	return one(fail(reason+".", t.start, end))
}

// endDoubt is why a call may have ended without the trial.
func (v *view) endDoubt(t trial, end *event) string {
	dial := v.lastMarked(t.start, anyDial)
	answered := v.between(dial, t.start, func(e *event) bool { return e.Kind == trace.CallAnswered && e.Emergency }) != nil
	switch {
	case !v.Witness.Stimuli:
		return "its user may have hung up, or it may have lost the cell"
	case v.between(dial, end, is(trace.VoiceBearerFailed)) != nil:
		return "the call never got its voice bearer"
	case !answered && (end.At < t.from || end.At > t.until+deadAir):
		return "no call was up on the session, and a UE that cannot call may give that up"
	default:
		return ""
	}
}
