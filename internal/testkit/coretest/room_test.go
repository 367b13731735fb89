package coretest

import (
	"testing"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// smallPool has addresses for 15 sessions.
const smallPool = "sessions: {ipv4: 10.9.0.0/27}"

func (s *station) crowd(size int) (ues []*ue) {
	for range size {
		ues = append(ues, s.online())
	}
	return ues
}

// emergencyOnly is a UE that has registered for emergency services, and has its session.
func (s *station) emergencyOnly() *ue {
	s.Helper()
	u := s.ue()
	if u.register(nas.EmergencyRegistration); !s.eps() {
		u.establish(u.sessionRequest(1, nas.InitialEmergency))
	}
	return u
}

func TestEmergencyCallersHaveAReserveBeyondTheLimitOnUEs(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		first := s.online()
		for range 15 {
			s.emergencyOnly()
		}
		next[*ran.OverloadStart](s)
		ordinary := s.ue()
		ordinary.begin(ordinary.request(nas.InitialRegistration))
		ordinary.rejected(cause.Congestion)

		// A phone with a good USIM registers in the ordinary way, and only its RRC cause tells of the call.
		subscriber := s.ue()
		subscriber.calling = true
		subscriber.register(nas.InitialRegistration)
		subscriber.establish(subscriber.sessionRequest(1, nas.InitialEmergency))

		late := s.ue()
		late.begin(late.request(nas.EmergencyRegistration))
		late.rejected(cause.Congestion)
		first.expectNothing()
	}, "limits: {ues: 1}")
}

func TestEmergencyCallersHaveAReserveBeyondTheLimitOnConnections(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		for range 81 {
			u := s.ue()
			u.send(u.request(nas.InitialRegistration))
		}
		next[*ran.ErrorIndication](s)
		u := s.ue()
		u.calling = true
		u.register(nas.EmergencyRegistration)
	}, "limits: {ues: 40}")
}

func TestAnEmergencySessionTakesTheAddressOfAnotherUEsOldestOrdinaryOne(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		ues := s.crowd(14)
		caller, oldest := ues[0], ues[1]
		oldest.establish(oldest.sessionRequest(2, nas.InitialRequest))
		address := l.traced(trace.SessionUp)[1].Address

		equal(l, "address", caller.establish(caller.sessionRequest(1, nas.InitialEmergency)).IPv4, address)
		command := expect[*nas.ReleaseCommand](oldest)
		equal(l, "cause", command.Cause, cause.InsufficientResources)
		oldest.send(&nas.ReleaseComplete{Header: command.Header})
		equal(l, "traced for", l.last(trace.Unserved, "emergency session").UE, oldest.imsi.UE())
		l.requireSessions(15)

		s.emergencyOnly()
		expect[*nas.ReleaseCommand](caller)

		// EPS has no way to release a UE's last PDN connection but to detach it.
		if s.emergencyOnly(); s.eps() {
			expect[*nas.DeregistrationRequest](ues[2])
		} else {
			expect[*nas.ReleaseCommand](ues[2])
		}
	}, smallPool)
}

func TestEmergencySessionsAreRefusedOnlyWhenTheyHaveEveryAddress(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		for _, u := range s.crowd(15) {
			u.goIdle()
		}
		for range 15 {
			s.emergencyOnly()
		}
		for _, ended := range l.traced(trace.SessionEnded) {
			require(l, !ended.Emergency, "no emergency session gives way")
		}
		if late := s.ue(); s.eps() {
			late.begin(late.request(nas.EmergencyRegistration))
			equal(l, "cause", late.rejected(cause.ESMFailure).Session.Cause, cause.InsufficientResources)
		} else {
			late.register(nas.EmergencyRegistration)
			late.send(late.sessionRequest(1, nas.InitialEmergency))
			equal(l, "cause", expect[*nas.SessionReject](late).Cause, cause.InsufficientResources)
		}
	}, smallPool)
}
