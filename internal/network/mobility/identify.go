package mobility

import (
	"cmp"

	"corestub/internal/wire/nas"
)

// identify learns who the UE claims to be, asking if its identity means nothing here (TS 24.501 5.4.3, TS 24.301 5.4.4).
// Then runs even if the claim stays without an IMSI.
func (c *Conn) identify(request *nas.RegistrationRequest, then func()) {
	if identity := request.Identity; identity.Type != nas.GUTI && identity.Type != nas.NoIdentity {
		c.readIdentity(identity)
		then()
		return
	}
	if c.claim.given() {
		then()
		return
	}
	c.askIdentity(bySystem(c.Node.system, nas.SUCI, nas.IMSI), func() {
		if c.claim.given() || request.Type != nas.EmergencyRegistration {
			then()
		} else {
			c.askIdentity(nas.IMEI, then)
		}
	})
}

func (c *Conn) askIdentity(wanted nas.IdentityType, then func()) {
	c.Ask(RetryPeriod, func() { c.Send(&nas.IdentityRequest{Type: wanted}) }, func(message nas.Message) bool {
		response, ok := message.(*nas.IdentityResponse)
		if ok {
			c.Abort()
			c.readIdentity(response.Identity)
			then()
		}
		return ok
	})
}

func (c *Conn) readIdentity(identity nas.Identity) {
	switch identity.Type {
	case nas.SUCI:
		imsi, err := c.Node.UDM.Reveal(identity.SUCI)
		c.claim.imsi, c.claim.concealed = imsi, err != nil
		if err != nil {
			c.Note("the SUCI cannot be revealed: " + err.Error())
			return
		}
		c.name(imsi.UE())
	case nas.IMSI:
		c.claim.imsi = identity.IMSI
		c.name(identity.IMSI.UE())
	case nas.IMEI, nas.IMEISV:
		c.claim.imsi, c.claim.pei = "", identity.PEI
		equipment := identity.PEI.UE()
		c.name(cmp.Or(c.Node.users[equipment], c.Node.introduced[equipment], c.Node.Stranger, equipment))
	}
}
