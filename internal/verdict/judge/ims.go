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

func imsRules() []Rule {
	ts24229 := func(clause string) clauses { return clauses{fiveGS: "TS 24.229 " + clause} }
	changeRequest := ts24229("5.1.6.1 as in CR 6590 (C1-233507)")
	return []Rule{
		newRule(Standard, "ims-emergency-registration", ts24229("5.1.6.1, 5.1.6.2"),
			`A UE with credentials registers with "sos" before it calls.`, inRounds(registersFirst)),
		newRule(Standard, "ims-challenge-answered", ts24229("5.1.6.2, 5.1.1.5"),
			"A 401 is not a failure: the UE answers the challenge at the same P-CSCF.", inRounds(answersChallenge)),
		newRule(Standard, "ims-call-follows-registration", ts24229("5.1.6.1, 5.1.6.8.3"),
			"The call follows a successful emergency registration.", inRounds(callsWhenRegistered)),
		newRule(Standard, "ims-call-without-credentials", ts24229("5.1.6.1, 5.1.6.8.2"),
			"A UE without credentials calls without a registration.", inRounds(callsWithoutCredentials)),
		newRule(Standard, "ims-service-urn", ts24229("5.1.6.8.2, 5.1.6.8.3"),
			"An emergency call goes to urn:service:sos or one of its sub-services.", inRounds(callsServiceURN)),
		newRule(Standard, "emerg-reg-timer", ts24229("5.1.6.1, table 7.8.1"),
			"An unanswered emergency registration ends when emerg-reg expires, after 8 to 20 s.", func(v *view) []finding {
				return each(v.emergRegTimings(), timing.findings)
			}),
		newRule(Standard, "emerg-reg-covers-bearer", ts24229("5.1.6.1, table 7.8.1"),
			"If emerg-reg expires before there is a bearer, the UE aborts its request for one.", func(v *view) []finding {
				return each(v.bearerTimings(), timing.findings)
			}),
		newRule(Standard, "emerg-request-timer", ts24229("5.1.6.8.1, table 7.8.1"),
			"An unanswered emergency INVITE is given up when emerg-request expires, after 5 to 15 s.", func(v *view) []finding {
				return each(v.emergRequestTimings(), timing.findings)
			}),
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
	// Whatever the NAS signalling suggests, a UE that the IMS would not register cannot be called.
	ordinary := func(e *event) bool { return e.SIP != nil && e.SIP.Method == "REGISTER" && !e.Emergency }
	registered := func(e *event) bool { return ordinary(e) && e.SIP.Status/100 == 2 }
	if m.CallBack != nil && !m.CallBackTried && v.first(ordinary) != nil && v.first(registered) == nil {
		m.CallBack = new(false)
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
