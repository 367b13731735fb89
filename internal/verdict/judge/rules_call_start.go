package judge

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// T3440 is as long as T3540 (TS 24.501 10.2, TS 24.301 10.2).
const (
	t3521 = 15 * time.Second
	t3540 = 10 * time.Second
)

// callStartRules are about a call that finds the UE busy, or in an NR that cannot carry it.
func callStartRules() []Rule {
	return []Rule{
		newRule(Standard, "emergency-ignores-t3540", clauses{"TS 24.501 5.3.1.3", "TS 24.301 5.3.1.2.1"},
			"An emergency call does not wait for T3540 or T3440.", ignoresT3540),
		newRule(Standard, "emergency-aborts-deregistration", clauses{fiveGS: "TS 24.501 5.5.2.1"},
			"An emergency call aborts a de-registration, and the UE registers.", abortsDeregistration),
		newRule(Standard, "call-leaves-nr", clauses{fiveGS: "TS 24.229 U.2.2.6.4, as TS 38.523-1 11.1.7 and 11.4.12 quote it"},
			"Where NR offers no emergency services, a UE with S1 mode calls in EPS, by fallback or on its own.", leavesNR),
		newRule(Standard, "fallback-failure", clauses{fiveGS: "TS 24.501 5.6.1.6A"},
			"When emergency services fallback is rejected or never carried out, the UE reports it or turns to E-UTRA.", fallbackFailure),
	}
}

func asksForCall(e *event) bool { return e.attempt != nil && e.attempt.purpose == newCall }

// ignoresT3540 can fail only a UE that is known to be quick: the timer is no longer than a phone may take to start a call.
func ignoresT3540(v *view) []finding {
	return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
		reject := dial.before.closing
		if reject == nil || v.firstChance(dial) != dial || discouraged(dial) {
			return nil
		}
		expiry := reject.At + v.shortest(t3540)
		if dial.given() >= expiry || v.nextBy(dial, dial.given()+v.Tolerance.Latency, v.takesConnection) != nil {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after %s the UE must ask for emergency service although %s runs, from %s", name(dial), bySystem(reject, "T3540", "T3440"), name(reject)),
			evidence: []*event{reject, dial}, from: dial.At, until: expiry, done: asksForCall,
		}
		if v.nextBy(dial, expiry, asksForCall) != nil || v.End < expiry || dial.given()+v.promptly() <= expiry {
			return v.require(d)
		}
		return one(unobserved(d.demand+". It did not before the timer could expire, but a phone may be that slow anyway.", reject, dial))
	})
}

func abortsDeregistration(v *view) []finding {
	return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
		request := dial.before.deregistering
		if request == nil || request.system() != ident.FiveGS || dial.given() >= request.At+v.shortest(t3521) {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after %s the UE must abort its de-registration and register", name(dial)),
			evidence: []*event{request, dial}, from: dial.At, until: dial.given() + v.Tolerance.Response,
			done: is(trace.RegistrationRequest), excused: either(is(trace.DeregistrationAccept, trace.CallUp), v.takesConnection),
		}
		goesOn := func(e *event) bool { return e.after.deregistering == e && e.At > dial.given()+v.Tolerance.Immediate }
		asksUnregistered := func(e *event) bool { return e.Kind == trace.SessionRequest && asksForNewSession(e) }
		if v.nextBy(dial, d.until, either(goesOn, asksUnregistered)) == nil {
			d.doubt = v.domainDoubt(dial)
		}
		return v.require(d)
	})
}

func leavesNR(v *view) []finding {
	return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
		s := dial.before
		accept := s.configurations.of(ident.NR).features
		inNR := s.rat == ident.NR && s.registered().kind == registeredNormally && s.session == nil
		if !inNR || accept == nil || !accept.NoEmergency || !v.canCallInEPS(dial, accept) {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after %s without emergency services the UE must make the call of %s in EPS", name(accept), seconds(dial.At)),
			evidence: []*event{accept, dial}, from: dial.At, until: dial.given() + 2*v.Tolerance.Response,
			done:    func(e *event) bool { return asksForNewSession(e) && e.RAT == ident.EUTRA },
			wrong:   func(e *event) bool { return asksForNewSession(e) && e.RAT == ident.NR },
			excused: hindersCallInEPS,
		}
		// Only a UE that asks in NR at once has surely not looked elsewhere first.
		atOnce := v.nextBy(dial, dial.given()+v.Tolerance.Immediate, either(d.wrong, asksForFallback))
		if !v.Witness.Reports && (atOnce == nil || asksForFallback(atOnce)) {
			d.doubt = "it may have chosen the CS domain, or not have found the E-UTRA cell"
		}
		return v.require(d)
	})
}

func asksForFallback(e *event) bool { return e.Service == nas.FallbackService }

func (v *view) canCallInEPS(dial, accept *event) bool {
	// An AMF speaks of N26 only to a UE that has declared S1 mode (TS 24.501 5.5.1.2.4).
	hasS1Mode := v.Witness.S1Mode || accept.WithoutN26
	return hasS1Mode && slices.ContainsFunc(dial.before.heard(), func(cell trace.Cell) bool {
		return cell.RAT == ident.EUTRA && cell.Barred != trace.BarredForAll && slices.Contains(cell.PLMNs, accept.PLMN)
	})
}

// hindersCallInEPS leaves out the reject of the TAU with which a UE may open: without N26 it then attaches.
func hindersCallInEPS(e *event) bool {
	if e.Kind == trace.RegistrationReject && e.RAT == ident.EUTRA && slices.Contains(registerAfresh, e.MMCause) {
		return false
	}
	elsewhere := isEmergencyRegistration(e) && e.RAT != ident.EUTRA || e.attempt != nil && e.RAT == ident.N3IWF
	unanswered := e.attempt != nil && e.attempt.how == timedOut
	return hindersCall(e) || callsOverCS(e) || elsewhere || unanswered
}

func fallbackFailure(v *view) []finding {
	failed := v.attemptsWhere(func(a *attempt) bool {
		// A UE that leaves NR on a reject looks like one that missed it. Without its reports neither can fail.
		leftAtOnce := a.how == inDoubt && !v.Witness.Reports
		return asksForFallback(a.request) && (a.how == rejected || a.how == timedOut || leftAtOnce)
	})
	return each(failed, func(a *attempt) []finding {
		return v.reportOr(a, ", or turn to E-UTRA", func(e *event) bool { return e.attempt != nil && e.RAT == ident.EUTRA }, nil)
	})
}
