package pcscf

import (
	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/wire/sipua"
)

// takesGIBA reports whether a REGISTER under an IMSI relies on its bearer for authentication: it then has neither
// credentials nor an offer of IPsec (TS 33.203 annex T). A plain SIP client on a host socket begins alike and
// expects a challenge, so there the client must have been invited, or name an IMEI as a phone does.
func (r *request) takesGIBA() bool {
	offer, _ := sipua.MechanismsOf(r.Request, sipua.SecurityClient)
	if r.Request.GetHeader("Authorization") != nil || offer != nil || sipua.Requires(r.Request, sipua.SecAgree) {
		return false
	}
	return !r.proxy.ims.onHost(r.Link) || r.user.invitedToGIBA || sipua.IMEIOf(r.Request) != ""
}

// admitByGIBA compares the IMSI with that of the bearer (TS 23.167 K.3). If it reports false, the request has been refused.
func (r *request) admitByGIBA(imsi ident.IMSI) bool {
	s := r.proxy.ims
	_, known := s.options.Vector(imsi)
	visitorsAllowed := r.emergency && s.options.Plan.Emergency.Allow != settings.Authenticated
	switch session := s.sessionOf(r.Link); {
	case session != nil && session.UE != imsi.UE():
		r.cannot(sip.StatusForbidden, "GIBA: the session is not that of "+string(imsi))
	case !known && !visitorsAllowed:
		r.refuse(sip.StatusForbidden, "unknown subscriber "+string(imsi))
	default:
		return true
	}
	return false
}
