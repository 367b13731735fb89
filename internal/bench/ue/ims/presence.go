package ims

import (
	"time"

	"corestub/internal/base/clock"
)

// presenceRetry is the wait after no P-CSCF took the ordinary registration.
const presenceRetry = 30 * time.Minute

// presence keeps the ordinary registration, through which the UE can be called. A nil one is stopped.
type presence struct {
	access       *access
	registration *registration
	timer        *clock.Timer
}

func startPresence(a *access) *presence {
	p := &presence{access: a}
	p.startIn(0)
	return p
}

func (p *presence) stop() {
	if p != nil {
		p.timer.Stop()
		p.registration.abandon()
	}
}

func (p *presence) startIn(wait time.Duration) {
	p.timer = p.access.client.after(wait, func() { p.register(0) })
}

func (p *presence) register(pcscf int) {
	p.stop()
	if pcscf == len(p.access.pcscfs) {
		p.startIn(presenceRetry)
		return
	}
	c, next := p.access.client, func() { p.register(pcscf + 1) }
	p.timer = c.after(c.options.Behaviour.patience(), next)
	p.registration = &registration{access: p.access, pcscf: pcscf, done: func(registered bool) {
		if !registered {
			next()
			return
		}
		p.timer.Stop()
		if c.options.Behaviour.Subscribes {
			p.registration.subscribe()
		}
	}}
	p.registration.wanted = func() bool { return true }
	p.registration.start()
}
