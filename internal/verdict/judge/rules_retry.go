package judge

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const maxAttempts = 5

// retryRules are about the attempt counter and its timers.
func retryRules() []Rule {
	return []Rule{
		newRule(Standard, "t3511-retry", clauses{"TS 24.501 5.5.1.2.7", "TS 24.301 5.5.1.2.6"},
			"A normal registration that fails abnormally is repeated when T3511 or T3411 expires, and not before.", t3511Retry),
		newRule(Standard, "t3502-wait", clauses{"TS 24.501 5.5.1.2.7, 5.3.8", "TS 24.301 5.5.1.2.6, 5.3.6"},
			"After the fifth such failure the UE waits for T3502 or T3402.", t3502Wait),
		newRule(Standard, "other-system-after-five", clauses{"TS 24.501 5.5.1.2.7", "TS 24.301 5.5.1.2.6"},
			"After the fifth such failure a UE that has both systems tries the other one.", otherSystem),
		newRule(Standard, "attempt-counter-untouched", clauses{"TS 24.501 5.5.1.2.7 d", "TS 24.301 5.5.1.2.6 d"},
			"A failed emergency registration or transfer leaves the attempt counter alone, even with #95, #96, #97, #99 or #111.", counterUntouched),
	}
}

// counted is an abnormal failure of a normal registration, and the attempt counter after it.
type counted struct {
	*attempt
	counter int
}

// countFailures follows the attempt counter from switch-on, for as long as its value is certain.
func (v *view) countFailures() []counted {
	var failures []counted
	var previous *attempt
	counter, certain := 0, false
	for _, e := range v.events {
		a := v.attemptOf(e)
		switch {
		case e.Kind == trace.PowerOn:
			counter, certain, previous = 0, true, nil
		case e.Kind == trace.Dial || e.moves && previous != nil:
			certain = false
		case a == nil || e.Kind != trace.RegistrationRequest:
		case a.how == accepted:
			counter, certain, previous = 0, v.Witness.Stimuli, nil
		case !a.counts() || previous != nil && !previous.request.sameArea(e) || counter == maxAttempts:
			certain = false
		case certain:
			counter, previous = counter+1, a
			failures = append(failures, counted{a, counter})
		}
	}
	return failures
}

// counts is false where the UE may also set its counter to 5.
func (a *attempt) counts() bool {
	why := a.trigger().MMCause
	return a.purpose == normal && a.isRegistration(nas.InitialRegistration) && a.abnormal() &&
		!slices.Contains(protocolErrors, why) && (why != cause.ESMFailure || a.request.system() != ident.EPS)
}

func (a *attempt) repeatedBy(e *event) bool {
	return e.Kind == trace.RegistrationRequest && e.Registration == nas.InitialRegistration && e.sameArea(a.request)
}

func t3511Retry(v *view) []finding {
	return each(v.countFailures(), func(c counted) []finding {
		if c.counter == maxAttempts {
			return nil
		}
		due := c.earliest + v.shortest(t3511)
		return v.require(duty{
			demand:   fmt.Sprintf("after %s the UE must register again when %s expires, %s later", c.failure(), bySystem(c.request, "T3511", "T3411"), span(t3511)),
			evidence: []*event{c.request, c.trigger()}, from: c.earliest, until: c.latest + v.longest(t3511) + v.Tolerance.Response,
			done: func(e *event) bool { return c.repeatedBy(e) && e.At >= due }, wrong: c.repeatedBy,
			excused: is(trace.Dial, trace.RegistrationRequest, trace.CellsChanged),
		})
	})
}

// t3502At is the value that the UE holds at an event (TS 24.501 5.3.8).
func (v *view) t3502At(at *event) time.Duration {
	for _, e := range slices.Backward(v.events[:at.order+1]) {
		switch {
		case e.Kind == trace.RegistrationAccept && e.RAT == at.RAT, e.Kind == trace.PowerOn, e.T3502.Deactivated:
			return t3502
		case e.Kind == trace.RegistrationReject && e.Protected && e.T3502.Present && e.RAT == at.RAT:
			return e.T3502.Value
		}
	}
	return t3502
}

func (v *view) fifthFailures() []counted {
	return slices.DeleteFunc(v.countFailures(), func(c counted) bool { return c.counter != maxAttempts })
}

func t3502Wait(v *view) []finding {
	return each(v.fifthFailures(), func(c counted) []finding {
		wait := v.t3502At(c.trigger())
		if v.shortest(wait) <= 0 {
			return nil
		}
		return v.forbid(ban{
			demand: fmt.Sprintf("after its fifth failure, %s, the UE must not register there again for the %s of %s",
				c.failure(), span(wait), bySystem(c.request, "T3502", "T3402")),
			evidence: []*event{c.request, c.trigger()}, until: c.earliest + v.shortest(wait),
			banned: c.repeatedBy, lifted: either(is(trace.Dial, trace.RegistrationRequest), moves),
		})
	})
}

func otherSystem(v *view) []finding {
	return each(v.fifthFailures(), func(c counted) []finding {
		other := ident.RATOf(c.request.system().Other(), ident.ThreeGPP)
		available := slices.ContainsFunc(v.heard(c.request), func(cell trace.Cell) bool {
			return cell.RAT == other && cell.Barred == "" && slices.Contains(cell.PLMNs, c.request.PLMN)
		})
		refusedThere := v.last(c.request, func(e *event) bool { return e.RAT == other && (isRefusal(e) || e.Fault != nil) })
		if !v.Witness.S1Mode || !available || refusedThere != nil || c.request.RAT == ident.N3IWF || v.t3502At(c.trigger()) == 0 {
			return nil
		}
		return v.require(duty{
			demand:   fmt.Sprintf("after its fifth failure, %s, the UE must try %s", c.failure(), bySystem(c.request, "E-UTRA", "NR")),
			evidence: []*event{c.request, c.trigger()}, from: c.earliest, until: c.latest + v.Tolerance.Response,
			done: func(e *event) bool { return e.Kind == trace.RegistrationRequest && e.RAT == other }, excused: is(trace.Dial),
		})
	})
}

// counterUntouched can see the counter only in when the next normal registration comes.
func counterUntouched(v *view) []finding {
	exempt := v.attemptsWhere(func(a *attempt) bool {
		forEmergency := a.request.Emergency || a.isRegistration(nas.InitialRegistration) && v.provesPurpose(a) &&
			(a.purpose == transfer || a.purpose == newCall && a.request.system() == ident.EPS)
		return forEmergency && a.how == rejected && a.abnormal() && (slices.Contains(protocolErrors, a.end.MMCause) || v.followsFourFailures(a))
	})
	return each(exempt, func(a *attempt) []finding {
		next := v.next(a.end, either(a.repeatedBy, moves, is(trace.Dial, trace.PowerOff)))
		if next == nil || !a.repeatedBy(next) {
			return nil
		}
		wait := v.t3502At(a.end)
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

// followsFourFailures reports whether counting an attempt would have made it the fifth.
func (v *view) followsFourFailures(a *attempt) bool {
	previous := v.last(a.request, is(trace.RegistrationRequest))
	return slices.ContainsFunc(v.countFailures(), func(c counted) bool {
		return c.request == previous && c.counter == maxAttempts-1 && previous.sameArea(a.request)
	})
}

// otherwiseExplained reports whether something other than a T3502 that an emergency started may have timed a request.
func (v *view) otherwiseExplained(exempt *attempt, request *event, wait time.Duration) bool {
	held := slices.ContainsFunc(v.holdsOf(timerT3346), func(h hold) bool { return request.At <= h.start.At+v.longest(h.value) })
	failedNormally := slices.ContainsFunc(v.attempts, func(a *attempt) bool {
		return a.request.order < request.order && a.purpose != transfer && !a.request.Emergency && a.abnormal()
	})
	prompted := v.last(request, func(e *event) bool {
		return (callEnds(e) || e.Kind == trace.Connect) && request.At-e.At < v.Tolerance.Response
	})
	return held || failedNormally && !v.followsFourFailures(exempt) || prompted != nil || v.shortest(wait) <= v.longest(t3511)+v.Tolerance.Immediate
}
