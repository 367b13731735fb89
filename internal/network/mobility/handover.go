package mobility

import (
	"corestub/internal/network/station"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// Bearers implements station.Listener.
func (c *Conn) Bearers() []ran.Bearer {
	if c.Leg == nil {
		return nil
	}
	var bearers []ran.Bearer
	for _, route := range c.Leg.Routes {
		switch {
		case !route.requested || !route.downlink.Address.IsValid():
		case route.voice != nil && route.voice.carried:
			bearers = append(bearers, route.ranBearers()...)
		default:
			bearers = append(bearers, route.Session.Bearer(route.Bearer, route.Slice))
		}
	}
	return bearers
}

// BearerMoved implements station.Listener.
func (c *Conn) BearerMoved(id ran.BearerID, downlink ran.Tunnel) { c.moveDownlink(id, downlink) }

// NextContext implements station.Listener.
func (c *Conn) NextContext() station.Context {
	context := station.Context{Algorithms: c.ranAlgorithms(), Slices: c.Leg.Slices}
	context.NextHop.Key, context.NextHop.Count = c.hops.Next()
	return context
}

// HandedOver implements station.Listener.
func (c *Conn) HandedOver(message, baseStation string) {
	event := c.event(trace.HandedOver)
	event.Message, event.Detail = message, "to "+baseStation
	c.record(&event)
}

// HandoverFailed implements station.Listener.
func (c *Conn) HandoverFailed(cause ran.Cause) { c.remark(trace.HandoverFailed, string(cause)) }
