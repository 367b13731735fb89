package ue

import (
	"cmp"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const (
	defaultTransferRounds = 3
	defaultTransferWait   = 4 * time.Second
)

// transfer is the attempts to move an ongoing emergency session to a better cell.
type transfer struct {
	target place
	// plmns is the source's PLMN and its equivalents, as they were when the transfer began.
	plmns  []ident.PLMN
	failed map[network]int
	// register is how to register next, where the last failure dictates that.
	register nas.RegistrationType
	// alone moves the emergency session first, since the attach with another one failed.
	alone bool
	over  bool
}

// keepCall is the UE in a call: it follows the best cell with its session, and otherwise keeps that connected.
func (u *UE) keepCall() {
	c, source := u.call, u.emergency.leg
	if c.move == nil {
		plmns := u.equivalentTo(source.at.PLMN)
		best := u.best(func(p place) bool {
			willing := p.network() == source.at.network() || !slices.Contains(c.refusedBy, p.network())
			return willing && slices.Contains(plmns, p.PLMN) && (p.rat == source.rat || u.suitable(p))
		})
		if !best.exists() || best.rat == source.rat {
			u.holdCall(best, true)
			return
		}
		c.move = &transfer{target: best, plmns: plmns, failed: map[network]int{}}
	}
	home := u.best(func(p place) bool { return p.rat == source.rat && slices.Contains(c.move.plmns, p.PLMN) })
	switch {
	case c.move.over && !home.exists():
		u.dropCall("its cell is gone, and it could not be moved")
	case u.Behaviour.CellSearch > 0 && !c.move.over && u.leg(c.move.target.rat).waiting():
		// The release comes sooner than the UE could find its old cell.
	case c.move.over || c.pause.Running() || u.leg(c.move.target.rat).waiting():
		u.holdCall(home, c.move.over)
	default:
		source.tunedOut = source.rat != ident.N3IWF && c.move.target.rat != ident.N3IWF
		u.pursueTransfer(c.move)
	}
}

// holdCall keeps the session's own leg registered and connected. Once it is settled there, the other sessions follow.
func (u *UE) holdCall(at place, settled bool) {
	l := u.emergency.leg
	l.tunedOut = false
	pause := func(failure) {
		if u.call != nil {
			u.call.reconnectPause = u.after(t3511, nil)
		}
	}
	switch {
	case !at.exists() || l.waiting() || u.barred(at, true):
	case l.restricted() && u.has(NoCallInNonAllowedArea):
		u.dropCall("it is in a non-allowed area")
	case l.registeredAt(at) && l.connectedAt(at) && l.link.HasBearer(u.emergency.bearer):
		if settled && !l.releasesOrdinarySession() {
			u.tidy(l, at)
		}
	case u.call.reconnectPause.Running() || u.has(StaysIdleInCall) && l.link == nil:
	case l.registeredAt(at):
		l.requestService(at, nas.EmergencyService, pause)
	case u.holdsUpdateInCall(at):
	default:
		u.register(registration{at: at, kind: nas.MobilityRegistration, purpose: nas.ExistingEmergency, failed: pause})
	}
}

func (u *UE) pursueTransfer(t *transfer) {
	at, l := t.target, u.leg(t.target.rat)
	failed := func(procedure procedureName) func(failure) {
		return func(why failure) { u.transferFailed(t, procedure, why) }
	}
	switch {
	case u.barred(at, true):
		u.transferFailed(t, accessProcedure, failure{how: refused})
	case !l.registeredAt(at) || t.register != "" || l.isEPS() && len(l.sessions()) == 0:
		u.registerForTransfer(t)
	case !l.connectedAt(at):
		l.requestService(at, nas.EmergencyService, failed(serviceProcedure))
	default:
		l.establish(u.emergency, failed(sessionProcedure))
	}
}

// registerForTransfer follows TS 24.501 4.8.2.3.1.
func (u *UE) registerForTransfer(t *transfer) {
	source := u.emergency.leg
	r := registration{at: t.target, kind: cmp.Or(t.register, nas.InitialRegistration), purpose: nas.ExistingEmergency}
	switch {
	case source.emergencyOnly || !u.suitable(t.target) || u.congested(t.target):
		r.kind = nas.EmergencyRegistration
	case t.register == "" && source.isEPS() && t.target.rat == ident.NR:
		r.kind, r.fromEPS = nas.MobilityRegistration, true
	}
	if t.target.rat == ident.EUTRA {
		r.session = u.emergency
		if u.data != nil && u.usesData && !t.alone && !r.emergency() {
			r.session = u.data
		}
	}
	t.register = ""
	r.failed = func(why failure) {
		if u.call != nil && u.call.move == t {
			u.transferRegistrationFailed(t, &r, why)
		}
	}
	u.register(r)
}

// transferRegistrationFailed follows TS 24.501 5.5.1.2.6A and 5.5.1.3.6, and TS 24.301 5.5.1.2.5B and 5B1.
func (u *UE) transferRegistrationFailed(t *transfer, r *registration, why failure) {
	procedure := registrationProcedure
	if r.kind.IsUpdate() {
		procedure = updateProcedure
	}
	t.alone = !u.has(RepeatsHandoverAttach)
	switch {
	case r.emergency() || u.has(SkipsEmergencyRegistration) && !r.kind.IsUpdate(), !t.alone:
		u.transferFailed(t, procedure, why)
	case r.kind.IsUpdate() && (why.mm == cause.IdentityNotDerived || why.mm == cause.ImplicitlyDeregistered):
		u.inform(procedure, why)
		t.register = nas.InitialRegistration
	case r.kind.IsUpdate():
		u.transferFailed(t, procedure, why)
	default:
		t.register = nas.EmergencyRegistration
		if why.mm == cause.ESMFailure && r.session != u.emergency {
			t.register = nas.InitialRegistration
		}
		if why.mm == cause.ESMFailure && u.has(WaitsForT3411) {
			u.call.pause = u.after(t3511, nil)
		}
		if other := u.hinted(t, why); other.exists() && !u.Behaviour.Minimal {
			t.failed[t.target.network()], t.target = u.transferRounds(), other
		}
	}
}

// transferFailed is where the standard and the proposal part.
func (u *UE) transferFailed(t *transfer, procedure procedureName, why failure) {
	c := u.call
	if c == nil || c.move != t {
		return
	}
	u.inform(procedure, why)
	// These are the failures after which the standard offers a local de-registration and an emergency registration.
	mayStartAfresh := procedure == updateProcedure || procedure == sessionProcedure && why.how == rejected
	switch {
	case mayStartAfresh && (u.Behaviour.Minimal || u.has(ReregistersForEmergency)):
		u.startAfresh(t.target)
	case u.Behaviour.Minimal, u.has(DropsCallOnCause54) && why.sm == cause.SessionDoesNotExist:
		u.dropCall("its transfer failed")
	default:
		u.planRetry(t, why)
	}
}

// startAfresh de-registers locally and registers for emergency services, as TS 24.501 6.4.1.4.1 b allows.
func (u *UE) startAfresh(at place) {
	*u.call = call{wantsSession: true, emergencyOnly: true, pinned: at}
	u.leg(at.rat).deregisterLocally()
	u.leaveAllBut(u.leg(at.rat))
}

func (u *UE) transferRounds() int { return cmp.Or(u.Behaviour.TransferRounds, defaultTransferRounds) }

// planRetry waits and tries the same PLMN, then an equivalent one, then non-3GPP access, and then stays.
func (u *UE) planRetry(t *transfer, why failure) {
	here := t.target.network()
	t.failed[here]++
	if u.has(RetriesForEver) {
		t.failed[here] = 1
	}
	wait := cmp.Or(u.Behaviour.TransferWait, defaultTransferWait) << (t.failed[here] - 1)
	if hint := why.reAttempt; hint != nil && !hint.EquivalentPLMN && !u.has(IgnoresHint) {
		t.plmns = []ident.PLMN{t.target.PLMN, u.emergency.leg.at.PLMN}
	}
	sharedAndRefused := why.mm != 0 && why.how == rejected && u.hears(t.target) && len(u.cell(t.target).PLMNs) > 1
	if u.hinted(t, why).exists() || !u.suitable(t.target) || sharedAndRefused && u.nextTarget(t).exists() {
		t.failed[here], wait = u.transferRounds(), 0
	}
	if t.failed[here] >= u.transferRounds() {
		t.target, wait = u.nextTarget(t), 0
	}
	t.over = !t.target.exists() || u.Behaviour.OnlyWaits
	if !t.over && wait > 0 {
		u.call.pause = u.after(wait, nil)
	}
}

// hinted is the equivalent PLMN that a Re-attempt indicator points to, or nowhere.
func (u *UE) hinted(t *transfer, why failure) place {
	if why.reAttempt == nil || !why.reAttempt.EquivalentPLMN || u.has(IgnoresHint) {
		return place{}
	}
	if next := u.nextTarget(t); next.rat == t.target.rat {
		return next
	}
	return place{}
}

func (u *UE) nextTarget(t *transfer) place {
	source := u.emergency.leg
	open := func(p place) bool {
		return p.rat != source.rat && p.network() != t.target.network() && t.failed[p.network()] < u.transferRounds() &&
			(slices.Contains(t.plmns, p.PLMN) || u.has(TransfersAnywhere))
	}
	return cmp.Or(u.best(func(p place) bool { return open(p) && p.rat != ident.N3IWF }), u.best(open))
}
