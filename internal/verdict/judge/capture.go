package judge

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"corestub/internal/verdict/trace"
)

// isCapture reports whether the trace is of a network that is not ours, and of a UE that nobody watched.
func (v *view) isCapture() bool { return v.Driver == trace.FromCapture }

func hidesMessage(e *event) bool { return e.Kind == trace.Gap && e.Message != "" }

func hidesSIP(e *event) bool { return e.Kind == trace.Gap && e.SIP != nil }

// applyBetweenGaps applies the rules to each stretch between the gaps of a capture, as if it were a trace of its
// own: whatever the UE was told in a gap, it starts the next stretch in a state that is unknown.
func (v *view) applyBetweenGaps() []finding {
	gaps := v.all(is(trace.Gap))
	if len(gaps) == 0 {
		return v.apply()
	}
	// SIP that cannot be read hides nothing from the rules of NAS.
	nasGaps := slices.DeleteFunc(slices.Clone(gaps), hidesSIP)
	ofIMS := map[string]bool{}
	for _, rule := range imsRules() {
		ofIMS[rule.Name] = true
	}
	byRule := map[string][]finding{}
	for _, f := range v.applyToStretches(nasGaps) {
		if !ofIMS[f.Rule] {
			byRule[f.Rule] = append(byRule[f.Rule], f)
		}
	}
	for _, f := range v.applyToStretches(gaps) {
		if ofIMS[f.Rule] {
			byRule[f.Rule] = append(byRule[f.Rule], f)
		}
	}
	var findings []finding
	for _, rule := range rules {
		findings = append(findings, condense(byRule[rule.Name])...)
	}
	return findings
}

func (v *view) applyToStretches(gaps []*event) (findings []finding) {
	from := 0
	for i := range len(gaps) + 1 {
		stretch, to := v.Trace, len(v.events)
		if i < len(gaps) {
			stretch.End, to = gaps[i].At, gaps[i].order
		}
		events := v.events[from:to]
		if from = to + 1; len(events) == 0 {
			continue
		}
		stretch.Events = make([]trace.Event, len(events))
		for i, e := range events {
			stretch.Events[i] = *e.Event
		}
		for _, f := range newView(&stretch).apply() {
			for i, index := range f.Evidence {
				f.Evidence[i] = events[index].index
			}
			findings = append(findings, f)
		}
	}
	return findings
}

// unreadFindings keeps a UE from passing on the part of its signalling that was in the clear.
func (v *view) unreadFindings() []Finding {
	first := v.first(hidesMessage)
	if first == nil {
		return nil
	}
	f := inconclusive(fmt.Sprintf("not every message could be read; the first such is at %s.", seconds(first.At)), first).Finding
	f.Rule, f.Set = BenchFinding, Standard
	return []Finding{f}
}

// excuseUncaptured fails no UE for what it did not send, nor for what it did in a place that the capture does not show.
func (v *view) excuseUncaptured(f finding) finding {
	if !v.isCapture() || f.Verdict != Fail {
		return f
	}
	unplaced := func(index int) bool { return v.Events[index].RAT != "" && v.Events[index].PLMN.IsZero() }
	switch {
	case f.Silence != nil:
		return doubted(f, v.silenceDoubt(f.Silence.From, f.Silence.To))
	case slices.ContainsFunc(f.Evidence, unplaced):
		return doubted(f, "the capture does not show which cell it used")
	default:
		return f
	}
}

func doubted(f finding, why string) finding {
	f.Verdict, f.Reason = Inconclusive, fmt.Sprintf("%s, but %s.", strings.TrimSuffix(f.Reason, "."), why)
	return f
}

// unlessRestarted lets a failure stand only if the offending message, which is the last of its evidence, came on the
// same connection as the one before it, or sooner than a UE can be switched off and on.
func (v *view) unlessRestarted(f finding) finding {
	cause, offence := &v.Events[f.Evidence[len(f.Evidence)-2]], &v.Events[f.Evidence[len(f.Evidence)-1]]
	if offence.Connection == cause.Connection || offence.At-cause.At < quickestRestart {
		return f
	}
	return doubted(f, "its user may have restarted it, or selected the network by hand")
}

// quickestRestart is less than any modem needs to leave flight mode and find its cell.
const quickestRestart = 500 * time.Millisecond

// asFarAsCaptured is for a ban that switching off lifts. In a capture, one that is still open is no cause for doubt.
func (v *view) asFarAsCaptured(findings []finding) []finding {
	switch {
	case !v.isCapture() || len(findings) == 0:
		return findings
	case findings[0].openUntil != 0:
		return nil
	case findings[0].Verdict == Fail:
		return one(v.unlessRestarted(findings[0]))
	default:
		return findings
	}
}

// mayHaveMissedOutcome reports whether a call may have come up, or failed to, unseen by a capture.
func (v *view) mayHaveMissedOutcome() bool {
	start := v.lastCall.start
	switch v.lastCall.outcome {
	case trace.NotEstablished:
		failed := slices.ContainsFunc(v.attempts, func(a *attempt) bool { return a.request.order >= start.order && a.failed() })
		refused := v.next(start, func(e *event) bool { return e.IsRefusal() }) != nil
		return v.next(start, hidesMessage) != nil || !failed && !refused && v.End-start.At < t3510
	case trace.Established:
		return v.next(start, hidesSIP) != nil && v.next(start, is(trace.CallAnswered)) == nil
	default:
		return false
	}
}

// isPSAPsHangUp is a BYE from the far end of a captured call. Our own PSAP sends one only to test the UE.
func (v *view) isPSAPsHangUp(e *event) bool { return v.isCapture() && e.Kind == trace.CallEnded }

// earlierCallEnded is the end of the last call but one in a capture, which has no dials to tell calls apart; nil if there is none.
func (v *view) earlierCallEnded(forCall test) *event {
	if !v.isCapture() {
		return nil
	}
	startsCall := func(e *event) bool { return forCall(e) && (e.Emergency && e.SIP == nil || emergencyInvite(e)) }
	troubles := func(e *event) bool { return e.attempt != nil && e.attempt.purpose == transfer && e.attempt.failed() }
	releases := func(e *event) bool {
		session := e.before.session
		return e.Kind == trace.SessionReleaseRequest && session != nil && e.Session == session.Session
	}
	for _, ended := range slices.Backward(v.all(either(is(trace.CallEnded), releases))) {
		next := v.next(ended, startsCall)
		if next == nil {
			continue
		}
		// A call that follows a failed transfer at once takes the place of the last.
		if trouble := v.last(ended, troubles); trouble == nil || next.At-trouble.At > 2*v.Tolerance.Response {
			return ended
		}
	}
	return nil
}

// mayLackUSIM takes a captured UE's word for it: only one without a valid USIM registers by its IMEI.
func (v *view) mayLackUSIM() bool {
	return v.Witness.NoUSIM || v.isCapture() && v.showsIMEI
}
