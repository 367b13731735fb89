package mobility

import (
	"time"

	"corestub/internal/base/clock"
)

// Transmissions is how often the specs have a NAS message sent before its procedure is given up.
const Transmissions = 5

// Guard is a retransmission timer. The zero Guard is stopped.
type Guard struct{ timer *clock.Timer }

// Start sends now and after each period, at most tries times, and gives up one period after the last.
func (g *Guard) Start(loop *clock.Loop, period time.Duration, tries int, send, giveUp func()) {
	g.Stop()
	g.timer = loop.After(period, func() {
		if tries > 1 {
			g.Start(loop, period, tries-1, send, giveUp)
		} else {
			giveUp()
		}
	})
	send()
}

// Wait runs then after a time, unless stopped.
func (g *Guard) Wait(loop *clock.Loop, wait time.Duration, then func()) {
	g.Stop()
	g.timer = loop.After(wait, then)
}

// Stop ends the retransmissions.
func (g *Guard) Stop() {
	g.timer.Stop()
	g.timer = nil
}

// Running reports whether the guard waits.
func (g *Guard) Running() bool { return g.timer.Running() }
