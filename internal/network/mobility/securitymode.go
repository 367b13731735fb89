package mobility

import (
	"cmp"
	"encoding/binary"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/udm"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

// fullBackOff is the T3346 for a UE that limits.ues keeps out.
const fullBackOff = time.Minute

// secureWithKey takes the key of a successful authentication into use.
func (a *admission) secureWithKey(ksi nas.KSI, key aka.Key) {
	c := a.conn
	preferred := &c.Node.Plan.Security
	algorithms, found := nassec.Select(a.request.Security, preferred.Ciphering, preferred.Integrity)
	if !found {
		c.Unserved("the UE supports none of the configured NAS algorithms")
		a.reject(&nas.RegistrationReject{Cause: cause.CapabilitiesMismatch})
		return
	}
	a.commandSecurity(nassec.New(c.Node.system, ksi, key, algorithms), true)
}

// secureWithoutKey serves an unauthenticated emergency UE with the null algorithms (TS 33.501 10.2.2.2).
func (a *admission) secureWithoutKey() { a.commandSecurity(a.conn.Node.nullContext(), false) }

func (n *Node) nullContext() *nassec.Context {
	var key aka.Key
	for i := 0; i < len(key); i += 8 {
		binary.BigEndian.PutUint64(key[i:], n.Random.Uint64())
	}
	return nassec.Null(n.system, key)
}

// commandSecurity is the security mode control procedure (TS 24.501 5.4.2, TS 24.301 5.4.3).
func (a *admission) commandSecurity(context *nassec.Context, authenticated bool) {
	c := a.conn
	command := &nas.SecurityModeCommand{KSI: context.KSI, Algorithms: context.Algorithms, Replayed: a.request.Security, WantsIMEISV: true}
	command.Replayed5GS = a.request.Security5GS
	if !a.verified {
		command.WantsInitial = true
		if c.Node.system == ident.EPS {
			command.HashMME = nassec.HashMME(c.initial)
		}
	}
	c.proposed, c.initial = context, nil
	c.Ask(RetryPeriod, func() { c.Send(command) }, func(message nas.Message) bool {
		switch m := message.(type) {
		case *nas.SecurityModeComplete:
			c.Abort()
			a.secured(context, authenticated, m)
		case *nas.SecurityModeReject:
			c.Close(ran.UnspecifiedNAS)
		default:
			return false
		}
		return true
	})
}

func (a *admission) secured(context *nassec.Context, authenticated bool, complete *nas.SecurityModeComplete) {
	c := a.conn
	c.security, c.ranKey = context, context.RANKey(c.Access())
	if request, ok := c.replayed.(*nas.RegistrationRequest); ok && request.Type == a.request.Type {
		request.Security = a.request.Security
		a.request = request
	}
	emergency := a.request.Type == nas.EmergencyRegistration || c.RAN.Establishment == ran.ForEmergency
	ue := c.Node.admitUE(udm.Owner{UE: c.claim.name, Authenticated: authenticated}, emergency)
	if ue == nil {
		c.Unserved("the UE is refused: limits.ues is reached")
		a.reject(&nas.RegistrationReject{Cause: cause.Congestion, T3346: nas.TimerOf(fullBackOff)})
		return
	}
	ue.IMSI = c.claim.imsi
	ue.setPEI(cmp.Or(complete.IMEISV, c.claim.pei))
	leg := ue.leg(c.Node, c.Access())
	leg.rekey(context, c.RAN.TAI.PLMN, a.request.Security)
	if previous := c.Leg; previous != nil && previous != leg && !a.request.Type.IsUpdate() {
		previous.Clear(trace.ByUE, "the UE registered afresh")
	}
	c.bind(leg)
	a.afterSecurity()
}

// rekey replaces the keys of both accesses.
func (r *Registration) rekey(context *nassec.Context, plmn ident.PLMN, capability nas.SecurityCapability) {
	r.security, r.keyPLMN, r.capability, r.failedAuthentication = context, plmn, capability, false
	for _, leg := range r.legs {
		if leg != nil && leg.conn != nil {
			leg.conn.security = context
		}
	}
}
