package coretest

import (
	"crypto/rand"
	"fmt"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

func TestEveryPairOfAlgorithms(t *testing.T) {
	for ciphering := range nas.Algorithm(4) {
		for integrity := nas.Algorithm(1); integrity < 4; integrity++ {
			inBoth(t, func(l *lab, s *station) {
				u := s.ue()
				u.capability = nas.SecurityCapability{0x80 >> ciphering, 0x80 >> integrity}
				u.register(nas.InitialRegistration)
				equal(l, "algorithms", u.keys.Algorithms, nas.Algorithms{Ciphering: ciphering, Integrity: integrity})
				u.establish(u.sessionRequest(1, nas.InitialEmergency))
				u.goIdle()
				u.requestService(1)
				u.served(pick(s, 1, 2))
			})
		}
	}
}

func TestASubscriberNeverGetsNullIntegrity(t *testing.T) {
	inBoth(t, func(_ *lab, s *station) {
		u := s.ue()
		u.capability = nas.SecurityCapability{0xf0, 0x80}
		u.begin(u.request(nas.InitialRegistration))
		u.rejected(cause.CapabilitiesMismatch)
	})
}

func TestConcealedIdentities(t *testing.T) {
	for i, scheme := range []ident.ProtectionScheme{ident.ProfileA, ident.ProfileB} {
		t.Run(fmt.Sprint("scheme ", scheme), func(t *testing.T) {
			u := newLab(t).station(ident.NR).ue()
			key := aka.TestHomeKeys()[i]
			public, err := aka.PublicKey(key)
			must(t, err)
			request := u.request(nas.InitialRegistration)
			request.Identity.SUCI, err = aka.Conceal(u.imsi, home, scheme, key.ID, public, rand.Reader)
			must(t, err)
			u.begin(request)
			u.complete()
			require(t, u.registered(), "the UE is registered under its IMSI")

			u = u.ue()
			request.Identity.SUCI.KeyID = 99
			u.send(request)
			u.rejected(cause.NoSuitableCells)
			u.last(trace.Note, "cannot be revealed")
		})
	}
}

func TestFailedAuthentication(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.send(u.request(nas.InitialRegistration))
		expect[*nas.AuthenticationRequest](u)
		u.send(&nas.AuthenticationResponse{RES: make([]byte, pick(s, 16, 8))})
		expect[*nas.AuthenticationReject](u)
		l.last(trace.Discarded, "the response is wrong")
		u.released()

		u.usim.K[0]++
		u.begin(u.request(nas.InitialRegistration))
		expect[*nas.AuthenticationReject](u)
		l.last(trace.Discarded, "#20")
		u.released()

		u.imsi = "001019999999999"
		u.send(u.request(nas.InitialRegistration))
		u.rejected(cause.NoSuitableCells)
	})
}

func TestAKeySetIdentifierInUseDrawsAnother(t *testing.T) {
	u := newLab(t).station(ident.NR).ue()
	u.send(u.request(nas.InitialRegistration))
	first := expect[*nas.AuthenticationRequest](u).KSI
	u.send(&nas.AuthenticationFailure{Cause: cause.KSIInUse})
	u.authenticate()
	require(t, u.completeSecurity().KSI != first, "the key set identifier is another")
	u.complete()
}

func TestSecurityModeRejectEndsTheRegistration(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.send(u.request(nas.InitialRegistration))
		u.authenticate()
		expect[*nas.SecurityModeCommand](u)
		u.sendRaw(u.plain(&nas.SecurityModeReject{Cause: cause.CapabilitiesMismatch}))
		u.released()
		require(l, !u.registered(), "the UE is not registered")
	})
}

func TestTheMMEHashesAPlainAttachAndReplaysThe5GSCapabilities(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	request := u.request(nas.InitialRegistration)
	request.Security5GS = ident.Octets{0xf0, 0, 0x70, 0}
	u.send(request)
	u.authenticate()
	command := u.completeSecurity()
	equal(t, "HashMME", command.HashMME, nassec.HashMME(u.plain(request)))
	equal(t, "additional capabilities", command.Replayed5GS, request.Security5GS)
}
