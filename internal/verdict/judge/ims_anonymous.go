package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

func grantsRegistration(e *event) bool {
	return e.Kind == trace.SIPResponse && e.SIP != nil && e.SIP.Method == "REGISTER" && e.SIP.Status/100 == 2
}

// isUnregistered reports whether a request is known to come from an address at which the UE has no registration.
func (v *view) isUnregistered(r *round, e *event) bool {
	seenFromStart := r.bearer != nil && e.Address == r.address || v.Witness.NoUSIM || v.Witness.IMSOnly && v.Witness.Stimuli
	registration := v.lastSIPAt(e, grantsRegistration)
	return seenFromStart && registration == nil && !e.SIP.IPsec
}

var powerOns = &landmark{is(trace.PowerOn)}

// neverAuthenticated reports whether the UE has had only null integrity since it was switched on.
func (v *view) neverAuthenticated(at *event) bool {
	powerOn := v.lastMarked(at, powerOns)
	if powerOn == nil {
		return false
	}
	null := func(e *event) bool { return e.Kind == trace.SecurityModeCommand && e.NullIntegrity }
	secured := func(e *event) bool {
		return e.Kind == trace.SecurityModeCommand && !e.NullIntegrity || e.Kind == trace.RegistrationAccept && !e.Emergency
	}
	return v.between(powerOn, at, null) != nil && v.between(powerOn, at, secured) == nil
}

func callsWithoutCredentials(v *view, r *round) []finding {
	who := "which has no credentials"
	if !v.Witness.NoUSIM {
		if who = "which the network has not authenticated"; !v.neverAuthenticated(r.start) || r.start.RAT == ident.N3IWF {
			return nil
		}
	}
	demand := fmt.Sprintf("after %s the UE, %s, must send an emergency INVITE without registering", sipName(r.start), who)
	if len(r.exchanges) > 0 && emergencyRegister(r.exchanges[0].request) {
		register := r.exchanges[0].request
		return one(fail(fmt.Sprintf("%s. It sent %s.", demand, sipName(register)), r.start, register))
	}
	if !v.canCall(r) {
		return nil
	}
	return v.requireSIP(duty{
		demand: demand, evidence: []*event{r.start}, from: r.start.At, until: r.start.given() + v.Tolerance.Response,
		done: emergencyInvite, excused: either(r.excuses, r.givesUp, is(trace.FaultFired)),
	})
}

// callsWhenInvited is about the round's last refusal: a UE may try GIBA or another P-CSCF first.
func callsWhenInvited(v *view, r *round) []finding {
	registers := r.where(emergencyRegister)
	if len(registers) == 0 {
		return nil
	}
	x := registers[len(registers)-1]
	invites := (x.status() == forbidden || x.status() == badExtension) && x.final.SIP.Action == trace.CallAnonymously
	if !invites || v.between(r.start, x.final, emergencyInvite) != nil {
		return nil
	}
	d := duty{
		demand: fmt.Sprintf("after %s, which allows an anonymous call, the UE must make one", sipName(x.final)),
		done:   emergencyInvite, wrong: r.givesUp,
	}
	if !v.Witness.S1Mode && v.first(func(e *event) bool { return e.fromUE() && e.RAT != "" && e.system() == ident.FiveGS }) == nil {
		d.doubt = "a UE from before Release 14 need not understand that"
	}
	return v.followUp(r, x, d)
}

// refusesAnonymity tells the network's policy from a P-CSCF that is out of order, after which another may be tried (TS 23.167 H.5 note 8).
func refusesAnonymity(status int) bool {
	return slices.Contains([]int{alternativeService, forbidden, anonymityDisallowed}, status)
}

// callsAnonymouslyOnce holds until the user calls again, and in the PLMN that refused.
func callsAnonymouslyOnce(v *view, r *round) []finding {
	return each(r.where(emergencyInvite), func(x *exchange) []finding {
		if !refusesAnonymity(x.status()) || !v.isUnregistered(r, x.request) {
			return nil
		}
		demand := fmt.Sprintf("after %s the UE must not try a call without a registration in that network again", sipName(x.final))
		redial := v.next(x.final, is(trace.Dial))
		for _, later := range v.rounds {
			for _, again := range later.where(emergencyInvite) {
				e := again.request
				forSameCall := e.order > x.final.order && (redial == nil || e.order < redial.order)
				if forSameCall && later.plmn() == r.plmn() && v.isUnregistered(later, e) {
					return one(v.breach(demand, "It sent "+sipName(e), "", x.request, x.final, e))
				}
			}
		}
		if watch := x.final.At + v.Tolerance.Response; r.end == nil && v.End < watch {
			return one(v.cutShort(demand, watch, x.request, x.final))
		}
		return one(pass(demand+". It did not.", x.request, x.final))
	})
}
