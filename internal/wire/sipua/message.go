package sipua

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/emiago/sipgo/sip"
)

var parser = sip.NewParser()

// parse returns only messages that have the headers on which transactions rest.
func parse(data []byte) (sip.Message, error) {
	message, err := parser.ParseSIP(data)
	switch {
	case err != nil:
		// The parser's error is left out: it quotes the input, which may hold credentials.
		return nil, errors.New("not a well-formed SIP message")
	case message.Via() == nil || message.From() == nil || message.To() == nil || message.CallID() == nil || message.CSeq() == nil:
		return nil, errors.New("a SIP message lacks Via, From, To, Call-ID or CSeq")
	}
	message.CSeq().MethodName = sip.RequestMethod(strings.ToUpper(strings.TrimSpace(string(message.CSeq().MethodName))))
	if request, ok := message.(*sip.Request); ok && request.Method != message.CSeq().MethodName {
		return nil, errors.New("the CSeq of a SIP request names another method")
	}
	return message, nil
}

func encode(message sip.Message) []byte {
	out := bytes.NewBuffer(make([]byte, 0, 640))
	message.StringWrite(out)
	return out.Bytes()
}

// Param finds a parameter, whose name is not case-sensitive.
func Param(params sip.HeaderParams, name string) (string, bool) {
	for _, param := range params {
		if strings.EqualFold(strings.TrimSpace(param.K), name) {
			return strings.TrimSpace(param.V), true
		}
	}
	return "", false
}

func branchOf(message sip.Message) string {
	branch, _ := Param(message.Via().Params, "branch")
	return branch
}

// ToTag is empty in a request that belongs to no dialog yet.
func ToTag(message sip.Message) string {
	tag, _ := Param(message.To().Params, "tag")
	return tag
}

// Header is the value of a header; empty if there is none.
func Header(message sip.Message, name string) string {
	if headers := message.GetHeaders(name); len(headers) > 0 {
		return headers[0].Value()
	}
	return ""
}

// Contact is the Contact header of an agent's end of a link.
func Contact(link Link, user string) *sip.ContactHeader {
	local := link.Local()
	contact := &sip.ContactHeader{Address: sip.Uri{Scheme: "sip", User: user, Host: local.Addr().String(), Port: int(local.Port())}}
	if link.Transport() == TCP {
		contact.Address.UriParams.Add("transport", "tcp")
	}
	return contact
}

// MustURI reads a URI that the program itself has written.
func MustURI(text string) sip.Uri {
	var uri sip.Uri
	if err := sip.ParseUri(text, &uri); err != nil {
		panic(fmt.Sprintf("URI %q: %v", text, err))
	}
	return uri
}

// IsEmergencyURN reports whether a URI is urn:service:sos or one of its sub-services (RFC 5031 4.2).
func IsEmergencyURN(uri string) bool {
	rest, found := strings.CutPrefix(strings.ToLower(uri), "urn:service:sos")
	return found && (rest == "" || rest[0] == '.')
}
