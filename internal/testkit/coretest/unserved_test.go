package coretest

import (
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestARequestForOtherQoSIsRejected(t *testing.T) {
	l := newLab(t)
	nr, eps := l.station(ident.NR).online(), l.station(ident.EUTRA).online()
	nr.send(&nas.ModificationRequest{Header: nas.Header{Session: attachSession, PTI: 9}, WantsQoS: true})
	eps.sendRaw(eps.protect([]byte{0x02, 9, 0xd6, 5, 1, 0}))
	for _, u := range []*ue{nr, eps} {
		equal(t, "PTI", expect[*nas.ModificationReject](u).PTI, 9)
	}
	l.requireSessions(2)
}

func TestTransportsThatCannotBeRouted(t *testing.T) {
	const sms = 2
	u := newLab(t).station(ident.NR).online()
	u.send(&nas.Transport{PayloadType: sms, Payload: []byte{9, 4}})
	u.last(trace.Discarded, "payload container type 2")
	u.expectNothing()

	payload, err := u.nas.Encode(u.sessionRequest(1, ""), nas.Uplink)
	must(t, err)
	transport := nas.Transport{PayloadType: nas.SessionPayload, Payload: payload, Session: 1}
	u.send(&transport)
	equal(t, "without a request type", expect[*nas.Transport](u).Cause, cause.PayloadNotForwarded)

	transport.Request, transport.Slice = nas.InitialRequest, &ident.Slice{SST: 9}
	u.send(&transport)
	equal(t, "in a slice that is not allowed", expect[*nas.Transport](u).Cause, cause.PayloadNotForwarded)

	transport.Session = 2
	u.send(&transport)
	equal(t, "with two IDs", expect[*nas.SessionReject](u).Cause, cause.InvalidSessionIdentity)
	u.requireSessions(1)
}

func TestAnAttachWithoutAPDNConnectionIsRejected(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	request := u.request(nas.InitialRegistration)
	request.Session = nil
	u.begin(request)
	u.rejected(cause.ESMFailure)
}

func TestWhatOnlyACoreSendsIsRefused(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		for _, message := range []ran.Message{&ran.OverloadStop{}, &ran.DownlinkNAS{IDs: u.ids, NAS: []byte{1}}} {
			s.send(message)
			equal(l, "cause", next[*ran.ErrorIndication](s).Cause, ran.WrongState)
			l.last(trace.Discarded, "a core does not receive it")
		}
		s.send(&ran.CapabilityInfo{IDs: u.ids, Capability: []byte{1}})
		require(l, u.connected && len(s.inbox) == 0, "radio capabilities need no answer")
	})
}

func TestARequestThatCrossesTheReleaseIsTracedAndNotServed(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		s.mute = true
		late := &ran.UplinkNAS{IDs: u.ids, NAS: u.seal(u.sessionRequest(1, nas.InitialEmergency)), Location: ran.Location{TAI: s.tai}}
		must(l, l.core.Release(u.imsi.UE()))
		s.send(late)
		require(l, l.last(trace.SessionRequest, "").Emergency, "the request is in the trace")
		l.last(trace.Discarded, "being released")
		l.requireSessions(1)
	})
}
