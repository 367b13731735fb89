package judge

import (
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

func (v *view) emergRegTimings() (timings []timing) {
	for _, r := range v.rounds {
		if registers := r.where(emergencyRegister); len(registers) > 0 && registers[0] == r.exchanges[0] {
			timings = append(timings, v.timeEmergReg(r, registers))
		}
	}
	return timings
}

// timeEmergReg looks no further than the first final response, a 401 too, since any of them stops the timer.
func (v *view) timeEmergReg(r *round, registers []*exchange) timing {
	first := registers[0].request
	var answer *event
	for _, x := range registers {
		answer = earlierOf(answer, x.final)
	}
	asked := slices.DeleteFunc(slices.Clone(registers), func(x *exchange) bool { return answer != nil && x.request.order > answer.order })
	silent := func(x *exchange) bool {
		return x.refused == nil && (x.final == nil || x.final.At-x.request.At > v.Tolerance.Latency)
	}
	w := wait{
		demand: v.emergRegDemand("with no final response to the " + sipName(first)), least: leastEmergReg, most: v.Tolerance.EmergReg,
		earliest: -1, latest: first.At, start: first, exchanges: asked, until: earlierOf(answer, r.end, v.between(first, r.end, upsets)),
		expiry: either(emergencyInvite, leavesIMS(r)), persists: emergencyRegister,
		plain: !slices.ContainsFunc(asked, func(x *exchange) bool { return !silent(x) || pcscfOf(x.request) != pcscfOf(first) }),
	}
	if r.dial != nil && r.first {
		w.earliest, w.latest = r.dial.At, min(v.decidedBy(r.dial), first.At)
	}
	t := v.judgeWait(w)
	if t.Verdict == "" && answer != nil && w.until == answer {
		t.finding = pass(fmt.Sprintf("%s. The %s came first, and stops the timer.", w.demand, sipName(answer)), first, answer)
	}
	if t.Verdict == Pass && !slices.ContainsFunc(asked, silent) {
		return timing{} // the UE was never kept waiting
	}
	if w.earliest < 0 {
		t.measured = nil
	}
	return t
}

func (v *view) emergRequestTimings() (timings []timing) {
	for _, r := range v.rounds {
		if invites := r.where(emergencyInvite); len(invites) > 0 && invites[0].refused == nil {
			timings = append(timings, v.timeEmergRequest(r, invites[0]))
		}
	}
	return timings
}

// timeEmergRequest takes any response but 100 to stop the timer.
func (v *view) timeEmergRequest(r *round, x *exchange) timing {
	invite := x.request
	answer := v.next(invite, func(e *event) bool {
		return e.Kind == trace.SIPResponse && e.SIP != nil && e.SIP.CallID == invite.SIP.CallID && e.SIP.Method == "INVITE" && e.SIP.Status > 100
	})
	w := wait{
		demand: fmt.Sprintf("with no answer to the %s the UE must give it up when emerg-request expires, after %s to %s",
			sipName(invite), span(leastEmergRequest), span(mostEmergRequest)),
		least: leastEmergRequest, most: mostEmergRequest, earliest: invite.At, latest: invite.At, start: invite, exchanges: []*exchange{x},
		until:  earlierOf(answer, r.end, v.between(invite, r.end, upsets)),
		expiry: either(sends("CANCEL"), emergencyRegister, emergencyInvite, leavesIMS(r)), persists: never, plain: true,
	}
	// An INVITE that waited for the UE's user plane left its client earlier than it arrived.
	if v.between(r.start, invite, upsets) != nil {
		w.earliest = -1
	}
	t := v.judgeWait(w)
	if t.Verdict == Pass && t.measured == nil && x.trying != nil && v.next(invite, w.expiry) == nil {
		t.finding = inconclusive(w.demand+". It sent no CANCEL, but it may have left for another domain without one, or not support the timer.", invite)
	}
	return t
}

// bearerTimings is about calls whose first request for the bearer went unanswered. A network cannot tell a UE
// that runs on from one that has selected the IMS again, so the rule needs a driver's reports, or a scenario that asks for it.
func (v *view) bearerTimings() (timings []timing) {
	if !v.Witness.IMS || !v.Witness.Reports && !slices.Contains(v.Expect.Rules, "emerg-reg-covers-bearer") {
		return nil
	}
	for _, dial := range v.all(v.isEmergencyDial) {
		at := slices.IndexFunc(v.attempts, func(a *attempt) bool { return a.dial == dial && a.how != accepted })
		if at >= 0 && !v.attempts[at].answered() && v.hasCredentials(dial) && v.between(dial, v.attempts[at].request, sessionArrives) == nil {
			timings = append(timings, v.timeBearer(dial, v.attempts[at].request))
		}
	}
	return timings
}

func (a *attempt) answered() bool { return a.how == rejected || a.how == cutOff || a.how == inDoubt }

func (v *view) timeBearer(dial, request *event) timing {
	demand := v.emergRegDemand("with no answer to " + name(request))
	start := v.decidedBy(dial)
	ceiling := start + v.longest(v.Tolerance.EmergReg)
	until := v.next(request, either(sessionArrives, userActs, is(trace.Dial, trace.CallDropped)))
	gaveUp := v.between(request, until, is(trace.IMSGaveUp))
	var t timing
	if gaveUp != nil {
		t.measured, ceiling = new(gaveUp.At-start), min(ceiling, gaveUp.At+v.Tolerance.Latency)
	}
	late := v.between(request, until, func(e *event) bool {
		asks := isRequest(e) && e.RAT == request.RAT && (e.Request == nas.InitialEmergency || isEmergencyRegistration(e))
		return e.At > ceiling && (asks || gaveUp == nil && e.Kind == trace.FailureReport || e == gaveUp)
	})
	watch := ceiling + v.longest(t3580)
	switch {
	case late != nil && !v.Witness.Reports:
		t.finding = v.breach(demand, "It sent "+name(late), "domain selection may have chosen the IMS again", dial, request, late)
	case late != nil:
		t.finding = fail(fmt.Sprintf("%s. It was still at it after %s, up to %s.", demand, span(late.At-start), sipName(late)), dial, request, late)
	case gaveUp != nil && gaveUp.At < dial.At+v.shortest(leastEmergReg):
		t.finding = fail(fmt.Sprintf("%s. It gave up after %s.", demand, seconds(*t.measured)), dial, request, gaveUp)
	case until != nil && gaveUp == nil && until.Kind != trace.CallDropped:
	case until == nil && v.End < watch:
		t.finding = v.cutShort(demand, watch, dial, request)
	default:
		t.finding = pass(fmt.Sprintf("%s. It asked for no bearer after %s.", demand, seconds(ceiling)), dial, request, gaveUp)
	}
	return t
}
