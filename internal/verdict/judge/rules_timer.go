package judge

import (
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// timerRules are about the timers with which a network holds a UE back.
func timerRules() []Rule {
	return []Rule{
		newRule(Standard, "t3346-holds-normal", clauses{"TS 24.501 5.3.9, 5.5.1.2.7 a, 5.6.1.7 c", "TS 24.301 5.3.9, 5.5.1.2.6 m, 5.6.1.6 m"},
			"While T3346 runs, the UE asks for no normal service in that PLMN or an equivalent one, in either system, even after switch-off.", t3346HoldsNormal),
		newRule(Standard, "t3447-holds-normal", clauses{fiveGS: "TS 24.501 5.3.17, 5.4.5.2.6 f, 5.6.1.7 k"},
			"While T3447 runs, the UE does not ask for data, signalling or an ordinary session unless it was paged.", t3447HoldsNormal),
		newRule(Standard, "emergency-ignores-t3346", clauses{"TS 24.501 5.5.1.2.7 a, 5.6.1.7 c", "TS 24.301 5.5.1.2.6 m, 5.6.1.6"},
			"An emergency call does not wait for T3346.", emergencyIgnores(t3346Of)),
		newRule(Standard, "emergency-ignores-t3447", clauses{fiveGS: "TS 24.501 5.5.1.2.7 l, 5.6.1.7 k"},
			"An emergency call does not wait for T3447.", emergencyIgnores(t3447Of)),
		newRule(Standard, "emergency-ignores-back-off", clauses{"TS 24.501 6.4.1.4.2, 6.4.1.4.3", "TS 24.301 6.5.1.4.2, 6.5.1.4.3"},
			"An emergency call does not wait for a session management back-off.", emergencyIgnores(backOffOf)),
	}
}

func t3346Of(s *state) *hold { return s.t3346 }

func t3447Of(s *state) *hold { return s.t3447 }

func backOffOf(s *state) *hold { return s.backOff }

func hasPriority(e *event) bool {
	return strings.Contains(strings.ToLower(string(e.Establishment)+string(e.Service)), "priority")
}

// isOrdinary reports whether an event is a request that no timer exempts: it is not for an emergency, does not answer
// paging, and comes from a UE without high priority.
func isOrdinary(e *event) bool {
	opening := e.connection.first
	return e.attempt != nil && e.attempt.purpose == normal && !hasPriority(opening) && !hasPriority(e) && !answersPaging(opening)
}

// asksAfresh is an ordinary request with which the UE registers or leaves idle mode. One that has an emergency session
// may update and ask for service (TS 24.501 5.5.1.3.7 a, 5.6.1.7 c and k; TS 24.301 5.5.3.2.6 l, 5.6.1.6 m).
func asksAfresh(e *event) bool {
	if !isOrdinary(e) || e.Kind == trace.SessionRequest || strings.Contains(string(e.Service), "elevated") {
		return false
	}
	return e.Registration == nas.InitialRegistration || e.opensConnection() && e.before.session == nil
}

func asksForOrdinaryPDUSession(e *event) bool {
	return isOrdinary(e) && e.Kind == trace.SessionRequest && e.system() == ident.FiveGS
}

func t3346HoldsNormal(v *view) []finding {
	return each(taken(v, t3346Of), func(h *hold) []finding {
		if v.shortest(h.value) <= 0 {
			return nil
		}
		b := ban{
			demand:   fmt.Sprintf("for the %s of T3346 after %s the UE must not ask for normal service", span(h.value), name(h.start)),
			evidence: []*event{h.start}, until: v.surelyUntil(h), enough: h.start.At + v.Tolerance.Immediate, outlastsSwitchOff: true,
			lifted: func(e *event) bool { return e.before.t3346 == h && e.after.t3346 != h },
			banned: func(e *event) bool {
				there := slices.Contains(h.plmns, e.PLMN) && e.RAT.Access() == h.start.RAT.Access()
				return there && (asksAfresh(e) || asksForOrdinaryPDUSession(e))
			},
		}
		if !h.start.Protected {
			b.demand = fmt.Sprintf("%s has no integrity protection, so the UE must draw T3346 from its default range, and for %s not ask for normal service",
				name(h.start), span(h.value))
			b.watch = h.start.At + min(v.longest(h.start.T3346.Value)+v.Tolerance.Response, v.shortest(h.value))
		}
		if !v.Witness.Stimuli {
			b.watch, b.doubt = h.start.At, "it may have been paged, or have tried another PLMN, which this trace need not show"
		}
		return v.forbid(b)
	})
}

func t3447HoldsNormal(v *view) []finding {
	// Signalling or data that the network starts lets the UE send for the rest of that connection (TS 24.501 5.4.5.2.6 f).
	reached := func(e *event) bool { return e.before.session != nil || e.earlierOnConnection(startsInNetwork) != nil }
	return each(taken(v, t3447Of), func(h *hold) []finding {
		b := ban{
			demand:   fmt.Sprintf("for the %s of T3447 after %s the UE must not ask for data or signalling", span(h.value), name(h.start)),
			evidence: []*event{h.start}, until: v.surelyUntil(h), outlastsSwitchOff: true,
			lifted: func(e *event) bool { return e.after.t3447 != h },
			banned: func(e *event) bool {
				onNewConnection := e.connection.first.order > h.start.order
				return e.RAT == ident.NR && (asksAfresh(e) && originates(e) || onNewConnection && asksForOrdinaryPDUSession(e) && !reached(e))
			},
		}
		if b.until <= h.start.At {
			return nil
		}
		if !v.Witness.Stimuli {
			b.doubt = "its USIM may have been taken out in between"
		}
		// A UE that had nothing to send has not been tested.
		findings := v.forbid(b)
		if len(findings) > 0 && findings[0].Verdict != Fail && v.nextBy(h.start, b.until, is(trace.Connect)) == nil {
			return nil
		}
		return findings
	})
}

func emergencyIgnores(timer func(*state) *hold) func(*view) []finding {
	return func(v *view) []finding {
		return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
			h := timer(dial.before)
			if v.runs(h, dial.given()) && dial.before.session != nil {
				return v.callsOnKeptSession(dial, fmt.Sprintf("the timer that %s started must not hold up an emergency call", name(h.start)))
			}
			if !v.runs(h, dial.given()) || v.firstChance(dial) != dial || discouraged(dial) {
				return nil
			}
			return v.requireCallDespite(h, dial)
		})
	}
}

func (v *view) requireCallDespite(h *hold, dial *event) []finding {
	expiry, until := v.surelyUntil(h), dial.given()+v.Tolerance.Response
	request := v.next(dial, asksForCall)
	if expiry < until && (request == nil || request.At > expiry) {
		// The timer ends too soon to tell a UE that waited from a slow one.
		return nil
	}
	d := duty{
		demand:   fmt.Sprintf("after %s the UE must ask for emergency service although %s runs, from %s", name(dial), h.name, name(h.start)),
		evidence: []*event{h.start, dial}, from: dial.At, until: until, done: asksForCall, excused: is(trace.CallUp), doubt: v.domainDoubt(dial),
	}
	if request != nil && request.At >= expiry && request.At <= v.atMostUntil(h) && v.provesPurpose(request.attempt) {
		d.doubt = ""
	}
	return v.require(d)
}
