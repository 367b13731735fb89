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
		b := ban{
			demand:   fmt.Sprintf("after %s the UE must not register for emergency services again on %s", a.failure(), bySystem(a.request, "T3511", "T3411")),
			evidence: []*event{a.request, a.trigger()}, until: a.latest + v.longest(t3511), lifted: either(is(trace.Dial), moves),
			banned: func(e *event) bool {
				onTimer := isEmergencyRegistration(e) && e.sameArea(a.request) && e.At >= a.earliest+v.shortest(t3511)
				return onTimer && v.between(a.trigger(), e, either(is(trace.FailureReport), isRequest)) == nil
			},
		}
		if !v.Witness.Reports {
			b.doubt = "its upper layers may have asked again"
		}
		return v.forbid(b)
	})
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
	if a.mayLeavePLMN() && v.between(a.trigger(), v.next(a.trigger(), is(trace.Dial)), either(is(trace.FailureReport), isEmergencyRegistration)) == nil {
		return nil
	}
	return v.reportOr(a, bySystem(a.request, ", or register for emergency services", ", or attach for emergency bearer services"), isEmergencyRegistration, nil)
}

func callRegistrationFailure(v *view) []finding {
	return each(v.attemptsWhere(func(a *attempt) bool {
		return a.failed() && a.purpose == newCall && a.source == nil && a.isRegistration(nas.InitialRegistration)
	}), v.reportOrRegister)
}

func callRequestFailure(v *view) []finding {
	return each(v.attemptsWhere(func(a *attempt) bool {
		opens := a.purpose == transfer || a.purpose == newCall && a.source == nil
		return a.failed() && opens && (a.request.Kind == trace.ServiceRequest || a.request.Registration.IsUpdate())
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
		if again := v.next(a.request, repeats); again != nil && !v.Witness.Reports {
			reason := fmt.Sprintf("%s looks like a retransmission on T3482, which is not allowed, but the upper layers may have asked again.", name(again))
			return one(inconclusive(reason, a.request, again))
		}
		return v.reportOr(a, ", or attach for emergency bearer services", isEmergencyRegistration, repeats)
	})
}
