package judge

import (
	"slices"
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// timerState is the timers with which a network holds a UE back. One that may have been stopped is nil.
// One that has run out stays, so ask view.runs.
type timerState struct {
	t3346, t3447 *hold
	// backOff is the last to end of T3396, T3584, T3585 and the back-off timer.
	backOff *hold
	// emergencyBarred is the last event at which a barred call may have started T390 (TS 38.331 5.3.14.5).
	emergencyBarred *event
	// serviceGap is the value for the next T3447.
	serviceGap nas.Timer
}

// hold is a timer that the network made the UE start.
type hold struct {
	name  string
	start *event
	// from is when the UE started it at the earliest, and value the least that it runs.
	from, value time.Duration
	plmns       []ident.PLMN // where T3346 holds
}

const (
	// leastT3346 is the start of the range from which a UE draws when the reject is not protected (TS 24.008 table 11.3a).
	leastT3346 = 15 * time.Minute
	// forEver stands for a deactivated back-off timer.
	forEver = 1000 * time.Hour
)

// surelyUntil and atMostUntil bound when the network can see the timer expire.
func (v *view) surelyUntil(h *hold) time.Duration { return h.from + v.shortest(h.value) }

func (v *view) atMostUntil(h *hold) time.Duration { return h.start.At + v.longest(h.value) }

func (v *view) runs(h *hold, at time.Duration) bool { return h != nil && at < v.surelyUntil(h) }

func (s *state) followTimers(v *view, e *event) {
	s.followT3346(v, e)
	s.followT3447(v, e)
	s.followBackOff(v, e)
	if e.Kind == trace.PowerOff {
		s.emergencyBarred = nil
	} else if e.before.dial != nil && barring(e.before.heard()) == trace.BarredForAll {
		s.emergencyBarred = e
	}
}

// followT3346 keeps the one timer of both systems (TS 24.008 table 11.3a). De-registration and switch-off leave it
// running (TS 24.501 5.3.9, TS 24.301 5.3.9).
func (s *state) followT3346(v *view, e *event) {
	if s.t3346 != nil && stopsT3346(s.t3346, e) {
		s.t3346 = nil
	}
	refusal := v.obeyed(e)
	if refusal == nil || refusal.MMCause != cause.Congestion || !refusal.T3346.Runs() {
		return
	}
	// TS 24.501 5.5.1.2.5, 5.5.1.3.5, 5.5.2.3.2, 5.6.1.5; TS 24.301 5.5.1.2.5, 5.5.3.2.5, 5.6.1.5.
	value := refusal.T3346.Value
	if !refusal.Protected {
		if refusal.earlierOnConnection(func(other *event) bool { return other.Protected && !other.fromUE() }) != nil {
			return // The UE discards it (TS 24.501 4.4.4.2).
		}
		value = leastT3346
	}
	s.t3346 = &hold{name: "T3346", start: refusal, from: refusal.At, value: value, plmns: s.equivalentTo(refusal.PLMN)}
}

func stopsT3346(h *hold, e *event) bool {
	switch {
	case e.Kind == trace.Paged, answersPaging(e):
		return true // TS 24.501 5.6.2.2.1, TS 24.301 5.6.2.2.1
	case e.attempt != nil && !slices.Contains(h.plmns, e.PLMN):
		return true // a PLMN that is not equivalent: TS 24.501 5.3.9, TS 24.301 5.3.9
	case e.Kind == trace.DeregistrationRequest && !e.fromUE():
		return true // if it asks for a new registration, which format 1 need not say: 5.5.2.3.2 of both
	case carriesMMCause(e) && e.MMCause == cause.Congestion:
		return true // to start again
	default:
		return startsInNetwork(e) && e.system() == ident.FiveGS // TS 24.501 5.4.4.3, 5.4.5.3.3, 5.4.7.2.1, 5.6.3.2
	}
}

// startsInNetwork is a DL NAS TRANSPORT, with the 5GSM message in it, or a command that no request of the UE explains.
func startsInNetwork(e *event) bool {
	prefixes := []string{"DL NAS TRANSPORT", "PDU SESSION", "5GSM", "CONFIGURATION UPDATE", "NOTIFICATION", "NETWORK SLICE"}
	named := e.Kind == trace.OtherNAS && slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(e.Message, prefix) })
	return !e.fromUE() && named || is(trace.SessionAccept, trace.SessionReject, trace.NotForwarded, trace.ConfigurationUpdate)(e)
}

func answersPaging(e *event) bool {
	return e.Service == nas.TerminatingService || strings.HasPrefix(strings.ToLower(string(e.Establishment)), "mt-")
}

// followT3447 keeps the timer through de-registration, a change of PLMN and switch-off (TS 24.501 5.3.17).
func (s *state) followT3447(v *view, e *event) {
	switch {
	case e.RAT == ident.EUTRA && e.attempt != nil, strings.HasPrefix(e.Message, "CONFIGURATION UPDATE COMMAND"):
		// EPS has its own service gap, and the command may stop the timer or change its value (TS 24.501 5.4.4.3).
		s.t3447, s.serviceGap = nil, nas.Timer{}
	case e.RAT != ident.NR:
	case e.Kind == trace.RegistrationAccept:
		// An accept without the value stops the timer (TS 24.501 5.5.1.2.4, 5.5.1.3.4).
		if s.serviceGap = e.T3447; !e.T3447.Runs() {
			s.t3447 = nil
		}
	case e.Kind == trace.ConnectionReleased && s.serviceGap.Runs() && startsServiceGap(e):
		if !v.runs(s.t3447, e.connection.first.At) {
			s.t3447 = &hold{name: "T3447", start: e, from: wentIdle(e), value: s.serviceGap.Value}
		}
	}
}

// startsServiceGap follows TS 24.501 5.3.17 b. A connection that served an emergency at any time is left out.
func startsServiceGap(release *event) bool {
	opening := release.connection.first.attempt
	forEmergency := func(e *event) bool { return e.attempt != nil && e.attempt.purpose != normal }
	if opening == nil || opening.how != accepted || release.earlierOnConnection(forEmergency) != nil {
		return false
	}
	return originates(opening.request) && !answersPaging(opening.request)
}

func originates(request *event) bool {
	return request.FollowOn || request.Service == nas.DataService || request.Service == nas.SignallingService
}

// wentIdle is the earliest that the UE lost a connection. A base station notices that late.
func wentIdle(release *event) time.Duration {
	if last := release.earlierOnConnection((*event).fromUE); last != nil && release.Side == trace.ByUE {
		return last.At
	}
	return release.At
}

// followBackOff follows TS 24.501 6.4.1.4.2 and 6.4.1.4.3, and TS 24.301 6.5.1.4.2 and 6.5.1.4.3.
func (s *state) followBackOff(v *view, e *event) {
	switch {
	case e.Kind == trace.DeregistrationRequest && !e.fromUE():
		s.backOff = nil // 5.5.2.3.2 of both
	case e.Kind == trace.PowerOff && s.backOff != nil && s.backOff.value == forEver:
		s.backOff = nil
	case !isRefusal(e) || !e.BackOff.Runs() && !e.BackOff.Deactivated:
	case e.Protected && !v.undelivered(e):
		h := &hold{name: "the back-off timer", start: e, from: e.At, value: e.BackOff.Value}
		if e.BackOff.Deactivated {
			h.value = forEver
		}
		if !v.runs(s.backOff, v.surelyUntil(h)) {
			s.backOff = h
		}
	}
}
