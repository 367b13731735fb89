package ims

import (
	"net/netip"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

const alternativeService, anonymityDisallowed = 380, 433

var (
	serviceURN = sipua.MustURI("urn:service:sos")
	nobody     = sipua.MustURI("sip:anonymous@anonymous.invalid")
)

// sendInvite follows TS 24.229 5.1.6.8.2 without a registration, and 5.1.6.8.3 with one.
func (c *call) sendInvite(pcscf int) {
	c.stop()
	c.pcscf = pcscf
	a, from, target := c.access, nobody, serviceURN
	switch {
	case !c.anonymous && !c.has(hidesIdentity):
		from = c.identity()
	case c.has(claimsIdentity):
		from = sipua.MustURI("sip:+15555550100@ims.invalid")
	}
	if c.has(callsNumber) {
		target = sipua.MustURI("tel:" + c.number)
	}
	link, dialog := a.link(pcscf), a.agent.NewDialog(from, target, target)
	if from.User == nobody.User {
		dialog.Local.DisplayName = "Anonymous"
	}
	route := sip.NewHeader("Route", "<sip:"+link.Remote().String()+";lr>")
	invite := dialog.Next(sip.INVITE, route, a.contact(link, from.User))
	if !c.anonymous {
		invite.AppendHeader(sip.NewHeader("P-Preferred-Identity", "<"+from.String()+">"))
	}
	if !c.has(omitsCell) {
		invite.AppendHeader(a.accessNetwork())
	}
	sipua.WithBody(invite, sipua.SDP, rtp.Offer(a.media()))
	c.step = c.after(c.behaviour.emergRequest(), c.inviteFailed)
	c.invite = a.agent.Send(link, invite, c.takeForInvite, nil)
}

func (c *call) takeForInvite(response *sip.Response, err error) {
	switch {
	case err != nil:
		c.inviteFailed()
	case response.StatusCode == sip.StatusTrying:
	case response.IsProvisional():
		c.step.Stop() // it rings
	case response.IsSuccess():
		c.step.Stop()
		c.dialog = c.invite.Dialog()
		if c.options.Answered != nil {
			c.options.Answered()
		}
		if answer, err := rtp.ParseSDP(sipua.SDPOf(response)); err == nil && answer.Audio.Addr().Is4() == c.access.local.Addr().Is4() {
			c.speaker = startSpeaker(c.access, answer.Audio)
		}
	case c.has(hangsAfterRefusal):
		c.step.Stop()
	case response.StatusCode == alternativeService:
		c.giveUp()
	case c.anonymous && refusesAnonymity(response.StatusCode) && !c.has(repeatsAnonymous):
		c.giveUp() // TS 23.167 7.4
	default:
		c.inviteFailed()
	}
}

func refusesAnonymity(status int) bool {
	return status == sip.StatusForbidden || status == anonymityDisallowed
}

func (c *call) inviteFailed() {
	switch {
	case !c.hasNextPCSCF():
		c.giveUp()
	case c.anonymous:
		c.sendInvite(c.pcscf + 1)
	default:
		c.register(c.pcscf + 1)
	}
}

// speaker sends comfort noise, which is one octet and may come at any interval. A nil one is silent.
type speaker struct {
	access   *access
	to       netip.AddrPort
	header   rtp.Header
	interval time.Duration
	timer    *clock.Timer
	again    func()
}

func startSpeaker(a *access, to netip.AddrPort) *speaker {
	options := &a.client.options
	s := &speaker{access: a, to: to, interval: options.Behaviour.packetInterval()}
	s.header = rtp.Header{PayloadType: rtp.ComfortNoise, Sequence: uint16(options.Random.Uint32()), Source: options.Random.Uint32()}
	s.again = s.speak
	s.timer = options.Loop.After(0, s.again)
	return s
}

func (s *speaker) speak() {
	const sample, level = time.Second / 8000, 70 // -70 dBov
	s.timer = s.access.client.options.Loop.After(s.interval, s.again)
	s.header.Sequence++
	s.header.Timestamp += uint32(s.interval / sample)
	var packet [16]byte
	s.access.host.SendUDP(s.access.media(), s.to, append(s.header.Append(packet[:0]), level))
}

func (s *speaker) stop() {
	if s != nil {
		s.timer.Stop()
	}
}
