package pcscf

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/sipua"
)

// What one message can add to a trace.
const maxHeaders, maxText = 32, 256

// witness writes the messages of one transaction to the trace.
type witness struct {
	proxy     *proxy
	ue        ident.UE
	emergency bool
	fault     *trace.Fault // that causes the final response
	detail    string       // why the final response is what it is
}

func (w *witness) see(s sipua.Sighting) {
	event := w.event(trace.SIPRequest, s)
	if response, ok := s.Message.(*sip.Response); ok {
		event.Kind, event.SIP.Status = trace.SIPResponse, response.StatusCode
		event.Message = printable(fmt.Sprint(response.StatusCode, " ", response.Reason))
		if s.Sent && !response.IsProvisional() {
			event.Fault, event.Detail = w.fault, printable(w.detail)
		}
	}
	if !s.Repeat {
		event.SIP.Headers = headersOf(s.Message)
	}
	w.proxy.ims.record(event)
}

func (w *witness) event(kind trace.Kind, s sipua.Sighting) *trace.Event {
	cseq := s.Message.CSeq()
	summary := &trace.SIP{
		Method: printable(string(cseq.MethodName)), CallID: printable(s.Message.CallID().Value()), CSeq: cseq.SeqNo,
		Transport: string(s.Link.Transport()), PCSCF: s.Link.Local().Addr(), Repeat: s.Repeat,
	}
	if request, ok := s.Message.(*sip.Request); ok {
		summary.URI = printable(request.Recipient.String())
		summary.Authorized = answersChallenge(request)
	}
	event := &trace.Event{
		Kind: kind, UE: w.ue, From: trace.UEParty, To: w.proxy.party, Message: summary.Method,
		Address: w.proxy.ims.addressOf(s.Link), Emergency: w.emergency, SIP: summary,
	}
	if s.Sent {
		event.From, event.To = event.To, event.From
	}
	return event
}

func headersOf(message sip.Message) []string {
	all, _ := message.(interface{ Headers() []sip.Header })
	headers := all.Headers()
	lines := make([]string, min(len(headers), maxHeaders))
	for i := range lines {
		name, value := headers[i].Name(), "(hidden)"
		if lower := strings.ToLower(name); !strings.Contains(lower, "authoriz") && !strings.Contains(lower, "authenticat") {
			value = headers[i].Value()
		}
		lines[i] = printable(name + ": " + value)
	}
	return lines
}

// printable makes a peer's text safe to show, and short.
func printable(text string) string {
	if len(text) > maxText {
		text = text[:maxText] + "…"
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, text)
}

func (p *proxy) discard(link sipua.Link, reason error) {
	p.ims.record(&trace.Event{
		Kind: trace.Discarded, UE: p.ims.nameOf(link, sip.Uri{}), From: trace.UEParty, To: p.party,
		Message: "SIP", Detail: reason.Error(), Address: p.ims.addressOf(link),
	})
}
