package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestInitialRegistration(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.send(u.request(nas.InitialRegistration))
		u.authenticate()
		expect[*nas.SecurityModeCommand](u)
		u.send(&nas.SecurityModeComplete{})
		equal(l, "the base station's key", lastRadio[*ran.ContextSetupRequest](u).Key, u.keys.RANKey(ident.ThreeGPP))
		accept := u.complete()

		equal(l, "areas", accept.Areas, []ident.TAI{s.tai})
		equal(l, "periodic timer", accept.Periodic, nas.TimerOf(time.Hour))
		equal(l, "emergency numbers", accept.EmergencyNumbers, []nas.EmergencyNumber{{Number: "110", Category: 1}})
		require(l, accept.Features.Emergency && !accept.Emergency, "emergency services are offered to a normal registration")
		equal(l, "traced for", l.last(trace.RegistrationComplete, "").UE, u.imsi.UE())
		l.requireSessions(pick(s, 0, 1))
	}, `emergency: {numbers: [{number: "110", categories: [police]}]}`)
}

func TestAKnownUENeedsNoNewAuthenticationUntilItChangesPLMN(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.goIdle()
		s.tai.TAC = 2
		u.send(u.request(nas.MobilityRegistration))
		equal(l, "areas", u.complete().Areas, []ident.TAI{s.tai})

		roaming := u.at(l.station(s.rat, visited))
		roaming.send(roaming.request(nas.MobilityRegistration))
		roaming.authenticate()
		roaming.completeSecurity()
		equal(l, "the GUTI's PLMN", roaming.complete().GUTI.PLMN, visited)
		l.requireSessions(1)
	})
}

func TestPeriodicUpdatesKeepAUERegisteredAndTheirAbsenceDoesNot(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.goIdle()
		for range 3 {
			l.wait(time.Hour)
			request := u.request(nas.PeriodicRegistration)
			request.Security = nil
			u.send(request)
			u.complete()
			u.released()
		}
		l.requireSessions(1)

		l.wait(70 * time.Minute)
		l.requireSessions(0)
		u.send(u.request(nas.PeriodicRegistration))
		u.rejected(cause.ImplicitlyDeregistered)
		u.requestService()
		equal(l, "cause", expect[*nas.ServiceReject](u).Cause, cause.ImplicitlyDeregistered)
	})
}

func TestAnUpdateDropsTheSessionsThatTheUELacks(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		kept := u.establish(u.sessionRequest(2, nas.InitialRequest))
		u.goIdle()
		request := u.request(nas.MobilityRegistration)
		request.Active = idSet(pick(s, 2, uint8(kept.Bearer)), 9)
		request.FollowOn, request.UplinkData = true, idSet(2)
		u.send(request)
		equal(l, "sessions in the accept", u.complete().Active, idSet(pick(s, 2, uint8(kept.Bearer))))
		equal(l, "radio bearers", len(u.bearers), 1)
		l.requireSessions(1)
	})
}

func TestATAUWithoutBearersIsRejected(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	request := u.request(nas.MobilityRegistration)
	request.Active = idSet()
	u.send(request)
	u.rejected(cause.NoBearerActive)
	require(t, !u.registered(), "the UE is detached")
}

func TestTheGUTIThatAUEUsesSurvivesLostAccepts(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.send(u.request(nas.MobilityRegistration))
		u.guti = expect[*nas.RegistrationAccept](u).GUTI // its confirmation is lost
		u.goIdle()
		u.send(u.request(nas.MobilityRegistration))
		expect[*nas.RegistrationAccept](u) // and this never arrives
		u.goIdle()

		must(l, l.core.Page(u.imsi.UE()))
		l.settle()
		equal(l, "paged with", next[*ran.Paging](s).GUTI.TMSI, u.guti.TMSI)
		u.requestService(attachSession)
		u.served(1)
	})
}

func TestARepeatedRequestDoesNotDrawASecondChallenge(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		request := u.request(nas.InitialRegistration)
		u.send(request)
		u.send(request)
		u.authenticate()
		u.completeSecurity()
		u.complete()
		equal(l, "requests traced", len(l.traced(trace.RegistrationRequest)), 2)
	})
}

func TestRegisteringAfreshOnTheSameConnectionFreesTheOldBearers(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		if u.register(nas.InitialRegistration); !s.eps() {
			u.establish(u.sessionRequest(attachSession, nas.InitialRequest))
		}
		equal(l, "sessions that came up", len(l.traced(trace.SessionUp)), 2)
		equal(l, "radio bearers", len(u.bearers), 1)
		l.requireSessions(1)
	})
}

// expectRepeats checks that a message comes so often, a period apart, and no more.
func expectRepeats[T nas.Message](u *ue, times int, period time.Duration) {
	u.Helper()
	for range times {
		expect[T](u)
		u.wait(period - time.Second)
		u.expectNothing()
		u.wait(time.Second)
	}
}

func TestEachUnansweredStepIsRepeatedFourTimesAndThenGivenUp(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		const period = 6 * time.Second
		u := s.ue()
		u.guti = &ident.GUTI{PLMN: home, TMSI: 1}
		u.send(u.request(nas.InitialRegistration))
		expectRepeats[*nas.IdentityRequest](u, 5, period)
		u.released()

		u = s.ue()
		u.send(u.request(nas.InitialRegistration))
		expectRepeats[*nas.AuthenticationRequest](u, 5, period)
		u.released()

		u.send(u.request(nas.InitialRegistration))
		u.authenticate()
		expectRepeats[*nas.SecurityModeCommand](u, 5, period)
		u.released()
		ues, _ := l.core.Count()
		equal(l, "UEs remembered", ues, 0)

		u.begin(u.request(nas.InitialRegistration))
		expectRepeats[*nas.RegistrationAccept](u, 5, period)
		u.released()
		l.requireSessions(0)

		u = s.online()
		must(l, l.core.Deregister(u.imsi.UE(), false))
		l.settle()
		expectRepeats[*nas.DeregistrationRequest](u, 5, period)
		u.released()
	})
}

func TestAnAttachThatAnotherProcedureInterruptsStillEnds(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	u.begin(u.request(nas.InitialRegistration))
	u.guti = expect[*nas.RegistrationAccept](u).GUTI
	u.requestService()
	u.wait(time.Minute)
	u.requireSessions(0)
	u.released()
}
