package coretest

import (
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

func TestForgedReplayedAndPlainMessagesChangeNothing(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		used := u.seal(u.sessionRequest(1, nas.InitialEmergency))
		u.sendRaw(used)
		u.acceptSession()
		forged := u.seal(u.deregistration())
		forged[3] ^= 1

		for why, pdu := range map[string][]byte{"MAC is wrong": forged, "used before": used, "not protected": u.plain(u.deregistration())} {
			u.sendRaw(pdu)
			l.last(trace.Discarded, why)
			u.expectNothing()
		}
		equal(l, "sessions ended", len(l.traced(trace.SessionEnded)), 0)
		u.establish(u.sessionRequest(2, nas.InitialRequest))
	})
}

func TestUnverifiedClaimsLeaveTheSubscriberAlone(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		victim := s.online()
		liar := s.ue()
		liar.imsi, liar.guti, liar.usim = victim.imsi, victim.guti, aka.USIM{}

		liar.send(liar.deregistration())
		expect[*nas.DeregistrationAccept](liar)
		liar.released()
		liar.keys = nassec.New(s.rat.System(), victim.ksi(), aka.Key{}, victim.keys.Algorithms)
		liar.requestService()
		equal(l, "cause", expect[*nas.ServiceReject](liar).Cause, cause.IdentityNotDerived)
		liar.released()
		for _, kind := range []nas.RegistrationType{nas.InitialRegistration, nas.MobilityRegistration} {
			liar.begin(liar.request(kind))
			expect[*nas.AuthenticationReject](liar)
			liar.released()
		}

		require(l, victim.connected, "the subscriber keeps its connection")
		victim.establish(victim.sessionRequest(1, nas.InitialRequest))
		l.requireSessions(2)
	})
}

func TestASubscriberCannotTakeAnothersPlaceWithTheirGUTI(t *testing.T) {
	l := newLab(t)
	victim := l.station(ident.EUTRA).online()
	liar := l.station(ident.NR).ue()
	liar.send(liar.request(nas.InitialRegistration))
	expect[*nas.AuthenticationRequest](liar)

	liar.guti = victim.guti
	liar.register(nas.InitialRegistration)
	require(t, liar.registered(), "it is registered under its own name")
	equal(t, "the other's registrations", len(l.core.Legs(victim.imsi.UE())), 1)
}

func TestMessagesThatMakeNoSenseGetAStatus(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.sendRaw(u.protect(pick(s, []byte{0x7e, 0, 0x7f}, []byte{0x07, 0x7f})))
		equal(l, "cause", expect[*nas.Status](u).Cause, cause.UnknownMessageType)
		l.last(trace.Undecodable, "")

		u.sendRaw(u.protect(u.plain(u.deregistration())[:pick(s, 4, 3)]))
		equal(l, "cause", expect[*nas.Status](u).Cause, cause.InvalidMandatory)

		u.send(&nas.AuthenticationResponse{RES: make([]byte, 16)})
		l.last(trace.Discarded, "no procedure waits")
		u.send(&nas.Status{Cause: cause.ProtocolError})
		u.expectNothing()

		stranger := s.ue()
		stranger.send(stranger.sessionRequest(1, nas.InitialRequest))
		l.last(trace.Discarded, "not integrity protected")
		stranger.released()
		l.requireSessions(1)
	})
}

func TestAnUpdateThatDoesNotVerifyIsAuthenticatedAndKeepsItsSessions(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.goIdle()
		request := u.request(nas.PeriodicRegistration)
		request.Security, u.keys = nil, nil
		u.send(request)
		u.identify()
		u.authenticate()
		equal(l, "replayed", u.completeSecurity().Replayed, u.capability)
		u.complete()
		l.requireSessions(1)

		other := s.ue()
		request.Identity = u.identity()
		other.begin(request)
		other.rejected(cause.IdentityNotDerived)
	})
}
