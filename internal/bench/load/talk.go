package load

import (
	"time"

	"corestub/internal/bench/ue/radio"
	"corestub/internal/verdict/trace"
)

// talkTime passes before the handover of a call, and again after it.
const talkTime = 500 * time.Millisecond

// hear follows a call of a load with Calls. One that drops, or is not handed over, runs into the cycle's deadline.
func (c *cycle) hear(event *trace.Event) {
	switch {
	case event.Kind == trace.CallUp && c.phase == calling:
		c.phase = talking
		c.Loop.After(talkTime, c.handOver)
	case event.Kind == trace.CallDropped && c.phase == talking:
		c.phase = dropped
	}
}

func (c *cycle) handOver() {
	link := c.ue.Link()
	if c.phase != talking || link == nil {
		return
	}
	way, target := radio.ThroughCore, c.ue.Neighbour(link)
	if c.subscriber.number%2 == 1 {
		way = radio.Direct
	}
	if target == "" || link.HandOver(target, way) != nil {
		return
	}
	c.Loop.After(talkTime, func() {
		if link := c.ue.Link(); c.phase == talking && link != nil && link.Cell() == target {
			c.phase = releasing
			c.ue.HangUp()
		}
	})
}
