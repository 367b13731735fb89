package coretest

// Ordinary input that has broken other cores in the field: slices, sessions, voice and emergency.

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestASliceWithoutSDIsNotOneWithSDZero(t *testing.T) {
	plain := ident.Slice{SST: 1}
	s := newLab(t).dial(ident.NR)
	setup := s.setupRequest()
	setup.Areas[0].Slices = []ident.Slice{plain.WithSD(0)}
	s.send(setup)
	equal(t, "cause", next[*ran.SetupFailure](s).Cause, ran.SliceNotSupported)

	setup.Areas[0].Slices = []ident.Slice{plain}
	s.send(setup)
	next[*ran.SetupResponse](s)
	u := s.ue()
	request := u.request(nas.InitialRegistration)
	request.Slices = []ident.Slice{{SST: 9}}
	u.begin(request)
	equal(t, "allowed slices", u.complete().Slices, []ident.Slice{plain})
	equal(t, "slices for the gNB", lastRadio[*ran.ContextSetupRequest](u).Slices, []ident.Slice{plain})
}

func TestNoSliceAndAnUnknownDNNGetTheDefaults(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		request := u.sessionRequest(1, nas.InitialRequest)
		request.DNN = "web.other-operator"
		accept := u.establish(request)
		equal(l, "DNN", accept.DNN, "internet")
		equal(l, "slice", pick(s, accept.Slice, accept.Options.Slice), &ident.Slice{SST: 1})
	})
}

func TestAnUnknownDNNCanBeRejectedEveryTime(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		for range 3 {
			request := u.sessionRequest(1, nas.InitialRequest)
			request.DNN = "mms"
			u.send(request)
			equal(l, "cause", expect[*nas.SessionReject](u).Cause, cause.UnknownDNN)
		}
	}, "sessions: {reject-unknown-dnn: true}")
}

func TestIPv4v6OfAnIPv4OnlyNetwork(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		request := u.sessionRequest(1, nas.InitialRequest)
		request.Type = ident.IPv4v6
		accept := u.establish(request)
		require(l, accept.Type == ident.IPv4 && accept.Cause == cause.OnlyIPv4, "IPv4 comes with #50")

		request = u.sessionRequest(2, nas.InitialRequest)
		request.Type = ident.IPv6
		u.send(request)
		equal(l, "cause", expect[*nas.SessionReject](u).Cause, cause.OnlyIPv4)
	}, "sessions: {ipv6: none}")
}

func TestTheAlwaysOnIEDoesNotHideTheOptions(t *testing.T) {
	u := newLab(t).station(ident.NR).online()
	request := []byte{0x2e, 1, 9, 0xc1, 0xff, 0xff, 0x91, 0xb1, 0x7b, 0, 4, 0x80, 0, 0x0c, 0}
	u.send(&nas.Transport{PayloadType: nas.SessionPayload, Payload: request, Session: 1, Request: nas.InitialRequest})
	equal(t, "P-CSCFs", len(u.acceptSession().Options.PCSCF), 3)
}

func TestOptionsAreAnsweredInTheFormThatThePhoneUsed(t *testing.T) {
	u := newLab(t, "sessions: {dns: [192.0.2.53]}").station(ident.EUTRA).online()
	for _, extended := range []bool{false, true} {
		request := u.sessionRequest(0, nas.InitialRequest)
		request.DNN, request.Options = "ims", nas.Options{Extended: extended, Wants: nas.Wants{PCSCFv4: true, DNSv4: true, MTU: true}}
		accept := u.establish(request)
		equal(t, "extended", accept.Options.Extended, extended)
		require(t, len(accept.Options.PCSCF) == 3 && len(accept.Options.DNS) == 1 && accept.Options.MTU == 1400, "all that was asked for is there")
		equal(t, "QCI", accept.QoS, 5)
	}
}

func TestARetryAfterAFailedBearerIsServed(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		request := u.sessionRequest(1, nas.InitialRequest)
		request.DNN, s.failBearers = "ims", ran.NoRadioResources
		u.send(request)
		l.requireSessions(1)
		l.last(trace.Undelivered, string(ran.NoRadioResources))

		s.failBearers = ""
		equal(l, "DNN", u.establish(request).DNN, "ims")
	})
}

func TestASessionRequestAheadOfRegistrationComplete(t *testing.T) {
	u := newLab(t).station(ident.NR).ue()
	u.begin(u.request(nas.InitialRegistration))
	accept := expect[*nas.RegistrationAccept](u)
	u.establish(u.sessionRequest(1, nas.InitialRequest))
	u.confirm(accept)
	u.wait(time.Minute)
	u.expectNothing()
	u.requireSessions(1)
}

func TestACombinedAttachIsAnsweredAsCombinedOrWithACause(t *testing.T) {
	for line, why := range map[string]cause.MM{"combined-attach: true": 0, "combined-attach: false": cause.CSDomainNotAvailable} {
		u := newLab(t, line).station(ident.EUTRA).ue()
		for _, kind := range []nas.RegistrationType{nas.InitialRegistration, nas.MobilityRegistration} {
			request := u.request(kind)
			request.Combined = true
			u.begin(request)
			accept := u.complete()
			require(t, accept.Combined == (why == 0) && accept.Cause == why && accept.Features.Voice, line+" is honoured, with IMS voice")
		}
	}
}

func TestAnEmergencyRequestWithoutDNNGetsTheEmergencyOne(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, call := s.inCall()
		equal(l, "DNN", l.last(trace.SessionUp, "").DNN, "sos")
		require(l, call.QoS == 5 && lastRadio[*ran.BearerSetupRequest](u).Bearers[0].Priority == 1, "it has emergency QoS")
	})
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		require(l, !u.register(nas.InitialRegistration).Features.Emergency, "no emergency services are offered")
		u.send(u.sessionRequest(1, nas.InitialEmergency))
		equal(l, "cause", expect[*nas.SessionReject](u).Cause, cause.OptionNotSupported)
	}, "emergency: {allow: nobody}")
}

func TestEmergencyFallbackGoesToTheGNB(t *testing.T) {
	u := newLab(t, "emergency: {fallback: true}").station(ident.NR).ue()
	features := u.register(nas.InitialRegistration).Features
	require(t, features.EmergencyFallback && features.Voice, "fallback and IMS voice are advertised")
	request := &nas.ServiceRequest{Type: nas.FallbackService, KSI: u.ksi(), STMSI: *u.guti}
	u.send(request)
	lastRadio[*ran.EmergencyFallback](u)
	u.goIdle()
	u.send(request)
	require(t, lastRadio[*ran.ContextSetupRequest](u).EmergencyFallback, "an idle UE's context has the indicator")
	u.expectNothing()

	u = newLab(t).station(ident.NR).ue()
	require(t, !u.register(nas.InitialRegistration).Features.EmergencyFallback, "it is not advertised by default")
}

func TestESMInformationIsAskedForOnceSecurityIsUp(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	request := u.request(nas.InitialRegistration)
	request.Session.HasInformation = true
	u.begin(request)
	expectRepeats[*nas.InformationRequest](u, 3, 4*time.Second)
	equal(t, "cause", u.rejected(cause.ESMFailure).Session.Cause, cause.InformationNotReceived)

	u.begin(request)
	asked := expect[*nas.InformationRequest](u)
	require(t, u.protected && asked.PTI == request.Session.PTI, "the question is protected, and has the request's PTI")
	u.send(&nas.InformationResponse{Header: asked.Header, DNN: "ims", Options: nas.Options{Wants: nas.Wants{PCSCFv4: true}}})
	session := u.complete().Session
	require(t, session.DNN == "ims" && len(session.Options.PCSCF) == 3, "the APN and the options are the response's")
	equal(t, "PDU session ID", u.last(trace.SessionUp, "").Session, attachSession)
}
