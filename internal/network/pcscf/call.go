package pcscf

import (
	"slices"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

const (
	// maxCalls bounds the calls of one user. The oldest is forgotten for a new one.
	maxCalls = 64
	// resourceWait is how long the PSAP waits for a UE to report its voice bearer. Phones give up sooner.
	resourceWait = time.Minute
)

// call is an emergency call that the PSAP has taken up.
type call struct {
	user      *user
	proxy     *proxy
	id, tag   string
	dialog    *sipua.Dialog
	link      sipua.Link
	transport sipua.Transport // that the UE last used
	invite    *request        // still open while the call is early
	caller    *trace.Caller
	timer     *clock.Timer // while the call is early, resourceWait; then the session timer
	// working says that the call has been answered and has had a stream that is not inactive.
	working bool

	remote  *rtp.Description // the UE's latest offer or answer
	own     []byte           // the PSAP's
	version int
	media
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
	r.try()
	switch policy := r.proxy.ims.options.Plan.Emergency.Allow; {
	case !r.emergency:
		r.cannot(sip.StatusNotFound, "only emergency calls are served")
	case policy == settings.Nobody:
		r.refuse(sip.StatusForbidden, "the network has no emergency service")
	case policy == settings.Authenticated && !r.registered():
		r.refuse(sip.StatusForbidden, "the network takes no emergency call without a registration")
	case r.acceptsInterval():
		r.pickUp()
	}
}

// try sends 100 Trying, once.
func (r *request) try() {
	if !r.trying {
		r.trying = true
		r.Respond(sip.StatusTrying)
	}
}

// pickUp is the PSAP taking a call up. Like the conformance tests (TS 34.229-5 A.6), it answers at once and without
// preconditions, unless the UE requires them or holds its stream back for them.
func (r *request) pickUp() {
	s, u := r.proxy.ims, r.user
	offer, ok := r.offer()
	if !ok {
		return
	}
	c := &call{
		user: u, proxy: r.proxy, id: r.Request.CallID().Value(), tag: r.Tag(), dialog: r.Dialog(),
		link: r.Link, transport: r.Link.Transport(), invite: r, caller: trace.NewCaller(r.Request),
	}
	if len(u.calls) == maxCalls {
		s.dropCall(u.calls[0])
	}
	u.calls = append(u.calls, c)
	if offer == nil {
		c.answer(r.offerInstead(c))
		return
	}
	if offer.AwaitsResources() && !offer.Inactive() && !sipua.Requires(r.Request, sipua.Precondition) {
		offer.IgnorePreconditions()
	}
	answer := c.answerTo(offer)
	if !offer.AwaitsResources() || !sipua.Supports(r.Request, sipua.Reliable) {
		c.answer(answer)
		return
	}
	r.SendReliably(sipua.WithBody(r.NewResponse(sip.StatusSessionInProgress, psapContact(r.Link), allow), sipua.SDP, answer), sipua.Precondition)
	c.timer = s.options.Loop.After(resourceWait, func() {
		r.cannot(sipua.StatusPreconditionFailure, "the UE has not acknowledged the 183, or not reported its voice bearer")
		s.dropCall(c)
	})
}

// proceed answers an early call once its preconditions are met (RFC 3312 6), and reports a call that has begun to work.
func (c *call) proceed() {
	switch r := c.invite; {
	case r.Open():
		if !r.AwaitsPrack() && !c.remote.AwaitsResources() {
			c.answer(nil)
		}
	case !c.working && c.remote != nil && !c.remote.Inactive():
		c.working = true
		event := c.event(trace.CallAnswered)
		event.Caller, event.Detail = c.caller, c.caller.String()
		c.proxy.ims.record(event)
	}
}

// answer rings and picks up. The description is nil if an early response has had it.
func (c *call) answer(description []byte) {
	r := c.invite
	switch ringing := r.NewResponse(sip.StatusRinging, psapContact(r.Link)); {
	case !sipua.Requires(r.Request, sipua.Reliable):
		r.Send(ringing)
	case c.remote != nil: // otherwise it would have to carry the offer (RFC 3262 5)
		r.SendReliably(ringing)
	}
	r.accept(c, description)
}

// accept sends the 200 to an INVITE or an UPDATE.
func (r *request) accept(c *call, description []byte) {
	response := r.NewResponse(sip.StatusOK, psapContact(r.Link), allow, supported)
	var required []string
	if early := c.invite.Open() && r != c.invite; !early && r.refreshSession(c, response) {
		required = append(required, sipua.Timer)
	}
	if description != nil {
		if sipua.WithBody(response, sipua.SDP, description); c.remote != nil && c.remote.HasPreconditions() {
			required = append(required, sipua.Precondition)
		}
	}
	if required != nil {
		response.AppendHeader(sip.NewHeader("Require", strings.Join(required, ", ")))
	}
	r.Send(response)
	c.proceed()
}

// psapContact has the feature tags of multimedia telephony (TS 24.173 5.2).
func psapContact(link sipua.Link) *sip.ContactHeader {
	contact := sipua.Contact(link, "psap")
	contact.Params.Add("+g.3gpp.icsi-ref", mmtel)
	contact.Params.Add("audio", "")
	return contact
}

const mmtel = `"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"`

func (r *request) withinCall() {
	switch c := r.call(); {
	case c == nil:
		r.Respond(sip.StatusCallTransactionDoesNotExists)
	case r.Request.Method == sip.BYE:
		r.Respond(sip.StatusOK)
		c.invite.Respond(sip.StatusRequestTerminated) // if the call is early (RFC 3261 15.1.2)
		c.end(trace.ByUE, "")
	case r.Request.Method == sip.PRACK:
		r.prack(c)
	case r.acceptsInterval():
		r.modify(c)
	}
}

// prack may carry a new offer (RFC 3262 5).
func (r *request) prack(c *call) {
	offer, ok := r.offer()
	if !ok {
		return
	}
	if !c.invite.TakePrack(r.Request) {
		r.refuse(sip.StatusCallTransactionDoesNotExists, "no response waits for this PRACK")
		return
	}
	response := r.NewResponse(sip.StatusOK)
	if offer != nil {
		sipua.WithBody(response, sipua.SDP, c.answerTo(offer))
	}
	r.Send(response)
	c.proceed()
}

// modify serves a re-INVITE or an UPDATE.
func (r *request) modify(c *call) {
	offer, ok := r.offer()
	if !ok {
		return
	}
	c.link, c.transport = r.Link, r.Link.Transport()
	c.dialog.Retarget(r.Request)
	switch {
	case offer != nil:
		r.accept(c, c.answerTo(offer))
	case r.Request.IsInvite():
		r.accept(c, r.offerInstead(c))
	default:
		r.accept(c, nil)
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
	if invite.Open() {
		invite.Respond(sip.StatusRequestTerminated)
		r.proxy.ims.dropCalls(r.user, func(c *call) bool { return c.invite.ServerTx == invite })
	}
}

// send makes a request of the PSAP's within the call.
func (c *call) send(method sip.RequestMethod, handle sipua.Handler, headers ...sip.Header) {
	link := c.link
	if sec := sipua.SecurityOf(link); sec != nil {
		link = sec.Link(c.transport)
	} else {
		link = c.proxy.wayTo(link, c.dialog.Target)
	}
	c.proxy.agent.Send(link, c.dialog.Next(method, headers...), handle, (&witness{proxy: c.proxy, ue: c.user.name, emergency: true}).see)
}

// hangUp is the PSAP ending the call.
func (c *call) hangUp(reason string) {
	c.send(sip.BYE, nil)
	c.end(trace.ByNetwork, reason)
}

func (c *call) end(side trace.Side, reason string) {
	s := c.proxy.ims
	if s.dropCall(c); len(c.user.calls) == 0 {
		c.user.voice.reset()
	}
	event := c.event(trace.CallEnded)
	event.Side, event.Detail = side, reason
	s.record(event)
}

func (c *call) event(kind trace.Kind) *trace.Event {
	return &trace.Event{Kind: kind, UE: c.user.name, From: trace.PSAPParty, Address: c.proxy.ims.addressOf(c.link), Emergency: true}
}
