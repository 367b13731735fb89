package coretest

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// disorderFaults lets some of the stories meet faults too. The bystanders are the first two subscribers.
const disorderFaults = `faults:
- {on: registration, match: {imsi: "001010000000003"}, times: 2, do: delay, delay: 3s}
- {on: registration, match: {imsi: "001010000000003"}, times: 2, do: deregister, when: before-security}
- {on: attach, match: {imsi: "001010000000003"}, times: 2, do: delay, delay: 3s, when: before-security}
- {on: attach, match: {imsi: "001010000000003"}, times: 1, do: reject, cause: 22}
- {on: tracking-area-update, times: 2, do: drop}
- {on: service-request, match: {imsi: "001010000000003"}, times: 4, do: delay, delay: 1s}
- {on: pdu-session-establishment, match: {imsi: "001010000000003"}, times: 5, do: delay, delay: 5s}
- {on: pdn-connectivity, match: {imsi: "001010000000003"}, times: 5, do: delay, delay: 5s}`

func TestValidMessagesInAnyOrderHarmNobodyAndLeakNothing(t *testing.T) {
	seeds := uint64(150)
	if testing.Short() {
		seeds = 20
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { disorder(t, seeded(seed, 1500)) })
	}
}

func FuzzDisorder(f *testing.F) { fuzzStories(f, disorder) }

// disorderConfigs keeps what has been parsed, which would cost more than a short story.
var disorderConfigs = map[string]*config.Config{"": config.Default()}

func disorder(t testing.TB, story *choices) {
	random := rand.New(story)
	settings := oneOf(random, "", disorderFaults, "limits: {ues: 3}")
	if disorderConfigs[settings] == nil {
		disorderConfigs[settings] = parse(t, settings)
	}
	l := startLab(t, disorderConfigs[settings])
	t.Cleanup(l.requireNoLeak)
	nr, eutra := l.station(ident.NR), l.station(ident.EUTRA)
	bystanders := []*ue{nr.online(), eutra.online()}
	subscriber, stranger := nr.ue(), nr.ue()
	stranger.imsi, stranger.usim = oneOf(random, "", bystanders[0].imsi, bystanders[1].imsi), aka.USIM{}
	var actors []*ue
	for _, p := range []*phone{subscriber.phone, stranger.phone} {
		p.careless = true
		actors = append(actors, p.at(nr), p.at(eutra), p.at(l.station(ident.N3IWF)), p.at(l.station(ident.EUTRA, visited)))
	}
	for story.remain() {
		u := actors[random.IntN(1+random.IntN(len(actors)))]
		for steps := 1 + random.IntN(8); steps > 0 && story.remain(); steps-- {
			u.misbehave(random)
		}
	}
	l.wait(5 * time.Minute)
	l.requireOnlySettledSessions()
	for _, u := range bystanders {
		u.expectNothing()
		require(t, u.connected && len(u.bearers) == 1, "the bystander has its connection and its session")
		u.establish(u.sessionRequest(1, nas.InitialRequest))
	}
}

// requireOnlySettledSessions checks the core's books against each other, and against the trace.
func (l *lab) requireOnlySettledSessions() {
	l.Helper()
	routes := 0
	for _, known := range l.core.UEs() {
		for _, leg := range known.Legs() {
			require(l, leg.Registered || leg.Conn() == nil, "only a registered UE keeps a connection")
			for _, route := range leg.Routes {
				routes++
				require(l, leg.Registered && route.Settled() && !route.Session.Ended(), "what is left is established")
				require(l, known.Owner.Authenticated || route.Session.Emergency(), "only subscribers have ordinary sessions")
			}
		}
	}
	l.requireSessions(routes)
	equal(l, "sessions in the trace", len(l.traced(trace.SessionUp))-len(l.traced(trace.SessionEnded)), routes)
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// misbehave mostly does the right thing, so that the wrong things happen in every state.
func (u *ue) misbehave(random *rand.Rand) {
	switch roll := random.IntN(20); {
	case len(u.messages) > 0 && roll < 15:
		for first := true; len(u.messages) > 0 && (first || random.IntN(5) > 0); first = false {
			u.react(expect[nas.Message](u))
		}
	case roll < 2:
		u.messages = nil
		u.wait(oneOf(random, 300*time.Millisecond, 3*time.Second, 7*time.Second, 40*time.Second))
	case roll < 4:
		u.misbehaveOnRadio(random)
	case roll == 4 && u.imsi != "" && u.usim != aka.USIM{}:
		oneOf(random, func() { _ = u.core.Deregister(u.imsi.UE(), true) }, func() { u.core.Forget(u.imsi.UE()) },
			func() { u.core.Probe(u.imsi.UE(), func(bool) {}) })()
		u.settle()
	case roll == 5 && u.keys != nil && u.guti != nil:
		u.requestService(1, 2)
	case roll == 6:
		u.sendRaw(u.plain(u.anyMessage(random)))
	case roll < 12 && !u.connected:
		u.send(u.request(oneOf(random, nas.InitialRegistration, nas.EmergencyRegistration)))
	default:
		u.send(u.anyMessage(random))
	}
}

func (u *ue) react(message nas.Message) {
	switch m := message.(type) {
	case *nas.IdentityRequest:
		u.send(&nas.IdentityResponse{Identity: u.permanentIdentity()})
	case *nas.AuthenticationRequest:
		u.answer(m)
	case *nas.SecurityModeCommand:
		u.send(&nas.SecurityModeComplete{})
	case *nas.RegistrationAccept:
		u.confirm(m)
	case *nas.SessionAccept:
		if u.eps() {
			u.send(&nas.BearerAccept{Header: nas.Header{Bearer: m.Bearer}})
		}
	case *nas.ReleaseCommand:
		u.send(&nas.ReleaseComplete{Header: m.Header})
	case *nas.DeregistrationRequest:
		u.send(&nas.DeregistrationAccept{})
	}
}

func (u *ue) anyMessage(random *rand.Rand) nas.Message {
	id, bearer := oneOf[ident.SessionID](random, 1, 2, attachSession), ident.BearerID(5+random.IntN(3))
	session := u.sessionRequest(id, oneOf(random, nas.InitialRequest, nas.InitialEmergency, nas.ExistingSession, nas.ExistingEmergency))
	request := u.request(oneOf(random, nas.InitialRegistration, nas.EmergencyRegistration))
	if u.eps() && random.IntN(2) == 0 {
		request.Session, session.HasInformation = session, random.IntN(4) == 0
	}
	if u.guti != nil && random.IntN(2) == 0 {
		request = u.request(oneOf(random, nas.MobilityRegistration, nas.PeriodicRegistration))
		request.Active, request.Status = oneOf(random, nil, idSet(1, 5)), oneOf(random, nil, &nas.UEStatus{InEPS: true})
	}
	rare := []nas.Message{
		u.deregistration(), &nas.DeregistrationAccept{}, &nas.IdentityResponse{Identity: u.permanentIdentity()},
		&nas.AuthenticationResponse{RES: make([]byte, 16)}, &nas.AuthenticationFailure{Cause: cause.SynchFailure, AUTS: make([]byte, 14)},
		&nas.SecurityModeComplete{}, &nas.SecurityModeReject{Cause: cause.SecurityModeRejected}, &nas.RegistrationComplete{Update: true},
		&nas.ReleaseComplete{Header: u.header(id, bearer)}, &nas.SessionStatus{Header: u.header(id, bearer), Cause: cause.InvalidSessionIdentity},
	}
	if u.eps() {
		rare = append(rare, &nas.BearerAccept{Header: nas.Header{Bearer: bearer}}, &nas.InformationResponse{Header: u.header(0, 0)},
			&nas.BearerReject{Header: nas.Header{Bearer: bearer}, Cause: cause.RequestRejected})
	}
	release := &nas.ReleaseRequest{Header: u.header(id, 0), Linked: bearer}
	return oneOf[nas.Message](random, session, session, session, request, release, oneOf(random, rare...), oneOf(random, rare...))
}

func (u *ue) misbehaveOnRadio(random *rand.Rand) {
	if u.ids.Core == 0 {
		return
	}
	id := oneOf[ran.BearerID](random, 1, 2, 5, 6, attachSession)
	result := oneOf(random, ran.BearerResult{ID: id, Failure: ran.NoRadioResources}, ran.BearerResult{ID: id, Downlink: ran.Tunnel{Address: stationAddress, TEID: 1}})
	u.station.send(oneOf[ran.Message](random,
		&ran.ReleaseRequest{IDs: u.ids, Cause: ran.RadioLinkLost}, &ran.ReleaseComplete{IDs: u.ids},
		&ran.BearerSetupResponse{IDs: u.ids, Bearers: []ran.BearerResult{result}}, &ran.BearersLost{IDs: u.ids, Bearers: []ran.BearerID{id}},
		&ran.ContextSetupFailure{IDs: u.ids, Cause: ran.NoRadioResources}, &ran.DownlinkNAS{IDs: u.ids, NAS: []byte{1}},
		&ran.Reset{Cause: ran.Intervention, Connections: []ran.PartialIDs{{Core: &u.ids.Core}}},
	))
	if random.IntN(4) > 0 {
		u.disconnect()
	}
}
