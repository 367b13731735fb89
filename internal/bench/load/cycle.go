package load

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/ue"
	"corestub/internal/bench/ue/ims"
)

// cycleLimit lets a UE repeat one request before its cycle counts as failed.
const cycleLimit = 30 * time.Second

type subscriber struct {
	card   *ue.Card
	number int
}

type phase string

const (
	registering phase = "registering"
	calling     phase = "setting up its emergency session"
	talking     phase = "in its call"
	dropped     phase = "without its call, which had dropped"
	releasing   phase = "releasing its emergency session"
	finished    phase = ""
)

// cycle has a UE of its own, which has no keys yet and so is always authenticated.
type cycle struct {
	*Generator
	subscriber *subscriber
	ue         *ue.UE
	phase      phase
	dialled    time.Time
	deadline   *clock.Timer
}

func (g *Generator) startCycle(s *subscriber) {
	c := &cycle{Generator: g, subscriber: s, phase: registering}
	options := ue.Options{
		Loop: g.Loop, RAN: g.stations, Random: g.Random, Card: s.card, WithoutIMS: true, Changed: c.advance,
		IMEI: ident.PEI(fmt.Sprintf("001010%08d0", s.number)),
	}
	at := s.number % len(g.cells)
	cells := g.cells[at : at+1]
	if g.Calls {
		options.WithoutIMS, options.Behaviour.IMS, options.Report = false, ims.Phone(), c.hear
		cells = slices.Concat(g.cells[at:], g.cells[:at])
	}
	c.ue = ue.New(options)
	c.deadline = g.Loop.After(cycleLimit, func() {
		if g.tally.Failed++; g.tally.FirstFailure == "" {
			g.tally.FirstFailure = fmt.Sprintf("%s was still %s after %s", s.card.IMSI.UE(), c.phase, cycleLimit)
		}
		c.end(false)
	})
	c.ue.SetCells(cells)
	c.ue.PowerOn()
}

func (c *cycle) advance(state ue.State) {
	if c.phase == calling && state.EmergencySession && c.Called != nil {
		c.Called(c.Loop.Now().Sub(c.dialled))
	}
	switch {
	case c.phase == calling && c.Calls: // it waits for the answer
	case c.phase == registering && state.Registered && !c.NoCall:
		c.phase, c.dialled = calling, c.Loop.Now()
		c.ue.Dial("112")
	case c.phase == calling && state.EmergencySession && !c.Hold:
		c.phase = releasing
		c.ue.HangUp()
	case c.phase == registering && state.Registered, c.phase == calling && state.EmergencySession, c.phase == releasing && !state.EmergencySession:
		c.tally.Completed++
		c.end(c.Hold)
	}
}

func (c *cycle) end(hold bool) {
	c.phase, c.tally.Elapsed = finished, c.Loop.Now().Sub(c.began)
	c.deadline.Stop()
	c.running--
	switch {
	case hold:
		c.held = append(c.held, c.ue)
	case c.Hold:
		c.ue.PowerOff()
	default:
		c.ue.PowerOff()
		c.idle = append(c.idle, c.subscriber)
	}
	c.fill()
}
