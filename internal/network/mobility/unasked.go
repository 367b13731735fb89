package mobility

import (
	"time"

	"corestub/internal/verdict/trace"
)

// turnWait is how often a procedure of the network's looks whether the one before it has ended.
const turnWait = 100 * time.Millisecond

// Event is an event about the leg, yet to be recorded.
func (l *Leg) Event(kind trace.Kind) *trace.Event { return new(l.event(kind)) }

// EmergencyRoute is the emergency session that is established here, or nil.
func (l *Leg) EmergencyRoute() *Route {
	for _, route := range l.Routes {
		if route.Settled() && route.Session.Emergency() {
			return route
		}
	}
	return nil
}

// WhenConnected starts a procedure of the network's. It pages an idle UE, and lets a procedure in progress end first.
func (l *Leg) WhenConnected(start func(*Conn)) {
	l.Reach(func(reached bool) {
		switch {
		case !reached || !l.Registered:
			event := l.event(trace.Unserved)
			event.Detail = "the UE could not be reached for a procedure of the network's"
			l.node.Trace.Record(&event)
		case l.conn.guard.Running():
			l.afterThisProcedure(start)
		default:
			start(l.conn)
		}
	})
}

func (l *Leg) afterThisProcedure(start func(*Conn)) {
	l.node.Loop.After(turnWait, func() { l.WhenConnected(start) })
}
