package pcscf

import (
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/wire/sipua"
)

// In seconds. The longest is what TS 24.229 has a UE ask for.
const defaultRegistration, longestRegistration = 3600, 600_000

// What has last happened to a binding (RFC 3680 4.7.1).
const registered, refreshed, unregistered = "registered", "refreshed", "unregistered"

// binding is a registration.
type binding struct {
	proxy      *proxy
	link       sipua.Link
	security   *security // nil without IPsec
	identities []sip.Uri
	contact    *sip.ContactHeader
	until      time.Time
	event      string
}

func (b *binding) holds(now time.Time) bool { return b != nil && now.Before(b.until) }

func (b *binding) uses(sec *security) bool { return b != nil && b.security == sec }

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

// expiryOf is the seconds that a REGISTER asks for: 0 if it removes its binding, or only asks about it.
func expiryOf(register *sip.Request) int {
	contact := register.Contact()
	if contact == nil || contact.Address.Wildcard {
		return 0
	}
	text, given := sipua.Param(contact.Params, "expires")
	if !given {
		text = sipua.Header(register, "Expires")
	}
	return secondsOf(text, defaultRegistration)
}

func secondsOf(text string, otherwise int) int {
	seconds, err := strconv.ParseUint(strings.TrimSpace(text), 10, 32)
	if err != nil {
		return otherwise
	}
	return int(min(seconds, longestRegistration))
}

func (r *request) register() {
	switch imsi, subscriber := r.claimedIMSI(); {
	case r.emergency && r.proxy.ims.options.Plan.Emergency.Allow == settings.Nobody:
		r.refuse(sip.StatusForbidden, "the network has no emergency service")
	case subscriber && r.takesGIBA():
		if r.admitByGIBA(imsi) {
			r.bind()
		}
	case r.refreshes(imsi), r.authenticate():
		r.bind()
	}
}

// refreshes reports whether the associations vouch for a REGISTER, which then needs no challenge (TS 33.203 7.4.0).
func (r *request) refreshes(imsi ident.IMSI) bool {
	if answers := r.pendingChallenge() >= 0; answers || !r.protected() || r.security.imsi != imsi {
		return false
	}
	return expiryOf(r.Request) == 0 || !r.proxy.ims.options.Plan.IMS.ChallengeRefresh
}

// bind keeps the emergency registration apart, so that it never replaces the ordinary one.
func (r *request) bind() {
	s, u, contact := r.proxy.ims, r.user, r.Request.Contact()
	if contact == nil { // it only asks
		r.Respond(sip.StatusOK)
		return
	}
	seconds, slot := expiryOf(r.Request), &u.ordinary
	if hasSOS(contact) {
		slot = &u.emergency
		if longest := int(s.options.Plan.IMS.EmergencyExpires / time.Second); longest > 0 {
			seconds = min(seconds, longest)
		}
	}
	old, life := *slot, time.Duration(seconds)*time.Second
	b := &binding{proxy: r.proxy, link: r.Link, identities: r.identities(), contact: contact, until: s.now().Add(life), event: registered}
	if r.protected() {
		b.security = r.security
	}
	if *slot = b; seconds == 0 {
		*slot, b.event = nil, unregistered
	} else if old.holds(s.now()) {
		b.event = refreshed
	}
	r.confirm(b, seconds)
	if !hasSOS(contact) {
		s.announce(u, b)
	}
	if b.security != nil {
		u.keep(b.security, u.lifeOf(b.security, s.now())+securityMargin)
	}
	if old != nil {
		u.succeed(old.security, b.security)
	}
}

// lifeOf is how long the registrations that use some associations still last.
func (u *user) lifeOf(sec *security, now time.Time) (life time.Duration) {
	for _, b := range []*binding{u.ordinary, u.emergency} {
		if b.uses(sec) {
			life = max(life, b.until.Sub(now))
		}
	}
	return life
}

func (r *request) confirm(b *binding, seconds int) {
	if b.contact.Address.Wildcard {
		r.Respond(sip.StatusOK)
		return
	}
	granted := b.contact.Clone()
	granted.Params.Add("expires", strconv.Itoa(seconds))
	associated := make([]string, len(b.identities))
	for i, identity := range b.identities {
		associated[i] = "<" + identity.String() + ">"
	}
	route := "<" + r.ownURI() + ">"
	r.Respond(sip.StatusOK, granted, sip.NewHeader("Path", route), sip.NewHeader("Service-Route", route),
		sip.NewHeader("P-Associated-URI", strings.Join(associated, ", ")))
}

// identities is those that a REGISTER registers, the default first. A subscriber gets a telephone number, since a UE
// does not call under the identity that it derives from its IMSI (TS 23.167 6.1).
func (r *request) identities() []sip.Uri {
	const spareCountryCode, digits = "+999", 10
	asked := r.Request.To().Address
	imsi, subscriber := r.claimedIMSI()
	if !subscriber {
		return []sip.Uri{asked}
	}
	number := spareCountryCode + string(imsi[len(imsi)-digits:])
	if asked.User == string(imsi) {
		asked = sip.Uri{Scheme: "sip", User: number, Host: asked.Host}
	}
	return []sip.Uri{asked, sipua.MustURI("tel:" + number)}
}

// registered reports whether the request comes from where the user has registered with this P-CSCF.
func (r *request) registered() bool {
	here := func(b *binding) bool {
		return b.holds(r.proxy.ims.now()) && b.proxy == r.proxy && samePeer(b.link, r.Link.Remote().Addr())
	}
	return here(r.user.emergency) || here(r.user.ordinary)
}
