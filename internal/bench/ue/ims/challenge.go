package ims

import (
	"encoding/base64"
	"fmt"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"corestub/internal/wire/aka"
	"corestub/internal/wire/sipua"
)

// answeredChallenge is the last authentic challenge, which a refresh answers again.
type answeredChallenge struct {
	*digest.Challenge
	res  []byte
	uses int
}

// credentials name the private identity, and answer nothing yet.
func (r *registration) credentials() *digest.Credentials {
	c := r.access.client
	return &digest.Credentials{Username: string(c.options.IMSI) + "@" + c.domain(), Realm: c.domain(), URI: r.dialog.Target.String()}
}

// takeChallenge follows RFC 3310 and TS 24.229 5.1.1.5.
func (r *registration) takeChallenge(response *sip.Response) {
	r.temporary.close()
	r.temporary = nil
	challenge, nonce := akaChallenge(response)
	usim := r.access.client.options.USIM
	if r.challenges++; challenge == nil || usim == nil || r.challenges > maxChallenges {
		r.fail()
		return
	}
	servers, _ := sipua.MechanismsOf(response, sipua.SecurityServer)
	if r.offer != nil && len(servers) == 0 {
		r.start()
		return
	}
	result := usim.Answer([16]byte(nonce), [16]byte(nonce[16:]), aka.Serving{})
	if result.Failure != 0 {
		r.offer = r.access.offerIPsec()
		r.send(r.objection(challenge, result.AUTS))
		return
	}
	if r.offer != nil {
		if r.temporary = r.access.protect(r.pcscf, r.offer, servers, result.Key); r.temporary == nil {
			r.fail() // TS 33.203 7.3.2.2
			return
		}
	}
	r.answered = &answeredChallenge{Challenge: challenge, res: result.RES}
	r.send(r.repeatAnswer())
}

// akaChallenge is a response's challenge, with its RAND and AUTN; nil if it has none that a USIM can answer.
func akaChallenge(response *sip.Response) (*digest.Challenge, []byte) {
	challenge, err := digest.ParseChallenge(sipua.Header(response, "WWW-Authenticate"))
	if err != nil || challenge.Algorithm != sipua.AKA {
		return nil, nil
	}
	nonce, err := base64.StdEncoding.DecodeString(challenge.Nonce)
	if err != nil || len(nonce) < 32 {
		return nil, nil
	}
	return challenge, nonce
}

// objection asks for resynchronisation or, with an empty response, says that the challenge is not authentic.
func (r *registration) objection(challenge *digest.Challenge, auts []byte) string {
	if auts != nil {
		return fmt.Sprintf("%s, auts=%q", r.sign(challenge, nil, 1), base64.StdEncoding.EncodeToString(auts))
	}
	c := r.credentials()
	c.Realm, c.Nonce, c.Algorithm = challenge.Realm, challenge.Nonce, challenge.Algorithm
	return c.String()
}

func (r *registration) repeatAnswer() string {
	if r.answered == nil {
		return r.credentials().String()
	}
	r.answered.uses++
	return r.sign(r.answered.Challenge, r.answered.res, r.answered.uses)
}

func (r *registration) sign(challenge *digest.Challenge, password []byte, count int) string {
	c := r.credentials()
	c.Realm, c.Nonce, c.Algorithm = challenge.Realm, challenge.Nonce, challenge.Algorithm
	if challenge.SupportsQOP("auth") {
		c.QOP, c.Nc, c.Cnonce = "auth", count, r.access.agent.Token()
	}
	// Signing fails only for an algorithm other than the one that akaChallenge lets through.
	c.Response, _ = sipua.Sign(c, sip.REGISTER, password)
	return c.String()
}
