package mobility

import (
	"errors"
	"reflect"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/network/udm"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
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
	if c.admitting != nil && c.expect != nil && reflect.DeepEqual(c.admitting, request) {
		// A second challenge would cross the answer to the first (TS 24.501 5.5.1.2.8 e, TS 24.301 5.5.1.2.7 e).
		c.Note("the request repeats the one in progress, which goes on")
		return
	}
	c.Abort()
	c.admitting, c.amendment = new(*request), ""
	a := &admission{conn: c, on: on, request: request, verified: c.verified, accept: accept}
	if c.Leg != nil && request.Security == nil {
		request.Security = c.Leg.capability
	}
	// Without N26 a UE that comes from EPS is served as if it registered afresh (TS 24.501 5.5.1.3.4).
	if request.Type.IsUpdate() && !a.fromEPS() && c.claim.imsi == "" && c.Leg == nil && a.shown() == nil {
		a.reject(&nas.RegistrationReject{Cause: cause.IdentityNotDerived})
		return
	}
	c.identify(request, a.identified)
}

// shown is the registration with this node that the request's GUTI points to.
func (a *admission) shown() *Registration {
	if registration, _ := a.conn.registrationOf(a.request); registration != nil && registration.node == a.conn.Node {
		return registration
	}
	return nil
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
		c.Unserved("the UE chose PLMN " + c.RAN.TAI.PLMN.String() + ", which is not configured")
		return cause.PLMNNotAllowed
	case !c.Node.Stations.Serves(c.RAN.TAI):
		c.Unserved("the UE is in a tracking area that is not configured")
		return cause.NoSuitableCells
	case emergency && policy == settings.Nobody:
		return cause.NoSuitableCells
	case c.claim.imsi != "" || unproven || emergency && policy == settings.Anyone:
		return 0
	case c.claim.pei != "":
		return cause.PEINotAccepted
	case c.claim.concealed:
		return c.Node.Plan.UnknownSubscriberCause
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
		why := cause.InvalidMandatory
		if a.request.Type.IsUpdate() {
			why = cause.IdentityNotDerived
		}
		a.reject(&nas.RegistrationReject{Cause: why})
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
	if leg.hasNullKeys() {
		return a.request.Type.IsUpdate()
	}
	return leg.keyPLMN == a.conn.RAN.TAI.PLMN
}

// recallCapability serves a periodic update, which need not repeat the UE's capabilities.
func (a *admission) recallCapability() bool {
	if registration := a.shown(); registration != nil && registration.UE.IMSI == a.conn.claim.imsi {
		a.request.Security = registration.capability
	}
	return len(a.request.Security) >= 2
}

func (a *admission) authenticated(ksi nas.KSI, key aka.Key, err error) {
	c := a.conn
	switch {
	case err == nil:
		a.secureWithKey(ksi, key)
	case a.request.Type == nas.EmergencyRegistration && c.Node.Plan.Emergency.Allow != settings.Authenticated:
		a.secureWithoutKey()
	case errors.Is(err, udm.ErrUnknown):
		a.reject(&nas.RegistrationReject{Cause: c.Node.Plan.UnknownSubscriberCause})
	default:
		c.Send(&nas.AuthenticationReject{})
		c.Close(ran.AuthenticationFailure)
	}
}

func (a *admission) afterSecurity() {
	leg := a.conn.Leg
	a.conn.admitting = nil
	if len(a.request.Security) >= 2 {
		leg.capability = a.request.Security
	}
	if a.request.Security5GS != nil {
		leg.capability5GS = a.request.Security5GS
	}
	if !a.request.Type.IsUpdate() {
		leg.Clear(trace.ByUE, "the UE registered afresh")
	} else if !leg.Registered && a.believesRegistered() {
		a.reject(&nas.RegistrationReject{Cause: cause.ImplicitlyDeregistered})
		return
	}
	if a.fault != nil {
		a.inject(a.finish)
	} else {
		a.finish()
	}
}

// believesRegistered reports whether an update continues a registration with this node. In 5GS one that comes from EPS does not.
func (a *admission) believesRegistered() bool {
	node := a.conn.Node
	return node.system == ident.EPS || !a.fromEPS() && a.request.Identity.GUTI.Node == node.id
}

func (a *admission) finish() {
	if leg := a.conn.Leg; leg != nil {
		leg.TAI = a.conn.RAN.TAI
		a.accept(a.request)
	}
}
