package pcscf

import (
	"bytes"
	"crypto/subtle"
	"encoding/base64"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/sipua"
)

// DigestPassword is the password of every user who is challenged with plain digest. It is public:
// the challenge is there to exercise clients.
const DigestPassword = "corestub"

const (
	awaitAuth     = 4 * time.Minute // reg-await-auth of TS 24.229 table 7.8.1
	maxChallenges = 32
)

// The digest library does not know the parameter of RFC 3310 3.4.
var autsParam = regexp.MustCompile(`[ ,]auts="([^"]+)"`)

// challenge can be answered once.
type challenge struct {
	realm, nonce, algorithm string
	password                []byte
	imsi                    ident.IMSI
	rand                    [16]byte
	security                *security // in which the answer must come; nil without IPsec
	until                   time.Time
}

func (c challenge) header() string {
	return (&digest.Challenge{Realm: c.realm, Nonce: c.nonce, Algorithm: c.algorithm, QOP: []string{"auth"}}).String()
}

// credentials is empty if the request has none that can be read.
func (r *request) credentials() *digest.Credentials {
	if r.authorization == nil {
		var err error
		if r.authorization, err = digest.ParseCredentials(sipua.Header(r.Request, "Authorization")); err != nil {
			r.authorization = &digest.Credentials{}
		}
	}
	return r.authorization
}

func autsOf(request *sip.Request) string {
	if match := autsParam.FindStringSubmatch(sipua.Header(request, "Authorization")); match != nil {
		return match[1]
	}
	return ""
}

// pendingChallenge is the index of the challenge that the request answers; negative if there is none.
func (r *request) pendingChallenge() int {
	nonce, now := r.credentials().Nonce, r.proxy.ims.now()
	return slices.IndexFunc(r.user.challenges, func(c challenge) bool { return c.nonce == nonce && now.Before(c.until) })
}

// authenticate reports whether the request answers a challenge rightly. If not, it has been responded to.
func (r *request) authenticate() bool {
	u, at := r.user, r.pendingChallenge()
	if at < 0 {
		r.challenge()
		return false
	}
	asked := u.challenges[at]
	u.challenges = slices.Delete(u.challenges, at, at+1)
	sec, accepted := asked.security, r.check(asked)
	switch {
	case sec == nil:
	case accepted:
		sec.established = true
		u.keep(sec, lastTransaction) // until a binding asks for more
	case sec == r.security: // the refusal travels in them
		u.keep(sec, securityMargin)
	default:
		u.dropSecurities(func(other *security) bool { return other == sec })
	}
	return accepted
}

// check responds to an answer that is not right.
func (r *request) check(asked challenge) bool {
	credentials := r.credentials()
	expected, err := sipua.Sign(credentials, r.Request.Method, asked.password)
	switch auts := autsOf(r.Request); {
	case auts != "" && asked.algorithm == sipua.AKA:
		r.resynchronise(asked, auts)
	case err != nil || subtle.ConstantTimeCompare([]byte(expected), []byte(strings.ToLower(credentials.Response))) != 1:
		r.refuse(sip.StatusForbidden, "the answer to the challenge is wrong")
	case asked.security == nil:
		return true
	case asked.security != r.security:
		r.detail = "the answer did not come in the security associations of its challenge"
		r.challenge()
	default:
		return r.verify(asked.security)
	}
	return false
}

func (r *request) resynchronise(asked challenge, encoded string) {
	auts, err := base64.StdEncoding.DecodeString(encoded)
	if err == nil {
		err = r.proxy.ims.options.Resynchronise(asked.imsi, asked.rand, auts)
	}
	if err != nil {
		r.refuse(sip.StatusForbidden, "the AUTS is wrong")
		return
	}
	r.challenge()
}

// challenge uses AKA for a subscriber, unless the client asks for MD5, and plain digest for any other name.
func (r *request) challenge() {
	switch imsi, wantsAKA := r.claimedIMSI(); {
	case wantsAKA:
		r.challengeWithAKA(imsi)
	case sipua.Requires(r.Request, sipua.SecAgree):
		r.refuseSecAgree("IPsec needs the keys of AKA, and the user name is no IMSI")
	default:
		r.ask(r.digestChallenge())
	}
}

func (r *request) challengeWithAKA(imsi ident.IMSI) {
	vector, known := r.proxy.ims.vector(imsi)
	if !known {
		r.refuse(sip.StatusForbidden, "unknown subscriber "+string(imsi))
		return
	}
	sec, ok := r.propose()
	if !ok {
		return
	}
	c := r.digestChallenge()
	c.algorithm, c.imsi, c.rand, c.password, c.security = sipua.AKA, imsi, vector.RAND, vector.XRES, sec
	c.nonce = base64.StdEncoding.EncodeToString(append(vector.RAND[:], vector.AUTN[:]...))
	if sec == nil {
		r.ask(c)
		return
	}
	r.ask(c, sec.server.Header(sipua.SecurityServer))
	r.setUp(sec, imsi, &vector)
}

func (r *request) ask(c challenge, headers ...sip.Header) {
	u := r.user
	u.challenges = append(u.challenges[max(len(u.challenges)+1-maxChallenges, 0):], c)
	r.Respond(sip.StatusUnauthorized, append(headers, sip.NewHeader("WWW-Authenticate", c.header()))...)
}

func (r *request) digestChallenge() challenge {
	realm := r.Request.Recipient.Host
	if !r.opensCall() && realm != "" {
		realm = strings.Map(plainRune, realm[:min(len(realm), maxText)])
	} else {
		realm = "corestub"
	}
	return challenge{
		realm: realm, nonce: r.proxy.agent.Token(), algorithm: sipua.MD5, password: []byte(DigestPassword),
		until: r.proxy.ims.now().Add(awaitAuth),
	}
}

// claimedIMSI reads the private identity of TS 23.003 13.3, or else the public one.
func (r *request) claimedIMSI() (ident.IMSI, bool) {
	const shortestIMSI = 14 // a shorter run of digits is a telephone number
	credentials := r.credentials()
	name, _, _ := strings.Cut(credentials.Username, "@")
	if name == "" {
		name = r.Request.To().Address.User
	}
	imsi, err := ident.ParseIMSI(name)
	return imsi, err == nil && len(imsi) >= shortestIMSI && !strings.EqualFold(credentials.Algorithm, sipua.MD5)
}

// vector avoids a response with a zero octet, at which clients that keep passwords in C strings cut it short.
func (s *IMS) vector(imsi ident.IMSI) (vector aka.Vector, known bool) {
	for range 8 {
		if vector, known = s.options.Vector(imsi); !known || bytes.IndexByte(vector.XRES, 0) < 0 {
			break
		}
	}
	return vector, known
}
