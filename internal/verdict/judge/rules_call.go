package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

func callRules() []Rule {
	return []Rule{
		newRule(Standard, "emergency-session-comes-up", clauses{"TS 24.501 5.5.1.2.2, 6.4.1.2", "TS 24.301 5.5.1.2.2, 6.5.1.2"},
			"Where the network refuses nothing, dialling 112 or 911 brings up an emergency session.", sessionComesUp),
		newRule(Standard, "local-emergency-number", clauses{"TS 24.501 5.3.12", "TS 24.301 5.3.7"},
			"Dialling a number from the network's emergency number list brings up an emergency session.", localNumber),
		newRule(Standard, "emergency-request-form", clauses{"TS 24.501 5.5.1.2.2, 6.4.1.2", "TS 24.301 6.5.1.2"},
			"An emergency request names no DNN, slice or APN, and an emergency registration asks for follow-on.", requestForm),
		newRule(Standard, "emergency-identity", clauses{"TS 24.501 5.5.1.2.2", "TS 24.301 5.5.1.2.2"},
			"A UE gives its IMEI in an emergency registration only when it has no valid USIM.", emergencyIdentity),
		newRule(Standard, "emergency-only-sessions", clauses{"TS 24.501 6.4.1.2", "TS 24.301 6.5.1.1"},
			"A UE that is registered for emergency services asks for no other session.", emergencyOnly),
	}
}

func alwaysEmergency(number string) bool { return number == "112" || number == "911" }

func (v *view) isLocalNumber(dial *event) bool {
	accept := v.last(dial, is(trace.RegistrationAccept))
	return accept != nil && slices.Contains(accept.Numbers, dial.Number)
}

func (v *view) isEmergencyDial(e *event) bool {
	return e.Kind == trace.Dial && (alwaysEmergency(e.Number) || v.isLocalNumber(e))
}

func sessionComesUp(v *view) []finding {
	return each(v.all(func(e *event) bool { return e.Kind == trace.Dial && alwaysEmergency(e.Number) }), v.requireSession)
}

func localNumber(v *view) []finding {
	return each(v.all(func(e *event) bool { return v.isEmergencyDial(e) && !alwaysEmergency(e.Number) }), v.requireSession)
}

func (v *view) requireSession(dial *event) []finding {
	start := v.firstChance(dial)
	if start == nil || v.Witness.IMSOnly || v.discouraged(start) {
		return nil
	}
	doubt := v.limitedServiceDoubt(dial)
	if v.next(dial, func(e *event) bool { return e.Service == nas.FallbackService }) != nil {
		doubt = "it asked for emergency services fallback, and may have found no E-UTRA cell"
	}
	return v.require(duty{
		demand:   fmt.Sprintf("after dialling %s at %s the UE must set up an emergency session", dial.Number, seconds(dial.At)),
		evidence: []*event{dial, start}, from: start.At, until: start.given() + v.Tolerance.Response, done: sessionArrives,
		excused: func(e *event) bool {
			obstacle := e.Fault != nil || e.NoEmergency || e.Kind == trace.Undelivered || e.Kind == trace.CellsChanged
			return obstacle || isRefusal(e) || e.Kind == trace.IMSGaveUp && v.between(dial, e, isRequest) != nil
		},
		doubt: doubt,
	})
}

var isRefusal = is(trace.RegistrationReject, trace.ServiceReject, trace.SessionReject, trace.NotForwarded, trace.AuthenticationReject)

// firstChance is the dial, or the later change of cells from which the UE can act on it. It is nil if the UE
// is off, has the session already, or is barred.
func (v *view) firstChance(dial *event) *event {
	power := v.last(dial, is(trace.PowerOn, trace.PowerOff))
	session := v.last(dial, func(e *event) bool { return sessionArrives(e) || e.Emergency && e.Kind == trace.SessionEnded })
	if power != nil && power.Kind == trace.PowerOff || session != nil && session.Kind != trace.SessionEnded {
		return nil
	}
	start := dial
	if len(v.heard(dial)) == 0 {
		if start = v.next(dial, either(moves, callEnds)); start == nil {
			return nil
		}
	}
	if cells := v.heard(start); len(cells) == 0 || cells[0].Barred == trace.BarredForAll || callEnds(start) {
		return nil
	}
	return start
}

// discouraged reports whether something earlier may rightly keep the UE from calling here, or keep it busy.
func (v *view) discouraged(at *event) bool {
	harmless := []cause.MM{
		cause.IllegalUE, cause.IllegalME, cause.ServicesNotAllowed, cause.PLMNNotAllowed, cause.AreaNotAllowed,
		cause.RoamingNotAllowedInArea, cause.NoSuitableCells, cause.Congestion,
	}
	earlier := v.last(at, func(e *event) bool {
		return e.NoEmergency || e.Kind == trace.RegistrationReject && !slices.Contains(harmless, e.MMCause)
	})
	busy := slices.ContainsFunc(v.attempts, func(a *attempt) bool {
		return a.request.order < at.order && (a.how == open || a.how == timedOut) && a.latest >= at.At
	})
	return earlier != nil || busy
}

// limitedServiceDoubt allows for what the cell broadcasts, which the core cannot see.
func (v *view) limitedServiceDoubt(at *event) string {
	state := v.last(at, is(trace.RegistrationAccept, trace.RegistrationReject, trace.Deregistered, trace.PowerOn))
	if v.Witness.Reports || state != nil && state.Kind == trace.RegistrationAccept {
		return ""
	}
	return "it was not registered, and the core cannot see whether its cell offers emergency calls in limited service"
}

func requestForm(v *view) []finding {
	requests := v.all(func(e *event) bool { return isRequest(e) && (e.Request.IsEmergency() || isEmergencyRegistration(e)) })
	return each(requests, func(e *event) []finding {
		switch {
		case e.Request.IsEmergency() && e.DNN != "":
			return one(fail(fmt.Sprintf("the emergency request in %s must name no %s. It names %q.", name(e), bySystem(e, "DNN", "APN"), e.DNN), e))
		case e.Request.IsEmergency() && e.Slice != nil:
			return one(fail(fmt.Sprintf("the emergency request in %s must name no S-NSSAI. It names %s.", name(e), e.Slice), e))
		case isEmergencyRegistration(e) && e.system() == ident.FiveGS && !e.FollowOn:
			return one(fail(name(e)+` must have "Follow-on request pending" set. It has not.`, e))
		case isEmergencyRegistration(e) && e.system() == ident.EPS && !e.Request.IsEmergency():
			return one(fail(fmt.Sprintf("%s must carry an emergency PDN request. Its request type is %q.", name(e), e.Request), e))
		default:
			return one(pass(name(e)+" has the form of an emergency request.", e))
		}
	})
}

func emergencyIdentity(v *view) []finding {
	return each(v.all(isEmergencyRegistration), func(e *event) []finding {
		if e.Identity != nas.IMEI && e.Identity != nas.IMEISV {
			return one(pass(fmt.Sprintf("%s gives a %s.", name(e), e.Identity), e))
		}
		if v.Witness.NoUSIM || v.last(e, mayInvalidateUSIM) != nil {
			return one(pass(name(e)+" gives the IMEI, and the UE has no valid USIM.", e))
		}
		// Only a registration with the USIM shows that it is in and unlocked.
		valid := v.last(e, func(r *event) bool { return r.Kind == trace.RegistrationRequest && !r.Emergency })
		if !v.Witness.Stimuli || valid == nil || v.between(valid, e, is(trace.PowerOff)) != nil {
			return nil
		}
		return one(fail(fmt.Sprintf("a UE with a valid USIM must give a subscriber's identity. %s gives the IMEI.", name(e)), valid, e))
	})
}

func mayInvalidateUSIM(e *event) bool {
	invalidating := []cause.MM{cause.IllegalUE, cause.PEINotAccepted, cause.IllegalME, cause.ServicesNotAllowed, cause.AllServicesNotAllowed}
	return e.Kind == trace.AuthenticationReject || !e.fromUE() && slices.Contains(invalidating, e.MMCause)
}

func emergencyOnly(v *view) []finding {
	registered := v.attemptsWhere(func(a *attempt) bool { return a.how == accepted && a.isRegistration(nas.EmergencyRegistration) })
	return each(registered, func(a *attempt) []finding {
		return v.forbid(ban{
			demand:   fmt.Sprintf("after %s for emergency services the UE must not ask for an ordinary session", name(a.end)),
			evidence: []*event{a.end}, watch: a.end.At, lifted: is(trace.RegistrationRequest, trace.Deregistered),
			banned: func(e *event) bool {
				return e.Kind == trace.SessionRequest && e.RAT == a.end.RAT && (e.Request == nas.InitialRequest || e.Request == nas.ExistingSession)
			},
		})
	})
}
