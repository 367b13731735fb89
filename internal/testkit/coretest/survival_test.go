package coretest

import (
	"fmt"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestABaseStationThatGoesAwayAtAnyStepLeavesNothingHalfDone(t *testing.T) {
	steps := []func(*ue){
		func(u *ue) { u.send(u.request(nas.InitialRegistration)) },
		(*ue).authenticate,
		func(u *ue) { u.completeSecurity() },
		func(u *ue) { u.complete() },
		func(u *ue) { u.mute = true; u.send(u.sessionRequest(1, nas.InitialEmergency)) },
	}
	for name, mishap := range map[string]func(*station){
		"killed":    func(s *station) { s.association.Close(); s.settle() },
		"restarted": func(s *station) { s.send(s.setupRequest()) },
		"reset":     func(s *station) { s.send(&ran.Reset{Cause: ran.Intervention}) },
	} {
		for done := 1; done <= len(steps); done++ {
			t.Run(fmt.Sprint(name, " after step ", done), func(t *testing.T) {
				inBoth(t, func(l *lab, s *station) {
					u := s.ue()
					for _, step := range steps[:done] {
						step(u)
					}
					mishap(s)
					equal(l, "connections", l.connections(), 0)
					equal(l, "told of the loss", l.last(trace.StationDown, "").UE, u.imsi.UE())
					l.requireSessions(len(l.traced(trace.SessionUp)))
					u.at(l.station(s.rat)).call()
				})
			})
		}
	}
}

func TestAfterARestartAnOldGUTIMayBeSomebodyElses(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		before := s.online()
		l.restart()
		s = l.station(s.rat)
		newcomer, old := s.ue(), before.at(s)
		newcomer.imsi = "001010123456780"
		newcomer.usim.Credentials, _ = l.core.UDM.Credentials(newcomer.imsi)
		newcomer.register(nas.InitialRegistration)
		equal(l, "the newcomer's GUTI", newcomer.guti, old.guti)

		old.requestService()
		equal(l, "cause", expect[*nas.ServiceReject](old).Cause, cause.IdentityNotDerived)
		old.released()
		old.send(old.request(nas.InitialRegistration))
		old.identify()
		old.cooperate()
		old.complete()
		equal(l, "traced for", l.last(trace.RegistrationRequest, "").UE, old.imsi.UE())
		require(l, old.registered() && newcomer.connected, "both are registered")
	})
}

func TestTheLimitOnAssociations(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		require(l, l.dial(s.rat).closed, "one more is closed at once")
		l.last(trace.Discarded, "limits.base-stations")
		s.association.Close()
		l.settle()
		l.station(s.rat)
	}, "limits: {base-stations: 1}")
}

func TestTheLimitOnUEsStartsOverloadUntilOneLeaves(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		first, late := s.otherSystem().online(), s.ue()
		late.begin(late.request(nas.InitialRegistration))
		equal(l, "T3346", late.rejected(cause.Congestion).T3346, nas.TimerOf(time.Minute))
		l.last(trace.Unserved, "limits.ues")
		next[*ran.OverloadStart](s)
		next[*ran.OverloadStart](l.station(s.rat))

		first.send(first.deregistration())
		next[*ran.OverloadStop](s)
		late.register(nas.InitialRegistration)
		ues, identities := l.core.Count()
		require(l, ues == 1 && identities == 1, "the UE that left is forgotten")
	}, "limits: {ues: 1}")
}

func TestAReloadThatRaisesTheLimitEndsOverload(t *testing.T) {
	s := newLab(t, "limits: {ues: 1}").station(ident.NR)
	u, late := s.online(), s.ue()
	late.begin(late.request(nas.InitialRegistration))
	next[*ran.OverloadStart](s)

	needRestart, err := s.core.Reload(parse(t, "sessions: {ipv4: 10.9.0.0/16}"))
	must(t, err)
	require(t, len(needRestart) > 0 && needRestart[0] == "sessions.ipv4", "the pool needs a restart")
	s.settle()
	next[*ran.OverloadStop](s)
	require(t, s.config.Sessions.IPv4.Contains(u.establish(u.sessionRequest(1, nas.InitialRequest)).IPv4), "the old pool is in use")
}

func TestTheLimitOnConnectionsIsForAllBaseStationsTogether(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		for range 80 {
			u := s.ue()
			u.send(u.request(nas.InitialRegistration))
		}
		u := l.station(s.rat).ue()
		u.send(u.request(nas.InitialRegistration))
		equal(l, "cause", next[*ran.ErrorIndication](u.station).Cause, ran.Overloaded)
		l.last(trace.Discarded, "limits.ues")

		l.wait(time.Minute)
		equal(l, "half-done registrations", l.connections(), 0)
		u.disconnect()
		u.register(nas.InitialRegistration)
	}, "limits: {ues: 40}")
}

func TestAConnectionThatAFaultLeftUnansweredEnds(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.begin(u.request(nas.InitialRegistration))
		l.wait(2 * time.Minute)
		u.released()

		u.register(nas.InitialRegistration)
		u.goIdle()
		u.requestService()
		l.wait(2 * time.Minute)
		u.released()
		require(l, u.registered(), "the UE stays registered")
	}, "faults: [{on: registration, do: drop, times: 1}, {on: attach, do: drop, times: 1}, {on: service-request, do: drop}]")
}
