package ims

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/wire/sipua"
)

const (
	// wantedSeconds is how long a UE asks to be registered for.
	wantedSeconds = 600_000
	// maxChallenges ends a registration that is challenged for ever.
	maxChallenges = 4
)

// registration is the client's registration through one P-CSCF, or its attempt at one. A nil one is over.
type registration struct {
	access *access
	pcscf  int
	sos    bool
	// heard, if set, is called on each final response, a challenge included.
	heard func()
	done  func(registered bool)
	// wanted reports whether to refresh the registration when half of its time has passed.
	wanted func() bool
	// mayCallAnonymously is set by a refusal that says so (TS 24.229 5.1.6.2).
	mayCallAnonymously bool
	// identity is the one to call under: a tel URI, if the registrar gave one (TS 23.167 6.1).
	identity sip.Uri

	dialog     *sipua.Dialog
	tx         *sipua.ClientTx
	challenges int
	answered   *answeredChallenge
	offer      sipua.Mechanisms // nil without IPsec
	temporary  *protection
	halfway    *clock.Timer
}

// domain and identity are derived from the IMSI (TS 23.003 13.2 to 13.4B).
func (c *Client) domain() string {
	return fmt.Sprintf("ims.mnc%03s.mcc%s.3gppnetwork.org", c.options.Home.MNC(), c.options.Home.MCC())
}

func (c *Client) identity() sip.Uri {
	return sip.Uri{Scheme: "sip", User: string(c.options.IMSI), Host: c.domain()}
}

// start makes an initial registration, which replaces any other on the bearer.
func (r *registration) start() {
	c := r.access.client
	r.access.forgetRegistration()
	r.dialog = r.access.agent.NewDialog(c.identity(), c.identity(), sip.Uri{Scheme: "sip", Host: c.domain()})
	r.offer = r.access.offerIPsec()
	r.send(r.credentials().String())
}

// refresh follows TS 24.229 5.1.1.4 and 5.1.6.4. A call goes on whether it succeeds or not.
func (r *registration) refresh() {
	if !r.wanted() {
		r.access.forgetRegistration()
		return
	}
	r.heard, r.challenges = nil, 0
	r.done = func(registered bool) {
		if !registered {
			r.access.registered = nil // the associations stay, for the call
		}
	}
	r.offer = r.access.offerIPsec()
	r.send(r.repeatAnswer())
}

// subscribe asks to be told of the registration's state (TS 24.229 5.1.1.3).
func (r *registration) subscribe() {
	a, self := r.access, r.access.client.identity()
	subscribe := a.agent.NewDialog(self, self, self).Next(sip.SUBSCRIBE, a.contact(a.link(r.pcscf), self.User),
		sip.NewHeader("Event", "reg"), sip.NewHeader("Expires", strconv.Itoa(wantedSeconds)))
	a.request(r.pcscf, subscribe, nil)
}

// remove de-registers, and does not wait for the answer.
func (r *registration) remove() {
	link := r.access.link(r.pcscf)
	r.access.agent.Send(link, r.request(link, 0, r.repeatAnswer()), nil, nil)
}

// abandon ends an attempt that is under way.
func (r *registration) abandon() {
	if r != nil {
		r.tx.Abandon()
		r.temporary.close()
		r.temporary = nil
	}
}

func (r *registration) send(authorization string) {
	a, protected := r.access, r.access.protection
	link := a.link(r.pcscf)
	if r.temporary != nil {
		protected, link = r.temporary, r.temporary.Link(a.client.options.Behaviour.transport())
	}
	register := r.request(link, wantedSeconds, authorization)
	if r.offer != nil {
		register.AppendHeader(r.offer.Header(sipua.SecurityClient))
		requireAgreement(register, protected)
	}
	r.tx = a.agent.Send(link, register, r.take, nil)
}

func (r *registration) request(link sipua.Link, seconds int, authorization string) *sip.Request {
	contact := r.access.contact(link, string(r.access.client.options.IMSI))
	if r.sos {
		contact.Address.UriParams.Add("sos", "")
	}
	return r.dialog.Next(sip.REGISTER, contact,
		sip.NewHeader("Expires", strconv.Itoa(seconds)), sip.NewHeader("Supported", "path"), sip.NewHeader("Authorization", authorization))
}

func (r *registration) take(response *sip.Response, err error) {
	if err != nil {
		r.fail()
		return
	}
	if response.IsProvisional() {
		return
	}
	if r.heard != nil {
		r.heard()
	}
	switch status := response.StatusCode; {
	case response.IsSuccess():
		r.succeed(response)
	case status == sip.StatusUnauthorized && (!r.sos || !r.access.client.has(failsOnChallenge)):
		r.takeChallenge(response)
	default:
		refused := status == sip.StatusForbidden || status == sip.StatusBadExtension
		r.mayCallAnonymously = refused && bytes.Contains(response.Body(), []byte("anonymous-emergencycall"))
		r.fail()
	}
}

func (r *registration) fail() {
	r.abandon()
	r.done(false)
}

func (r *registration) succeed(response *sip.Response) {
	a := r.access
	if r.temporary != nil {
		a.protection.close()
		a.protection, r.temporary = r.temporary, nil
	}
	if r.offer != nil && a.protection == nil {
		r.fail() // a UE that has asked for IPsec does not go without
		return
	}
	a.registered, r.identity = r, a.client.identity()
	for _, associated := range sipua.List(response, "P-Associated-URI") {
		var uri sip.Uri
		if text := strings.Trim(associated, "<>"); strings.HasPrefix(text, "tel:") && sip.ParseUri(text, &uri) == nil {
			r.identity = uri
		}
	}
	r.halfway = a.client.after(granted(response)/2, r.refresh)
	r.done(true)
}

func granted(response *sip.Response) time.Duration {
	text := sipua.Header(response, "Expires")
	if contact := response.Contact(); contact != nil {
		if param, given := sipua.Param(contact.Params, "expires"); given {
			text = param
		}
	}
	seconds, err := strconv.ParseUint(text, 10, 32)
	if err != nil || seconds == 0 {
		seconds = wantedSeconds
	}
	return time.Duration(seconds) * time.Second
}
