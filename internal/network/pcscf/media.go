package pcscf

import (
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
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

// media is the stream of one call.
type media struct {
	source       mediaSource
	local        netip.AddrPort
	reservation  *upf.Reservation
	heard        bool
	lastSequence uint16

	reporter  rtp.Reporter
	reporting *clock.Timer
	reportDue bool // something has come since the last report
}

// rtcpOf is the port above that of RTP (RFC 3550 11).
func rtcpOf(rtp netip.AddrPort) netip.AddrPort { return netip.AddrPortFrom(rtp.Addr(), rtp.Port()+1) }

// listenFor takes only the port from the SDP, unless the address is another of the same session: media is heard from,
// and echoed to, the UE that signals. It also asks for the voice bearer.
func (s *IMS) listenFor(c *call, remote *rtp.Description) {
	source := s.mediaOf(c.link, remote)
	s.mute(c)
	c.remote, c.reporter.ClockRate = remote, remote.ClockRate()
	c.source, c.local = mediaSource{source, s.onHost(c.link)}, c.proxy.mediaAddress(c.link, source.Addr())
	s.speaking[c.source] = c
	c.reservation = c.proxy.reserve(c.link, remote, c.reservation)
}

func (s *IMS) mediaOf(link sipua.Link, remote *rtp.Description) netip.AddrPort {
	if session := s.sessionOf(link); session != nil && s.options.UPF.SessionAt(remote.Audio.Addr()) == session {
		return remote.Audio
	}
	return netip.AddrPortFrom(link.Remote().Addr(), remote.Audio.Port())
}

// reserve asks for a voice bearer for the media that a UE describes, in place of any that the call had.
func (p *proxy) reserve(link sipua.Link, remote *rtp.Description, previous *upf.Reservation) *upf.Reservation {
	if p.ims.sessionOf(link) == nil {
		return previous
	}
	const mostKilobits = 512 // whatever a UE asks for
	source, rate := p.ims.mediaOf(link, remote), ident.BitRate(min(remote.Kilobits(), mostKilobits)*1000)
	return p.ims.options.UPF.Reserve(upf.Voice{UE: source, PSAP: p.mediaAddress(link, source.Addr()), Rate: rate}, previous)
}

// mediaAddress is where the PSAP takes RTP from an address of a UE that signals over a link.
func (p *proxy) mediaAddress(link sipua.Link, from netip.Addr) netip.AddrPort {
	switch config := p.ims.options.Plan.IMS.PCSCFs[p.number-1]; {
	case p.ims.onHost(link):
		return netip.AddrPortFrom(link.Local().Addr(), p.sockets.media.local.Port())
	case from.Is4():
		return netip.AddrPortFrom(config.IPv4, upf.MediaPort)
	default:
		return netip.AddrPortFrom(config.IPv6, upf.MediaPort)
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
	if c == nil || !ok || !c.working {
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
	c.reporter.Hear(header, len(packet), now)
	if wanted, _ := c.remote.RTCP(); wanted {
		c.reportSoon()
	}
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
