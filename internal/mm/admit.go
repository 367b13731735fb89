package mm

import (
	"errors"
	"time"

	"corestub/internal/aka"
	"corestub/internal/cause"
	"corestub/internal/fault"
	"corestub/internal/ident"
	"corestub/internal/nas"
	"corestub/internal/plan"
	"corestub/internal/ran"
	"corestub/internal/trace"
	"corestub/internal/udm"
)

const (
	fullBackOff = time.Minute
	// collisionWait is how long a colliding de-registration stands before the registration goes on.
	collisionWait = 2 * time.Second
)

// admission is the part of a registration, an attach or a TAU that comes before the accept:
// identity, then authentication, then security mode, with a fault before or after the last two.
type admission struct {
	conn     *Conn
	on       fault.Procedure
	request  *nas.RegistrationRequest
	verified bool
	fault    *fault.Fault
	accept   func(*nas.RegistrationRequest)
}

// Admit replaces any procedure in progress. If the UE may register, accept gets its whole request, and c.Leg is set.
func (c *Conn) Admit(on fault.Procedure, request *nas.RegistrationRequest, accept func(*nas.RegistrationRequest)) {
	c.Abort()
	a := &admission{conn: c, on: on, request: request, verified: c.verified, accept: accept}
	if c.Leg != nil && request.Security == nil {
		request.Security = c.Leg.capability
	}
	// Without N26 a UE that comes from EPS is served as if it registered afresh (TS 24.501 5.5.1.3.4).
	if request.Type.IsUpdate() && !a.fromEPS() && c.claim.imsi == "" && c.Leg == nil {
		a.reject(&nas.RegistrationReject{Cause: cause.IdentityNotDerived})
		return
	}
	c.identify(request.Identity, a.identified)
}

func (a *admission) fromEPS() bool {
	return a.conn.Node.system == ident.FiveGS && a.request.Status != nil && a.request.Status.InEPS
}

func (a *admission) identified() {
	c := a.conn
	if c.claim.name == "" {
		c.name(ident.Unidentified(c.number))
	}
	if refusal := a.refusal(); refusal != 0 {
		a.reject(&nas.RegistrationReject{Cause: refusal})
		return
	}
	a.fault = c.Node.Faults.Fire(a.facts())
	if a.fault != nil && a.fault.When == fault.BeforeSecurity {
		a.inject(a.establishSecurity)
	} else {
		a.establishSecurity()
	}
}

func (a *admission) facts() fault.Request {
	facts := a.conn.Facts(a.on, a.request.Type == nas.EmergencyRegistration)
	facts.Facts.Registration = a.request.Type
	if session := a.request.Session; session != nil {
		facts.Facts.Request, facts.Facts.DNN = session.Request, session.DNN
	}
	return facts
}

func (a *admission) refusal() cause.MM {
	c := a.conn
	emergency, policy := a.request.Type == nas.EmergencyRegistration, c.Node.Plan.Emergency.Allow
	unproven := c.Leg != nil && !c.Leg.UE.Owner.Authenticated && a.request.Type.IsUpdate()
	switch {
	case c.Node.Plan.PLMN(c.RAN.TAI.PLMN) == nil:
		return cause.PLMNNotAllowed
	case !c.Node.Stations.Serves(c.RAN.TAI) || emergency && policy == plan.Nobody:
		return cause.NoSuitableCells
	case c.claim.imsi != "" || unproven || emergency && policy == plan.Anyone:
		return 0
	case c.claim.pei != "":
		return cause.PEINotAccepted
	default:
		return cause.IdentityNotDerived
	}
}

func (a *admission) establishSecurity() {
	c := a.conn
	switch {
	case a.keysSuffice():
		a.afterSecurity()
	case len(a.request.Security) < 2 && !a.recallCapability():
		c.Discard("the request has no UE security capability")
		a.reject(&nas.RegistrationReject{Cause: cause.InvalidMandatory})
	case c.claim.imsi == "":
		a.secureWithoutKey()
	default:
		c.authenticate(a.request.KSI, a.authenticated)
	}
}

// keysSuffice reports whether the context that verified the request may serve it.
func (a *admission) keysSuffice() bool {
	leg := a.conn.Leg
	if !a.verified || leg == nil || leg.UE.IMSI != a.conn.claim.imsi {
		return false
	}
	if !leg.UE.Owner.Authenticated {
		return a.request.Type.IsUpdate()
	}
	return leg.keyPLMN == a.conn.RAN.TAI.PLMN
}

// recallCapability serves a periodic update, which need not repeat the UE's capabilities.
func (a *admission) recallCapability() bool {
	if registration := a.conn.registrationOf(a.request); registration != nil {
		a.request.Security = registration.capability
	}
	return len(a.request.Security) >= 2
}

func (a *admission) authenticated(ksi nas.KSI, key aka.Key, err error) {
	c := a.conn
	switch {
	case err == nil:
		a.secureWithKey(ksi, key)
	case a.request.Type == nas.EmergencyRegistration && c.Node.Plan.Emergency.Allow != plan.Authenticated:
		a.secureWithoutKey()
	case errors.Is(err, udm.ErrUnknown):
		// TS 29.524 4.2.2 and TS 29.272 annex A.
		a.reject(&nas.RegistrationReject{Cause: bySystem(c.Node.system, cause.ServicesNotAllowed, cause.AllServicesNotAllowed)})
	default:
		c.Send(&nas.AuthenticationReject{})
		c.Close(ran.AuthenticationFailure)
	}
}

func (a *admission) afterSecurity() {
	leg := a.conn.Leg
	if !a.request.Type.IsUpdate() {
		leg.Clear(trace.ByUE, "the UE registered afresh")
	} else if !leg.Registered && !a.fromEPS() && a.conn.Node.system == ident.EPS {
		a.reject(&nas.RegistrationReject{Cause: cause.ImplicitlyDeregistered})
		return
	}
	if a.fault != nil {
		a.inject(a.finish)
	} else {
		a.finish()
	}
}

func (a *admission) finish() {
	if leg := a.conn.Leg; leg != nil {
		leg.TAI = a.conn.RAN.TAI
		a.accept(a.request)
	}
}

func (a *admission) inject(resume func()) {
	c, f := a.conn, a.fault
	a.fault = nil
	c.Announce(f, a.facts())
	switch f.Do {
	case fault.Reject:
		if f.When == fault.BeforeSecurity && !c.announced {
			c.security = nil
		}
		a.reject(&nas.RegistrationReject{Cause: cause.MM(f.Cause.Number), T3346: f.T3346, T3502: f.T3502})
	case fault.RejectAuthentication:
		c.Send(&nas.AuthenticationReject{})
		c.Refused(cause.IllegalUE)
	case fault.Deregister:
		c.collide(resume)
	default:
		c.Stall(f, &c.guard, resume)
	}
}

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
