package judge

import (
	"fmt"
	"strings"

	"corestub/internal/verdict/trace"
)

// canCall reports whether the round's UE is known to have an IMS client, a call to make and a P-CSCF to make it through.
func (v *view) canCall(r *round) bool {
	return r.dial != nil && v.Witness.IMS && (v.Witness.IMSOnly && alwaysEmergency(r.dial.Number) || r.bearer != nil && len(r.bearer.PCSCFs) > 0)
}

// hasCredentials goes by a normal registration. In limited service a UE may call without registering, whatever its USIM.
func (v *view) hasCredentials(at *event) bool {
	if v.Witness.NoUSIM || v.Witness.IMSOnly {
		return !v.Witness.NoUSIM
	}
	accept := at
	if at.Kind != trace.RegistrationAccept {
		accept = v.last(at, either(is(trace.RegistrationAccept, trace.PowerOff), mayInvalidateUSIM))
	}
	return accept != nil && accept.Kind == trace.RegistrationAccept && !accept.Emergency
}

// mayHaveExpired reports whether emerg-reg could have run out by the time of an event.
func (v *view) mayHaveExpired(r *round, e *event) bool {
	return r.dial == nil || e.At >= r.dial.At+v.shortest(leastEmergReg)
}

// registeredBefore reports whether the UE may hold a registration that serves for the call: an emergency one over
// the same bearer or, where there are no emergency bearers, an ordinary one (TS 24.229 5.1.6.8.4).
func (v *view) registeredBefore(r *round) bool {
	return v.last(r.start, func(e *event) bool {
		return sends("REGISTER")(e) && (r.bearer == nil || e.Emergency && e.Address == r.address)
	}) != nil
}

func registersFirst(v *view, r *round) []finding {
	demand := fmt.Sprintf(`for its emergency call, after %s, the UE must send a REGISTER with "sos" first`, sipName(r.start))
	if len(r.exchanges) > 0 && emergencyRegister(r.exchanges[0].request) {
		request := r.exchanges[0].request
		return one(pass(fmt.Sprintf(`before its emergency call the UE must register with "sos". It did, with %s.`, sipName(request)), request))
	}
	if !v.hasCredentials(r.start) || v.registeredBefore(r) || len(r.exchanges) == 0 && !v.canCall(r) {
		return nil
	}
	withoutSOS := func(e *event) bool { return sends("REGISTER")(e) && e.Address == r.address }
	if wrong := v.between(r.start, r.end, either(withoutSOS, emergencyInvite)); wrong != nil {
		if emergencyInvite(wrong) && v.mayHaveExpired(r, wrong) {
			return nil
		}
		if register := v.between(r.start, r.end, sends("REGISTER")); register != nil && (r.bearer == nil || withoutSOS(register)) {
			return one(fail(fmt.Sprintf(`%s. The %s has no "sos".`, demand, sipName(register)), r.start, register))
		}
		return one(fail(fmt.Sprintf("%s. It sent %s.", demand, sipName(wrong)), r.start, wrong))
	}
	if !v.canCall(r) || v.mayHaveExpired(r, r.start) {
		return nil
	}
	return v.requireSIP(duty{
		demand: demand, evidence: []*event{r.start}, from: r.start.At, until: r.start.given() + v.Tolerance.Response,
		done: emergencyRegister, excused: either(r.excuses, is(trace.IMSGaveUp)),
	})
}

// inTime reports whether a response came before the UE can have lost patience with the P-CSCF.
func (v *view) inTime(r *round, x *exchange) bool {
	return x.final.At-x.request.At <= v.Tolerance.Latency && x.latest == x.request && !v.mayHaveExpired(r, x.final)
}

// followUp demands a step that follows a response. If the response came late, only taking the step is judged.
func (v *view) followUp(r *round, x *exchange, d duty) []finding {
	d.evidence, d.from, d.until = []*event{x.request, x.final}, x.final.At, x.final.At+v.Tolerance.Response
	if e := v.next(x.final, either(d.done, d.wrong)); r.holds(e) && d.done(e) {
		return one(pass(fmt.Sprintf("%s. It did, with %s.", d.demand, sipName(e)), x.request, x.final, e))
	}
	if !v.inTime(r, x) || v.between(x.request, x.final, either(emergencyRegister, emergencyInvite)) != nil {
		return nil
	}
	if e := v.next(x.final, either(d.wrong, r.excuses)); r.holds(e) && d.wrong(e) {
		return one(fail(fmt.Sprintf("%s. It went on with %s.", d.demand, sipName(e)), x.request, x.final, e))
	}
	d.excused, d.doubt = r.excuses, v.unseenUser()
	return v.requireSIP(d)
}

// answersChallenge leaves out a challenge to an answer: a UE may give up on a network that keeps asking.
func answersChallenge(v *view, r *round) []finding {
	return each(r.where(emergencyRegister), func(x *exchange) []finding {
		if x.status() != 401 || x.request.SIP.Authorized || v.Witness.NoUSIM {
			return nil
		}
		there := func(e *event) bool { return emergencyRegister(e) && pcscfOf(e) == pcscfOf(x.request) }
		return v.followUp(r, x, duty{
			demand: fmt.Sprintf("after %s the UE must answer the challenge there", sipName(x.final)),
			done:   func(e *event) bool { return there(e) && e.SIP.Authorized },
			wrong: func(e *event) bool {
				return emergencyRegister(e) && !there(e) || emergencyInvite(e) || e.Kind == trace.IMSGaveUp
			},
		})
	})
}

func callsWhenRegistered(v *view, r *round) []finding {
	return each(r.where(emergencyRegister), func(x *exchange) []finding {
		if x.status()/100 != 2 {
			return nil
		}
		return v.followUp(r, x, duty{
			demand: fmt.Sprintf("after %s the UE must send its emergency INVITE", sipName(x.final)),
			done:   emergencyInvite, wrong: is(trace.IMSGaveUp),
		})
	})
}

func callsWithoutCredentials(v *view, r *round) []finding {
	if !v.Witness.NoUSIM || !v.canCall(r) {
		return nil
	}
	return v.requireSIP(duty{
		demand:   fmt.Sprintf("after %s the UE, which has no credentials, must send an emergency INVITE", sipName(r.start)),
		evidence: []*event{r.start}, from: r.start.At, until: r.start.given() + v.Tolerance.Response,
		done: emergencyInvite, excused: either(r.excuses, is(trace.IMSGaveUp, trace.FaultFired)),
	})
}

func callsServiceURN(v *view, r *round) []finding {
	return each(r.where(emergencyInvite), func(x *exchange) []finding {
		const demand = "an emergency call must go to urn:service:sos or one of its sub-services"
		e := x.request
		rest, isURN := strings.CutPrefix(strings.ToLower(e.SIP.URI), "urn:service:sos")
		switch recognised := r.bearer != nil && e.Address == r.address || r.dial != nil && v.isEmergencyDial(r.dial); {
		case isURN && (rest == "" || rest[0] == '.'):
			return one(pass(fmt.Sprintf("%s. The %s does.", demand, sipName(e)), e))
		case recognised:
			return one(fail(fmt.Sprintf("%s. The %s goes to %q.", demand, sipName(e), e.SIP.URI), e))
		default: // the UE need not have known the number for an emergency one
			return nil
		}
	})
}
