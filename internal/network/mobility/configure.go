package mobility

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const restrictedServiceArea cause.MM = 28

// configure is the generic UE configuration update (TS 24.501 5.4.4), or in EPS GUTI reallocation (TS 24.301 5.4.1).
func (l *Leg) configure(fill func(*nas.ConfigurationUpdate)) {
	l.WhenConnected(func(c *Conn) {
		command := &nas.ConfigurationUpdate{Acknowledge: true}
		if fill(command); command.GUTI == nil && c.Node.system == ident.EPS {
			command.GUTI = l.NewGUTI(l.TAI.PLMN)
		}
		c.AskOr(RetryPeriod, Transmissions, func() { c.Send(command) }, c.Abort, func(message nas.Message) bool {
			_, completes := message.(*nas.ConfigurationComplete)
			if completes {
				c.Abort()
				if command.GUTI != nil {
					l.ConfirmGUTI()
				}
			}
			return completes
		})
	})
}

// Reallocate gives the UE a new temporary identity.
func (l *Leg) Reallocate() {
	l.configure(func(command *nas.ConfigurationUpdate) { command.GUTI = l.NewGUTI(l.TAI.PLMN) })
}

// RequestRegistration asks a 5GS UE to register again, and tells it nothing else.
func (l *Leg) RequestRegistration() {
	l.configure(func(command *nas.ConfigurationUpdate) { command.Reregister = true })
}

// MoveRegistrationArea gives the UE a TAI list without the area that it is in, so that it updates with no second cell.
func (l *Leg) MoveRegistrationArea() {
	l.configure(func(command *nas.ConfigurationUpdate) {
		// Any other TAC will do. This one fits both systems, and is never one of the reserved 0 and FFFE.
		command.Areas = []ident.TAI{{PLMN: l.TAI.PLMN, TAC: l.TAI.TAC%0xf000 + 1}}
	})
}

// RestrictArea makes the tracking area that a 5GS UE is in a non-allowed one, or an allowed one (TS 24.501 5.3.5.2).
func (l *Leg) RestrictArea(nonAllowed bool) {
	l.configure(func(command *nas.ConfigurationUpdate) {
		command.ServiceArea = &nas.ServiceArea{NonAllowed: nonAllowed, Areas: []ident.TAI{l.TAI}}
		if l.serviceArea = nil; nonAllowed {
			l.serviceArea = command.ServiceArea
		}
	})
}

// Restricted reports whether the UE is in a non-allowed area.
func (l *Leg) Restricted() bool { return !l.serviceArea.Allows(l.TAI) }

// LeaveEmergencyOnly leaves the UE with its emergency session alone. In 5GS the UE is told, and both ends release the others
// locally (TS 24.501 5.4.4.2). In EPS the network deactivates them, from which the UE concludes it (TS 24.301 6.4.4.3).
func (l *Leg) LeaveEmergencyOnly() {
	if l.node.system == ident.EPS {
		l.WhenConnected(func(*Conn) { l.releaseOrdinarySessions() })
		return
	}
	l.configure(func(command *nas.ConfigurationUpdate) {
		command.Emergency = true
		l.dropOrdinarySessions()
	})
}

func (l *Leg) ordinarySessions() []*Route {
	return slices.DeleteFunc(slices.Clone(l.Routes), func(route *Route) bool { return route.Session.Emergency() })
}

func (l *Leg) releaseOrdinarySessions() {
	l.EmergencyOnly = true
	for _, route := range l.ordinarySessions() {
		route.ReleaseByNetwork(cause.RegularDeactivation)
	}
}

func (l *Leg) dropOrdinarySessions() {
	l.EmergencyOnly = true
	for _, route := range l.ordinarySessions() {
		route.remove(trace.ByNetwork, "the UE is left with emergency services only")
	}
}

// Amend changes an accept as a fault asks. It comes after the accept has been filled in, and before its bearers are chosen.
func (c *Conn) Amend(accept *nas.RegistrationAccept) {
	leg, with := c.Leg, c.amendment
	c.amendment = ""
	switch with {
	case fault.NoVoice:
		accept.Features.Voice = false
	case fault.NoEmergency:
		accept.Features.Emergency = false
	case fault.NonAllowedArea:
		leg.serviceArea = &nas.ServiceArea{NonAllowed: true, Areas: accept.Areas}
	case fault.SessionStatus:
		accept.Active = leg.sessionStatus()
	case fault.EmergencyOnly:
		c.acceptForEmergencyOnly(accept)
	}
	accept.ServiceArea = leg.serviceArea
}

// acceptForEmergencyOnly follows TS 24.501 5.5.1.3.4 and TS 24.301 5.5.3.2.4. An MME that the UE was connected to already
// deactivates the other bearers with signalling, once the update is complete.
func (c *Conn) acceptForEmergencyOnly(accept *nas.RegistrationAccept) {
	leg := c.Leg
	if c.Node.system == ident.EPS && c.inContext {
		leg.afterThisProcedure(func(*Conn) { leg.releaseOrdinarySessions() })
		return
	}
	leg.dropOrdinarySessions()
	accept.Emergency, accept.Active = true, leg.sessionStatus()
}

func (l *Leg) sessionStatus() *nas.IDSet {
	var active nas.IDSet
	for _, route := range l.Routes {
		if !route.Releasing() {
			active.Add(uint8(route.Bearer))
		}
	}
	return &active
}
