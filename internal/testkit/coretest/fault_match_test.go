package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

func TestEachUEMeetsTheFaultsInTurn(t *testing.T) {
	s := newLab(t, "faults:",
		"- {on: pdu-session-establishment, match: {request-type: initial-emergency}, times: 2, do: reject, cause: 26}",
		"- {on: pdu-session-establishment, match: {request-type: initial-emergency}, times: 1, do: not-forwarded}",
		"- {on: pdu-session-establishment, match: {emergency: true}, times: 1, do: not-forwarded, cause: 22, back-off: 1min}",
	).station(ident.NR)
	ues := []*ue{s.online(), s.online()}
	for attempt := range 5 {
		for _, u := range ues {
			request := u.sessionRequest(1, nas.InitialEmergency)
			switch u.send(request); attempt {
			case 0, 1:
				equal(t, "cause", expect[*nas.SessionReject](u).Cause, cause.InsufficientResources)
			case 2:
				back := expect[*nas.Transport](u)
				sent, _ := u.nas.Encode(request, nas.Uplink)
				require(t, back.Cause == cause.PayloadNotForwarded && string(back.Payload) == string(sent), "the request comes back with #90")
			case 3:
				equal(t, "back-off", expect[*nas.Transport](u).BackOff, nas.TimerOf(time.Minute))
				equal(t, "fault", s.last(trace.NotForwarded, "").Fault.Name, "fault-3")
			default:
				u.acceptSession()
			}
		}
	}
}

func TestAFaultMeetsOnlyWhatItMatches(t *testing.T) {
	const initial, emergency = nas.InitialRegistration, nas.EmergencyRegistration
	for match, want := range map[string][4]bool{
		`imsi: "001010000000002"`:      {false, true, false, false},
		"plmn: 999-70":                 {false, false, true, false},
		"access: non-3gpp":             {false, false, false, true},
		"registration-type: emergency": {true, false, false, true},
	} {
		t.Run(match, func(t *testing.T) {
			l := newLab(t, "faults: [{on: registration, do: reject, cause: 111, match: {"+match+"}}]")
			for i, s := range []*station{l.station(ident.NR), l.station(ident.NR), l.station(ident.NR, visited), l.station(ident.N3IWF)} {
				u := s.ue()
				u.begin(u.request([]nas.RegistrationType{emergency, initial, initial, emergency}[i]))
				_, rejected := expect[nas.Message](u).(*nas.RegistrationReject)
				equal(t, "rejected", rejected, want[i])
			}
		})
	}
}

func TestAServiceRejectCanBePlain(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.goIdle()
		u.requestService()
		expect[*nas.ServiceReject](u)
		require(l, !u.protected && !u.registered(), "a plain #10 de-registers the UE")
	}, "faults: [{on: service-request, do: reject, cause: 10, when: before-security}]")
}

func TestAUEMayTryAgainAtOnceOnTheConnectionOfTheReject(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.begin(u.request(nas.InitialRegistration))
		expect[*nas.RegistrationReject](u)
		u.call()
		l.wait(time.Minute)
		require(l, u.connected && s.lastID == 1, "the first connection is still in use")
	}, "faults: [{on: registration, do: reject, cause: 111, times: 1}, {on: attach, do: reject, cause: 111, times: 1}]")
}

func delaySessions(keys string) string {
	keys += ", do: delay, delay: 20s, match: {emergency: true}}"
	return "faults: [{on: pdu-session-establishment, " + keys + ", {on: pdn-connectivity, " + keys + "]"
}

func TestADelayedRequestDoesNotReplaceTheSessionThatARetryGot(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.send(u.sessionRequest(1, nas.InitialEmergency))
		l.wait(16 * time.Second)
		u.establish(u.sessionRequest(2, nas.InitialEmergency))
		l.wait(time.Minute)
		u.expectNothing()
		equal(l, "sessions ended", len(l.traced(trace.SessionEnded)), 0)
	}, delaySessions("times: 1"))
}

func TestADelayedRequestAndItsRetransmissionsAreAnsweredOnce(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		request := u.sessionRequest(1, nas.InitialEmergency)
		for range 2 {
			u.send(request)
			l.wait(10 * time.Second)
		}
		u.acceptSession()
		l.wait(time.Minute)
		u.expectNothing()
	}, delaySessions("times: 0"))
}

func TestADelayedRequestEndsWithItsRegistration(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		for range 40 {
			u.send(u.sessionRequest(1, nas.InitialEmergency))
		}
		l.last(trace.Discarded, "too many are waiting")
		u.register(nas.InitialRegistration)
		l.wait(time.Minute)
		u.expectNothing()
	}, delaySessions("times: 0"))
}
