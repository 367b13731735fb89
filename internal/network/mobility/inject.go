package mobility

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// collisionWait is how long a colliding de-registration stands before the registration goes on.
const collisionWait = 2 * time.Second

var isEmergency = map[bool]*bool{true: new(true), false: new(false)}

// Facts describes a request on this connection to the faults.
func (c *Conn) Facts(on fault.Procedure, emergency bool) fault.Request {
	return fault.Request{On: on, UE: c.claim.name, Facts: fault.Match{
		IMSI: c.claim.imsi, IMEI: c.claim.pei, PLMN: c.RAN.TAI.PLMN, System: c.Node.system, Access: c.Access(), Emergency: isEmergency[emergency],
	}}
}

// Announce records that a fault acts now, and marks the next message as its work.
func (c *Conn) Announce(f *fault.Fault, request fault.Request) {
	event := c.event(trace.FaultFired)
	event.Fault = f.Describe()
	event.Fault.Violation = f.Violation(request)
	event.Duration = f.Delay
	c.record(&event)
	c.injected, c.hold = event.Fault, f.Hold
}

// Stall carries out the faults that send nothing: drop, delay and release. A delay waits on the guard.
func (c *Conn) Stall(f *fault.Fault, guard *Guard, resume func()) {
	if f.Do == fault.Release {
		c.RAN.Release(ran.UnspecifiedNAS)
		return
	}
	c.injected = nil
	if f.Do == fault.Delay {
		guard.Wait(c.Node.Loop, f.Delay, resume)
	} else if c.Leg == nil || !c.Leg.Registered {
		guard.Wait(c.Node.Loop, abandonedWait, func() { c.RAN.Release(ran.UnspecifiedNAS) })
	}
}

func (a *admission) inject(resume func()) {
	c, f := a.conn, a.fault
	a.fault = nil
	c.Announce(f, a.facts())
	switch f.Do {
	case fault.Reject:
		c.unprotectFor(f)
		a.reject(&nas.RegistrationReject{Cause: cause.MM(f.Cause.Number), T3346: f.T3346, T3502: f.T3502})
	case fault.RejectAuthentication:
		c.unprotectFor(f)
		c.Send(&nas.AuthenticationReject{})
		c.Refused(cause.IllegalUE)
	case fault.Accept:
		c.amendment = f.With
		resume()
	case fault.Deregister:
		c.admitting = nil
		c.collide(resume)
	default:
		c.Stall(f, &c.guard, resume)
	}
}

// unprotectFor lets a reject go plain, unless the UE has seen security come up and would discard it.
func (c *Conn) unprotectFor(f *fault.Fault) {
	if f.When == fault.BeforeSecurity && !c.announced {
		c.security = nil
	}
}

// collide sends a de-registration into a registration (TS 24.501 5.5.1.2.7 g). Unless the UE accepts it, the registration goes on.
func (c *Conn) collide(resume func()) {
	c.Send(&nas.DeregistrationRequest{Accesses: []ident.Access{c.Access()}})
	c.guard.Wait(c.Node.Loop, collisionWait, func() { c.Abort(); resume() })
	c.expect = func(message nas.Message) bool {
		_, accepted := message.(*nas.DeregistrationAccept)
		if accepted && c.Leg != nil {
			c.Leg.Clear(trace.ByNetwork, "the network de-registered the UE")
		}
		if accepted {
			c.Close(ran.Deregistered)
		}
		return accepted
	}
}

// AdmitService checks a service request and applies its faults. If it may be served, serve runs with c.Leg registered.
func (c *Conn) AdmitService(request *nas.ServiceRequest, serve func()) {
	reject := func(reject *nas.ServiceReject) {
		c.Send(reject)
		c.refusedWhileRegistered(reject.Cause)
	}
	switch {
	case c.Leg == nil:
		reject(&nas.ServiceReject{Cause: cause.IdentityNotDerived})
		return
	case !c.Leg.Registered:
		reject(&nas.ServiceReject{Cause: cause.ImplicitlyDeregistered})
		return
	}
	c.Abort()
	c.admitting = nil
	if request.STMSI.TMSI == c.Leg.GUTI.TMSI {
		c.Leg.ConfirmGUTI()
	}
	resume := func() {
		if leg := c.Leg; leg != nil && leg.Registered {
			serve()
			leg.Reached()
		}
	}
	emergency := request.Type == nas.EmergencyService || request.Type == nas.FallbackService || request.Emergency
	facts := c.Facts(fault.ServiceRequest, emergency || c.RAN.Establishment == ran.ForEmergency)
	facts.Facts.Service = request.Type
	f := c.Node.Faults.Fire(facts)
	if f == nil {
		resume()
		return
	}
	c.Announce(f, facts)
	if f.Do == fault.Reject {
		c.unprotectFor(f)
		reject(&nas.ServiceReject{Cause: cause.MM(f.Cause.Number), T3346: f.T3346})
	} else {
		c.Stall(f, &c.guard, resume)
	}
}
