package pcscf

import (
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/rtp"
)

// silence is how long RTP must be absent to have stopped. Codecs send every 160 ms in speech pauses.
const silence = 400 * time.Millisecond

// sameEmergency is how soon after a lost call a new one counts as taking its place.
const sameEmergency = 3 * time.Minute

type mediaSource struct {
	address netip.AddrPort
	onHost  bool
}

// voice is what the PSAP hears of a UE. It outlives a call that is lost, so that the gap to the next one is known.
type voice struct {
	last  time.Time
	watch *clock.Timer // runs while RTP flows
}

func (v *voice) reset() {
	v.watch.Stop()
	*v = voice{}
}

// listenFor takes only the port from the SDP: media is heard from, and echoed to, the signalling's own address.
func (s *IMS) listenFor(c *call, offered netip.AddrPort) {
	address := c.link.Remote().Addr()
	if session := s.sessionOf(c.link); session != nil && session.IPv6.Contains(offered.Addr()) {
		address = offered.Addr()
	}
	s.mute(c)
	c.source = mediaSource{netip.AddrPortFrom(address, offered.Port()), s.onHost(c.link)}
	s.speaking[c.source] = c
	if !s.onHost(c.link) {
		psap := netip.AddrPortFrom(c.link.Local().Addr(), upf.MediaPort)
		c.reservation = s.options.UPF.Reserve(upf.Voice{UE: c.source.address, PSAP: psap}, c.reservation)
	}
}

func (s *IMS) mute(c *call) {
	if s.speaking[c.source] == c {
		delete(s.speaking, c.source)
	}
}

// hear takes a datagram at the PSAP's media port. If it is a call's RTP, it is turned into its echo.
func (s *IMS) hear(source mediaSource, packet []byte) (echo bool) {
	c := s.speaking[source]
	header, ok := rtp.Parse(packet)
	if c == nil || !ok {
		return false
	}
	u, now := c.user, s.now()
	// A short gap shows only in the packets that are missing, or in their being of another call.
	if skipped := int16(header.Sequence-c.lastSequence) > 1; u.voice.watch.Running() && (skipped || !c.heard && len(u.calls) == 1) {
		s.mediaStopped(u)
	}
	if !u.voice.watch.Running() {
		s.mediaStarted(c, now)
	}
	u.voice.last, c.heard, c.lastSequence = now, true, header.Sequence
	rtp.Echo(packet)
	return true
}

func (s *IMS) mediaStarted(c *call, now time.Time) {
	event := &trace.Event{
		Kind: trace.MediaStarted, UE: c.user.name, From: trace.UEParty, To: trace.PSAPParty, Message: "RTP",
		Address: s.addressOf(c.link), Emergency: true,
	}
	if last := c.user.voice.last; !last.IsZero() && (c.heard || now.Sub(last) < sameEmergency) {
		event.Duration = now.Sub(last)
	}
	s.record(event)
	s.watch(c.user, silence)
}

// watch sets one timer for each stretch of silence that could pass, not one for each packet.
func (s *IMS) watch(u *user, wait time.Duration) {
	u.voice.watch = s.options.Loop.After(wait, func() {
		if quiet := s.now().Sub(u.voice.last); quiet < silence {
			s.watch(u, silence-quiet)
		} else {
			s.mediaStopped(u)
		}
	})
}

func (s *IMS) mediaStopped(u *user) {
	u.voice.watch.Stop()
	s.record(&trace.Event{Kind: trace.MediaStopped, UE: u.name, From: trace.PSAPParty, Emergency: true, Duration: s.now().Sub(u.voice.last)})
}
