package coretest

import (
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/action"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

func (c *caller) undergo(name, variant string) error {
	defer c.settle()
	return c.core.Act(c.imsi.UE(), action.Named(name), variant)
}

func TestTheNetworkDropsRefusesAndAllowsTheVoiceBearer(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		require(l, c.undergo("voice-bearer", "drop") != nil, "there is none to drop before the call")
		c.call()
		must(l, c.undergo("voice-bearer", "drop"))
		c.voiceReleased()
		c.expectNothing()
		require(l, !c.mediaOnVoice(), "media takes the default bearer")

		must(l, c.undergo("voice-bearer", "refuse"))
		c.offer(rtpPort)
		c.expectNothing()
		equal(l, "who refused", l.last(trace.VoiceBearerFailed, "refuses").Side, trace.ByNetwork)

		must(l, c.undergo("voice-bearer", "allow"))
		c.asked()
		c.accept()
		require(l, c.mediaOnVoice(), "media takes the voice bearer again")
	})
}

func TestAModificationWaitsForTheVoiceBearersSetUp(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		c.offer(rtpPort)
		must(l, c.undergo("modify-session", ""))
		c.asked()
		c.expectNothing()
		c.accept()
		l.wait(time.Second)
		command := expect[*nas.ModificationCommand](c.ue)
		require(l, command.AMBR != 0 && command.Bearer == c.session.Bearer, "the session's bit rate changes")
		c.send(&nas.ModificationComplete{Header: command.Header})
		l.wait(time.Minute)
		c.expectNothing()
		require(l, c.mediaOnVoice(), "the call goes on")
	})
}

func TestTheNetworkReleasesTheEmergencySession(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		c.call()
		must(l, c.undergo("release-session", "reactivation"))
		command := expect[*nas.ReleaseCommand](c.ue)
		require(l, command.Cause == cause.ReactivationRequested && len(c.bearers) == 1, "both of its bearers go, with #39")
		c.send(&nas.ReleaseComplete{Header: command.Header})
		equal(l, "violation", l.last(trace.Acted, "").Action.Violation, "")
		l.requireSessions(1)
	})
}

func TestReleasingTheLastPDNConnectionIsLabelled(t *testing.T) {
	c := &caller{ue: newLab(t).station(ident.EUTRA).ue()}
	c.register(nas.EmergencyRegistration)
	must(t, c.undergo("release-session", ""))
	require(t, strings.HasPrefix(c.last(trace.Acted, "").Action.Violation, "TS 23.401 5.4.4.1"), "the clause is named")
}
