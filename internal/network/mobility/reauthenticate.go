package mobility

import (
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// Reauthenticate challenges a registered UE (TS 24.501 5.4.1.3.2, TS 24.301 5.4.2.2).
func (l *Leg) Reauthenticate() {
	l.WhenConnected(func(c *Conn) {
		c.authenticate(l.security.KSI, func(_ nas.KSI, _ aka.Key, err error) {
			if err != nil {
				c.Send(&nas.AuthenticationReject{})
				c.Close(ran.AuthenticationFailure)
			}
		})
	})
}
