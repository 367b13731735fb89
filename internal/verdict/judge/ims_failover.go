package judge

import (
	"fmt"
	"net/netip"
	"slices"
	"time"

	"corestub/internal/verdict/trace"
)

// failure is the response or the transport error by which an emergency REGISTER failed; nil if there is none.
// That the network lacks an extension is no failure of one P-CSCF.
func (x *exchange) failure() *event {
	if status := x.status(); status >= 300 && status != unauthorized && !lacksExtension(x.final) {
		return x.final
	}
	return x.refused
}

// mends reports whether a request is the one repetition that SIP itself calls for: without the extension after 420
// (RFC 3261 8.1.3.5), for longer after 423 (10.2.8), or over UDP after TCP was reset (18.1.1).
func (x *exchange) mends(again *event) bool {
	overUDP := x.refused != nil && x.request.SIP.Transport == "tcp" && again.SIP.Transport == "udp"
	return x.status() == badExtension || x.status() == intervalTooBrief || overUDP
}

// failures is the exchange with which each P-CSCF failed, in order.
func (r *round) failures() []*exchange {
	var failed []*exchange
	registers, mended := r.where(emergencyRegister), map[pcscfID]bool{}
	for i, x := range registers {
		id := pcscfOf(x.request)
		if x.failure() == nil || slices.ContainsFunc(failed, func(other *exchange) bool { return pcscfOf(other.request) == id }) {
			continue
		}
		if next := i + 1; next < len(registers) && pcscfOf(registers[next].request) == id && x.mends(registers[next].request) && !mended[id] {
			mended[id] = true
			continue
		}
		failed = append(failed, x)
	}
	return failed
}

// returnTo is the next emergency REGISTER of the round that goes where an exchange went.
func (v *view) returnTo(r *round, x *exchange, after *event) *event {
	return v.between(after, r.end, func(e *event) bool { return emergencyRegister(e) && pcscfOf(e) == pcscfOf(x.request) })
}

// missedError is why a UE may not know of a failure. An ICMP error need not reach a SIP stack, to which the
// P-CSCF is then only silent; one that sends a new request straight after it has seen it.
func (v *view) missedError(x *exchange, again *event) string {
	if x.final != nil || x.request.SIP.Transport == "tcp" || v.Witness.Reports || !v.Witness.IMSOnly && again.At-x.latest.At < imsT1/4 {
		return ""
	}
	return "it may not have seen the ICMP error, and what it does about silence is its own choice"
}

func givesUpPCSCF(v *view, r *round) []finding {
	return append(each(r.failures(), func(x *exchange) []finding {
		failure := x.failure()
		demand := fmt.Sprintf("after %s the UE must not ask that P-CSCF to register it again", sipName(failure))
		switch again := v.returnTo(r, x, failure); {
		case again != nil:
			return one(v.breach(demand, "It sent "+sipName(again), v.missedError(x, again), x.request, failure, again))
		case r.end == nil && v.End < failure.At+v.Tolerance.Response:
			return one(v.cutShort(demand, failure.At+v.Tolerance.Response, x.request, failure))
		case r.end != nil && userActs(r.end) && r.end.At < failure.At+v.Tolerance.Immediate:
			return nil
		default:
			return one(pass(demand+". It did not.", x.request, failure))
		}
	}), each(r.where(emergencyRegister), func(x *exchange) []finding { return v.returnsAfterTimeout(r, x) })...)
}

// returnsAfterTimeout waits for the longer of SIP's two transaction timeouts. Before that, silence is the UE's own affair.
func (v *view) returnsAfterTimeout(r *round, x *exchange) []finding {
	again := v.returnTo(r, x, x.request)
	if x.final != nil || x.refused != nil || again == nil || again.At < x.request.At+v.shortest(imsSIPTimeout) {
		return nil
	}
	demand := fmt.Sprintf("after the %s has timed out the UE must not ask that P-CSCF to register it again", sipName(x.request))
	return one(v.breach(demand, "It sent "+sipName(again), "", x.request, again))
}

// quickestRedial is the least that a user takes to hang up and call again.
const quickestRedial = 2 * time.Second

// breach is a failure, unless there is a doubt or the user may have asked for it.
func (v *view) breach(demand, what, doubt string, evidence ...*event) finding {
	last := len(evidence) - 1
	if doubt == "" && (last == 0 || evidence[last].At-evidence[last-1].At >= quickestRedial) {
		doubt = v.unseenUser()
	}
	if doubt != "" {
		return inconclusive(fmt.Sprintf("%s. %s, but %s.", demand, what, doubt), evidence...)
	}
	return fail(fmt.Sprintf("%s. %s.", demand, what), evidence...)
}

// exhausted reports whether every P-CSCF that the network gave the UE has failed.
func (r *round) exhausted(failed []*exchange) bool {
	if r.bearer == nil {
		return false
	}
	family := failed[0].request.SIP.PCSCF.Is4()
	given := slices.DeleteFunc(slices.Clone(r.bearer.PCSCFs), func(a netip.Addr) bool { return a.Is4() != family })
	return len(given) > 0 && !slices.ContainsFunc(given, func(a netip.Addr) bool {
		return !slices.ContainsFunc(failed, func(x *exchange) bool { return x.request.SIP.PCSCF == a })
	})
}

// handlesFailure is about the last P-CSCF that failed; that there was a later one shows how the UE handled the others.
func handlesFailure(v *view, r *round) []finding {
	failed := r.failures()
	if len(failed) == 0 {
		return nil
	}
	x := failed[len(failed)-1]
	failure := x.failure()
	elsewhere := func(e *event) bool {
		return emergencyRegister(e) && !slices.ContainsFunc(failed, func(f *exchange) bool { return pcscfOf(f.request) == pcscfOf(e) })
	}
	d := duty{
		demand:   fmt.Sprintf("after %s the UE must try another P-CSCF, call without a registration or select another domain", sipName(failure)),
		evidence: []*event{x.request, failure}, from: failure.At, until: failure.At + v.Tolerance.Response,
		done: either(elsewhere, emergencyInvite, r.selectsDomain), wrong: never, excused: r.excuses,
	}
	if r.exhausted(failed) {
		d.demand = fmt.Sprintf("after %s no P-CSCF is left, and the UE must call without a registration or select another domain", sipName(failure))
		d.wrong = emergencyRegister
	}
	switch e := v.next(failure, either(d.done, d.wrong)); {
	case r.holds(e) && d.done(e) && e.At <= d.until:
		return one(pass(fmt.Sprintf("%s. It did, with %s.", d.demand, sipName(e)), x.request, failure, e))
	case r.holds(e) && d.wrong(e):
		return one(v.breach(d.demand, "It sent "+sipName(e), v.missedError(x, e), x.request, failure, e))
	}
	if e := v.between(failure, r.end, func(e *event) bool { return emergencyRegister(e) && e.At > d.until }); e != nil {
		return one(v.breach(d.demand, "It was still asking the same, with "+sipName(e), v.missedError(x, e), x.request, failure, e))
	}
	if watch := d.until + v.Tolerance.Immediate; r.end == nil && v.End < watch && v.next(failure, emergencyRegister) != nil {
		return one(v.cutShort(d.demand, watch, x.request, failure))
	}
	return v.requireDomainSelection(d)
}

// selectsDomain is what shows a UE turning to another way of calling, or to its user.
func (r *round) selectsDomain(e *event) bool {
	return r.givesUp(e) || e.Kind == trace.CallUp || isRequest(e) && (e.Emergency || e.Request.IsEmergency())
}

// requireDomainSelection needs a driver that sees the call. To a network alone, a UE that hangs looks like one that has told its user.
func (v *view) requireDomainSelection(d duty) []finding {
	if v.Witness.Reports || v.Witness.CallState {
		if findings := v.requireSIP(d); findings != nil {
			return findings
		}
	}
	return one(unobserved(d.demand+". A network cannot see whether it selected another domain.", d.evidence...))
}

// handlesRefusedCall leaves out the responses that only ask for a corrected request, and the one that follows a CANCEL.
func handlesRefusedCall(v *view, r *round) []finding {
	return each(r.where(emergencyInvite), func(x *exchange) []finding {
		exempt := slices.Contains([]int{unauthorized, proxyAuthentication, requestTerminated}, x.status()) || lacksExtension(x.final)
		if x.status() < 300 || exempt || v.between(x.request, x.final, either(emergencyRegister, emergencyInvite)) != nil {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after %s the UE must try its call again, here or in another domain", sipName(x.final)),
			evidence: []*event{x.request, x.final}, from: x.final.At, until: x.final.At + v.Tolerance.Response,
			done: either(emergencyRegister, emergencyInvite, r.selectsDomain), excused: r.excuses,
		}
		if e := v.next(x.final, d.done); r.holds(e) && e.At <= d.until {
			return one(pass(fmt.Sprintf("%s. It went on with %s.", d.demand, sipName(e)), x.request, x.final, e))
		}
		return v.requireDomainSelection(d)
	})
}
