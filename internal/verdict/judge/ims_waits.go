package judge

import (
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

func (v *view) emergRegTimings() (timings []timing) {
	for _, r := range v.rounds {
		if asked := r.unanswered(); len(asked) > 0 {
			timings = append(timings, v.timeEmergReg(r, asked, never))
		}
	}
	return timings
}

// firstAnswer is the first final response to an emergency REGISTER. Any stops emerg-reg, a 401 too.
func (r *round) firstAnswer() (answer *event) {
	for _, x := range r.where(emergencyRegister) {
		answer = earlierOf(answer, x.final)
	}
	return answer
}

// unanswered is the REGISTERs that the UE sent while emerg-reg could run.
func (r *round) unanswered() []*exchange {
	if len(r.exchanges) == 0 || !emergencyRegister(r.exchanges[0].request) {
		return nil
	}
	answer := r.firstAnswer()
	return r.where(func(e *event) bool { return emergencyRegister(e) && (answer == nil || e.order < answer.order) })
}

// firstTries is where among the REGISTERs the UE turned to each P-CSCF for the first time.
func firstTries(asked []*exchange) (at []int) {
	for i, x := range asked {
		if !slices.ContainsFunc(asked[:i], func(earlier *exchange) bool { return pcscfOf(earlier.request) == pcscfOf(x.request) }) {
			at = append(at, i)
		}
	}
	return at
}

// leavesSilentPCSCFs gives each P-CSCF the whole of emerg-reg, since the published text lets a UE try another at each expiry.
func leavesSilentPCSCFs(v *view, r *round) []finding {
	asked := r.unanswered()
	if len(asked) == 0 {
		return nil
	}
	whole, tries := v.timeEmergReg(r, asked, never), firstTries(asked)
	if len(tries) == 1 || whole.Verdict == Pass || whole.Verdict == "" {
		return whole.findings()
	}
	var findings []finding
	for i, from := range tries {
		to, movesOn := len(asked), test(never)
		if i+1 < len(tries) {
			to = tries[i+1]
			movesOn = func(e *event) bool { return e == asked[to].request }
		}
		findings = append(findings, v.timeEmergReg(r, asked[from:to], movesOn).findings()...)
	}
	return findings
}

// stopsAtExpiry gives all P-CSCFs one run of emerg-reg. What a UE does wrong with its only one, the standard's rule has said.
func stopsAtExpiry(v *view, r *round) []finding {
	asked := r.unanswered()
	if len(asked) == 0 {
		return nil
	}
	if whole := v.timeEmergReg(r, asked, never); whole.Verdict == Pass || len(firstTries(asked)) > 1 {
		return whole.findings()
	}
	return nil
}

// timeEmergReg times the wait that begins with the first of some REGISTERs. MovesOn picks a request that may end it.
func (v *view) timeEmergReg(r *round, asked []*exchange, movesOn test) timing {
	first, answer := asked[0].request, r.firstAnswer()
	silent := func(x *exchange) bool {
		return x.refused == nil && (x.final == nil || x.final.At-x.request.At > v.Tolerance.Latency)
	}
	w := wait{
		demand: v.emergRegDemand("with no final response to the " + sipName(first)), least: leastEmergReg, most: v.Tolerance.EmergReg,
		earliest: -1, latest: first.At, start: first, exchanges: asked, until: earlierOf(answer, r.end, v.between(first, r.end, upsets)),
		expiry: either(emergencyInvite, r.givesUp, movesOn),
		persists: func(e *event) bool {
			return slices.ContainsFunc(asked, func(x *exchange) bool { return x.request == e })
		},
		plain: len(firstTries(r.unanswered())) == 1 && !slices.ContainsFunc(asked, func(x *exchange) bool { return !silent(x) }),
	}
	if asked[0] != r.exchanges[0] {
		w.demand = fmt.Sprintf("with no final response to the %s the UE must give that P-CSCF up within emerg-reg, at most %s", sipName(first), span(w.most))
	} else if r.dial != nil && r.first {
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
		for _, x := range r.where(emergencyInvite) {
			if x.refused == nil {
				timings = append(timings, v.timeEmergRequest(r, x))
			}
		}
	}
	return timings
}

// timeEmergRequest takes any response but 100 to stop the timer. Leaving one P-CSCF early for another is the UE's own choice (TS 23.167 H.5 note 8).
func (v *view) timeEmergRequest(r *round, x *exchange) timing {
	invite := x.request
	answer := v.next(invite, func(e *event) bool {
		return e.Kind == trace.SIPResponse && e.SIP != nil && e.SIP.CallID == invite.SIP.CallID && e.SIP.Method == "INVITE" && e.SIP.Status > 100
	})
	elsewhere := func(other *exchange) bool {
		return pcscfOf(other.request) != pcscfOf(invite) && (other.request.order > invite.order || emergencyInvite(other.request))
	}
	w := wait{
		demand: fmt.Sprintf("with no answer to the %s the UE must give it up when emerg-request expires, after %s to %s",
			sipName(invite), span(leastEmergRequest), span(mostEmergRequest)),
		least: leastEmergRequest, most: mostEmergRequest, earliest: invite.At, latest: invite.At, start: invite, exchanges: []*exchange{x},
		until:  earlierOf(answer, r.end, v.between(invite, r.end, upsets)),
		expiry: either(sends("CANCEL"), emergencyRegister, emergencyInvite, r.givesUp), persists: never,
		plain: !slices.ContainsFunc(r.exchanges, elsewhere),
	}
	// An INVITE that waited for the UE's user plane left its client earlier than it arrived.
	if v.between(r.start, invite, upsets) != nil {
		w.earliest = -1
	}
	if x.trying != nil && x.trying.SIP.Status == 100 {
		w.lateDoubt = "after 100 Trying a UE may wait under a timer of its own instead, as Android does"
	}
	return v.judgeWait(w)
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
	case gaveUp == nil && (until == nil || until.At > ceiling):
		t.finding = unobserved(fmt.Sprintf("%s. It asked for no bearer after %s. A network cannot see when it gave up.", demand, seconds(ceiling)), dial, request)
	default:
		t.finding = pass(fmt.Sprintf("%s. It asked for no bearer after %s.", demand, seconds(ceiling)), dial, request, gaveUp)
	}
	return t
}
