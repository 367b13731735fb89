package mobility

import (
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
	a.conn.Refused(reject.Cause)
}

// Refused follows a reject. With the causes that de-register a UE, the network lets go of it too.
func (c *Conn) Refused(why cause.MM) {
	if c.Leg != nil && deregisters(why) {
		c.Leg.Clear(trace.ByNetwork, "its request was rejected")
	}
	c.Close(ran.NormalRelease)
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
