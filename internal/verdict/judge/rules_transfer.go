package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// transferRules are what the standard demands of a UE that moves an ongoing emergency session.
func transferRules() []Rule {
	return []Rule{
		newRule(Standard, "transfer-request-form", clauses{"TS 24.501 4.8.2.3.1, 6.4.1.2", "TS 24.301 6.5.1.2"},
			"A transfer asks for the existing emergency session, by the PDU session ID that it has.", transferForm),
		newRule(Standard, "transfer-emergency-registration", clauses{fiveGS: "TS 24.501 5.5.1.2.6A"},
			"When the initial registration for a transfer from EPS fails, the UE registers for emergency services in the same or an equivalent PLMN.",
			transferEmergencyRegistration),
		newRule(Standard, "transfer-emergency-attach", clauses{eps: "TS 24.301 5.5.1.2.5B"},
			"When the attach that carries a transfer fails, the UE attaches for emergency services with it, in the same or an equivalent PLMN.",
			transferEmergencyAttach),
		newRule(Standard, "handover-attach-failure", clauses{eps: "TS 24.301 5.5.1.2.5B1"},
			`When an attach with "handover" fails while an emergency session waits, the next attach carries the emergency session.`, handoverAttach),
		newRule(Standard, "esm-failure-no-wait", clauses{eps: "TS 24.301 5.5.1.2.6 d"},
			"After #19 during a transfer, the next attach does not wait for T3411.", esmFailure),
	}
}

func asksForTransfer(e *event) bool { return isRequest(e) && e.Request == nas.ExistingEmergency }

func transferForm(v *view) []finding {
	findings := each(v.attemptsWhere(func(a *attempt) bool { return asksForTransfer(a.request) && a.source != nil }), func(a *attempt) []finding {
		// An attach may leave its options, and so the ID, to the ESM INFORMATION RESPONSE.
		withheld := a.request.Kind == trace.RegistrationRequest && a.request.Session == 0
		if id := a.source.Session; id != 0 && a.request.Session != id && !withheld {
			return one(fail(fmt.Sprintf("%s must name PDU session ID %d. It names %d.", name(a.request), id, a.request.Session), a.request, a.source, a.request))
		}
		return one(pass(name(a.request)+" asks for the existing emergency session.", a.request))
	})
	// Only a driver that reports the end of every call shows that a new session stands in for a transfer.
	if !v.Witness.Reports || !v.Witness.S1Mode {
		return findings
	}
	return append(findings, each(v.all(func(e *event) bool { return isRequest(e) && e.Request == nas.InitialEmergency }), func(e *event) []finding {
		source := v.last(e, either(sessionArrives, callEnds, isRefusal, is(trace.FaultFired, trace.FailureReport, trace.Dial)))
		if source == nil || !sessionArrives(source) || source.RAT == e.RAT {
			return nil
		}
		return one(fail(fmt.Sprintf("to move the session that came up at %s the UE must ask for the existing one. %s asks for a new one.",
			seconds(source.At), name(e)), e))
	})...)
}

// requireForTransfer is a duty that follows a failed registration for a transfer, wherever the UE stays in the PLMN.
func (v *view) requireForTransfer(a *attempt, what string, done, wrong test) []finding {
	if a.trigger().Kind == trace.AuthenticationReject {
		return nil
	}
	plmns := v.equivalents(a.request.PLMN, a.request)
	d := duty{
		demand:   fmt.Sprintf("after %s the UE must %s on %s or an equivalent PLMN", a.failure(), what, a.request.PLMN),
		evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + v.Tolerance.Response, wrong: wrong,
		done: func(e *event) bool { return done(e) && e.RAT == a.request.RAT && slices.Contains(plmns, e.PLMN) },
		excused: func(e *event) bool {
			ends := e.Kind == trace.CallEnded || e.Kind == trace.SessionEnded && e.Emergency
			return ends && e.Side == trace.ByNetwork || e.Kind == trace.CellsChanged
		},
	}
	switch {
	case !v.provesPurpose(a):
		d.doubt = "nothing shows that it meant to move its emergency session"
	case !v.Witness.Stimuli:
		d.doubt = "its user may have hung up, or it may have lost the cell"
	}
	findings := v.require(d)
	if a.mayLeavePLMN() && len(findings) > 0 && findings[0].Verdict != Pass {
		return nil
	}
	return findings
}

func (v *view) failedTransferRegistrations(rat ident.RAT, request nas.RequestType) []*attempt {
	return v.attemptsWhere(func(a *attempt) bool {
		return a.failed() && a.purpose == transfer && a.isRegistration(nas.InitialRegistration) && a.request.RAT == rat && a.request.Request == request
	})
}

func transferEmergencyRegistration(v *view) []finding {
	return each(v.failedTransferRegistrations(ident.NR, ""), func(a *attempt) []finding {
		if a.source.RAT != ident.EUTRA {
			return nil
		}
		return v.requireForTransfer(a, "register for emergency services", isEmergencyRegistration, nil)
	})
}

// attachesWithTransfer takes any attach after #19: 5.5.1.2.5B1 says so, and 5.5.1.2.6 d can be read so for 5.5.1.2.5B.
func (a *attempt) attachesWithTransfer(e *event) bool {
	return e.Kind == trace.RegistrationRequest && asksForTransfer(e) && (isEmergencyRegistration(e) || a.trigger().MMCause == cause.ESMFailure)
}

const attachWithTransfer = `attach for emergency bearer services with request type "handover of emergency bearer services"`

func transferEmergencyAttach(v *view) []finding {
	return each(v.failedTransferRegistrations(ident.EUTRA, nas.ExistingEmergency), func(a *attempt) []finding {
		return v.requireForTransfer(a, attachWithTransfer, a.attachesWithTransfer, nil)
	})
}

func handoverAttach(v *view) []finding {
	return each(v.failedTransferRegistrations(ident.EUTRA, nas.ExistingSession), func(a *attempt) []finding {
		what := attachWithTransfer
		if a.trigger().MMCause == cause.ESMFailure {
			what = `attach with request type "handover of emergency bearer services"`
		}
		return v.requireForTransfer(a, what, a.attachesWithTransfer, func(e *event) bool {
			return e.Kind == trace.RegistrationRequest && e.RAT == ident.EUTRA && !e.Request.IsEmergency()
		})
	})
}

func esmFailure(v *view) []finding {
	rejects := v.attemptsWhere(func(a *attempt) bool {
		return a.how == rejected && a.end.MMCause == cause.ESMFailure && a.purpose == transfer &&
			a.request.RAT == ident.EUTRA && a.isRegistration(nas.InitialRegistration)
	})
	return each(rejects, func(a *attempt) []finding {
		next := v.next(a.end, either(is(trace.RegistrationRequest), userActs))
		if next == nil || !asksForTransfer(next) {
			return nil
		}
		demand := fmt.Sprintf("after %s the UE must attach for the transfer without waiting for T3411", name(a.end))
		switch waited := next.At - a.end.At; {
		case waited < v.shortest(t3511):
			return one(pass(fmt.Sprintf("%s. It did, with %s.", demand, name(next)), a.end, next))
		case waited <= v.longest(t3511):
			return one(fail(fmt.Sprintf("%s. It waited %s before %s.", demand, span(waited), name(next)), a.end, next))
		default:
			return nil
		}
	})
}
