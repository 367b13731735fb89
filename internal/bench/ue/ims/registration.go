package ims

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"strconv"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"corestub/internal/wire/aka"
	"corestub/internal/wire/sipua"
)

const (
	// wantedSeconds is how long a UE asks to be registered for.
	wantedSeconds = 600_000
	// maxChallenges ends a registration that is challenged for ever.
	maxChallenges = 4
)

// registration is one attempt to register through one P-CSCF. A nil one is over.
type registration struct {
	access *access
	pcscf  int
	sos    bool
	// heard, if set, is called on each final response, a challenge included.
	heard func()
	done  func(registered bool)
	// mayCallAnonymously is set by a refusal that says so (TS 24.229 5.1.6.2).
	mayCallAnonymously bool

	dialog     *sipua.Dialog
	tx         *sipua.ClientTx
	challenges int
}

// domain and identity are derived from the IMSI (TS 23.003 13.2 to 13.4B).
func (c *Client) domain() string {
	return fmt.Sprintf("ims.mnc%03s.mcc%s.3gppnetwork.org", c.options.Home.MNC(), c.options.Home.MCC())
}

func (c *Client) identity() sip.Uri {
	return sip.Uri{Scheme: "sip", User: string(c.options.IMSI), Host: c.domain()}
}

func (r *registration) start() {
	c := r.access.client
	r.dialog = r.access.agent.NewDialog(c.identity(), c.identity(), sip.Uri{Scheme: "sip", Host: c.domain()})
	r.send(r.credentials().String())
}

// subscribe asks to be told of the registration's state (TS 24.229 5.1.1.3).
func (r *registration) subscribe() {
	a, self := r.access, r.access.client.identity()
	link := a.link(r.pcscf)
	a.agent.Send(link, a.agent.NewDialog(self, self, self).Next(sip.SUBSCRIBE, a.contact(link, self.User),
		sip.NewHeader("Event", "reg"), sip.NewHeader("Expires", strconv.Itoa(wantedSeconds))), nil, nil)
}

// remove de-registers, and does not wait for the answer.
func (r *registration) remove() {
	r.access.agent.Send(r.access.link(r.pcscf), r.request(0, r.credentials().String()), nil, nil)
}

func (r *registration) abandon() {
	if r != nil {
		r.tx.Abandon()
	}
}

// credentials name the private identity, and answer nothing yet.
func (r *registration) credentials() *digest.Credentials {
	c := r.access.client
	return &digest.Credentials{Username: string(c.options.IMSI) + "@" + c.domain(), Realm: c.domain(), URI: r.dialog.Target.String()}
}

func (r *registration) send(authorization string) {
	r.tx = r.access.agent.Send(r.access.link(r.pcscf), r.request(wantedSeconds, authorization), r.take, nil)
}

func (r *registration) request(seconds int, authorization string) *sip.Request {
	a := r.access
	contact := a.contact(a.link(r.pcscf), string(a.client.options.IMSI))
	if r.sos {
		contact.Address.UriParams.Add("sos", "")
	}
	return r.dialog.Next(sip.REGISTER, contact,
		sip.NewHeader("Expires", strconv.Itoa(seconds)), sip.NewHeader("Supported", "path"), sip.NewHeader("Authorization", authorization))
}

func (r *registration) take(response *sip.Response, err error) {
	if err != nil {
		r.done(false)
		return
	}
	if response.IsProvisional() {
		return
	}
	if r.heard != nil {
		r.heard()
	}
	if refuses := r.sos && r.access.client.has(failsOnChallenge); response.StatusCode == sip.StatusUnauthorized && !refuses {
		if authorization := r.answer(sipua.Header(response, "WWW-Authenticate")); authorization != "" {
			r.send(authorization)
			return
		}
	}
	refused := response.StatusCode == sip.StatusForbidden || response.StatusCode == sip.StatusBadExtension
	r.mayCallAnonymously = refused && bytes.Contains(response.Body(), []byte("anonymous-emergencycall"))
	r.done(response.IsSuccess())
}

// answer follows RFC 3310. It is empty if the challenge cannot be answered.
func (r *registration) answer(header string) string {
	challenge, err := digest.ParseChallenge(header)
	if r.challenges++; err != nil || challenge.Algorithm != sipua.AKA || r.access.client.options.USIM == nil || r.challenges > maxChallenges {
		return ""
	}
	nonce, err := base64.StdEncoding.DecodeString(challenge.Nonce)
	if err != nil || len(nonce) < 32 {
		return ""
	}
	result := r.access.client.options.USIM.Answer([16]byte(nonce), [16]byte(nonce[16:]), aka.Serving{})
	c := r.credentials()
	c.Realm, c.Nonce, c.Algorithm = challenge.Realm, challenge.Nonce, challenge.Algorithm
	if result.Failure != 0 && result.AUTS == nil {
		return c.String() // an empty response tells the network that its challenge is not authentic
	}
	if challenge.SupportsQOP("auth") {
		c.QOP, c.Nc, c.Cnonce = "auth", 1, r.access.agent.Token()
	}
	if c.Response, err = sipua.Sign(c, sip.REGISTER, result.RES); err != nil {
		return ""
	}
	if result.AUTS != nil {
		return fmt.Sprintf("%s, auts=%q", c, base64.StdEncoding.EncodeToString(result.AUTS))
	}
	return c.String()
}
