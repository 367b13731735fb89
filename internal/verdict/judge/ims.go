package judge

import (
	"fmt"
	"time"

	"corestub/internal/verdict/trace"
)

// The range of emerg-request in TS 24.229 table 7.8.1. The ceiling of emerg-reg is a tolerance.
const leastEmergRequest, mostEmergRequest = 5 * time.Second, 15 * time.Second

// SIP's own timers, by RFC 3261 and by TS 24.229 table 7.7.1.
const (
	imsT1, imsT2              = 2 * time.Second, 16 * time.Second
	sipTimeout, imsSIPTimeout = 32 * time.Second, 128 * time.Second
)

// imsRules cite TS 24.229 only where a change request or a conformance test quotes it: docs/ims.md says which.
func imsRules() []Rule {
	in := func(clause string) clauses { return clauses{fiveGS: clause} }
	changeRequest := in("TS 24.229 5.1.6.1 as in CR 6590 (C1-233507)")
	timed := func(timings func(*view) []timing) func(*view) []finding {
		return func(v *view) []finding { return each(timings(v), timing.findings) }
	}
	return []Rule{
		newRule(Standard, "ims-emergency-registration", in("TS 24.229 5.1.6.1, 5.1.6.2; TS 23.167 7.2"),
			`A UE with credentials registers with "sos" before it calls.`, inRounds(registersFirst)),
		newRule(Standard, "ims-on-emergency-session", clauses{fiveGS: "TS 24.229 U.2.2.6", eps: "TS 24.229 L.2.2.6"},
			"The emergency registration and the call use the emergency session.", usesEmergencySession),
		newRule(Standard, "ims-challenge-answered", in("TS 24.229 5.1.1.5.1"),
			"A 401 is not a failure: the UE answers the challenge at the same P-CSCF.", inRounds(answersChallenge)),
		newRule(Standard, "ims-call-follows-registration", in("TS 24.229 5.1.6.1"),
			"The call follows a successful emergency registration.", inRounds(callsWhenRegistered)),
		newRule(Standard, "ims-registered-identity", in("TS 24.229 5.1.6.8.3; TS 23.167 7.1.1"),
			"That call is made under the registered identity or its number.", inRounds(namesCaller)),
		newRule(Standard, "ims-no-subscription", in("TS 24.229 5.1.6.3"),
			"The UE does not subscribe to the state of an emergency registration.",
			afterRegistration("subscribe to the reg event", subscribesToRegEvent)),
		newRule(Standard, "ims-registration-refreshed", in("TS 24.229 5.1.6.4"),
			"The UE renews an emergency registration halfway through if it is in a call, and not otherwise.", refreshesInCallOnly),
		newRule(Standard, "ims-no-deregistration", in("TS 24.229 5.1.6.6"),
			"The UE leaves an emergency registration to expire.", afterRegistration("de-register", deregisters)),
		newRule(Standard, "ims-call-without-credentials", in("TS 23.167 7.3, H.2; TS 24.229 5.1.6.1"),
			"A UE that has no credentials, or was not authenticated, calls at once and does not register.", inRounds(callsWithoutCredentials)),
		newRule(Standard, "ims-anonymous-call-form", in("TS 23.167 7.4, 6.1; TS 24.229 5.1.6.8.2"),
			"A call without a registration is marked anonymous, and carries the IMEI.", inRounds(marksAnonymousCall)),
		newRule(Standard, "ims-anonymous-when-allowed", in("TS 23.167 6.1; TS 24.229 5.1.6.2"),
			"If the refusal of a registration allows an anonymous call, the UE makes one.", inRounds(callsWhenInvited)),
		newRule(Standard, "ims-anonymous-call-once", in("TS 23.167 7.4"),
			"An anonymous call that was refused is not tried in that network again.", inRounds(callsAnonymouslyOnce)),
		newRule(Standard, "ims-service-urn", in("TS 24.229 5.1.6.8.1; TS 23.167 7.3"),
			"An emergency call goes to urn:service:sos or one of its sub-services.", callsServiceURN),
		newRule(Standard, "ims-call-location", in("TS 23.167 H.2; TS 24.229 5.1.6.8.2, 5.1.6.8.3"),
			"An emergency call names the UE's cell.", givesLocation),
		newRule(Standard, "ims-call-failure-ends", in("TS 23.167 7.3, H.5"),
			"When the call is refused, the UE tries again elsewhere or tells its user.", inRounds(handlesRefusedCall)),
		newRule(Standard, "emerg-reg-timer", in("TS 24.229 5.1.6.1, table 7.8.1"),
			"A P-CSCF that does not answer an emergency registration is given up when emerg-reg expires, after 8 to 20 s.",
			inRounds(leavesSilentPCSCFs)),
		newRule(Standard, "emerg-reg-covers-bearer", in("TS 24.229 5.1.6.1, table 7.8.1"),
			"If emerg-reg expires before there is a bearer, the UE aborts its request for one.", timed((*view).bearerTimings)),
		newRule(Proposal, "emerg-request-timer", in("TS 24.229 5.1.6.8.1, table 7.8.1"),
			"An unanswered emergency INVITE is given up after 5 to 15 s. The timer is optional, and the range a recommendation.",
			timed((*view).emergRequestTimings)),
		newRule(Proposal, "emerg-reg-ends-registration", changeRequest,
			"When emerg-reg expires the registration has failed, and no further P-CSCF is tried.", inRounds(stopsAtExpiry)),
		newRule(Proposal, "pcscf-given-up", changeRequest,
			"A P-CSCF that fails an emergency registration is not asked again.", inRounds(givesUpPCSCF)),
		newRule(Proposal, "ims-registration-failure-ends", changeRequest,
			"After such a failure the UE tries another P-CSCF, and when it has none left, calls without a registration or selects another domain.",
			inRounds(handlesFailure)),
	}
}

func inRounds(check func(*view, *round) []finding) func(*view) []finding {
	return func(v *view) []finding {
		return each(v.rounds, func(r *round) []finding { return check(v, r) })
	}
}

func (v *view) measureIMS(m *Measures) {
	m.EmergReg = firstMeasured(append(v.emergRegTimings(), v.bearerTimings()...))
	m.EmergRequest = firstMeasured(v.emergRequestTimings())
	if answered := v.last(nil, is(trace.CallAnswered)); answered != nil {
		m.Caller = answered.Caller
	}
	// Whatever the NAS signalling suggests, a UE that the IMS would not register cannot be called.
	ordinary := func(e *event) bool { return e.SIP != nil && e.SIP.Method == "REGISTER" && !e.Emergency }
	registered := func(e *event) bool { return ordinary(e) && grantsRegistration(e) }
	if m.CallBack != nil && !m.CallBackTried && v.first(ordinary) != nil && v.first(registered) == nil {
		m.CallBack = new(false)
		if v.first(lacksExtension) != nil {
			m.CallBack = nil // in another network it would have been registered
		}
	}
}

// requireSIP is require, for a UE that may have been sending other SIP requests than the one that is due.
func (v *view) requireSIP(d duty) []finding {
	findings := v.require(d)
	other := v.next(d.evidence[len(d.evidence)-1], either(sends("REGISTER"), sends("INVITE")))
	if len(findings) == 0 || findings[0].Verdict != Fail || findings[0].Silence == nil || other == nil || other.At > d.until {
		return findings
	}
	f := fail(fmt.Sprintf("%s. It did not in %s, and sent %s.", d.demand, span(d.until-d.from), sipName(other)), append(d.evidence, other)...)
	f.Silence = findings[0].Silence
	return one(f)
}

// sipName is name, with the P-CSCF of a SIP message: "503 Service Unavailable from P-CSCF 1 at 2.41 s".
func sipName(e *event) string {
	switch {
	case e.SIP != nil && e.fromUE():
		return fmt.Sprintf("%s to %s at %s", e.Message, e.To, seconds(e.At))
	case e.SIP != nil:
		return fmt.Sprintf("%s from %s at %s", e.Message, e.From, seconds(e.At))
	case e.Kind == trace.IMSGaveUp:
		return "domain selection at " + seconds(e.At)
	case e.Message == "" && kindNames[e.Kind] == "":
		return fmt.Sprintf("%s at %s", e.Kind, seconds(e.At))
	default:
		return name(e)
	}
}
