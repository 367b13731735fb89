package ue

import (
	"slices"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// pursueCall takes the next step towards a new emergency session.
func (u *UE) pursueCall() {
	c := u.call
	at, normal := u.placeForCall()
	if !at.exists() || c.pause.Running() || u.leg(at.rat).waiting() || u.callHeldBack(at) {
		return
	}
	l := u.leg(at.rat)
	switch {
	case u.barred(at, true):
		if !c.reported && !u.has(HidesBarring) {
			u.inform(accessProcedure, failure{how: refused})
		}
		c.reported = true
	case l.lacksEmergencyServices(at):
		u.callElsewhere(at)
	case l.registeredAt(at) && l.connectedAt(at) && (l.emergencyOnly || !c.emergencyOnly):
		l.establish(u.newSession(&u.emergency, ""), func(why failure) { u.callSessionFailed(at, why) })
	case l.registeredAt(at) && u.has(NoCallFromIdle):
	case l.registeredAt(at) && (l.emergencyOnly || !c.emergencyOnly):
		l.requestService(at, nas.EmergencyService, func(why failure) { u.callRequestFailed(at, serviceProcedure, why) })
	case normal:
		u.registerNormallyForCall(at)
	default:
		u.registerForEmergency(at)
	}
}

// callHeldBack is true only for the flaws that let a timer for normal service hold an emergency call.
func (u *UE) callHeldBack(at place) bool {
	m := &u.memory
	return u.has(CallWaitsForT3346) && u.congested(at) || u.has(CallWaitsForT3447) && m.t3447.Running() ||
		u.has(CallWaitsForBackOff) && m.backOff.Running() || u.has(NoCallInNonAllowedArea) && u.leg(at.rat).restricted()
}

// placeForCall prefers where the UE is registered, then where it may register normally, then anywhere not tried yet.
func (u *UE) placeForCall() (at place, normal bool) {
	c := u.call
	if c.pinned.exists() {
		return c.pinned, false
	}
	if at = u.best(func(p place) bool { return u.leg(p.rat).registeredAt(p) }); at.exists() && (!c.emergencyOnly || u.leg(at.rat).emergencyOnly) {
		return at, false
	}
	if at = u.best(u.suitable); at.exists() && !c.emergencyOnly {
		return at, !u.congested(at) && !u.system(at.rat.System()).holdsBack(at)
	}
	return u.best(func(p place) bool { return !slices.Contains(c.tried, p.network()) }), false
}

func (u *UE) registerNormallyForCall(at place) {
	r := u.normalRegistration(at)
	r.purpose = nas.InitialEmergency
	if r.session != nil {
		r.session = u.newSession(&u.emergency, "")
	}
	r.failed = func(why failure) {
		if u.has(CallWaitsForT3511) {
			u.call.pause = u.after(t3511, nil)
		} else {
			u.callRequestFailed(at, registrationProcedure, why)
		}
	}
	u.register(r)
}

// callRequestFailed is the choice of TS 24.501 5.5.1.2.6A, 5.5.1.3.6 and 5.6.1.6, and of their EPS counterparts.
func (u *UE) callRequestFailed(at place, procedure procedureName, why failure) {
	switch {
	case u.call == nil:
	case u.Behaviour.Minimal || u.Behaviour.GivesUpEarly || u.has(HidesFailures) || u.leg(at.rat).emergencyOnly:
		u.giveUp(procedure, why)
	default:
		u.call.emergencyOnly, u.call.pinned = true, at
	}
}

// callSessionFailed is the same choice in TS 24.501 6.4.1.4.1 and 6.4.1.6, and in TS 24.301 6.5.1.4.1 and 6.5.1.5.
func (u *UE) callSessionFailed(at place, why failure) {
	u.backOffSessions(why.backOff)
	if u.has(CallWaitsForBackOff) {
		u.giveUp(sessionProcedure, why)
	} else {
		u.callRequestFailed(at, sessionProcedure, why)
	}
}

func (u *UE) registerForEmergency(at place) {
	c := u.call
	c.emergencyOnly, c.pinned, c.tried = true, place{}, append(c.tried, at.network())
	r := registration{at: at, kind: nas.EmergencyRegistration, purpose: nas.InitialEmergency}
	if u.leg(at.rat).isEPS() {
		r.session = u.newSession(&u.emergency, "")
	}
	r.failed = func(why failure) { u.emergencyRegistrationFailed(at, why) }
	u.leaveAllBut(u.leg(at.rat))
	u.register(r)
}

// emergencyRegistrationFailed follows TS 24.501 5.5.1.2.6 and TS 24.301 5.5.1.2.5A. With the proposals,
// the UE goes on to every PLMN that it has not tried.
func (u *UE) emergencyRegistrationFailed(at place, why failure) {
	const procedure = registrationProcedure
	c, shared := u.call, u.hears(at) && len(u.cell(at).PLMNs) > 1
	if c == nil {
		return
	}
	next, _ := u.placeForCall()
	switch {
	case u.has(RetriesEmergencyRegistration):
		c.pinned, c.pause = at, u.after(t3511, nil)
	case u.has(RepeatsSharedPLMN) && shared && len(c.tried) < maxAttempts:
		c.pinned = at
	case u.has(ReturnsAfterCause11) && len(c.tried) == 2:
		u.inform(procedure, why)
		c.tried = c.tried[1:]
		c.pinned, _ = u.placeForCall()
		c.tried = append(c.tried, c.pinned.network())
	case !next.exists() || u.Behaviour.Minimal || why.mm == cause.PEINotAccepted,
		u.has(StopsAtCause11) && why.mm == cause.PLMNNotAllowed,
		u.has(StaysInSharedNetwork) && next.cell != at.cell:
		u.giveUp(procedure, why)
	case !u.Behaviour.ReportsLast || next.cell != at.cell:
		u.inform(procedure, why)
	}
}
