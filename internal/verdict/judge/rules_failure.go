package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// failureRules are about what the UE does when a request for an emergency fails, where the standard gives it a choice.
func failureRules() []Rule {
	return []Rule{
		newRule(Standard, "emergency-registration-failure", clauses{"TS 24.501 5.5.1.2.6", "TS 24.301 5.5.1.2.5A"},
			"A failed emergency registration is reported to the upper layers.", emergencyRegistrationFailure),
		newRule(Standard, "no-emergency-retry-timer", clauses{"TS 24.501 5.5.1.2.7", "TS 24.301 5.5.1.2.6"},
			"A failed emergency registration is not repeated on T3511 or T3411.", noRetryTimer),
		newRule(Standard, "shared-network-untried-plmn", clauses{"TS 24.501 5.5.1.2.6", "TS 24.301 5.5.1.2.5A"},
			"In a shared network it is reported, or tried in a PLMN where it has not been.", untriedPLMN),
		newRule(Standard, "call-registration-failure", clauses{"TS 24.501 5.5.1.2.6A", "TS 24.301 5.5.1.2.5B"},
			"When the normal registration for a new call fails, the UE reports it or registers for emergency services.", callRegistrationFailure),
		newRule(Standard, "call-request-failure", clauses{"TS 24.501 5.5.1.3.6, 5.6.1.6", "TS 24.301 5.5.3.2.5A, 5.6.1.5A"},
			"The same, when a registration update or a service request for an emergency session fails.", callRequestFailure),
		newRule(Standard, "t3482-expiry", clauses{eps: "TS 24.301 6.5.1.5 a"},
			"An unanswered emergency PDN request is not retransmitted: the UE reports it or attaches for emergency services.", t3482Expiry),
	}
}

func (v *view) failedEmergencyRegistrations() []*attempt {
	return v.attemptsWhere(func(a *attempt) bool {
		return a.failed() && a.isRegistration(nas.EmergencyRegistration) && a.trigger().MMCause != cause.PEINotAccepted &&
			a.trigger().Kind != trace.AuthenticationReject
	})
}

func emergencyRegistrationFailure(v *view) []finding {
	return each(v.failedEmergencyRegistrations(), func(a *attempt) []finding {
		if len(a.request.Shared) > 0 {
			return nil
		}
		return v.reportOr(a, "", never, nil)
	})
}

func noRetryTimer(v *view) []finding {
	return each(v.failedEmergencyRegistrations(), func(a *attempt) []finding {
		if !a.abnormal() {
			return nil
		}
		// Once the upper layers know, a new request is theirs.
		b := ban{
			demand:   fmt.Sprintf("after %s the UE must not register for emergency services again on %s", a.failure(), bySystem(a.request, "T3511", "T3411")),
			evidence: []*event{a.request, a.trigger()}, until: a.latest + v.longest(t3511), lifted: either(is(trace.Dial), moves),
			banned: func(e *event) bool {
				onTimer := isEmergencyRegistration(e) && e.sameArea(a.request) && e.At >= a.earliest+v.shortest(t3511)
				return onTimer && v.between(a.trigger(), e, either(is(trace.FailureReport, trace.CallDropped), isRequest)) == nil
			},
		}
		if !v.Witness.Reports && !v.keepsRetrying(a) {
			b.doubt = "its upper layers may have asked again"
		}
		return v.forbid(b)
	})
}

// tellingRepeats is how many requests in a row, each just as a NAS timer expires, rule out a redial by the upper layers.
const tellingRepeats = 3

func (v *view) keepsRetrying(a *attempt) bool {
	for range tellingRepeats {
		ended := a.earliest
		if a.how == timedOut {
			ended = a.request.At + t3510
		}
		next := v.nextBy(a.trigger(), ended+t3511+v.Tolerance.Latency, either(isRequest, is(trace.Dial)))
		if !a.abnormal() || next == nil || !isEmergencyRegistration(next) || next.At < ended+t3511-v.Tolerance.Latency {
			return false
		}
		a = next.attempt
	}
	return true
}

// triedFor lists where the UE has registered for emergency services during a call, up to an attempt.
func (v *view) triedFor(a *attempt) []ident.PLMN {
	var tried []ident.PLMN
	for _, e := range v.after(v.last(a.request, either(is(trace.Dial), sessionArrives, moves))) {
		if e.order <= a.request.order && isEmergencyRegistration(e) && e.RAT == a.request.RAT {
			tried = append(tried, e.PLMN)
		}
	}
	return tried
}

func untriedPLMN(v *view) []finding {
	return each(v.failedEmergencyRegistrations(), func(a *attempt) []finding {
		if len(a.request.Shared) == 0 {
			return nil
		}
		tried := v.triedFor(a)
		again := func(e *event) bool {
			return isEmergencyRegistration(e) && e.RAT == a.request.RAT && slices.Contains(tried, e.PLMN)
		}
		untried := func(e *event) bool { return isEmergencyRegistration(e) && !again(e) }
		return v.reportOr(a, ", or register for emergency services in a PLMN that it has not tried", untried, again)
	})
}

// reportOrRegister applies only to a UE that stays in the PLMN.
func (v *view) reportOrRegister(a *attempt) []finding {
	// A UE may open its move to EPS with a TAU, and attach with the session when that fails (TS 38.523-1 11.4.10a).
	registers := func(e *event) bool {
		return isEmergencyRegistration(e) || a.request.RAT == ident.EUTRA && a.request.Registration.IsUpdate() && e.attempt != nil && e.attempt.purpose == transfer
	}
	if a.mayLeavePLMN() && v.between(a.trigger(), v.next(a.trigger(), is(trace.Dial)), either(is(trace.FailureReport), registers)) == nil {
		return nil
	}
	return v.reportOr(a, bySystem(a.request, ", or register for emergency services", ", or attach for emergency bearer services"), registers, nil)
}

func callRegistrationFailure(v *view) []finding {
	return each(v.attemptsWhere(func(a *attempt) bool {
		return a.failed() && a.purpose == newCall && a.source == nil && a.isRegistration(nas.InitialRegistration)
	}), v.reportOrRegister)
}

func callRequestFailure(v *view) []finding {
	return each(v.attemptsWhere(func(a *attempt) bool {
		opens := a.purpose == transfer || a.purpose == newCall && a.source == nil
		fallsBack := callsOverCS(a.request) || a.request.Service == nas.FallbackService
		return a.failed() && opens && !fallsBack && (a.request.Kind == trace.ServiceRequest || a.request.Registration.IsUpdate())
	}), v.reportOrRegister)
}

func t3482Expiry(v *view) []finding {
	unanswered := v.attemptsWhere(func(a *attempt) bool {
		return a.how == timedOut && a.request.Kind == trace.SessionRequest && a.request.RAT == ident.EUTRA && a.purpose != normal
	})
	return each(unanswered, func(a *attempt) []finding {
		repeats := func(e *event) bool {
			return e.Kind == trace.SessionRequest && e.PTI == a.request.PTI && e.Request == a.request.Request && e.At <= a.latest
		}
		again := v.nextBy(a.request, a.latest, repeats)
		if again == nil || v.Witness.Reports {
			return v.reportOr(a, ", or attach for emergency bearer services", isEmergencyRegistration, repeats)
		}
		reason := fmt.Sprintf("%s must not be retransmitted on T3482. %s has the same PTI", name(a.request), name(again))
		if !v.changesPTI(a.request) {
			return one(inconclusive(reason+", but the upper layers may have asked again.", a.request, again))
		}
		return one(fail(reason+", although this UE gives each new request another.", a.request, again))
	})
}

// changesPTI reports whether the UE passed over a PTI that was free again, and so does not reuse the last one.
func (v *view) changesPTI(request *event) bool {
	previous := v.last(request, func(e *event) bool { return e.attempt != nil && e.PTI != 0 && e.RAT == request.RAT })
	if previous == nil || previous.PTI == request.PTI {
		return false
	}
	return previous.attempt.how == accepted && previous.attempt.latest < request.At
}
