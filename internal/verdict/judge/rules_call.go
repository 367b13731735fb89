package judge

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// callRules are about what follows a dial when the network refuses nothing.
func callRules() []Rule {
	return []Rule{
		newRule(Standard, "emergency-session-comes-up", clauses{"TS 24.501 5.5.1.2.2, 6.4.1.2", "TS 24.301 5.5.1.2.2, 6.5.1.2"},
			"Where the network refuses nothing, dialling 112 or 911 brings up an emergency session.", sessionComesUp),
		newRule(Standard, "local-emergency-number", clauses{"TS 24.501 5.3.12", "TS 24.301 5.3.7"},
			"Dialling a number from the network's emergency number list brings up an emergency session.", localNumber),
	}
}

func alwaysEmergency(number string) bool { return number == "112" || number == "911" }

func (v *view) isEmergencyDial(e *event) bool {
	return e.Kind == trace.Dial && (alwaysEmergency(e.Number) || e.before.isLocalNumber(e.Number))
}

func sessionComesUp(v *view) []finding {
	return each(v.all(func(e *event) bool { return e.Kind == trace.Dial && alwaysEmergency(e.Number) }), v.requireSession)
}

func localNumber(v *view) []finding {
	return each(v.all(func(e *event) bool { return v.isEmergencyDial(e) && !alwaysEmergency(e.Number) }), v.requireSession)
}

func (v *view) requireSession(dial *event) []finding {
	if dial.before.session != nil {
		return v.callsOnKeptSession(dial, fmt.Sprintf("after dialling %s at %s the UE must have an emergency session", dial.Number, seconds(dial.At)))
	}
	start := v.firstChance(dial)
	if start == nil || v.Witness.IMSOnly || discouraged(start) {
		return nil
	}
	d := duty{
		demand:   fmt.Sprintf("after dialling %s at %s the UE must set up an emergency session", dial.Number, seconds(dial.At)),
		evidence: []*event{dial, start}, from: start.At, until: start.given() + v.Tolerance.Response,
		done: sessionArrives, doubt: v.domainDoubt(start),
		excused: func(e *event) bool {
			gaveUp := e.Kind == trace.IMSGaveUp && e.before.procedure != dial.before.procedure
			return hindersCall(e) || gaveUp || callsOverCS(e)
		},
	}
	// A UE that has begun in time may finish.
	if begun := v.nextBy(start, d.until, func(e *event) bool { return e.attempt != nil && v.provesPurpose(e.attempt) }); begun != nil {
		d.until = max(d.until, begun.At+v.Tolerance.Response)
	}
	if v.nextBy(start, d.until, func(e *event) bool { return e.Service == nas.FallbackService }) != nil {
		d.doubt = "it asked for emergency services fallback, and may have found no E-UTRA cell"
	}
	return v.require(d)
}

// callsOnKeptSession passes a UE that needs no new session, since it calls on the one that it has. The IMS rules judge one that does not.
func (v *view) callsOnKeptSession(dial *event, demand string) []finding {
	e := v.nextBy(dial, dial.given()+v.Tolerance.Response, either(emergencyRegister, emergencyInvite, userActs))
	if e == nil || e.SIP == nil || e.Address != dial.before.session.Address {
		return nil
	}
	return one(pass(fmt.Sprintf("%s. It used the session that it had kept, for the %s.", demand, sipName(e)), dial, e))
}

// hindersCall is whatever the network or the bench puts in the way of a call, an unanswered request included.
func hindersCall(e *event) bool {
	unanswered := e.attempt != nil && e.attempt.how == timedOut && e.Service != nas.FallbackService
	bench := is(trace.Undelivered, trace.CellsChanged, trace.Unserved, trace.Acted)(e)
	return e.Fault != nil || e.NoEmergency || isRefusal(e) || unanswered || bench
}

// callsOverCS is a CS fallback, or a call that came up without a session.
func callsOverCS(e *event) bool { return e.Service == nas.CSFallbackService || e.Kind == trace.CallUp }

// firstChance is the dial, or the later change of cells from which the UE can act on it. It is nil if the UE
// is off, has the session already, or is barred.
func (v *view) firstChance(dial *event) *event {
	if dial.before.isOff() || dial.before.session != nil {
		return nil
	}
	start := dial
	if len(dial.before.heard()) == 0 {
		if start = v.next(dial, either(moves, callEnds)); start == nil || callEnds(start) {
			return nil
		}
	}
	if cells := start.after.heard(); len(cells) == 0 || cells[0].Barred == trace.BarredForAll {
		return nil
	}
	return start
}

// discouraged reports whether something earlier may rightly keep the UE from calling here, or keep it busy.
func discouraged(at *event) bool {
	a := at.before.procedure
	busy := a != nil && (a.how == open || a.how == timedOut) && a.latest >= at.At
	return at.before.discouragement != nil || busy
}

// domainDoubt is why a UE may rightly make its call where the core cannot see it (TS 23.167 H.5), or not at all.
func (v *view) domainDoubt(at *event) string {
	switch r := at.before.registered(); {
	case v.Witness.Reports:
		return ""
	case at.before.emergencyBarred != nil && at.At < at.before.emergencyBarred.At+longestBarring:
		return "the barring timer of an earlier attempt may still have been running"
	case r.kind == notKnownRegistered:
		return "it was not registered, and the core cannot see whether its cell offers emergency calls in limited service"
	case at.before.rat == ident.EUTRA && !r.epsOnly && r.kind == registeredNormally:
		return "it may be attached to the CS domain as well, and have made its call there"
	default:
		return ""
	}
}
