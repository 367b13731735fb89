package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// seekNormalService is the UE without a call: it registers on the best cell and keeps its sessions there.
func (u *UE) seekNormalService() {
	u.obeyConfiguration()
	for i := range u.legs {
		if l := &u.legs[i]; l.emergencyOnly {
			u.endEmergencyRegistration(l)
			return
		}
	}
	at := u.best(func(p place) bool {
		return u.suitable(p) && !u.givenUpOn(p) && (!u.has(LeavesBarredSystem) || !u.barred(p, false))
	})
	if !at.exists() {
		return
	}
	switch l := u.leg(at.rat); {
	case l.waiting():
	case !u.tunedTo(at):
		u.search(at, u.reconsider)
	case l.registeredAt(at) && !l.updateDue:
		u.tidy(l, at)
	case u.mayAsk(at):
		u.register(u.normalRegistration(at))
	}
}

// endEmergencyRegistration regains normal service, if there is any to be had (TS 24.501 5.5.2.1, TS 24.301 5.5.2.1).
func (u *UE) endEmergencyRegistration(l *leg) {
	if !u.best(u.suitable).exists() {
		return
	}
	if u.hears(l.at) && !u.barred(l.at, false) {
		l.deregister()
	} else {
		l.leave()
		u.reconsider()
	}
}

// givenUpOn makes the UE look elsewhere while T3502 runs (TS 24.501 5.5.1.2.7).
func (u *UE) givenUpOn(p place) bool {
	s := u.system(p.rat.System())
	return s.attempts >= maxAttempts && s.holdsBack(p) && !u.has(StaysOnFailingSystem)
}

// mayAsk reports whether nothing holds back a request for normal service.
func (u *UE) mayAsk(at place) bool {
	if u.barred(at, false) {
		if u.has(StaysBarred) {
			u.memory.forbiddenAreas = append(u.memory.forbiddenAreas, at.area)
		}
		return false
	}
	return !u.congested(at) && !u.system(at.rat.System()).holdsBack(at)
}

// normalRegistration follows TS 24.501 4.8.2.3.1 where it changes system.
func (u *UE) normalRegistration(at place) registration {
	l, r := u.leg(at.rat), registration{at: at, kind: nas.InitialRegistration}
	eps := u.leg(ident.EUTRA)
	switch {
	case l.registeredAt(at):
		r.kind = nas.PeriodicRegistration
	case at.rat == ident.NR && eps.registered && !eps.emergencyOnly && (!l.registered || len(l.sessions()) == 0):
		r.kind, r.fromEPS = nas.MobilityRegistration, true
		r.failed = func(why failure) {
			if l.obeyWhileRegistered(why.mm) {
				eps.leave()
			}
		}
	case l.registered:
		r.kind = nas.MobilityRegistration
	case l.isEPS():
		r.session = u.voiceSession()
		r.failed = func(why failure) { u.sessionFailed(r.session, why) }
	}
	return r
}

// voiceSession is the one to move, or else a new one. A UE without IMS leaves the choice of APN to the network.
func (u *UE) voiceSession() *session {
	switch {
	case u.voice != nil:
		return u.voice
	case u.WithoutIMS:
		return u.newSession(&u.voice, "")
	default:
		return u.newSession(&u.voice, voiceDNN)
	}
}

// tidy brings the ordinary sessions to the leg that the UE now uses, and then leaves the others.
// Of those it moves only the voice session; a data session is set up again when it is next wanted.
func (u *UE) tidy(l *leg, at place) {
	if l.restricted() {
		return
	}
	var wanted *session
	switch {
	case l.emergencyOnly && !u.has(DataWhileEmergencyRegistered) || u.memory.backOff.Running():
	case u.voice != nil && u.voice.leg != l || u.voice == nil && !u.WithoutIMS:
		wanted = u.voiceSession()
	case (u.wantsData || u.Behaviour.AlwaysOnline) && u.data == nil:
		wanted = u.newSession(&u.data, dataDNN)
	}
	if wanted == nil || wanted.leg == nil {
		u.leaveAllBut(l)
	}
	// While either timer runs, only paging lets the UE ask for an ordinary session (TS 24.501 5.4.5.2.6 f, h).
	gap := u.memory.t3447.Running() && !u.has(IgnoresT3447)
	held := gap && l.linkFor != ran.ForPaging && !u.has(SessionDuringT3447) || u.congested(at) && !l.isEPS()
	hasUplink := len(u.uplink) > 0 || u.wantsData && u.data != nil
	switch {
	case l.connectedAt(at) && wanted != nil && !held:
		u.wantsData = u.wantsData && wanted.slot != &u.data
		l.establish(wanted, func(why failure) { u.sessionFailed(wanted, why) })
	case l.connectedAt(at):
		u.wantsData = u.wantsData && u.data == nil
	case gap || wanted == nil && !hasUplink || !u.mayAsk(at):
	case hasUplink && len(l.sessions()) > 0:
		l.requestService(at, nas.DataService, nil)
	default:
		u.uplink = nil
		l.requestService(at, nas.SignallingService, nil)
	}
}

func (u *UE) leaveAllBut(kept *leg) {
	for i := range u.legs {
		if l := &u.legs[i]; l != kept && (l.registered || l.link != nil) {
			l.leave()
		}
	}
}

// sessionFailed gives up an ordinary session that did not move, or holds the next request back.
func (u *UE) sessionFailed(s *session, why failure) {
	switch {
	case s.leg != nil && (why.sm != 0 || why.how == notForwarded):
		u.dropSession(s)
	case why.backOff.Runs():
		u.backOffSessions(why.backOff)
	case why.how == timedOut || why.sm != 0 || why.how == notForwarded:
		u.backOffSessions(nas.TimerOf(sessionRetry))
	}
}

// backOffSessions stands for T3396, T3584, T3585 and the generic back-off timer alike.
func (u *UE) backOffSessions(timer nas.Timer) {
	if timer.Runs() {
		u.memory.backOff.Stop()
		u.memory.backOff = u.after(timer.Value, nil)
	}
}
