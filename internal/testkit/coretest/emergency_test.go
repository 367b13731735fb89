package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// call registers for emergency services and gets the session.
func (u *ue) call() *nas.SessionAccept {
	u.Helper()
	u.begin(u.request(nas.EmergencyRegistration))
	return u.finishCall()
}

func (u *ue) finishCall() *nas.SessionAccept {
	u.Helper()
	accept := u.complete()
	if u.eps() {
		return accept.Session
	}
	require(u, accept.Emergency, "the accept says registered for emergency services")
	return u.establish(u.sessionRequest(attachSession, nas.InitialEmergency))
}

func TestEachAdmissionPolicy(t *testing.T) {
	const served, authenticationRejected, unknownSubscriber cause.MM = 0, 254, 255
	callers := []func(*ue){
		func(*ue) {},
		func(u *ue) { u.usim = aka.USIM{} },
		func(u *ue) { u.imsi = "001019999999999" },
		func(u *ue) { u.imsi = "" },
	}
	for policy, answers := range map[string][4]cause.MM{
		"anyone":        {served, served, served, served},
		"with-imsi":     {served, served, served, cause.PEINotAccepted},
		"authenticated": {served, authenticationRejected, unknownSubscriber, cause.PEINotAccepted},
		"nobody":        {cause.NoSuitableCells, cause.NoSuitableCells, cause.NoSuitableCells, cause.NoSuitableCells},
	} {
		t.Run(policy, func(t *testing.T) {
			inBoth(t, func(l *lab, s *station) {
				for i, answer := range answers {
					u := s.ue()
					callers[i](u)
					u.begin(u.request(nas.EmergencyRegistration))
					switch answer {
					case served:
						equal(l, "null algorithms", u.keys.Algorithms == nas.Algorithms{}, i > 0)
						u.finishCall()
						require(l, l.last(trace.SessionUp, "").Emergency, "the session is an emergency one")
					case authenticationRejected:
						expect[*nas.AuthenticationReject](u)
					case unknownSubscriber:
						u.rejected(cause.NoSuitableCells)
					default:
						u.rejected(answer)
					}
				}
			}, "emergency: {allow: "+policy+"}")
		})
	}
}

func TestAUEWithoutUSIMAndWithAnOldGUTIIsAskedForItsIMEI(t *testing.T) {
	u := newLab(t).station(ident.NR).ue()
	u.imsi, u.guti = "", &ident.GUTI{PLMN: home, TMSI: 1}
	u.send(u.request(nas.EmergencyRegistration))
	equal(t, "asked for", expect[*nas.IdentityRequest](u).Type, nas.SUCI)
	u.send(&nas.IdentityResponse{})
	u.cooperate()
	u.finishCall()
	equal(t, "traced for", u.last(trace.RegistrationRequest, "").UE, u.imei.UE())
	equal(t, "algorithms offered to the gNB", lastRadio[*ran.ContextSetupRequest](u).Integrity&0x7f, 0)
}

func TestAnUnauthenticatedCallerGetsNothingElseAndDisplacesNobody(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		subscriber := s.online()
		subscriber.establish(subscriber.sessionRequest(1, nas.InitialEmergency))
		caller := s.ue()
		caller.imsi, caller.usim = subscriber.imsi, aka.USIM{}
		caller.call()
		caller.register(nas.MobilityRegistration)

		for _, kind := range []nas.RequestType{nas.InitialRequest, nas.ExistingSession} {
			if caller.send(caller.sessionRequest(2, kind)); s.eps() {
				expect[*nas.SessionReject](caller)
			} else {
				equal(l, "cause", expect[*nas.Transport](caller).Cause, cause.PayloadNotForwarded)
			}
		}
		caller.send(caller.sessionRequest(1, nas.ExistingEmergency))
		equal(l, "cause", expect[*nas.SessionReject](caller).Cause, cause.SessionDoesNotExist)
		l.requireSessions(3)

		caller.begin(caller.request(nas.InitialRegistration))
		expect[*nas.AuthenticationReject](caller)
		require(l, subscriber.connected && len(subscriber.bearers) == 2, "the subscriber keeps its sessions")
	})
}

func TestACallerThatProvesItselfLeavesNoUnauthenticatedSessionBehind(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		usim := u.usim
		u.usim = aka.USIM{}
		u.call()
		u.goIdle()
		u.usim = usim
		u.register(nas.InitialRegistration)
		equal(l, "registrations", len(l.core.Legs(u.imsi.UE())), 1)
		require(l, l.last(trace.SessionEnded, "afresh").Emergency, "the emergency session ended")
	})
}

func TestAnEmergencyRegistrationEndsWithThePeriodicTimer(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.call()
		u.goIdle()
		l.wait(time.Hour - time.Second)
		l.requireSessions(1)
		l.wait(2 * time.Second)
		l.requireSessions(0)
	})
}

func TestASecondEmergencySessionReplacesTheFirst(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		first := u.establish(u.sessionRequest(1, nas.InitialEmergency))
		second := u.establish(u.sessionRequest(2, nas.InitialEmergency))
		require(l, first.IPv4 != second.IPv4, "the address is another")
		equal(l, "ended", l.last(trace.SessionEnded, "in its place").Address, first.IPv4)
		l.requireSessions(2)
	})
}

func TestEquipmentThatWasIntroducedKeepsItsName(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		name := u.imsi.UE()
		l.core.Introduce(u.imei, name)
		l.core.Forget(name)
		l.settle()
		l.requireSessions(0)

		u.imsi, *u.memory = "", memory{}
		u.call()
		equal(l, "traced for", l.last(trace.SessionUp, "").UE, name)
	})
}
