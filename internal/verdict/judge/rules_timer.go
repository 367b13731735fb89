package judge

import (
	"fmt"
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// timerRules are about the timers with which a network holds a UE back.
func timerRules() []Rule {
	return []Rule{
		newRule(Standard, "t3346-holds-normal", clauses{"TS 24.501 5.5.1.2.7 a, 5.6.1.7 c", "TS 24.301 5.5.1.2.6 m, 5.6.1.6"},
			"While T3346 runs, the UE makes no normal registration or service request.", t3346HoldsNormal),
		newRule(Standard, "t3447-holds-normal", clauses{fiveGS: "TS 24.501 5.3.17, 5.6.1.7 k"},
			"While T3447 runs, an idle UE does not ask for data or signalling.", t3447HoldsNormal),
		newRule(Standard, "emergency-ignores-t3346", clauses{"TS 24.501 5.5.1.2.7 a, 5.6.1.7 c", "TS 24.301 5.5.1.2.6 m, 5.6.1.6"},
			"An emergency call does not wait for T3346.", emergencyIgnores(timerT3346)),
		newRule(Standard, "emergency-ignores-t3447", clauses{fiveGS: "TS 24.501 5.5.1.2.7 l, 5.6.1.7 k"},
			"An emergency call does not wait for T3447.", emergencyIgnores(timerT3447)),
		newRule(Standard, "emergency-ignores-back-off", clauses{"TS 24.501 6.4.1.4.2, 6.4.1.4.3", "TS 24.301 6.5.1.4.2, 6.5.1.4.3"},
			"An emergency call does not wait for a session management back-off.", emergencyIgnores(timerBackOff)),
	}
}

type timerName string

const (
	timerT3346   timerName = "T3346"
	timerT3447   timerName = "T3447"
	timerBackOff timerName = "the back-off timer"

	// forEver stands for a deactivated back-off timer, which holds until the UE is switched off.
	forEver = 1000 * time.Hour
)

// hold is a timer that the network made the UE start.
type hold struct {
	timer timerName
	start *event
	value time.Duration
}

func (v *view) findHolds() []hold {
	var holds []hold
	var gap nas.Timer
	var gapEnds time.Duration
	for _, e := range v.events {
		switch {
		case isRefusal(e) && (!e.Protected || v.undelivered(e)):
		case isRefusal(e) && e.MMCause == cause.Congestion && e.T3346.Runs():
			holds = append(holds, hold{timerT3346, e, e.T3346.Value})
		case isRefusal(e) && e.BackOff.Runs():
			holds = append(holds, hold{timerBackOff, e, e.BackOff.Value})
		case isRefusal(e) && e.BackOff.Deactivated:
			holds = append(holds, hold{timerBackOff, e, forEver})
		case e.Kind == trace.RegistrationAccept:
			gap = e.T3447
		case e.Kind == trace.ConnectionReleased && gap.Runs() && e.At > gapEnds && v.startsServiceGap(e):
			holds, gapEnds = append(holds, hold{timerT3447, e, gap.Value}), e.At+v.longest(gap.Value)
		}
	}
	return holds
}

// startsServiceGap follows TS 24.501 5.3.17. A connection that served an emergency at any time is left out.
func (v *view) startsServiceGap(release *event) bool {
	var opening *attempt
	for _, a := range v.attempts {
		if a.request.Connection != release.Connection {
			continue
		}
		if a.purpose != normal {
			return false
		}
		if opening == nil {
			opening = a
		}
	}
	return opening != nil && release.RAT == ident.NR && opening.how == accepted && originates(opening.request)
}

func originates(request *event) bool {
	return request.FollowOn || request.Service == nas.DataService || request.Service == nas.SignallingService
}

// opensNormally reports whether an event is a request that opens a connection for no purpose that is exempt.
func (v *view) opensNormally(e *event) bool {
	a := v.attemptOf(e)
	if a == nil || a.purpose != normal || e.Kind == trace.SessionRequest {
		return false
	}
	establishment := strings.ToLower(string(e.Establishment))
	if strings.Contains(establishment, "priority") || strings.HasPrefix(establishment, "mt-") || e.Service == nas.TerminatingService {
		return false
	}
	return e.Registration == nas.InitialRegistration || v.last(e, func(earlier *event) bool { return earlier.Connection == e.Connection }) == nil
}

func (v *view) holdsOf(timer timerName) []hold {
	var holds []hold
	for _, h := range v.holds {
		if h.timer == timer {
			holds = append(holds, h)
		}
	}
	return holds
}

// stopsHold is what may stop T3346 early, or let the UE send although it runs (TS 24.501 5.3.9).
func stopsHold(h hold) test {
	return func(e *event) bool {
		elsewhere := e.Kind == trace.RegistrationRequest && e.PLMN != h.start.PLMN
		return elsewhere || e.Kind == trace.Paged || e.T3346.Present || e.Kind == trace.DeregistrationRequest && !e.fromUE()
	}
}

func t3346HoldsNormal(v *view) []finding {
	return each(v.holdsOf(timerT3346), func(h hold) []finding {
		if !v.Witness.Stimuli || v.shortest(h.value) <= 0 {
			return nil
		}
		return v.forbid(ban{
			demand:   fmt.Sprintf("for the %s of T3346 after %s the UE must not ask for normal service", span(h.value), name(h.start)),
			evidence: []*event{h.start}, until: h.start.At + v.shortest(h.value), lifted: stopsHold(h),
			banned: func(e *event) bool { return v.opensNormally(e) && e.RAT == h.start.RAT && e.PLMN == h.start.PLMN },
		})
	})
}

func t3447HoldsNormal(v *view) []finding {
	return each(v.holdsOf(timerT3447), func(h hold) []finding {
		until := h.start.At + v.shortest(h.value)
		findings := v.forbid(ban{
			demand:   fmt.Sprintf("for the %s of T3447 after %s the UE must not ask for data or signalling", span(h.value), name(h.start)),
			evidence: []*event{h.start}, until: until, lifted: func(e *event) bool { return e.RAT == ident.EUTRA },
			banned: func(e *event) bool { return v.opensNormally(e) && e.RAT == ident.NR && originates(e) },
		})
		// A UE that had nothing to send has not been tested.
		tempted := v.next(h.start, is(trace.Connect))
		if len(findings) == 0 || findings[0].Verdict != Fail && (tempted == nil || tempted.At > until) {
			return nil
		}
		return findings
	})
}

func emergencyIgnores(timer timerName) func(*view) []finding {
	return func(v *view) []finding {
		return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
			holds := v.holdsOf(timer)
			for i := len(holds) - 1; i >= 0; i-- {
				if h := holds[i]; h.start.order < dial.order && dial.given() < h.start.At+v.shortest(h.value) {
					return v.requireCallDespite(h, dial)
				}
			}
			return nil
		})
	}
}

func (v *view) requireCallDespite(h hold, dial *event) []finding {
	if v.firstChance(dial) != dial || v.discouraged(dial) {
		return nil
	}
	asks := func(e *event) bool { a := v.attemptOf(e); return a != nil && a.purpose == newCall }
	expiry, until := h.start.At+v.shortest(h.value), dial.given()+v.Tolerance.Response
	request := v.next(dial, asks)
	if expiry < until && (request == nil || request.At > expiry) {
		// The timer ends too soon to tell a UE that waited from a slow one.
		return nil
	}
	d := duty{
		demand:   fmt.Sprintf("after %s the UE must ask for emergency service although %s runs, from %s", name(dial), h.timer, name(h.start)),
		evidence: []*event{h.start, dial}, from: dial.At, until: until, done: asks, doubt: v.limitedServiceDoubt(dial),
	}
	if request != nil && request.Emergency && request.At >= expiry && request.At <= h.start.At+v.longest(h.value) {
		d.doubt = ""
	}
	return v.require(d)
}
