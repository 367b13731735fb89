package mobility

import (
	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/wire/nas"
)

// Accept is the part of an accept that does not depend on the system or the procedure.
func (c *Conn) Accept() *nas.RegistrationAccept {
	network, tai := c.Node.Plan, c.RAN.TAI
	c.Leg.Registered = true
	accept := &nas.RegistrationAccept{
		GUTI: c.Leg.NewGUTI(tai.PLMN), Areas: []ident.TAI{tai}, Periodic: network.Timers.Periodic,
		Features: nas.Features{Voice: true, Emergency: network.Emergency.Allow != settings.Nobody, WithoutN26: true, ExtendedOptions: true},
	}
	if operator := network.PLMN(tai.PLMN); operator != nil {
		accept.Equivalent = operator.Equivalent
	}
	for _, number := range network.Emergency.Numbers {
		accept.EmergencyNumbers = append(accept.EmergencyNumbers, number.NAS())
	}
	return accept
}

// AwaitComplete sends an accept with first, repeats it until the UE completes, and then runs done.
// Other messages are served meanwhile.
func (c *Conn) AwaitComplete(accept *nas.RegistrationAccept, first func(), done func(*nas.RegistrationComplete)) {
	sent := false
	send := func() {
		if sent {
			c.Send(accept)
		} else {
			sent = true
			first()
		}
	}
	c.Ask(RetryPeriod, send, func(message nas.Message) bool {
		complete, ok := message.(*nas.RegistrationComplete)
		if ok {
			c.Abort()
			c.Leg.ConfirmGUTI()
			done(complete)
		}
		return ok
	})
}
