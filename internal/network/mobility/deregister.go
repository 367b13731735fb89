package mobility

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// deregisterOnRequest serves TS 24.501 5.5.2.2 and TS 24.301 5.5.2.2. An unverified request is answered and changes nothing.
func (c *Conn) deregisterOnRequest(request *nas.DeregistrationRequest) {
	if c.claim.name == "" {
		c.readIdentity(request.Identity)
	}
	var f *fault.Fault
	facts := c.Facts(fault.Deregistration, false)
	if !request.SwitchOff {
		f = c.Node.Faults.Fire(facts)
	}
	if f == nil {
		c.serveDeregistration(request)
		return
	}
	c.Announce(f, facts)
	c.Stall(f, &c.guard, func() { c.serveDeregistration(request) })
}

func (c *Conn) serveDeregistration(request *nas.DeregistrationRequest) {
	if !request.SwitchOff {
		c.Send(&nas.DeregistrationAccept{})
	}
	if request.IMSIOnly && c.Leg != nil {
		return
	}
	if c.Leg == nil {
		c.Close(ran.Deregistered)
		return
	}
	for _, leg := range c.Leg.legs {
		if leg == nil || c.Node.system == ident.FiveGS && !slices.Contains(request.Accesses, leg.RAT.Access()) {
			continue
		}
		leg.Clear(trace.ByUE, "the UE de-registered")
		if leg.conn != nil {
			leg.conn.RAN.Release(ran.Deregistered)
		}
	}
}

// Deregister is de-registration by the network (TS 24.501 5.5.2.3, TS 24.301 5.5.2.3).
// It pages an idle UE first, and de-registers it locally if that fails.
func (l *Leg) Deregister(reregister bool) {
	l.Reach(func(reached bool) {
		c := l.conn
		if l.Clear(trace.ByNetwork, "the network de-registered the UE"); !reached {
			return
		}
		c.Abort()
		c.admitting = nil
		request := &nas.DeregistrationRequest{Accesses: []ident.Access{c.Access()}, Reregister: reregister}
		c.Ask(RetryPeriod, func() { c.Send(request) }, func(message nas.Message) bool {
			_, accepted := message.(*nas.DeregistrationAccept)
			if accepted {
				c.Close(ran.Deregistered)
			}
			return accepted
		})
	})
}
