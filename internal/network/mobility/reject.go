package mobility

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func (a *admission) reject(reject *nas.RegistrationReject) {
	reject.Update = a.conn.Node.system == ident.EPS && a.request.Type.IsUpdate()
	if reject.Cause == cause.ESMFailure && a.request.Session != nil {
		reject.Session = &nas.SessionReject{Header: a.request.Session.Header, Cause: cause.RequestRejected}
	}
	a.conn.Send(reject)
	if a.request.Type.IsUpdate() {
		a.conn.refusedWhileRegistered(reject.Cause)
	} else {
		a.conn.Refused(reject.Cause)
	}
}

// Refused follows a reject. With the causes that de-register a UE, the network lets go of it too.
func (c *Conn) Refused(why cause.MM) {
	if c.Leg != nil && deregisters(why) {
		c.Leg.Clear(trace.ByNetwork, "its request was rejected")
	}
	c.Close(ran.NormalRelease)
}

// refusedWhileRegistered is Refused for a request of a UE that may have its bearers up.
// If the UE stays registered and goes on using the connection, it keeps them.
func (c *Conn) refusedWhileRegistered(why cause.MM) {
	if deregisters(why) || !c.carriesSessions() {
		c.Refused(why)
		return
	}
	c.Abort()
	c.admitting = nil
	c.guard.Wait(c.Node.Loop, linger, func() { c.RAN.Release(ran.NormalRelease) })
	c.expect = func(nas.Message) bool {
		c.Abort()
		return false
	}
}

// RefuseFallback rejects a fallback that the network does not have. A connection that carries sessions stays.
func (c *Conn) RefuseFallback(why cause.MM, detail string) {
	c.Unserved(detail)
	if c.Send(&nas.ServiceReject{Cause: why}); !c.carriesSessions() {
		c.Close(ran.NormalRelease)
	}
}

func (c *Conn) carriesSessions() bool {
	return c.Leg != nil && c.security != nil && slices.ContainsFunc(c.Leg.Routes, (*Route).Active)
}

// deregisters lists the causes of TS 24.501 5.5.1.3.5 and TS 24.301 5.5.3.2.5 that leave a UE de-registered.
func deregisters(why cause.MM) bool {
	switch why {
	case cause.IllegalUE, cause.IllegalME, cause.ServicesNotAllowed, cause.AllServicesNotAllowed, cause.IdentityNotDerived,
		cause.ImplicitlyDeregistered, cause.PLMNNotAllowed, cause.AreaNotAllowed, cause.EPSNotAllowedInPLMN, cause.NoBearerActive:
		return true
	default:
		return false
	}
}
