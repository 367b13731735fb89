package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// lacksEmergencyServices reports whether the UE has been told that it cannot call where it is registered in NR.
func (l *leg) lacksEmergencyServices(at place) bool {
	return l.rat == ident.NR && l.registeredAt(at) && !l.emergencyOnly && !l.features.Emergency && !l.ue.has(CallsWithoutSupport)
}

// callElsewhere follows TS 24.229 U.2.2.6.4: emergency services fallback if it is offered, and else E-UTRA unaided.
func (u *UE) callElsewhere(at place) {
	l := u.leg(at.rat)
	if !l.features.EmergencyFallback {
		u.callOnEUTRA(failure{how: refused})
		return
	}
	l.requestService(at, nas.FallbackService, func(why failure) {
		switch {
		case u.call == nil:
		case why.how == released:
			// The redirection is a release, and ends the procedure well (TS 24.501 5.6.1.4.1).
			u.callOnEUTRA(why)
		case u.has(HidesFallbackFailure):
			u.endCall()
		case u.Behaviour.Minimal:
			u.giveUp(serviceProcedure, why)
		default:
			u.inform(serviceProcedure, why)
			u.callOnEUTRA(why)
		}
	})
}

// callOnEUTRA disables N1 mode, which this UE enables again when it is next switched on (TS 24.501 4.9.2).
func (u *UE) callOnEUTRA(why failure) {
	switch {
	case !u.best(func(p place) bool { return p.rat == ident.EUTRA }).exists():
		u.giveUp(accessProcedure, why)
	case u.has(StopsAfterFallback):
		u.endCall()
	default:
		u.memory.closedRATs = append(u.memory.closedRATs, ident.NR)
		u.leg(ident.NR).leave()
		u.reconsider()
	}
}

// makeWayForCall ends what a new call need not wait for: T3540 and T3440 (TS 24.501 5.3.1.3, TS 24.301 5.3.1.2.1),
// and a de-registration (TS 24.501 5.5.2.1).
func (u *UE) makeWayForCall() {
	if p := u.busy; p != nil && p.deregisters && !u.has(CallWaitsForDeregistration) {
		u.abort()
		p.leg.leave()
	}
	for i := range u.legs {
		if l := &u.legs[i]; l.waiting() && !u.has(CallWaitsForT3540) {
			l.disconnect()
		}
	}
}
