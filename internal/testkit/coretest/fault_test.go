package coretest

import (
	"fmt"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// procedure is a request that faults can meet.
type procedure struct {
	on, match string
	rat       ident.RAT
	staged    bool
	prepare   func(*station) *ue
	ask       func(*ue)
	succeed   func(*ue)
}

func procedures() []procedure {
	idle := func(s *station) *ue { u := s.online(); u.goIdle(); return u }
	initial := func(u *ue) { u.send(u.request(nas.InitialRegistration)) }
	update := func(u *ue) { u.send(u.request(nas.MobilityRegistration)) }
	registered := func(u *ue) { u.cooperate(); u.complete() }
	service, served := func(u *ue) { u.requestService(attachSession) }, func(u *ue) { u.served(1) }
	session := func(u *ue) { u.send(u.sessionRequest(1, nas.InitialEmergency)) }
	established := func(u *ue) { u.acceptSession() }
	return []procedure{
		{"registration", "", ident.NR, true, (*station).ue, initial, registered},
		{"registration", "registration-type: mobility", ident.NR, true, idle, update, registered},
		{"attach", "", ident.EUTRA, true, (*station).ue, initial, registered},
		{"tracking-area-update", "", ident.EUTRA, true, idle, update, registered},
		{"service-request", "", ident.NR, false, idle, service, served},
		{"service-request", "", ident.EUTRA, false, idle, service, served},
		{"pdu-session-establishment", "emergency: true", ident.NR, false, (*station).online, session, established},
		{"pdn-connectivity", "emergency: true", ident.EUTRA, false, (*station).online, session, established},
		{"pdn-connectivity", "", ident.EUTRA, false, (*station).ue, initial, registered},
	}
}

func (p procedure) isSession() bool {
	return p.on == "pdu-session-establishment" || p.on == "pdn-connectivity"
}

// meet runs a story for each procedure and stage, from the moment at which the fault fires.
func meet(t *testing.T, keys func(procedure) string, story func(p procedure, u *ue, secure bool)) {
	for _, p := range procedures() {
		for _, when := range []string{"after-security", "before-security"} {
			secure := when == "after-security"
			if keys(p) == "" || !secure && !p.staged {
				continue
			}
			t.Run(fmt.Sprint(p.on, " ", p.rat, " ", when), func(t *testing.T) {
				l := newLab(t, fmt.Sprintf("faults: [{on: %s, match: {%s}, when: %s, times: 1, %s}]", p.on, p.match, when, keys(p)))
				u := p.prepare(l.station(p.rat))
				if p.ask(u); secure {
					u.cooperate()
				}
				equal(t, "fired for", l.last(trace.FaultFired, "").UE, u.imsi.UE())
				story(p, u, secure)
				equal(t, "faults fired", len(l.traced(trace.FaultFired)), 1)
			})
		}
	}
}

func always(keys string) func(procedure) string { return func(procedure) string { return keys } }

func onRegistration(keys string) func(procedure) string {
	return func(p procedure) string {
		if p.on == "registration" || p.on == "attach" {
			return keys
		}
		return ""
	}
}

// retry checks that the next attempt is served.
func (p procedure) retry(u *ue) {
	u.Helper()
	if u.wait(time.Second); !u.connected && p.isSession() && u.guti != nil {
		u.requestService(attachSession)
		u.served(1)
	}
	p.ask(u)
	p.succeed(u)
}

func TestRejectCarriesItsCauseAndTimers(t *testing.T) {
	keys := func(p procedure) string {
		switch {
		case p.isSession():
			return "do: reject, cause: 31, back-off: 30s, re-attempt: {other-system: true}"
		case p.on == "registration" || p.on == "attach":
			return "do: reject, cause: 22, t3346: 30s, t3502: 2min"
		default:
			return "do: reject, cause: 22, t3346: 30s"
		}
	}
	meet(t, keys, func(p procedure, u *ue, secure bool) {
		timer := nas.TimerOf(30 * time.Second)
		equal(u, "protected", u.protected, secure)
		message := expect[nas.Message](u)
		if reject, ok := message.(*nas.RegistrationReject); ok && p.isSession() {
			equal(u, "cause", reject.Cause, cause.ESMFailure)
			message = reject.Session
		}
		switch m := message.(type) {
		case *nas.RegistrationReject:
			require(u, m.Cause == cause.Congestion && m.T3346 == timer && m.T3502.Present != m.Update, "cause and timers are the fault's")
		case *nas.ServiceReject:
			require(u, m.Cause == cause.Congestion && m.T3346 == timer, "cause and timer are the fault's")
		case *nas.SessionReject:
			require(u, m.Cause == cause.RequestRejected && m.BackOff == timer && m.PTI == u.pti, "cause, timer and PTI are right")
			equal(u, "re-attempt", m.ReAttempt, &nas.ReAttempt{OtherSystem: true})
		default:
			u.Fatalf("got %T, want a reject", m)
		}
		p.retry(u)
	})
}

func TestDropSendsNothing(t *testing.T) {
	meet(t, always("do: drop"), func(p procedure, u *ue, _ bool) {
		u.wait(time.Minute)
		u.expectNothing()
		require(u, u.connected, "the connection stays")
		if u.ids.Core == 0 {
			u.disconnect() // without the core's ID, the base station can only open another
		}
		p.retry(u)
	})
}

func TestDelayIsExact(t *testing.T) {
	meet(t, always("do: delay, delay: 3s"), func(p procedure, u *ue, _ bool) {
		sent := len(u.radio)
		u.wait(2990 * time.Millisecond)
		equal(u, "messages so far", len(u.radio), sent)
		u.wait(10 * time.Millisecond)
		p.succeed(u)
	})
}

func TestReleaseEndsTheConnection(t *testing.T) {
	meet(t, always("do: release"), func(p procedure, u *ue, _ bool) {
		u.expectNothing()
		require(u, !u.connected && u.last(trace.ConnectionReleased, "").Fault != nil, "the fault released the connection")
		p.retry(u)
	})
}

func TestRejectAuthentication(t *testing.T) {
	meet(t, onRegistration("do: reject-authentication"), func(_ procedure, u *ue, secure bool) {
		expect[*nas.AuthenticationReject](u)
		equal(u, "protected", u.protected, secure)
		u.released()
		u.requireSessions(0)
	})
}

func TestACollidingDeregistrationThatIsIgnoredLetsTheRegistrationGoOn(t *testing.T) {
	meet(t, onRegistration("do: deregister"), func(p procedure, u *ue, _ bool) {
		expect[*nas.DeregistrationRequest](u)
		u.wait(2 * time.Second)
		p.succeed(u)
	})
}

func TestACollidingDeregistrationThatIsAcceptedStands(t *testing.T) {
	meet(t, onRegistration("do: deregister"), func(_ procedure, u *ue, _ bool) {
		expect[*nas.DeregistrationRequest](u)
		u.send(&nas.DeregistrationAccept{})
		u.released()
		require(u, !u.registered(), "the UE is not registered")
	})
}
