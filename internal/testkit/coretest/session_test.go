package coretest

import (
	"net/netip"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestEachSessionType(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		for i, kind := range []ident.SessionType{ident.IPv4, ident.IPv6, ident.IPv4v6} {
			request := u.sessionRequest(ident.SessionID(i+1), nas.InitialRequest)
			request.Type, request.Options.Wants = kind, nas.Wants{PCSCFv4: true, PCSCFv6: true}
			accept := u.establish(request)
			equal(l, "type", accept.Type, kind)
			equal(l, "has an IPv4 address", l.config.Sessions.IPv4.Contains(accept.IPv4), kind != ident.IPv6)
			equal(l, "has an interface ID", accept.InterfaceID != [8]byte{}, kind != ident.IPv4)
			equal(l, "P-CSCFs", len(accept.Options.PCSCF), []int{3, 3, 6}[i])
			equal(l, "traced in the IPv6 pool", l.config.Sessions.IPv6.Contains(l.last(trace.SessionUp, "").Address), kind == ident.IPv6)
		}
		request := u.sessionRequest(4, nas.InitialRequest)
		request.Type = ident.Ethernet
		u.send(request)
		equal(l, "cause", expect[*nas.SessionReject](u).Cause, cause.UnknownSessionType)
	})
}

func TestAnExhaustedPoolRefusesUntilAnAddressIsFree(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		session := u.establish(u.sessionRequest(1, nas.InitialRequest))
		addresses := map[netip.Addr]bool{}
		for range 13 {
			s.online()
		}
		for _, event := range l.traced(trace.SessionUp) {
			addresses[event.Address] = true
		}
		equal(l, "different addresses", len(addresses), 15)

		u.send(u.sessionRequest(2, nas.InitialRequest))
		equal(l, "cause", expect[*nas.SessionReject](u).Cause, cause.InsufficientResources)
		if late := s.ue(); s.eps() {
			late.begin(late.request(nas.InitialRegistration))
			equal(l, "cause", late.rejected(cause.ESMFailure).Session.Cause, cause.InsufficientResources)
		}
		u.askRelease(session)
		u.send(&nas.ReleaseComplete{Header: expect[*nas.ReleaseCommand](u).Header})
		equal(l, "address", u.establish(u.sessionRequest(2, nas.InitialRequest)).IPv4, session.IPv4)
	}, "sessions: {ipv4: 10.9.0.0/27}")
}

func TestReleaseAndItsTimer(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		session := u.establish(u.sessionRequest(1, nas.InitialEmergency))
		u.askRelease(session)
		equal(l, "side", l.last(trace.SessionEnded, "").Side, trace.ByUE)
		equal(l, "radio bearers", len(u.bearers), 1)
		expectRepeats[*nas.ReleaseCommand](u, 5, 8*time.Second)
		u.askRelease(session)
		equal(l, "cause", expect[*nas.ReleaseReject](u).Cause, cause.InvalidSessionIdentity)
		l.requireSessions(1)
	})
}

func TestTheLastPDNCannotBeDisconnected(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	first := u.register(nas.InitialRegistration).Session
	u.askRelease(u.establish(u.sessionRequest(1, nas.InitialRequest)))
	expect[*nas.ReleaseCommand](u)
	u.askRelease(first)
	equal(t, "cause", expect[*nas.ReleaseReject](u).Cause, cause.LastPDNNotAllowed)
}

func TestEPSRunsOutOfBearers(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	for range 10 {
		u.establish(u.sessionRequest(0, nas.InitialRequest))
	}
	u.send(u.sessionRequest(0, nas.InitialRequest))
	equal(t, "cause", expect[*nas.SessionReject](u).Cause, cause.MaximumBearersReached)
}

func TestABearerThatTheUEDoesNotAcceptEnds(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	u.send(u.sessionRequest(1, nas.InitialRequest))
	expectRepeats[*nas.SessionAccept](u, 5, 8*time.Second)
	u.requireSessions(1)

	u.send(u.sessionRequest(1, nas.InitialRequest))
	u.send(&nas.BearerReject{Header: nas.Header{Bearer: expect[*nas.SessionAccept](u).Bearer}, Cause: cause.RequestRejected})
	u.requireSessions(1)
	equal(t, "sessions that came up", len(u.traced(trace.SessionUp)), 1)
}

func TestARepeatedPDNRequestGetsTheSameBearer(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	request := u.sessionRequest(0, nas.InitialRequest)
	u.send(request)
	first := expect[*nas.SessionAccept](u)
	equal(t, "the second answer", u.establish(request), first)
	u.requireSessions(2)
}

func TestASessionThatTheUEDisownsEnds(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		const ptiMismatch = 47
		u := s.online()
		session := u.establish(u.sessionRequest(1, nas.InitialEmergency))
		u.send(&nas.SessionStatus{Header: session.Header, Cause: cause.SessionTypeIncompatible})
		l.requireSessions(2)
		u.send(&nas.SessionStatus{Header: session.Header, Cause: pick(s, ptiMismatch, cause.InvalidSessionIdentity)})
		l.requireSessions(1)
		u.expectNothing()
	})
}

func TestABearerThatTheBaseStationLosesEndsOnlyInEPS(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.establish(u.sessionRequest(1, nas.InitialRequest))
		s.send(&ran.BearersLost{IDs: u.ids, Bearers: u.bearers[1:]})
		l.requireSessions(pick(s, 2, 1))
	})
}

func TestABaseStationThatNeverAnswersHoldsNothing(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		s.mute = true
		u.establish(u.sessionRequest(1, nas.InitialRequest))
		l.wait(time.Minute)
		l.requireSessions(1)
		l.last(trace.Undelivered, "no answer")

		must(l, l.core.Release(u.imsi.UE()))
		l.wait(6 * time.Second)
		equal(l, "connections", l.connections(), 0)
	})
}

func TestTheSMFDoesNotFollowALocationThatTheUENeverRegisteredIn(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		s.tai.PLMN = foreign
		u.establish(u.sessionRequest(1, nas.InitialRequest))
		equal(l, "SMF", l.last(trace.SMFSelected, "").To, pick[trace.Party](s, "SMF 001-01/1", "SMF 001-01/2"))
	})
}
