package ims

import (
	"github.com/emiago/sipgo/sip"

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
		if a.registered != nil {
			from = a.registered.identity
		}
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
	if c.behaviour.Voice {
		invite.AppendHeader(sip.NewHeader("Supported", sipua.Reliable+", "+sipua.Precondition))
	}
	sipua.WithBody(invite, sipua.SDP, a.offer(false))
	c.step = c.after(c.behaviour.emergRequest(), c.inviteFailed)
	c.invite = a.request(pcscf, invite, c.takeForInvite)
}

func (c *call) takeForInvite(response *sip.Response, err error) {
	switch {
	case err != nil:
		c.inviteFailed()
	case response.StatusCode == sip.StatusTrying:
		if c.behaviour.RingingWait > 0 {
			c.step.Stop()
			c.step = c.after(c.behaviour.RingingWait, c.inviteFailed)
		}
	case response.IsProvisional():
		c.step.Stop()
		c.takeAnswer(response)
		if prack := c.invite.Prack(response); prack != nil {
			c.negotiate(prack)
		}
		c.advanceMedia()
	case response.IsSuccess():
		c.step.Stop()
		c.dialog = c.invite.Dialog()
		if c.options.Answered != nil {
			c.options.Answered()
		}
		c.takeAnswer(response)
		c.advanceMedia()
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
