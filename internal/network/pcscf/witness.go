package pcscf

import (
	"fmt"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/sipua"
)

// maxText bounds a peer's text that is kept or sent back.
const maxText = 256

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
		event.Kind = trace.SIPResponse
		event.Message = trace.Printable(fmt.Sprint(response.StatusCode, " ", response.Reason))
		if s.Sent && !response.IsProvisional() {
			event.Fault, event.Detail = w.fault, trace.Printable(w.detail)
		}
	}
	if !s.Repeat {
		event.SIP.SetContent(s.Message)
	}
	w.proxy.ims.record(event)
}

func (w *witness) event(kind trace.Kind, s sipua.Sighting) *trace.Event {
	summary := trace.NewSIP(s.Message)
	summary.Transport, summary.PCSCF, summary.Repeat = string(s.Link.Transport()), s.Link.Local().Addr(), s.Repeat
	summary.IPsec = sipua.SecurityOf(s.Link) != nil
	event := &trace.Event{
		Kind: kind, UE: w.ue, From: trace.UEParty, To: w.proxy.party, Message: summary.Method,
		Address: w.proxy.ims.addressOf(s.Link), Emergency: w.emergency, SIP: summary,
	}
	if s.Sent {
		event.From, event.To = event.To, event.From
	}
	return event
}

func (p *proxy) discard(link sipua.Link, reason error) {
	p.ims.record(&trace.Event{
		Kind: trace.Discarded, UE: p.ims.nameOf(link, sip.Uri{}), From: trace.UEParty, To: p.party,
		Message: "SIP", Detail: reason.Error(), Address: p.ims.addressOf(link),
	})
}
