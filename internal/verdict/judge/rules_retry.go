package judge

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// retryRules are about the attempt counter and its timers.
func retryRules() []Rule {
	return []Rule{
		newRule(Standard, "t3511-retry", clauses{"TS 24.501 5.5.1.2.7", "TS 24.301 5.5.1.2.6"},
			"A normal registration that fails abnormally is repeated when T3511 or T3411 expires, and not before.", t3511Retry),
		newRule(Standard, "t3502-wait", clauses{"TS 24.501 5.5.1.2.7, 5.3.8", "TS 24.301 5.5.1.2.6, 5.3.6"},
			"After the fifth such failure the UE waits for T3502 or T3402.", t3502Wait),
		newRule(Standard, "other-system-after-five", clauses{"TS 24.501 5.5.1.2.7", "TS 24.301 5.5.1.2.6"},
			"After the fifth such failure a UE that has both systems tries the other one before it comes back.", otherSystem),
		newRule(Standard, "attempt-counter-untouched", clauses{"TS 24.501 5.5.1.2.7 d", "TS 24.301 5.5.1.2.6 d"},
			"A failed emergency registration or transfer leaves the attempt counter alone, even with #95, #96, #97, #99 or #111.", counterUntouched),
	}
}

func (a *attempt) repeatedBy(e *event) bool {
	return e.Kind == trace.RegistrationRequest && e.Registration == nas.InitialRegistration && e.sameArea(a.request)
}

// repeatedNormallyBy leaves out a request for a call or of high priority, which need not wait (TS 24.501 5.2.2.3.3).
func (a *attempt) repeatedNormallyBy(e *event) bool { return a.repeatedBy(e) && isOrdinary(e) }

func t3511Retry(v *view) []finding {
	if v.isCapture() {
		return each(v.attemptsWhere((*attempt).counts), v.retryAsCaptured)
	}
	counted := v.attemptsWhere(func(a *attempt) bool { return a.counted().isBelowFive() })
	return each(counted, func(a *attempt) []finding {
		due := a.earliest + v.shortest(t3511)
		return v.require(duty{
			demand:   retryDemand(a),
			evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + v.longest(t3511) + v.Tolerance.Response,
			done: func(e *event) bool { return a.repeatedBy(e) && e.At >= due }, wrong: a.repeatedNormallyBy,
			excused: is(trace.Dial, trace.RegistrationRequest, trace.CellsChanged),
		})
	})
}

func retryDemand(a *attempt) string {
	return fmt.Sprintf("after %s the UE must register again when %s expires, %s later", a.failure(), bySystem(a.request, "T3511", "T3411"), span(t3511))
}

// retryAsCaptured does without the attempt counter, whose value a capture does not show. A UE that waits
// longer may be waiting for T3502, so only a retry that is on time or early says anything.
func (v *view) retryAsCaptured(a *attempt) []finding {
	retry := v.nextBy(a.trigger(), a.latest+v.longest(t3511), is(trace.RegistrationRequest, trace.DeregistrationRequest))
	if retry == nil || !a.repeatedNormallyBy(retry) || v.shortest(t3502After(a.trigger())) <= 0 {
		return nil
	}
	evidence := []*event{a.request, a.trigger(), retry}
	if retry.At >= a.earliest+v.shortest(t3511) {
		return one(pass(fmt.Sprintf("%s. It did, with %s.", retryDemand(a), name(retry)), evidence...))
	}
	return one(v.unlessRestarted(fail(fmt.Sprintf("%s. It answered with %s.", retryDemand(a), name(retry)), evidence...)))
}

func (v *view) fifthFailures() []*attempt {
	return v.attemptsWhere(func(a *attempt) bool { return a.counted().exact && a.counted().value == maxAttempts })
}

func t3502Wait(v *view) []finding {
	return each(v.fifthFailures(), func(a *attempt) []finding {
		wait := t3502After(a.trigger())
		if v.shortest(wait) <= 0 {
			return nil
		}
		return v.forbid(ban{
			demand: fmt.Sprintf("after its fifth failure, %s, the UE must not register there again for the %s of %s",
				a.failure(), span(wait), bySystem(a.request, "T3502", "T3402")),
			evidence: []*event{a.request, a.trigger()}, until: a.earliest + v.shortest(wait),
			banned: a.repeatedNormallyBy, lifted: either(is(trace.Dial, trace.RegistrationRequest), moves),
		})
	})
}

// otherSystem gives the UE until T3502 expires: the clauses name no time, and a search of every band is slow.
func otherSystem(v *view) []finding {
	return each(v.fifthFailures(), func(a *attempt) []finding {
		other, wait := ident.RATOf(a.request.system().Other(), ident.ThreeGPP), t3502After(a.trigger())
		if !v.Witness.S1Mode || a.request.RAT == ident.N3IWF || wait == 0 || !v.isOpen(other, a.request) {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after its fifth failure, %s, the UE must try %s", a.failure(), bySystem(a.request, "E-UTRA", "NR")),
			evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + max(v.shortest(wait), v.Tolerance.Response),
			done:    func(e *event) bool { return e.Kind == trace.RegistrationRequest && e.RAT == other },
			excused: func(e *event) bool { return e.Kind == trace.Dial || e.attempt != nil && e.PLMN != a.request.PLMN },
		}
		switch {
		case v.Witness.Reports:
		case other == ident.NR:
			d.doubt = "it may have tried GERAN or UTRAN, as the clause also allows"
		case wait < 2*v.Tolerance.Response:
			d.doubt = "T3502 may have been too short for its search"
		}
		return v.require(d)
	})
}

// isOpen reports whether the UE hears a cell of that kind in the PLMN of a request, and has had no dealings with it
// since switch-on. That also leaves out a UE in dual-registration mode, which has no such duty.
func (v *view) isOpen(rat ident.RAT, request *event) bool {
	heard := slices.ContainsFunc(request.before.heard(), func(cell trace.Cell) bool {
		return cell.RAT == rat && cell.Barred == "" && slices.Contains(cell.PLMNs, request.PLMN)
	})
	return heard && request.before.registrations.of(rat).request == nil
}

// counterUntouched can see the counter only in when the next normal registration comes.
func counterUntouched(v *view) []finding {
	exempt := v.attemptsWhere(func(a *attempt) bool {
		if a.how != rejected || !a.abnormal() || !v.sparesCounter(a) {
			return false
		}
		return slices.Contains(protocolErrors, a.end.MMCause) || counterAfter(a.request).value == maxAttempts-1
	})
	return each(exempt, func(a *attempt) []finding {
		next := v.next(a.end, either(a.repeatedBy, moves, is(trace.Dial, trace.PowerOff)))
		if next == nil || !a.repeatedBy(next) {
			return nil
		}
		wait := t3502After(a.end)
		demand := fmt.Sprintf("%s must not start %s", name(a.end), bySystem(a.end, "T3502", "T3402"))
		switch waited := next.At - a.end.At; {
		case waited < v.shortest(wait):
			return one(pass(fmt.Sprintf("%s. It did not: %s came before its %s were over.", demand, name(next), span(wait)), a.end, next))
		case waited > v.longest(wait) || v.otherwiseExplained(a, next, wait):
			return nil
		default:
			return one(fail(fmt.Sprintf("%s. The UE waited just its %s before %s.", demand, span(wait), name(next)), a.end, next))
		}
	})
}

// sparesCounter leaves out a 5GS registration that may not have been for a transfer.
func (v *view) sparesCounter(a *attempt) bool {
	presumed := a.request.system() == ident.FiveGS && !isEmergencyRegistration(a.request)
	return a.isForEmergencySession() && (!presumed || v.transferDoubt(a) == "")
}

// otherwiseExplained reports whether something other than a T3502 that an emergency started may have timed a request.
func (v *view) otherwiseExplained(exempt *attempt, request *event, wait time.Duration) bool {
	if h := request.before.t3346; h != nil && request.At <= v.atMostUntil(h) {
		return true
	}
	if !counterAfter(exempt.request).isBelowFive() {
		return true
	}
	prompted := v.last(request, func(e *event) bool {
		return (callEnds(e) || e.Kind == trace.Connect) && request.At-e.At < v.Tolerance.Response
	})
	return prompted != nil || v.shortest(wait) <= v.longest(t3511)+v.Tolerance.Immediate
}
