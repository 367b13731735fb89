// Package ims is the built-in UE's IMS client. It is for code on the loop.
package ims

import (
	"math/rand/v2"
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
)

// Options is what a client needs.
type Options struct {
	Loop   *clock.Loop
	Random *rand.Rand
	IMSI   ident.IMSI
	Home   ident.PLMN
	PEI    ident.PEI
	USIM   *aka.USIM // nil: no credentials

	Behaviour Behaviour
	// Timer, if set, gives the time for which a timer really runs.
	Timer func(time.Duration) time.Duration
	// GaveUp is called when the client leaves the emergency call to domain selection.
	GaveUp func()
	// Answered, if set, is called when the PSAP picks up.
	Answered func()
	// HungUp, if set, is called when the PSAP ends the call.
	HungUp func()
}

// Bearer is a session as the client sees it.
type Bearer struct {
	Address netip.Addr
	PCSCFs  []netip.Addr
	Send    func(ipPacket []byte)
	// Where, if set, gives the cell that the session is on now.
	Where func() (ident.RAT, ran.Location)
}

// Client is one UE's IMS client.
type Client struct {
	options             Options
	ordinary, emergency *access
	presence            *presence
	call                *call // while the user wants one
}

// New returns a client that has no bearer yet.
func New(options Options) *Client { return &Client{options: options} }

// Ordinary gives the client the bearer on which it registers and takes calls. Nil takes it away.
func (c *Client) Ordinary(bearer *Bearer) {
	if c.ordinary.moveTo(bearer) {
		return
	}
	c.ordinary.close()
	c.presence.stop()
	c.ordinary, c.presence = c.newAccess(bearer), nil
	if bearer != nil && c.options.USIM != nil {
		c.presence = startPresence(c.ordinary)
	}
}

// Dial starts an emergency call, and with it the emerg-reg timer. The client makes no other calls.
func (c *Client) Dial(number string, emergency bool) {
	if emergency && c.call == nil {
		c.call = newCall(c, number)
		c.call.useBearer(c.emergency)
	}
}

// Emergency gives the client the emergency bearer, and says whether the network has authenticated the UE. Nil takes
// it away. A call carries on over a bearer with the same address, and is made again over one with another.
func (c *Client) Emergency(bearer *Bearer, authenticated bool) {
	if c.emergency.moveTo(bearer) {
		return
	}
	c.emergency.close()
	if c.emergency = c.newAccess(bearer); bearer != nil {
		c.emergency.authenticated = authenticated
	}
	if c.call != nil {
		c.call.useBearer(c.emergency)
	}
}

// VoiceBearer says whether the emergency bearer has a voice bearer beside it.
func (c *Client) VoiceBearer(up bool) {
	if c.emergency == nil {
		return
	}
	c.emergency.voiceBearer = up
	if c.call != nil && c.call.access == c.emergency {
		c.call.advanceMedia()
	}
}

// HangUp ends the call, or the attempt at it.
func (c *Client) HangUp() {
	if call := c.call; call != nil {
		c.call = nil
		call.hangUp()
	}
}

// InCall reports whether the PSAP has answered, and the call still has its bearer.
func (c *Client) InCall() bool { return c.call != nil && c.call.dialog != nil }

// Receive takes a downlink packet of either bearer.
func (c *Client) Receive(ipPacket []byte) {
	p, err := inet.Parse(ipPacket)
	switch {
	case err != nil:
	case c.emergency != nil && p.To == c.emergency.local.Addr():
		c.emergency.host.Receive(p)
	case c.ordinary != nil && p.To == c.ordinary.local.Addr():
		c.ordinary.host.Receive(p)
	}
}

// Stop forgets the call and both bearers without a word to the network.
func (c *Client) Stop() {
	c.Emergency(nil, false)
	c.Ordinary(nil)
	c.HangUp()
}

func (c *Client) has(flaw flawName) bool { return c.options.Behaviour.flaw == flaw }

// after starts one of the UE's timers.
func (c *Client) after(wait time.Duration, expired func()) *clock.Timer {
	if c.options.Timer != nil {
		wait = c.options.Timer(wait)
	}
	return c.options.Loop.After(wait, expired)
}
