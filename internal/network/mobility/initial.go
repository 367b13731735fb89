package mobility

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

// verifyInitial checks an initial message with the keys that its temporary identity points to, and takes them up if they fit.
// An identity that does not verify proves nothing: since a restart it may be somebody else's.
func (c *Conn) verifyInitial(envelope nassec.Envelope, message nas.Message) bool {
	registration, shown := c.registrationOf(message)
	if registration == nil {
		return false
	}
	if registration.node == c.Node {
		if _, err := registration.security.Open(envelope, nas.Uplink, c.Access()); err == nil {
			if shown == registration.GUTI.TMSI {
				registration.ConfirmGUTI()
			}
			c.adopt(registration)
			return true
		}
		if _, willBeIdentified := message.(*nas.RegistrationRequest); willBeIdentified {
			return false
		}
	}
	// It is still the best guess at whose events these are.
	if c.claim.name == "" {
		c.name(registration.UE.Owner.UE)
	}
	return false
}

// registrationOf finds who has a temporary identity that the message shows, in this system if possible.
func (c *Conn) registrationOf(message nas.Message) (found *Registration, shown ident.TMSI) {
	var candidates [2]*ident.GUTI
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		candidates = [2]*ident.GUTI{&m.Identity.GUTI, m.AdditionalGUTI}
	case *nas.DeregistrationRequest:
		candidates = [2]*ident.GUTI{&m.Identity.GUTI}
	case *nas.ServiceRequest:
		candidates = [2]*ident.GUTI{&m.STMSI, c.RAN.STMSI}
	}
	for _, guti := range candidates {
		if guti == nil {
			continue
		}
		if registration := c.Node.resolve(*guti); registration != nil && (found == nil || found.node != c.Node) {
			found, shown = registration, guti.TMSI
		}
	}
	return found, shown
}

// adopt takes up the security context that has just verified a message. Whatever began under another claim ends.
func (c *Conn) adopt(registration *Registration) {
	c.Abort()
	c.verified, c.security = true, registration.security
	c.ranKey = c.security.RANKey(c.Access())
	c.claim.imsi, c.claim.pei = registration.UE.IMSI, registration.UE.PEI
	c.name(registration.UE.Owner.UE)
	if !c.RAN.Released() {
		c.bind(registration.leg(c.Access()))
	}
}
