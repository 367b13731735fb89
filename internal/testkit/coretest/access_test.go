package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestEachAccessHasItsOwnCountsAndKey(t *testing.T) {
	l := newLab(t)
	cell := l.station(ident.NR).online()
	wifi := cell.at(l.station(ident.N3IWF))
	wifi.send(wifi.request(nas.InitialRegistration))
	equal(t, "K_N3IWF", lastRadio[*ran.ContextSetupRequest](wifi).Key, wifi.keys.RANKey(ident.NonThreeGPP))
	equal(t, "access", wifi.complete().Access, ident.NonThreeGPP)

	forCell := cell.seal(cell.sessionRequest(1, nas.InitialRequest))
	wifi.sendRaw(forCell)
	l.last(trace.Discarded, "MAC is wrong")
	wifi.establish(wifi.sessionRequest(2, nas.InitialRequest))
	cell.sendRaw(forCell)
	cell.acceptSession()
	l.requireSessions(3)
}

func TestASessionMovesBetweenAccesses(t *testing.T) {
	l := newLab(t)
	cell, call := l.station(ident.NR).inCall()
	wifi := cell.at(l.station(ident.N3IWF))
	wifi.register(nas.InitialRegistration)
	for _, u := range []*ue{wifi, cell} {
		u.askTransfer()
		equal(t, "address", u.acceptSession().IPv4, call.IPv4)
		equal(t, "moved to", l.last(trace.SessionMoved, "").RAT, u.rat)
		l.last(trace.SMFSelected, "routing context")
		equal(t, "radio bearers on both", len(cell.bearers)+len(wifi.bearers), 2)
	}
}

func TestEachAccessIsDeregisteredOnItsOwn(t *testing.T) {
	l := newLab(t)
	cell := l.station(ident.NR).online()
	wifi := cell.at(l.station(ident.N3IWF))
	wifi.register(nas.InitialRegistration)
	wifi.establish(wifi.sessionRequest(1, nas.InitialRequest))

	cell.send(wifi.deregistration())
	expect[*nas.DeregistrationAccept](cell)
	require(t, cell.connected && !wifi.connected, "only non-3GPP access is released")
	l.requireSessions(1)

	wifi.send(cell.deregistration())
	expect[*nas.DeregistrationAccept](wifi)
	wifi.released()
	l.requireSessions(0)
}

func TestNonThreeGPPAccessHasNeitherPagingNorPeriodicUpdates(t *testing.T) {
	l := newLab(t, "timers: {periodic: 1min}")
	u := l.station(ident.N3IWF).online()
	u.goIdle()
	must(t, l.core.Page(u.imsi.UE()))
	l.wait(54 * time.Minute)
	require(t, u.registered() && len(u.inbox) == 0, "the UE is registered, and was not paged")
	l.wait(5 * time.Minute)
	l.requireSessions(0)
}
