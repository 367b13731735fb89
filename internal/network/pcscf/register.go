package pcscf

import (
	"strconv"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/network/settings"
	"corestub/internal/wire/sipua"
)

// In seconds. The longest is what TS 24.229 has a UE ask for.
const defaultRegistration, longestRegistration = 3600, 600_000

// hasSOS reports whether a Contact asks for an emergency registration. The parameter belongs
// in the URI (TS 24.229 7.2A.13); some clients put it after.
func hasSOS(contact *sip.ContactHeader) bool {
	if contact == nil {
		return false
	}
	_, inURI := sipua.Param(contact.Address.UriParams, "sos")
	_, after := sipua.Param(contact.Params, "sos")
	return inURI || after
}

// expiryOf is the seconds that a REGISTER is granted: 0 if it removes its binding, or only asks about it.
func expiryOf(register *sip.Request) int {
	contact := register.Contact()
	if contact == nil || contact.Address.Wildcard {
		return 0
	}
	text, given := sipua.Param(contact.Params, "expires")
	if !given {
		text = sipua.Header(register, "Expires")
	}
	seconds, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		return defaultRegistration
	}
	return int(min(seconds, longestRegistration))
}

func (r *request) register() {
	if r.emergency && r.proxy.ims.options.Plan.Emergency.Allow == settings.Nobody {
		r.refuse(sip.StatusForbidden, "the network has no emergency service")
	} else if r.authenticate() {
		r.bind()
	}
}

// bind keeps the emergency registration apart, so that it never replaces the ordinary one.
func (r *request) bind() {
	contact, seconds, slot := r.Request.Contact(), expiryOf(r.Request), &r.user.ordinary
	if hasSOS(contact) {
		slot = &r.user.emergency
	}
	if seconds == 0 {
		if contact != nil {
			*slot = nil
		}
		r.Respond(sip.StatusOK)
		return
	}
	identity := r.Request.To().Address
	*slot = &binding{r.proxy, r.Link, identity, contact.Address, r.proxy.ims.now().Add(time.Duration(seconds) * time.Second)}
	granted := contact.Clone()
	granted.Params.Add("expires", strconv.Itoa(seconds))
	route := "<" + r.ownURI() + ">"
	r.Respond(sip.StatusOK, granted, sip.NewHeader("Path", route), sip.NewHeader("Service-Route", route),
		sip.NewHeader("P-Associated-URI", "<"+identity.String()+">"))
}

// registered reports whether the request comes from where the user has registered with this P-CSCF.
func (r *request) registered() bool {
	here := func(b *binding) bool {
		return b.holds(r.proxy.ims.now()) && b.proxy == r.proxy && samePeer(b.link, r.Link.Remote().Addr())
	}
	return here(r.user.emergency) || here(r.user.ordinary)
}
