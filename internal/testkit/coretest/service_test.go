package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/core"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestServiceRequestBringsTheUserPlaneBackUnderANewKey(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		for range 300 { // past the wrap of both kinds of sequence number
			u.goIdle()
			u.requestService(attachSession)
			u.served(1)
			equal(l, "key", lastRadio[*ran.ContextSetupRequest](u).Key, u.keys.RANKey(ident.ThreeGPP))
		}
		equal(l, "sessions that came up", len(l.traced(trace.SessionUp)), 1)
	})
}

func TestServiceRequestReadsItsContainerAndNamesWhatCannotComeBack(t *testing.T) {
	u := newLab(t).station(ident.NR).online()
	u.goIdle()
	request := nas.ServiceRequest{Type: nas.DataService, KSI: u.ksi(), STMSI: *u.guti}
	whole := request
	whole.UplinkData, whole.Active = idSet(3, attachSession), idSet(3, attachSession)
	request.Container = u.keys.SealContainer(u.plain(&whole), ident.ThreeGPP)
	u.send(&request)
	accept := expect[*nas.ServiceAccept](u)
	equal(t, "active", accept.Active, idSet(attachSession))
	equal(t, "failed", accept.Reactivated, idSet(3))
	equal(t, "radio bearers", u.bearers, []ran.BearerID{attachSession})
}

func TestDownlinkDataPagesAnIdleUE(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.call()
		u.goIdle()
		l.core.Probe(u.imsi.UE(), func(bool) {})
		l.settle()
		equal(l, "paged", next[*ran.Paging](s).GUTI.TMSI, u.guti.TMSI)
		u.requestService()
		u.served(1)
		l.wait(time.Minute)
		equal(l, "pagings", len(l.traced(trace.Paged)), 1)
	})
}

func TestDownlinkDataDuringAnUpdateIsNotForgotten(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.establish(u.sessionRequest(1, nas.InitialEmergency))
		u.goIdle()
		u.send(u.request(nas.PeriodicRegistration))
		l.core.Probe(u.imsi.UE(), func(bool) {})
		u.complete()
		l.wait(time.Second)
		equal(l, "radio bearers", len(u.bearers), pick(s, 1, 2))
	})
}

func TestTheFirstRadioBearersInEPSAreAllOfThem(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	u.goIdle()
	u.register(nas.MobilityRegistration)
	u.establish(u.sessionRequest(1, nas.InitialEmergency))
	equal(t, "radio bearers", u.bearers, []ran.BearerID{6, 5})
}

func TestCSFallbackIsRefused(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	u.goIdle()
	u.send(&nas.ServiceRequest{Type: nas.CSFallbackService, KSI: u.ksi(), STMSI: *u.guti})
	equal(t, "cause", expect[*nas.ServiceReject](u).Cause, cause.CSDomainNotAvailable)
	u.requireSessions(1)
}

func TestDeregistrationByTheUE(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		u.send(u.deregistration())
		expect[*nas.DeregistrationAccept](u)
		u.released()
		equal(l, "side", l.last(trace.Deregistered, "").Side, trace.ByUE)

		u = s.online()
		u.goIdle()
		request := u.deregistration()
		request.SwitchOff = true
		u.send(request)
		u.expectNothing()
		u.released()
		l.requireSessions(0)
	})
}

func TestIMSIDetachKeepsEPSService(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	request := u.deregistration()
	request.IMSIOnly = true
	u.send(request)
	expect[*nas.DeregistrationAccept](u)
	u.requireSessions(1)
}

func TestDeregistrationByTheNetworkPagesFirst(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		must(l, l.core.Release(u.imsi.UE()))
		must(l, l.core.Deregister(u.imsi.UE(), true))
		l.settle()
		next[*ran.Paging](s)
		if u.requestService(); !s.eps() {
			expect[*nas.ServiceAccept](u)
		}
		require(l, expect[*nas.DeregistrationRequest](u).Reregister, "the UE is told to register again")
		u.send(&nas.DeregistrationAccept{})
		u.released()
		l.requireSessions(0)
		equal(l, "a second time", l.core.Deregister(u.imsi.UE(), true), core.ErrNotRegistered)
	})
}

func TestAUEThatCannotBeReachedIsDeregisteredLocally(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		silent, refused, dropped := s.online(), s.online(), s.online()
		for _, u := range []*ue{silent, refused, dropped} {
			u.goIdle()
			must(l, l.core.Deregister(u.imsi.UE(), false))
		}
		refused.send(&nas.ServiceRequest{Type: pick(s, nas.FallbackService, nas.CSFallbackService), KSI: refused.ksi(), STMSI: *refused.guti})
		expect[*nas.ServiceReject](refused)
		dropped.requestService()
		l.wait(3 * time.Minute)
		l.requireSessions(0)
	}, `faults: [{on: service-request, match: {imsi: "001010000000003"}, do: drop}]`)
}
