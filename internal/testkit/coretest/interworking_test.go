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

const callSession = 1

// inCall is a registered UE with an ordinary session and an emergency one.
func (s *station) inCall() (*ue, *nas.SessionAccept) {
	s.Helper()
	u := s.online()
	return u, u.establish(u.sessionRequest(callSession, nas.InitialEmergency))
}

// arrive registers in the other system without moving a session yet.
func (u *ue) arrive(s *station) *ue {
	u.Helper()
	moved := u.at(s)
	request := moved.request(pick(s, nas.MobilityRegistration, nas.InitialRegistration))
	if request.OtherSystem = true; s.eps() {
		request.Session = moved.sessionRequest(14, nas.InitialRequest)
	} else {
		request.Identity, request.Status = u.identity(), &nas.UEStatus{InEPS: true}
	}
	moved.begin(request)
	require(u, moved.complete().Features.WithoutN26, "the accept says that there is no N26")
	return moved
}

func (u *ue) askTransfer() { u.send(u.sessionRequest(callSession, nas.ExistingEmergency)) }

func (s *station) otherSystem(plmns ...ident.PLMN) *station {
	return s.station(pick(s, ident.EUTRA, ident.NR), plmns...)
}

func TestATransferKeepsTheAddressAndFreesTheOldLegOnlyAfterwards(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		old, call := s.inCall()
		u := old.arrive(s.otherSystem())
		u.mute = true
		u.askTransfer()
		accept := u.acceptSession()
		equal(l, "address", accept.IPv4, call.IPv4)
		l.last(trace.SMFSelected, "the UDM's record names it")
		require(l, len(l.traced(trace.SessionMoved)) == 0 && len(old.bearers) == 2, "the old leg still has the session")

		result := ran.BearerResult{ID: u.bearers[len(u.bearers)-1], Downlink: ran.Tunnel{Address: stationAddress, TEID: 7}}
		u.station.send(&ran.BearerSetupResponse{IDs: u.ids, Bearers: []ran.BearerResult{result}})
		equal(l, "moved to", l.last(trace.SessionMoved, "").RAT, u.rat)
		equal(l, "bearers on the old leg", len(old.bearers), 1)
		equal(l, "sessions ended", len(l.traced(trace.SessionEnded)), 0)
	})
}

func TestATransferThatTheBaseStationFailsLeavesTheSessionWhereItWas(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		old, call := s.inCall()
		u := old.arrive(s.otherSystem())
		u.failBearers = ran.NoRadioResources
		u.askTransfer()
		require(l, len(l.traced(trace.SessionEnded)) == 0 && len(old.bearers) == 2, "the old leg still has the session")

		u.failBearers = ""
		u.askTransfer()
		equal(l, "address", u.acceptSession().IPv4, call.IPv4)
	})
}

func TestAnAttachCarriesTheTransferThereAndARegistrationBack(t *testing.T) {
	l := newLab(t)
	nr := l.station(ident.NR)
	old, call := nr.inCall()
	u := old.at(nr.otherSystem())
	request := u.request(nas.InitialRegistration)
	request.Identity, request.Session = old.identity(), u.sessionRequest(callSession, nas.ExistingEmergency)
	u.begin(request)
	equal(t, "address in EPS", u.complete().Session.IPv4, call.IPv4)

	old.goIdle()
	back := u.arrive(nr)
	back.askTransfer()
	equal(t, "address in 5GS", back.acceptSession().IPv4, call.IPv4)
	equal(t, "detached in", l.last(trace.Deregistered, "last PDN connection").RAT, ident.EUTRA)
}

func TestATAUFrom5GSIsRejectedSoThatTheUEAttaches(t *testing.T) {
	nr := newLab(t).station(ident.NR)
	old, _ := nr.inCall()
	u := old.at(nr.otherSystem())
	request := u.request(nas.MobilityRegistration)
	request.Identity, request.Status = old.identity(), &nas.UEStatus{In5GS: true}
	u.send(request)
	u.rejected(cause.IdentityNotDerived)
	equal(t, "traced for", u.last(trace.RegistrationReject, "").UE, u.imsi.UE())
	u.requireSessions(2)
}

func wrongSMF(keys string) string {
	return "faults: [{on: pdu-session-establishment, do: wrong-smf, " + keys + "}, {on: pdn-connectivity, do: wrong-smf, " + keys + "}]"
}

func (u *ue) meetWrongSMF(why string) {
	u.Helper()
	u.askTransfer()
	equal(u, "cause", expect[*nas.SessionReject](u).Cause, cause.SessionDoesNotExist)
	equal(u, "answered by", u.last(trace.SessionReject, "").From, u.last(trace.SMFSelected, why).To)
	require(u, u.core.Probe(u.imsi.UE(), func(bool) {}), "the emergency session is still there")
}

func TestALateRecordFailsTransfersUntilItArrives(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		old, call := s.inCall()
		u := old.arrive(s.otherSystem())
		u.meetWrongSMF("late by another 5.0 s")
		l.wait(4 * time.Second)
		u.meetWrongSMF("late by another 1.0 s")
		l.wait(time.Second)
		u.askTransfer()
		equal(l, "address", u.acceptSession().IPv4, call.IPv4)
	}, wrongSMF("record: late, delay: 5s, match: {request-type: existing-emergency}"))
}

func TestARecordMissingAtOnePLMNIsFoundAtAnother(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		old, call := s.inCall()
		old.arrive(s.otherSystem()).meetWrongSMF("never reached this node")
		u := old.arrive(s.otherSystem(visited))
		u.askTransfer()
		equal(l, "address", u.acceptSession().IPv4, call.IPv4)
	}, wrongSMF("record: missing, match: {request-type: existing-emergency, plmn: 001-01}"))
}

func TestALostRecordStaysLost(t *testing.T) {
	inBoth(t, func(_ *lab, s *station) {
		old, _ := s.inCall()
		old.arrive(s.otherSystem()).meetWrongSMF("has lost its record")
		old.arrive(s.otherSystem(visited)).meetWrongSMF("has no record")
	}, wrongSMF("record: lost, times: 1, match: {request-type: existing-emergency}"))
}

func TestWithOneSMFThereIsNoWrongOne(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		old, call := s.inCall()
		u := old.arrive(s.otherSystem())
		u.askTransfer()
		equal(l, "address", u.acceptSession().IPv4, call.IPv4)
		l.last(trace.SMFSelected, "own SMF")
	}, "plmns: [{id: 001-01, smfs: 1}, 999-70]", wrongSMF("match: {request-type: existing-emergency}"))
}

func TestAnOrdinaryRoutingContextMakesARealRoutingFailure(t *testing.T) {
	nr := newLab(t).station(ident.NR)
	first := nr.online()
	first.establish(first.sessionRequest(callSession, nas.InitialRequest))
	first.goIdle()
	eps := first.arrive(nr.otherSystem())
	eps.establish(eps.sessionRequest(callSession, nas.InitialEmergency))

	u := eps.arrive(nr)
	request := u.sessionRequest(callSession, nas.ExistingEmergency)
	u.send(request)
	back := expect[*nas.Transport](u)
	equal(t, "cause", back.Cause, cause.PayloadNotForwarded)
	equal(t, "session", back.Session, request.Session)
	require(t, nr.last(trace.NotForwarded, "").Fault == nil, "no fault caused it")
	equal(t, "bearers on the old leg", len(eps.bearers), 2)
}

func TestAnIDThatIsUsedAgainInTheOtherSystemMovesTheNewSession(t *testing.T) {
	nr := newLab(t).station(ident.NR)
	first := nr.online()
	first.goIdle()
	eps := first.at(nr.otherSystem())
	fresh := eps.register(nas.InitialRegistration).Session
	u := eps.arrive(nr)
	equal(t, "address", u.establish(u.sessionRequest(attachSession, nas.ExistingSession)).IPv4, fresh.IPv4)
}

func TestANormalAttachEndsAnEarlierEmergencyRegistration(t *testing.T) {
	nr := newLab(t).station(ident.NR)
	first := nr.ue()
	first.call()
	first.goIdle()
	u := first.arrive(nr.otherSystem()).arrive(nr)
	u.establish(u.sessionRequest(2, nas.InitialRequest))
}
