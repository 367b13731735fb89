package judge_test

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// onNR is an event in tracking area 1 on a connection, changed as the test asks.
func onNR(kind trace.Kind, from trace.Party, connection uint64, change ...func(*trace.Event)) trace.Event {
	e := trace.Event{Kind: kind, From: from, To: "peer", Message: string(kind), RAT: ident.NR, PLMN: home, TAC: 1, Connection: connection, Protected: true}
	for _, apply := range change {
		apply(&e)
	}
	return e
}

func fromPhone(kind trace.Kind, connection uint64, change ...func(*trace.Event)) trace.Event {
	return onNR(kind, trace.UEParty, connection, change...)
}

func fromAMF(kind trace.Kind, change ...func(*trace.Event)) trace.Event {
	return onNR(kind, "AMF", 1, change...)
}

func releaseBy(side trace.Side) trace.Event {
	return fromAMF(trace.ConnectionReleased, func(e *trace.Event) { e.Side = side })
}

func sessionEvent(kind trace.Kind, id ident.SessionID, side trace.Side) trace.Event {
	return trace.Event{Kind: kind, RAT: ident.NR, PLMN: home, TAC: 1, Session: id, Emergency: id == 2, Side: side}
}

// registeredInNR has the ordinary session 1, and a periodic timer of a minute.
func registeredInNR(change ...func(*trace.Event)) *story {
	accept := fromAMF(trace.RegistrationAccept, append(change, func(e *trace.Event) {
		e.Areas, e.Periodic = []ident.TAI{{PLMN: home, TAC: 1}}, nas.TimerOf(time.Minute)
	})...)
	return newStory().at(1, request(nas.InitialRegistration, 1)).at(2, accept).at(3, sessionEvent(trace.SessionUp, 1, ""))
}

// inCall has its call on session 2 from 7 s.
func inCall() *story {
	return registeredInNR().at(5, trace.Event{Kind: trace.Dial, Number: "112"}).at(6, sessionEvent(trace.SessionUp, 2, "")).
		at(7, trace.Event{Kind: trace.CallAnswered, Emergency: true})
}

func refusedAt10() *story {
	return inCall().at(10, fromPhone(trace.AuthenticationFailure, 1, func(e *trace.Event) { e.MMCause = cause.KSIInUse }))
}

func configuredAt10(change func(*trace.Event)) *story {
	return inCall().at(10, fromAMF(trace.ConfigurationUpdate, change)).at(10.1, fromPhone(trace.ConfigurationComplete, 1))
}

func TestRulesOfTheCallAtTheirEdges(t *testing.T) {
	const (
		outlasts, releases = "call-outlasts-failed-authentication", "other-sessions-released"
		periodic, waits    = "no-periodic-update-in-emergency", "registration-request-waits"
		repeated           = "call-update-repeated"
		none               = judge.Verdict("")
	)
	bye := trace.Event{Kind: trace.CallEnded, Emergency: true, Side: trace.ByUE}
	silence, speech := trace.Event{Kind: trace.MediaStopped, Emergency: true}, trace.Event{Kind: trace.MediaStarted, Emergency: true}
	update, service := request(nas.MobilityRegistration, 2), fromPhone(trace.ServiceRequest, 2)
	listing := func(ids nas.IDSet) trace.Event {
		return fromPhone(trace.ServiceRequest, 2, func(e *trace.Event) { e.Active, e.UplinkData = &ids, &ids })
	}
	inNR := fromPhone(trace.SessionRequest, 1, func(e *trace.Event) { e.Request, e.Emergency = nas.InitialEmergency, true })
	emergencyOnly := func() *story { return configuredAt10(func(e *trace.Event) { e.Emergency = true }) }
	asked := func() *story { return configuredAt10(func(e *trace.Event) { e.RegisterAgain = true }) }
	restricted := func() *story {
		return configuredAt10(func(e *trace.Event) {
			e.ServiceArea = &nas.ServiceArea{NonAllowed: true, Areas: []ident.TAI{{PLMN: home, TAC: 1}}}
		})
	}
	dialsWithoutSupport := func() *story {
		return registeredInNR(func(e *trace.Event) { e.NoEmergency = true }).at(5, trace.Event{Kind: trace.Dial, Number: "112"})
	}
	updateFails := func() *story {
		return configuredAt10(func(e *trace.Event) { e.Areas = []ident.TAI{{PLMN: home, TAC: 2}} }).
			at(11, request(nas.MobilityRegistration, 1)).at(12, reject(100, 1))
	}
	completed := fromPhone(trace.RegistrationComplete, 1)
	handedOver := fromAMF(trace.HandedOver, func(e *trace.Event) { e.TAC = 2 })
	withArea2 := func(e *trace.Event) { e.Areas = []ident.TAI{{PLMN: home, TAC: 1}, {PLMN: home, TAC: 2}} }
	unwatched := func(s *story) { s.Witness = trace.Witness{} }
	for _, c := range []struct {
		what, rule string
		story      *story
		want       judge.Verdict
	}{
		{"TS 38.523-1 11.4.1, slowly", releases, refusedAt10().at(45, sessionEvent(trace.SessionEnded, 1, trace.ByUE)), judge.Pass},
		{"the other session stays", releases, refusedAt10(), judge.Fail},
		{"a security mode command stops T3520", releases, refusedAt10().at(12, fromAMF(trace.SecurityModeCommand)), none},
		{"idle mode stops T3520", releases, refusedAt10().at(12, releaseBy(trace.ByRAN)), none},
		{"a gap in the media", outlasts, refusedAt10().at(26, silence).at(40, speech), judge.Pass},
		{"a BYE at the expiry", outlasts, refusedAt10().at(25, bye), judge.Fail},
		{"a BYE that may be the user's", outlasts, refusedAt10().at(25, bye).with(unwatched), judge.Inconclusive},
		{"the user hangs up", outlasts, refusedAt10().at(24, trace.Event{Kind: trace.HangUp}).at(25, bye), judge.Pass},
		{"a local release at the expiry, and a return", outlasts, refusedAt10().at(27, releaseBy(trace.ByUE)).at(30, service), judge.Fail},
		{"a radio link failure before it, and a return", outlasts, refusedAt10().at(14, releaseBy(trace.ByUE)).at(30, service), judge.Pass},
		{"a new connection long after it", outlasts, refusedAt10().at(45, service), judge.Inconclusive},
		{"only the emergency session is listed", "emergency-only-drops-others", emergencyOnly().at(20, listing(1<<2)), judge.Pass},
		{"another is listed", "emergency-only-drops-others", emergencyOnly().at(20, listing(1<<1|1<<2)), judge.Fail},
		{"service before T3512 expires", periodic, emergencyOnly().at(20, releaseBy(trace.ByNetwork)).at(50, service), none},
		{"service after it", periodic, emergencyOnly().at(20, releaseBy(trace.ByNetwork)).at(95, service), judge.Fail},
		{"service from a UE that went idle late", periodic, emergencyOnly().at(20, releaseBy(trace.ByUE)).at(95, service), judge.Pass},
		{"an update on the connection", waits, asked().at(11, request(nas.MobilityRegistration, 1)), judge.Pass},
		{"a new connection when T3540 expires", waits, asked().at(21, update), judge.Fail},
		{"a new connection much later", waits, asked().at(40, update), judge.Inconclusive},
		{"an update after the gNB's release", waits, asked().at(14, releaseBy(trace.ByRAN)).at(15, update), judge.Pass},
		{"the call's own user plane", "non-allowed-area-holds-normal", restricted().at(20, listing(1<<2)), judge.Pass},
		{"another user plane", "non-allowed-area-holds-normal", restricted().at(20, listing(1<<1|1<<2)), judge.Fail},
		{"a request that crossed the command", "non-allowed-area-holds-normal", restricted().at(10.2, listing(1<<1)), judge.Pass},
		{"a second update", repeated, updateFails().at(22, update).at(23, trace.Event{Kind: trace.RegistrationAccept, Connection: update.Connection}), judge.Pass},
		{"a normal registration in its place", repeated, updateFails().at(22, request(nas.InitialRegistration, 2)), judge.Fail},
		{"an emergency one in its place", repeated, updateFails().at(13, request(nas.EmergencyRegistration, 2)), judge.Inconclusive},
		{"no update after a handover out of the list", "update-after-handover", inCall().at(11.95, completed).at(12, handedOver), judge.Fail},
		{"a handover within a new list", "update-after-handover", configuredAt10(withArea2).at(11.95, completed).at(12, handedOver), none},
		{"a new list that is not yet acknowledged", "update-after-handover", inCall().at(11.9, fromAMF(trace.ConfigurationUpdate, withArea2)).at(11.95, completed).at(12, handedOver), none},
		{"a call in NR at once", "call-leaves-nr", dialsWithoutSupport().at(6, inNR), judge.Fail},
		{"a call in NR after a search", "call-leaves-nr", dialsWithoutSupport().at(25, inNR), judge.Inconclusive},
	} {
		got := none
		for _, f := range judge.Judge(&c.story.Trace).Findings {
			if f.Rule == c.rule && got == none {
				got = f.Verdict
			}
		}
		if got != c.want {
			t.Errorf("%s: %s is %q, not %q", c.what, c.rule, got, c.want)
		}
	}
}
