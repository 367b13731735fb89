package ue

import (
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/internal/wire/nas/naseps"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

// system is the UE's identity, keys and attempt counter in 5GS or in EPS.
type system struct {
	id       ident.System
	codec    nas.Codec
	guti     ident.GUTI
	security *nassec.Context
	fresh    *freshKey // from an authentication, until a security mode command takes it into use
	invalid  bool      // the USIM is, for this system

	attempts int
	retry    *clock.Timer // T3511, or T3502 after five attempts
	failedAt area
	t3502    time.Duration
}

type freshKey struct {
	ksi nas.KSI
	key aka.Key
}

func newSystem(id ident.System) system {
	if id == ident.EPS {
		return system{id: id, codec: naseps.Codec(), t3502: t3502}
	}
	return system{id: id, codec: nas5gs.Codec(), t3502: t3502}
}

func (s *system) ksi() nas.KSI {
	if s.security == nil {
		return nas.NoKey
	}
	return s.security.KSI
}

// leg is the UE on one kind of base station.
type leg struct {
	ue     *UE
	rat    ident.RAT
	system *system

	registered    bool
	emergencyOnly bool
	at            place
	serviceGap    nas.Timer
	period        nas.Timer
	periodic      *clock.Timer
	updateDue     bool
	configuration
	refusal *clock.Timer // T3520, T3418 or T3420: the UE has refused a challenge

	link      *radio.Link
	linkAt    place
	linkFor   ran.EstablishmentCause
	secure    bool         // plain messages are no longer accepted on the link
	protected bool         // the last message from the network was
	closing   *clock.Timer // T3540: the network is expected to release the link
	tunedOut  bool         // the one radio is busy on the other system
}

func (l *leg) isEPS() bool { return l.rat == ident.EUTRA }

func (l *leg) registeredAt(p place) bool {
	return l.registered && l.at.area == p.area && !l.outsideAreas
}

// connectedAt reports whether messages can be sent there without a service request.
func (l *leg) connectedAt(p place) bool { return l.link != nil && l.linkAt == p && l.secure }

// waiting reports whether the UE holds back until the network has released the link.
func (l *leg) waiting() bool { return l.closing.Running() }

// Released implements radio.Listener.
func (l *leg) Released() {
	l.idle()
	l.ue.fail(l, failure{how: released})
	l.ue.reconsider()
}

// disconnect releases the link locally.
func (l *leg) disconnect() {
	if l.link != nil {
		l.link.Leave()
		l.idle()
	}
}

func (l *leg) idle() {
	u := l.ue
	gap := l.linkFor != ran.ForPaging && l.linkFor != ran.ForEmergency && u.call == nil
	if gap && l.registered && l.serviceGap.Runs() && !u.memory.t3447.Running() {
		u.memory.t3447 = u.after(l.serviceGap.Value, nil)
	}
	l.link, l.secure = nil, false
	l.refusal.Stop()
	l.closing.Stop()
	l.periodic.Stop()
	if l.registered && l.period.Runs() && l.rat != ident.N3IWF {
		l.periodic = u.after(l.period.Value, l.periodicExpired)
	}
}

// periodicExpired follows TS 24.501 5.3.7.
func (l *leg) periodicExpired() {
	switch {
	case !l.emergencyOnly:
		l.updateDue = true
	case l.ue.has(UpdatesWhenEmergencyOnly) && l.ue.hears(l.at):
		l.ue.register(registration{at: l.at, kind: nas.PeriodicRegistration})
	default:
		l.leave()
	}
}

// loseCell ends the link, and any procedure on it without counting that as a failure (TS 24.501 5.5.1.2.7 h).
func (l *leg) loseCell() {
	l.disconnect()
	if busy := l.ue.busy; busy != nil && busy.leg == l && !l.ue.has(WaitsInNewArea) {
		l.ue.abort()
	}
}

// leave de-registers locally, and lets go of the link.
func (l *leg) leave() {
	l.deregisterLocally()
	l.disconnect()
}

func (l *leg) deregisterLocally() {
	if l.emergencyOnly && l.system.security != nil && l.system.security.Algorithms.Integrity == 0 {
		l.forgetIdentity()
	}
	l.registered, l.emergencyOnly, l.updateDue, l.configuration = false, false, false, configuration{}
	l.periodic.Stop()
	for _, s := range l.sessions() {
		l.ue.dropSession(s)
	}
}

func (l *leg) forgetIdentity() {
	l.setGUTI(ident.GUTI{})
	l.system.security, l.system.fresh, l.secure = nil, nil, false
}

func (l *leg) setGUTI(guti ident.GUTI) {
	u := l.ue
	u.RAN.Camp(l.system.guti.TMSI, nil)
	if l.system.guti = guti; guti.TMSI != 0 {
		u.RAN.Camp(guti.TMSI, u.paged)
	}
}

// expectRelease follows a reject (TS 24.501 5.3.1.3).
func (l *leg) expectRelease() {
	l.secure = false
	if l.link != nil && !l.ue.Behaviour.Eager {
		l.closing.Stop()
		l.closing = l.ue.after(t3540, l.disconnect)
	}
}
