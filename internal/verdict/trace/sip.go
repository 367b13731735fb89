package trace

import (
	"cmp"
	"encoding/xml"
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

// SIP is what the judge needs of a SIP message.
type SIP struct {
	Method     string     `json:"method"` // on a response, the request's
	Status     int        `json:"status,omitempty"`
	URI        string     `json:"uri,omitempty"`
	CallID     string     `json:"call-id"`
	CSeq       uint32     `json:"cseq"`
	Transport  string     `json:"transport"`
	PCSCF      netip.Addr `json:"pcscf"`
	Repeat     bool       `json:"repeat,omitempty"`     // a retransmission
	Authorized bool       `json:"authorized,omitempty"` // answers a challenge
	IPsec      bool       `json:"ipsec,omitempty"`      // travelled in a security association
	Action     Action     `json:"action,omitempty"`     // of a response's alternative service for an emergency
	Headers    []string   `json:"headers,omitempty"`    // without credentials; a long one ends in "…"
	// Whole promises that the message has no header that rules read but those in Headers.
	Whole bool `json:"whole,omitempty"`
}

// Action is what a 3GPP IMS XML body tells the UE to do (TS 24.229 table 7.6.3).
type Action string

// The actions that concern an emergency.
const (
	CallAnonymously      Action = "anonymous-emergencycall"
	RegisterForEmergency Action = "emergency-registration"
)

// What one message can add to a trace. A phone's Contact, with its feature tags, is longer than maxText.
const (
	maxText, maxJudgedText            = 256, 1024
	maxOtherHeaders, maxJudgedHeaders = 32, 16
	cutMark                           = "…"
)

// judgedHeaders is the headers that rules read.
var judgedHeaders = []string{
	"from", "to", "contact", "expires", "event", "require", "proxy-require", "unsupported", "authorization", "p-associated-uri",
	"security-client", "security-server", "p-access-network-info", "geolocation", "geolocation-routing",
}

// compactForms are of RFC 3261 7.3.3 and RFC 6665 8.2.1.
var compactForms = map[string]string{"f": "from", "t": "to", "m": "contact", "o": "event"}

// longName is a header's name in full, in any case.
func longName(header string) string {
	name := strings.TrimSpace(header)
	if len(name) == 1 {
		return cmp.Or(compactForms[strings.ToLower(name)], name)
	}
	return name
}

func isJudged(header string) bool {
	return slices.Contains(judgedHeaders, strings.ToLower(longName(header)))
}

// NewSIP describes a message, which must have a CSeq and a Call-ID. The caller adds the way that it took.
func NewSIP(message sip.Message) *SIP {
	cseq := message.CSeq()
	s := &SIP{Method: Printable(string(cseq.MethodName)), CallID: Printable(message.CallID().Value()), CSeq: cseq.SeqNo}
	switch m := message.(type) {
	case *sip.Request:
		s.URI, s.Authorized = Printable(m.Recipient.String()), answersChallenge(m)
	case *sip.Response:
		s.Status = m.StatusCode
	}
	return s
}

// answersChallenge tells an answer from the empty Authorization with which an IMS registration begins.
func answersChallenge(request *sip.Request) bool {
	if header := request.GetHeader("Authorization"); header != nil {
		if credentials, err := digest.ParseCredentials(header.Value()); err == nil && credentials.Nonce != "" {
			return true
		}
	}
	return request.GetHeader("Proxy-Authorization") != nil
}

// SetContent adds the headers and what the body says. A retransmission can do without.
func (s *SIP) SetContent(message sip.Message) {
	all, _ := message.(interface{ Headers() []sip.Header })
	judged, others := 0, 0
	for _, header := range all.Headers() {
		name, value := header.Name(), header.Value()
		if lower := strings.ToLower(name); strings.Contains(lower, "authoriz") || strings.Contains(lower, "authenticat") {
			value = "(hidden)"
		}
		if isJudged(name) {
			if judged++; judged <= maxJudgedHeaders {
				s.Headers = append(s.Headers, printable(name+": "+value, maxJudgedText))
			}
		} else if others++; others <= maxOtherHeaders {
			s.Headers = append(s.Headers, Printable(name+": "+value))
		}
	}
	s.Whole = judged <= maxJudgedHeaders
	if s.Status >= 300 {
		s.Action = actionOf(message.Body())
	}
}

func actionOf(body []byte) Action {
	var document struct {
		XMLName xml.Name `xml:"ims-3gpp"`
		Type    string   `xml:"alternative-service>type"`
		Action  string   `xml:"alternative-service>action"`
	}
	if xml.Unmarshal(body, &document) != nil || strings.TrimSpace(document.Type) != "emergency" {
		return ""
	}
	return Action(Printable(strings.TrimSpace(document.Action)))
}

// Header is the values of the headers of one name, joined by commas. Known is false if one was cut short,
// or if there is none in a list that may be incomplete.
func (s *SIP) Header(name string) (value string, known bool) {
	var values []string
	name = longName(name)
	for _, line := range s.Headers {
		if header, value, _ := strings.Cut(line, ":"); strings.EqualFold(longName(header), name) {
			values = append(values, strings.TrimSpace(value))
		}
	}
	cut := slices.ContainsFunc(values, func(value string) bool { return strings.HasSuffix(value, cutMark) })
	return strings.Join(values, ", "), !cut && (len(values) > 0 || s.Whole)
}

// JudgedHeaders is Headers without those that only people read.
func (s *SIP) JudgedHeaders() []string {
	var lines []string
	for _, line := range s.Headers {
		if header, _, _ := strings.Cut(line, ":"); isJudged(header) {
			lines = append(lines, line)
		}
	}
	return lines
}

// Printable makes a peer's text safe to show, and short.
func Printable(text string) string { return printable(text, maxText) }

func printable(text string, most int) string {
	if len(text) > most {
		text = text[:most] + cutMark
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, text)
}
