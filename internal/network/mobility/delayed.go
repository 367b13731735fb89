package mobility

import "slices"

// maxDelayed bounds the session requests that delay faults hold on one connection.
const maxDelayed = 32

// guard is the timer for a stalled request. Within an attach, that is the attach's own.
func (e *Establishment) guard() *Guard {
	c := e.conn
	if !c.Leg.Registered {
		return &c.guard
	}
	c.delayed = slices.DeleteFunc(c.delayed, func(held *Establishment) bool { return !held.isHeld() })
	if len(c.delayed) == maxDelayed {
		c.delayed[0].hold.Stop()
		c.Discard("a delayed session request: too many are waiting")
	}
	c.delayed = append(c.delayed, e)
	return &e.hold
}

func (e *Establishment) isHeld() bool { return e.hold.Running() }

// supersede drops the held requests that this one makes void: its retransmissions, and earlier requests for the
// same session. Served late, they would replace the session that the UE has by then.
func (e *Establishment) supersede() {
	id, earlier := sessionID(e.Request), true
	for _, held := range e.conn.delayed {
		earlier = earlier && held != e
		sameID := sessionID(held.Request) == id
		repeats := sameID && held.Request.PTI == e.Request.PTI
		sameSession := sameID && id != 0 || held.Request.Request.IsEmergency() && e.Request.Request.IsEmergency()
		if held.isHeld() && (repeats || earlier && sameSession) {
			held.hold.Stop()
			e.conn.Note("a delayed request for the same session is dropped")
		}
	}
}

func (c *Conn) dropDelayed() {
	for _, held := range c.delayed {
		held.hold.Stop()
	}
	c.delayed = nil
}
