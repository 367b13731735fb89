package coretest

import (
	"net/netip"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

const (
	voiceSession = 1
	rtpPort      = 50000
)

func (s *station) modify(u *ue, change ran.BearerChange) ran.Message {
	if s.ignoresModification {
		return nil
	}
	result := ran.BearerResult{ID: change.ID, Failure: s.failBearers}
	if result.Failure == "" {
		result.Voice = change.Voice != 0
		u.receive(change.NAS)
	}
	return &ran.BearerModifyResponse{IDs: u.ids, Bearers: []ran.BearerResult{result}}
}

// caller is a UE with an emergency session, for which the test plays the P-CSCF.
type caller struct {
	*ue
	session     *nas.SessionAccept
	reservation *upf.Reservation
	voice       nas.Header // addresses the voice bearer
}

func (s *station) caller() *caller {
	u := s.online()
	return &caller{ue: u, session: u.establish(u.sessionRequest(voiceSession, nas.InitialEmergency))}
}

func (c *caller) psap() netip.AddrPort {
	return netip.AddrPortFrom(c.config.IMS.PCSCFs[0].IPv4, upf.MediaPort)
}

func (c *caller) offer(port uint16) {
	c.reservation = c.core.UPF.Reserve(upf.Voice{UE: netip.AddrPortFrom(c.session.IPv4, port), PSAP: c.psap(), Rate: 40_500}, c.reservation)
	c.settle()
}

func (c *caller) hangUp() {
	c.reservation.Release()
	c.settle()
}

// asked takes the request for a voice bearer.
func (c *caller) asked() nas.Flow {
	c.Helper()
	if c.eps() {
		request := expect[*nas.DedicatedRequest](c.ue)
		equal(c, "linked bearer", request.Linked, c.session.Bearer)
		c.voice = request.Header
		return request.Flow
	}
	command := expect[*nas.ModificationCommand](c.ue)
	equal(c, "operation", command.Operation, nas.CreateFlow)
	c.voice = command.Header
	return command.Flow
}

func (c *caller) accept() {
	c.send(pick[nas.Message](c.station, &nas.ModificationComplete{Header: c.voice}, &nas.DedicatedAccept{Header: c.voice}))
}

func (c *caller) call() {
	c.Helper()
	c.offer(rtpPort)
	c.asked()
	c.accept()
}

// voiceReleased takes and answers the release of the voice bearer.
func (c *caller) voiceReleased() {
	c.Helper()
	if c.eps() {
		equal(c, "bearer", expect[*nas.ReleaseCommand](c.ue).Header, c.voice)
		c.send(&nas.ReleaseComplete{Header: c.voice})
	} else {
		equal(c, "operation", expect[*nas.ModificationCommand](c.ue).Operation, nas.DeleteFlow)
		c.send(&nas.ModificationComplete{Header: c.voice})
	}
}

// mediaOnVoice sends a downlink packet from the PSAP's port, and reports which bearer it came on.
func (c *caller) mediaOnVoice() bool {
	c.Helper()
	var got []gtpu.Packet
	socket, err := c.network.ListenUDP(netip.AddrPortFrom(stationAddress, gtpu.Port), func(_ netip.AddrPort, datagram []byte) {
		packet, _ := gtpu.Parse(datagram)
		got = append(got, packet)
	})
	must(c, err)
	c.core.UPF.Serve(c.psap().Addr()).SendUDP(c.psap(), netip.AddrPortFrom(c.session.IPv4, rtpPort), []byte("voice"))
	c.settle()
	must(c, socket.Close())
	equal(c, "packets", len(got), 1)
	ip, _ := inet.Parse(got[0].Payload)
	equal(c, "destination", ip.To, c.session.IPv4)
	return pick(c.station, got[0].QFI == ran.VoiceQFI, ident.BearerID(got[0].TEID&0xf) != c.session.Bearer)
}

func TestAVoiceBearerComesAndGoesWithTheCall(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		c.offer(rtpPort)
		rtcp := netip.AddrPortFrom(c.psap().Addr(), upf.MediaPort+1)
		filters := []nas.Filter{{Remote: c.psap(), LocalPort: rtpPort}, {Remote: rtcp, LocalPort: rtpPort + 1}}
		equal(l, "flow", c.asked(), nas.Flow{QoS: 1, Rate: 41_000, Filters: filters})
		if s.eps() {
			bearer := lastRadio[*ran.BearerSetupRequest](c.ue).Bearers[0]
			require(l, bearer.QoS == 1 && bearer.Priority == 1 && bearer.Guaranteed == 41_000, "the E-RAB has QCI 1, its rate and emergency priority")
		} else {
			change := lastRadio[*ran.BearerModifyRequest](c.ue).Bearers[0]
			require(l, change.Priority == 1 && change.Voice == 41_000, "the flow has its rate and emergency priority")
		}
		require(l, !c.mediaOnVoice(), "media waits on the default bearer until the UE accepts")
		c.accept()
		require(l, c.mediaOnVoice() && l.last(trace.VoiceBearerUp, "41 kbit/s").Emergency, "media takes the voice bearer")

		c.offer(rtpPort)
		c.expectNothing()
		c.offer(rtpPort + 2)
		equal(l, "the new port", expect[*nas.ModificationCommand](c.ue).Flow.Filters[0].LocalPort, rtpPort+2)
		c.send(&nas.ModificationComplete{Header: c.voice})

		c.hangUp()
		c.voiceReleased()
		l.last(trace.VoiceBearerEnded, "the call ended")
		require(l, !c.mediaOnVoice() && len(c.bearers) == 2, "only the default bearers are left")
		c.call()
		require(l, c.mediaOnVoice(), "the next call has a bearer too")
		c.askRelease(c.session)
		expect[*nas.ReleaseCommand](c.ue)
		equal(l, "radio bearers after the session", len(c.bearers), 1)
	})
}

func TestAVoiceBearerComesBackAfterIdle(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		c.call()
		c.goIdle()
		c.requestService(voiceSession, attachSession)
		c.served(pick(s, 2, 3))
		require(l, c.mediaOnVoice(), "media takes the voice bearer again")

		c.goIdle()
		c.hangUp()
		c.requestService(voiceSession, attachSession)
		if !s.eps() {
			expect[*nas.ServiceAccept](c.ue)
		}
		c.voiceReleased()
	})
}

func TestAVoiceBearerFollowsATransfer(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		c.call()
		c.ue = c.at(l.station(pick(s, ident.EUTRA, ident.NR)))
		c.register(nas.InitialRegistration)
		c.session = c.establish(c.sessionRequest(voiceSession, nas.ExistingEmergency))
		c.asked()
		c.accept()
		require(l, c.mediaOnVoice(), "media takes a voice bearer in the other system")
	})
}

func TestACallGoesOnWithoutAVoiceBearer(t *testing.T) {
	for name, story := range map[string]struct {
		play func(*caller)
		side trace.Side
	}{
		"the UE refuses": {func(c *caller) {
			c.offer(rtpPort)
			c.asked()
			c.send(pick[nas.Message](c.station, &nas.ModificationCommandReject{Header: c.voice, Cause: cause.InsufficientResources},
				&nas.DedicatedReject{Header: c.voice, Cause: cause.InsufficientResources}))
		}, trace.ByUE},
		"the UE does not know the message": {func(c *caller) {
			c.offer(rtpPort)
			c.asked()
			c.send(&nas.SessionStatus{Header: c.voice, Cause: cause.UnknownSessionMessage})
		}, trace.ByUE},
		"the UE is silent": {func(c *caller) {
			c.offer(rtpPort)
			c.wait(time.Minute)
			for range 5 {
				c.asked()
			}
		}, trace.ByUE},
		"the base station refuses": {func(c *caller) {
			c.failBearers = ran.NoRadioResources
			c.offer(rtpPort)
		}, trace.ByRAN},
		"the base station is silent": {func(c *caller) {
			c.mute, c.ignoresModification = true, true
			if c.offer(rtpPort); c.eps() {
				c.asked()
			}
		}, trace.ByRAN},
	} {
		t.Run(name, func(t *testing.T) {
			inBoth(t, func(l *lab, s *station) {
				c := s.caller()
				story.play(c)
				l.wait(time.Minute)
				equal(l, "who failed it", l.last(trace.VoiceBearerFailed, "").Side, story.side)
				require(l, !c.mediaOnVoice() && len(c.bearers) == 2, "media takes the default bearer")
				c.hangUp()
				c.expectNothing()
				l.requireSessions(2)
			})
		})
	}
}

func TestABaseStationThatLosesTheVoiceBearerLeavesTheSession(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		c := s.caller()
		c.call()
		if s.eps() {
			s.send(&ran.BearersLost{IDs: c.ids, Bearers: []ran.BearerID{ran.BearerID(c.voice.Bearer)}})
		} else {
			s.send(&ran.BearersLost{IDs: c.ids, Voice: []ran.BearerID{voiceSession}})
			c.voiceReleased()
		}
		c.expectNothing()
		require(l, l.last(trace.VoiceBearerEnded, "").Side == trace.ByRAN && !c.mediaOnVoice(), "media takes the default bearer")
	})
}

func TestAVoiceBearerKeepsItsIdentityInEPS(t *testing.T) {
	c := newLab(t).station(ident.EUTRA).caller()
	c.call()
	require(t, c.establish(c.sessionRequest(2, nas.InitialRequest)).Bearer != c.voice.Bearer, "a new PDN connection gets another identity")
	update := c.request(nas.MobilityRegistration)
	update.Active = idSet(5, 6, 7, 8)
	c.begin(update)
	equal(t, "bearers of both", c.complete().Active, update.Active)
	update.Identity, update.Active = c.identity(), idSet(5, 6, 8)
	c.begin(update)
	equal(t, "without the voice bearer", c.complete().Active, update.Active)
	c.last(trace.VoiceBearerEnded, "locally")
}

func TestAModificationThatOnlyInformsIsAnswered(t *testing.T) {
	u := newLab(t).station(ident.NR).online()
	header := u.header(attachSession, 0)
	u.send(&nas.ModificationRequest{Header: header})
	equal(t, "command", expect[*nas.ModificationCommand](u), &nas.ModificationCommand{Header: header})
	u.send(&nas.ModificationComplete{Header: header})
	u.wait(time.Minute)
	u.expectNothing()
}
