package ims

import (
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/wire/sipua"
)

// retryPause comes before a P-CSCF that has failed is asked again.
const retryPause = time.Second

// call is an emergency call, from dialling to hanging up (TS 24.229 5.1.6.1).
type call struct {
	*Client
	behaviour *Behaviour
	number    string
	emergReg  *clock.Timer

	access       *access
	pcscf        int
	anonymous    bool
	askedAgain   bool
	step         *clock.Timer // ends the wait for what is under way
	registration *registration
	invite       *sipua.ClientTx
	dialog       *sipua.Dialog // once the PSAP has answered
	media        media
	negotiation  *sipua.ClientTx
	bearerWait   *clock.Timer
	speaker      *speaker
}

func newCall(client *Client, number string) *call {
	c := &call{Client: client, behaviour: &client.options.Behaviour, number: number}
	if c.options.USIM != nil && !c.has(timesFromBearer) {
		c.startEmergReg()
	}
	return c
}

func (c *call) startEmergReg() {
	if !c.emergReg.Running() {
		c.emergReg = c.after(c.behaviour.emergReg(), c.emergRegExpired)
	}
}

// stop ends whatever is under way, emerg-reg apart.
func (c *call) stop() {
	c.step.Stop()
	c.registration.abandon()
	c.invite.Abandon()
	c.negotiation.Abandon()
	c.bearerWait.Stop()
	c.speaker.stop()
	c.registration, c.invite, c.dialog, c.speaker = nil, nil, nil, nil
	c.media, c.negotiation = media{}, nil
}

func (c *call) useBearer(a *access) {
	c.stop()
	if c.has(usesOrdinaryBearer) && a != nil && c.ordinary != nil {
		a = c.ordinary
		a.authenticated = true
	}
	if c.access = a; a != nil {
		c.step = c.options.Loop.After(0, c.begin)
	}
}

func (c *call) begin() {
	c.anonymous, c.askedAgain = false, false
	credentials := c.options.USIM != nil && c.access.authenticated
	switch {
	case len(c.access.pcscfs) == 0:
		c.giveUp()
	case !credentials && c.has(needsCredentials):
		c.emergReg.Stop()
	case !credentials && !c.has(alwaysRegisters) || c.has(skipsRegistration):
		c.callAnonymously(0)
	case c.access.registered != nil:
		c.emergReg.Stop()
		c.sendInvite(c.access.registered.pcscf)
	default:
		c.startEmergReg()
		c.register(0)
	}
}

func (c *call) register(pcscf int) {
	c.stop()
	c.pcscf = pcscf
	c.registration = &registration{access: c.access, pcscf: pcscf, sos: !c.has(omitsSOS), done: c.registrationEnded, heard: func() {
		c.emergReg.Stop() // on any final response
		c.superviseRegistration()
	}}
	c.registration.wanted = func() bool { return c.call != nil && !c.has(neverRefreshes) }
	c.superviseRegistration()
	c.registration.start()
}

// superviseRegistration leaves a silent P-CSCF to emerg-reg only while that runs and there is no other.
func (c *call) superviseRegistration() {
	c.step.Stop()
	if c.hasNextPCSCF() && !c.has(movesOnAtExpiry) || !c.emergReg.Running() {
		c.step = c.after(c.behaviour.patience(), c.leavePCSCF)
	}
}

func (c *call) hasNextPCSCF() bool {
	return c.pcscf+1 < len(c.access.pcscfs) && !c.behaviour.Minimal && !c.behaviour.FirstPCSCFOnly
}

func (c *call) registrationEnded(registered bool) {
	ended := c.registration
	c.stop()
	switch {
	case registered && c.has(stopsWhenRegistered):
	case registered:
		if c.has(subscribesForSOS) {
			ended.subscribe()
		}
		c.sendInvite(c.pcscf)
	case ended.mayCallAnonymously && c.has(ignoresInvitation):
		c.giveUp()
	case ended.mayCallAnonymously:
		c.callAnonymously(c.pcscf)
	case c.has(hammersPCSCF) || c.behaviour.Minimal && !c.askedAgain:
		c.askedAgain = true
		c.step = c.after(retryPause, func() { c.register(c.pcscf) })
	default:
		c.leavePCSCF()
	}
}

func (c *call) leavePCSCF() {
	c.stop()
	switch {
	case c.hasNextPCSCF():
		c.register(c.pcscf + 1)
	case c.has(cyclesPCSCFs):
		c.step = c.after(retryPause, func() { c.register(0) })
	case c.has(hangsAfterLastPCSCF):
		c.emergReg.Stop()
	default:
		c.registrationFailed()
	}
}

func (c *call) emergRegExpired() {
	switch {
	case c.access == nil:
		c.giveUp()
	case c.has(restartsOnExpiry):
		c.begin()
	case c.has(movesOnAtExpiry) && c.hasNextPCSCF():
		c.startEmergReg()
		c.register(c.pcscf + 1)
	default:
		c.registrationFailed()
	}
}

// registrationFailed takes one of the ways of TS 23.167 6.1.
func (c *call) registrationFailed() {
	if c.behaviour.Minimal || c.behaviour.NeverAnonymous || len(c.access.pcscfs) == 0 {
		c.giveUp()
	} else {
		c.callAnonymously(0)
	}
}

func (c *call) callAnonymously(pcscf int) {
	c.emergReg.Stop()
	c.anonymous = true
	c.access.forgetRegistration()
	c.sendInvite(pcscf)
}

func (c *call) giveUp() {
	c.HangUp()
	if c.options.GaveUp != nil {
		c.options.GaveUp()
	}
}

func (c *call) endedByPSAP() {
	c.stop()
	if c.options.HungUp != nil {
		c.options.HungUp()
	}
}

func (c *call) hangUp() {
	c.emergReg.Stop()
	dialog := c.dialog
	if c.stop(); dialog != nil {
		c.access.request(c.pcscf, dialog.Next(sip.BYE), nil)
		if c.has(deregistersSOS) && c.access.registered != nil {
			c.access.registered.remove()
		}
	}
}
