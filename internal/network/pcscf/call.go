package pcscf

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

// maxCalls bounds the calls of one user. The oldest is forgotten for a new one.
const maxCalls = 64

// call is an emergency call that the PSAP has answered.
type call struct {
	user    *user
	id, tag string
	link    sipua.Link
	answers int

	source       mediaSource
	reservation  *upf.Reservation
	heard        bool
	lastSequence uint16
}

// isEmergencyTarget also knows a number that the UE did not recognise as an emergency one.
func (s *IMS) isEmergencyTarget(uri *sip.Uri) bool {
	number := uri.User
	if uri.Scheme == "tel" {
		number = uri.Raw()
	}
	number, _, _ = strings.Cut(number, ";")
	local := func(n settings.EmergencyNumber) bool { return n.Number == number }
	return sipua.IsEmergencyURN(uri.String()) || number == "112" || number == "911" || slices.ContainsFunc(s.options.Plan.Emergency.Numbers, local)
}

func (r *request) call() *call {
	for _, c := range r.user.calls {
		if c.id == r.Request.CallID().Value() && c.tag == sipua.ToTag(r.Request) {
			return c
		}
	}
	return nil
}

func (r *request) invite() {
	switch policy := r.proxy.ims.options.Plan.Emergency.Allow; {
	case !r.emergency:
		r.refuse(sip.StatusNotFound, "only emergency calls are served")
	case policy == settings.Nobody:
		r.refuse(sip.StatusForbidden, "the network has no emergency service")
	case policy == settings.Authenticated && !r.registered():
		r.refuse(sip.StatusForbidden, "the network takes no emergency call without a registration")
	default:
		r.pickUp()
	}
}

// pickUp is the PSAP answering.
func (r *request) pickUp() {
	s, u := r.proxy.ims, r.user
	c := &call{user: u, id: r.Request.CallID().Value(), tag: r.Tag(), link: r.Link}
	answer := r.negotiate(c)
	if answer == nil {
		return
	}
	if len(u.calls) == maxCalls {
		oldest := u.calls[0]
		s.dropCalls(u, func(other *call) bool { return other == oldest })
	}
	u.calls = append(u.calls, c)
	if !sipua.Requires(r.Request, sipua.Reliable) { // it would have to be sent reliably
		r.Respond(sip.StatusRinging, sipua.Contact(r.Link, "psap"))
	}
	r.Send(answer)
	r.recordCall(trace.CallAnswered, "")
}

// negotiate makes the 200 with the answer to the request's offer, or with an offer if it has none.
// It is nil if the request has been refused.
func (r *request) negotiate(c *call) *sip.Response {
	s, body := r.proxy.ims, sipua.SDPOf(r.Request)
	response := r.NewResponse(sip.StatusOK, sipua.Contact(r.Link, "psap"), allow)
	if len(body) == 0 && !r.Request.IsInvite() {
		return response
	}
	if len(body) == 0 {
		r.Acknowledged = func(ack *sip.Request) {
			if answer, err := rtp.ParseSDP(sipua.SDPOf(ack)); err == nil && slices.Contains(c.user.calls, c) {
				s.listenFor(c, answer.Audio)
			}
		}
		return sipua.WithBody(response, sipua.SDP, rtp.Offer(r.proxy.mediaAddress(r.Link)))
	}
	offer, err := rtp.ParseSDP(body)
	if err != nil {
		r.refuse(sip.StatusNotAcceptableHere, err.Error())
		return nil
	}
	s.listenFor(c, offer.Audio)
	c.answers++
	return sipua.WithBody(response, sipua.SDP, offer.Answer(r.proxy.mediaAddress(r.Link), c.answers))
}

func (p *proxy) mediaAddress(link sipua.Link) netip.AddrPort {
	port := uint16(upf.MediaPort)
	if p.ims.onHost(link) {
		port = p.sockets.media.local.Port()
	}
	return netip.AddrPortFrom(link.Local().Addr(), port)
}

func (r *request) withinCall() {
	c := r.call()
	switch {
	case c == nil:
		r.Respond(sip.StatusCallTransactionDoesNotExists)
	case r.Request.Method == sip.BYE:
		r.Respond(sip.StatusOK)
		r.proxy.ims.dropCalls(r.user, func(other *call) bool { return other == c })
		if len(r.user.calls) == 0 {
			r.user.voice.reset()
		}
		r.recordCall(trace.CallEnded, trace.ByUE)
	default:
		c.link = r.Link
		if response := r.negotiate(c); response != nil {
			r.Send(response)
		}
	}
}

// cancel follows RFC 3261 9.2.
func (r *request) cancel() {
	invite := r.Cancels()
	if invite == nil {
		r.Respond(sip.StatusCallTransactionDoesNotExists)
		return
	}
	r.Respond(sip.StatusOK)
	invite.Respond(sip.StatusRequestTerminated)
}

func (r *request) recordCall(kind trace.Kind, side trace.Side) {
	r.proxy.ims.record(&trace.Event{
		Kind: kind, UE: r.ue, From: trace.PSAPParty, Address: r.proxy.ims.addressOf(r.Link), Emergency: true, Side: side,
	})
}
