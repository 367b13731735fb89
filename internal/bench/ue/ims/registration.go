package ims

import (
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
	a := r.access
	link := a.link(r.pcscf)
	contact := a.contact(link, string(a.client.options.IMSI))
	if r.sos {
		contact.Address.UriParams.Add("sos", "")
	}
	register := r.dialog.Next(sip.REGISTER, contact,
		sip.NewHeader("Expires", strconv.Itoa(wantedSeconds)), sip.NewHeader("Supported", "path"), sip.NewHeader("Authorization", authorization))
	r.tx = a.agent.Send(link, register, r.take, nil)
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
	r.done(response.IsSuccess())
}

// answer follows RFC 3310. It is empty if the challenge cannot be answered.
func (r *registration) answer(header string) string {
	challenge, err := digest.ParseChallenge(header)
	if r.challenges++; err != nil || challenge.Algorithm != sipua.AKA || r.challenges > maxChallenges {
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
