package judge

import (
	"cmp"
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// canCall reports whether the round's UE is known to have an IMS client, a call to make and a P-CSCF to make it through.
func (v *view) canCall(r *round) bool {
	return r.dial != nil && v.Witness.IMS && (v.Witness.IMSOnly && alwaysEmergency(r.dial.Number) || r.bearer != nil && len(r.bearer.PCSCFs) > 0)
}

var signsOfCredentials = &landmark{either(is(trace.RegistrationAccept, trace.PowerOff), mayInvalidateUSIM)}

// hasCredentials goes by a normal registration. In limited service a UE may call without registering, whatever its USIM,
// unless 5GS has authenticated it (TS 24.229 L.2.2.6, U.2.2.6.1).
func (v *view) hasCredentials(at *event) bool {
	if v.Witness.NoUSIM || v.Witness.IMSOnly {
		return !v.Witness.NoUSIM
	}
	accept := at
	if at.Kind != trace.RegistrationAccept {
		accept = v.lastMarked(at, signsOfCredentials)
	}
	if accept == nil || accept.Kind != trace.RegistrationAccept {
		return false
	}
	command := v.last(accept, is(trace.SecurityModeCommand, trace.RegistrationRequest))
	authenticated := command != nil && command.Kind == trace.SecurityModeCommand && !command.NullIntegrity
	return !accept.Emergency || accept.RAT == ident.NR && authenticated
}

// mayHaveExpired reports whether emerg-reg could have run out by the time of an event.
func (v *view) mayHaveExpired(r *round, e *event) bool {
	return r.dial == nil || e.At >= r.dial.At+v.shortest(leastEmergReg)
}

// registeredBefore reports whether the UE may hold a registration that serves for the call: an emergency one over
// the same bearer or, where there are no emergency bearers, an ordinary one (TS 24.229 5.1.6.8.4).
func (v *view) registeredBefore(r *round) bool {
	register := v.last(r.start, func(e *event) bool {
		return sends("REGISTER")(e) && (r.bearer == nil || e.Emergency && e.Address == r.address)
	})
	return register != nil && (r.bearer == nil || !v.hasLapsed(register, r.start))
}

// hasLapsed reports whether what a REGISTER was granted is sure to have expired by an event. A gap may hide a refresh.
func (v *view) hasLapsed(register, at *event) bool {
	granted := v.between(register, at, func(e *event) bool {
		return grantsRegistration(e) && e.SIP.CallID == register.SIP.CallID && e.SIP.CSeq == register.SIP.CSeq
	})
	if granted == nil || v.between(granted, at, is(trace.Gap, trace.Discarded)) != nil {
		return false
	}
	lifetime := grantedFor(granted)
	return lifetime > 0 && at.At > granted.At+v.longest(lifetime)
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
		done: emergencyRegister, excused: either(r.excuses, r.givesUp),
	})
}

// isPrompt reports whether a response came before the UE can have lost patience with the P-CSCF.
func (v *view) isPrompt(x *exchange) bool {
	return x.final.At-x.request.At <= v.Tolerance.Latency && x.latest == x.request
}

// mayHaveMissed reports whether emerg-reg may have expired just before a response. Any earlier final response has stopped it.
func (v *view) mayHaveMissed(r *round, x *exchange) bool {
	stopped := slices.ContainsFunc(r.exchanges, func(other *exchange) bool { return other.final != nil && other.final.order < x.request.order })
	return !stopped && v.mayHaveExpired(r, x.final)
}

// followUp demands a step that follows a response. If the response came late, or there is no call to make, only taking the step is judged.
func (v *view) followUp(r *round, x *exchange, d duty) []finding {
	d.evidence, d.from, d.until = []*event{x.request, x.final}, x.final.At, x.final.At+v.Tolerance.Response
	if e := v.next(x.final, either(d.done, d.wrong)); r.holds(e) && d.done(e) {
		return one(pass(fmt.Sprintf("%s. It did, with %s.", d.demand, sipName(e)), x.request, x.final, e))
	}
	movedOn := v.between(x.request, x.final, either(emergencyRegister, emergencyInvite, upsets)) != nil
	if !v.isPrompt(x) || movedOn || v.Witness.Stimuli && r.dial == nil {
		return nil
	}
	if d.doubt == "" && v.mayHaveMissed(r, x) {
		d.doubt = "emerg-reg may have expired just then"
	}
	if e := v.next(x.final, either(d.wrong, r.excuses)); r.holds(e) && d.wrong(e) {
		if r.givesUp(e) {
			d.doubt = cmp.Or(d.doubt, v.unseenUser())
		}
		return one(v.breach(d.demand, "It went on with "+sipName(e), d.doubt, x.request, x.final, e))
	}
	d.excused, d.doubt = r.excuses, cmp.Or(d.doubt, v.unseenUser())
	return v.requireSIP(d)
}

// answersChallenge leaves out a challenge to an answer, since a UE may give up on a network that keeps asking,
// and one after 420, since GIBA expects none (TS 24.229 5.1.1.2.6).
func answersChallenge(v *view, r *round) []finding {
	exempt := false
	return each(r.where(emergencyRegister), func(x *exchange) []finding {
		exempt = exempt || x.status() == badExtension
		if x.status() != unauthorized || x.request.SIP.Authorized || v.mayLackUSIM() {
			return nil
		}
		there := func(e *event) bool { return emergencyRegister(e) && pcscfOf(e) == pcscfOf(x.request) }
		again := v.between(x.final, r.end, there)
		if again != nil && x.mustStartAgain(again) {
			exempt = true
			return one(pass(fmt.Sprintf("the %s offers no IPsec that the UE can use, so the UE must start again. It did, with %s.",
				sipName(x.final), sipName(again)), x.request, x.final, again))
		}
		d := duty{
			demand: fmt.Sprintf("after %s the UE must answer the challenge there", sipName(x.final)),
			done:   func(e *event) bool { return there(e) && e.SIP.Authorized },
			wrong:  func(e *event) bool { return emergencyRegister(e) && !there(e) || emergencyInvite(e) || r.givesUp(e) },
		}
		if again != nil && again.SIP.CallID == x.request.SIP.CallID && header(again, "Authorization") != "" {
			d.doubt = "a REGISTER with no response is how a UE says that a challenge is not authentic (TS 24.229 5.1.1.5.3)"
		}
		findings := v.followUp(r, x, d)
		if exempt || x.withholdsIPsec() {
			return slices.DeleteFunc(findings, func(f finding) bool { return f.Verdict != Pass })
		}
		return findings
	})
}

// mustStartAgain reports whether a REGISTER is the one with a new Call-ID that TS 24.229 5.1.1.5.1 demands after
// a challenge without Security-Server. A trace that lacks the headers is given the benefit of the doubt.
func (x *exchange) mustStartAgain(again *event) bool {
	if again.SIP.Authorized {
		return false
	}
	_, known := x.request.SIP.Header("Security-Client")
	afresh := again.SIP.CallID != x.request.SIP.CallID
	return x.withholdsIPsec() || afresh && !known && header(x.final, "Security-Server") == ""
}

func callsWhenRegistered(v *view, r *round) []finding {
	return each(r.where(emergencyRegister), func(x *exchange) []finding {
		if x.status()/100 != 2 || v.isCalling(x.request) {
			return nil
		}
		return v.followUp(r, x, duty{
			demand: fmt.Sprintf("after %s the UE must send its emergency INVITE", sipName(x.final)),
			done:   emergencyInvite, wrong: r.givesUp,
		})
	})
}

var dialsAndEnds = &landmark{either(is(trace.Dial), callEnds)}

// isCalling reports whether the UE's call rings or is up when it sends a REGISTER, which then only refreshes (TS 24.229 5.1.6.4).
func (v *view) isCalling(register *event) bool {
	// A re-INVITE that is open or was refused leaves an answered call up.
	if call := v.last(register, changesCallState); call != nil && call.Kind == trace.CallAnswered && call.Address == register.Address {
		return true
	}
	aboutCall := func(e *event) bool {
		return e.Emergency && slices.Contains([]string{"INVITE", "CANCEL", "BYE"}, e.SIP.Method)
	}
	state := laterOf(v.lastSIPAt(register, aboutCall), v.lastMarked(register, dialsAndEnds))
	return state != nil && state.SIP != nil && state.SIP.Method == "INVITE" && state.SIP.Status > 100 && state.SIP.Status < 300
}
