package pcscf

import (
	"bytes"
	"slices"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

// offer reads the request's offer, which is nil if it has none. If it reports false, the request has been refused.
func (r *request) offer() (*rtp.Description, bool) {
	body, err := sipua.PartOf(r.Request, sipua.SDP)
	if err != nil {
		r.cannot(sip.StatusBadRequest, err.Error())
		return nil, false
	}
	if len(body) == 0 {
		return nil, true
	}
	offer, err := rtp.ParseSDP(body)
	if err != nil {
		r.cannot(sip.StatusNotAcceptableHere, err.Error())
	}
	return offer, err == nil
}

// answerTo takes an offer. The answer has a new version only if it differs from the last (RFC 3264 8).
func (c *call) answerTo(offer *rtp.Description) []byte {
	c.proxy.ims.listenFor(c, offer)
	if !bytes.Equal(c.own, offer.Answer(c.local, c.version)) {
		c.version++
		c.own = offer.Answer(c.local, c.version)
	}
	return c.own
}

// offerInstead is the PSAP's offer for an INVITE that has none. The answer comes in the ACK.
func (r *request) offerInstead(c *call) []byte {
	r.Acknowledged = func(ack *sip.Request) {
		if answer, err := rtp.ParseSDP(sipua.SDPOf(ack)); err == nil && slices.Contains(c.user.calls, c) {
			c.proxy.ims.listenFor(c, answer)
			c.proceed()
		}
	}
	if c.own == nil {
		c.own, c.version = rtp.PSAPOffer(r.proxy.mediaAddress(r.Link, r.Link.Remote().Addr())), 1
	}
	return c.own
}
