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

func transferForm(v *view) []finding {
	return each(v.attempts, func(a *attempt) []finding {
		request, session := a.request, a.request.before.session
		switch {
		case session == nil || session.RAT == request.RAT:
			return nil
		case asksForTransfer(request):
			return transferID(request, session)
		case request.Request == nas.ExistingSession && session.Session != 0 && request.Session == session.Session:
			f := fail(fmt.Sprintf("%s moves the emergency session, ID %d, and must have the request type for that. It has the one for an ordinary session.",
				name(request), session.Session), request, session, request)
			f.Clause = "TS 24.501 6.1.4.2, " + bySystem(request, "6.4.1.2", "4.8.2.3.1")
			return one(f)
		case asksForNewSession(request):
			return v.newInPlaceOfTransfer(request)
		default:
			return nil
		}
	})
}

func transferID(request, session *event) []finding {
	// An attach may leave its options, and so the ID, to the ESM INFORMATION RESPONSE.
	withheld := request.Kind == trace.RegistrationRequest && request.Session == 0
	if id := session.Session; id != 0 && request.Session != id && !withheld {
		return one(fail(fmt.Sprintf("%s must name PDU session ID %d. It names %d.", name(request), id, request.Session), request, session, request))
	}
	return one(pass(name(request)+" asks for the existing emergency session.", request))
}

// newInPlaceOfTransfer can fail only a UE that reports the end of every call: a UE need not move a session
// (TS 24.501 6.1.4.2 note 4), and may call again.
func (v *view) newInPlaceOfTransfer(request *event) []finding {
	source := request.before.call
	explains := either(isRefusal, endsCall, is(trace.FaultFired, trace.Acted, trace.FailureReport, trace.Dial))
	if source == nil || !v.Witness.S1Mode || !v.Witness.Stimuli || v.between(source, request, explains) != nil {
		return nil
	}
	reason := fmt.Sprintf("to move the session that came up at %s the UE must ask for the existing one. %s asks for a new one", seconds(source.At), name(request))
	if !v.Witness.Reports {
		return one(inconclusive(reason+", but the UE may have ended its call and dialled again.", request))
	}
	return one(fail(reason+".", request))
}

// transferDoubt is why a registration may not have been made to move the emergency session.
func (v *view) transferDoubt(a *attempt) string {
	doubt := a.request.before.sessionDoubt
	switch {
	case asksForTransfer(a.request), v.Witness.Reports:
		return ""
	case !v.provesPurpose(a):
		return "nothing shows that it meant to move its emergency session"
	case doubt != nil && !v.stillHeldSession(a):
		return fmt.Sprintf("%s may have ended its session, so that it registered for a new call", name(doubt))
	default:
		return ""
	}
}

// stillHeldSession reports whether the UE used its emergency session after an attempt.
func (v *view) stillHeldSession(a *attempt) bool {
	sign := v.next(a.trigger(), either(showsSessionHeld, asksForNewSession, sessionArrives))
	if sign != nil {
		return showsSessionHeld(sign)
	}
	return v.lastCall.basis == "media" && v.lastCall.death == nil
}

// transferDuty follows a failed registration for a transfer.
func (v *view) transferDuty(a *attempt, what string, done test) duty {
	d := duty{
		demand:   fmt.Sprintf("after %s the UE must %s", a.failure(), what),
		evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + v.Tolerance.Response,
		done: done, doubt: v.transferDoubt(a),
		excused: func(e *event) bool {
			ends := e.Kind == trace.CallEnded || e.Kind == trace.SessionEnded && e.Emergency
			return ends && e.Side == trace.ByNetwork || e.Kind == trace.CellsChanged
		},
	}
	if d.doubt == "" && !v.Witness.Stimuli {
		d.doubt = "its user may have hung up, or it may have lost the cell"
	}
	return d
}

// requireInSamePLMN is such a duty, which holds only where the UE stays in the PLMN or an equivalent one.
func (v *view) requireInSamePLMN(a *attempt, what string, done test) []finding {
	plmns := a.equivalentPLMNs()
	d := v.transferDuty(a, fmt.Sprintf("%s on %s or an equivalent PLMN", what, a.request.PLMN), func(e *event) bool {
		return done(e) && e.RAT == a.request.RAT && slices.Contains(plmns, e.PLMN)
	})
	findings := v.require(d)
	if a.mayLeavePLMN() && len(findings) > 0 && findings[0].Verdict != Pass {
		return nil
	}
	return findings
}

// equivalentPLMNs is the PLMN of a request, and those that the UE held equivalent to it then or where its call came up.
func (a *attempt) equivalentPLMNs() []ident.PLMN {
	plmns := a.request.before.equivalentTo(a.request.PLMN)
	if a.source != nil {
		plmns = append(plmns, a.source.after.equivalentTo(a.request.PLMN)...)
	}
	return plmns
}

func (v *view) failedTransferRegistrations(rat ident.RAT, request nas.RequestType) []*attempt {
	return v.attemptsWhere(func(a *attempt) bool {
		matches := a.isRegistration(nas.InitialRegistration) && a.request.RAT == rat && a.request.Request == request
		return matches && a.purpose == transfer && a.failed() && a.trigger().Kind != trace.AuthenticationReject
	})
}

func transferEmergencyRegistration(v *view) []finding {
	return each(v.failedTransferRegistrations(ident.NR, ""), func(a *attempt) []finding {
		if a.source.RAT != ident.EUTRA {
			return nil
		}
		return v.requireInSamePLMN(a, "register for emergency services", isEmergencyRegistration)
	})
}

// attachesWithTransfer takes any attach after #19: 5.5.1.2.5B1 says so, and 5.5.1.2.6 d can be read so for 5.5.1.2.5B.
func (a *attempt) attachesWithTransfer(e *event) bool {
	return e.Kind == trace.RegistrationRequest && asksForTransfer(e) && (isEmergencyRegistration(e) || a.trigger().MMCause == cause.ESMFailure)
}

const attachWithTransfer = `attach for emergency bearer services with request type "handover of emergency bearer services"`

func transferEmergencyAttach(v *view) []finding {
	return each(v.failedTransferRegistrations(ident.EUTRA, nas.ExistingEmergency), func(a *attempt) []finding {
		return v.requireInSamePLMN(a, attachWithTransfer, a.attachesWithTransfer)
	})
}

// handoverAttach holds in any PLMN and after any cause: 5.5.1.2.5B1 makes no exception.
func handoverAttach(v *view) []finding {
	return each(v.failedTransferRegistrations(ident.EUTRA, nas.ExistingSession), func(a *attempt) []finding {
		what := attachWithTransfer
		if a.trigger().MMCause == cause.ESMFailure {
			what = `attach with request type "handover of emergency bearer services"`
		}
		d := v.transferDuty(a, what, a.attachesWithTransfer)
		d.wrong = func(e *event) bool {
			return e.Kind == trace.RegistrationRequest && e.RAT == ident.EUTRA && !e.Request.IsEmergency()
		}
		return v.require(d)
	})
}

func esmFailure(v *view) []finding {
	rejects := v.attemptsWhere(func(a *attempt) bool {
		return a.how == rejected && a.end.MMCause == cause.ESMFailure && a.purpose == transfer &&
			a.request.RAT == ident.EUTRA && a.isRegistration(nas.InitialRegistration)
	})
	return each(rejects, func(a *attempt) []finding {
		next := v.next(a.end, either(is(trace.RegistrationRequest), userActs))
		if next == nil || !asksForTransfer(next) || next.RAT != ident.EUTRA {
			return nil
		}
		demand := fmt.Sprintf("after %s the UE must attach for the transfer without waiting for T3411", name(a.end))
		if waited := next.At - a.end.At; waited >= v.shortest(t3511) {
			return v.waitedAfterESMFailure(a, next, fmt.Sprintf("%s. It waited %s before %s", demand, span(waited), name(next)))
		}
		return one(pass(fmt.Sprintf("%s. It did, with %s.", demand, name(next)), a.end, next))
	})
}

func (v *view) waitedAfterESMFailure(a *attempt, next *event, reason string) []finding {
	release := v.between(a.end, next, func(e *event) bool { return e.Kind == trace.ConnectionReleased && e.Connection == a.end.Connection })
	switch {
	case !next.sameArea(a.request):
		return one(unobserved(reason+", which its search for that cell may explain.", a.end, next))
	case release != nil && release.Side == trace.ByNetwork && next.At-release.At < v.Tolerance.Immediate:
		return one(unobserved(reason+", but the network kept its connection for most of that time.", a.end, next))
	default:
		return one(fail(reason+".", a.end, next))
	}
}
