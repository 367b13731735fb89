package station

import (
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// Reset ends the connection by the reset procedure (TS 38.413 8.7.4, TS 36.413 8.7.1), and with all those of
// every other UE of its base station. One that ignores it leaves the UE connected to nothing, and unable to know.
func (c *Conn) Reset(all bool) {
	s, listener := c.station, c.listener
	c.drop(trace.ByNetwork, ran.Intervention, false)
	if all {
		s.Reset()
	} else {
		s.send(&ran.Reset{Cause: ran.Intervention, Connections: []ran.PartialIDs{{Core: &c.ids.Core, RAN: &c.ids.RAN}}}, 0)
	}
	s.resets = append(s.resets, s.server.Loop.After(releaseWait, func() {
		s.resets = s.resets[1:]
		listener.Unserved("the base station did not acknowledge the reset")
	}))
}

func (s *Station) resetAcknowledged() {
	if len(s.resets) > 0 {
		s.resets[0].Stop()
		s.resets = s.resets[1:]
	}
}
