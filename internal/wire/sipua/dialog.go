package sipua

import (
	"cmp"
	"slices"

	"github.com/emiago/sipgo/sip"
)

// Dialog is what the requests of one call, or of one registration, have in common.
type Dialog struct {
	CallID string
	Local  sip.FromHeader
	Remote sip.ToHeader
	Target sip.Uri

	cseq   uint32
	routes []sip.Uri
}

// NewDialog starts a call or a registration.
func (a *Agent) NewDialog(from, to, target sip.Uri) *Dialog {
	local := sip.FromHeader{Address: from, Params: sip.HeaderParams{{K: "tag", V: a.Token()}}}
	return &Dialog{CallID: a.Token(), Local: local, Remote: sip.ToHeader{Address: to}, Target: target}
}

// callerDialog follows RFC 3261 12.1.2.
func callerDialog(invite *sip.Request, answer *sip.Response) *Dialog {
	d := &Dialog{CallID: invite.CallID().Value(), Local: *invite.From(), Remote: *answer.To(), Target: invite.Recipient, cseq: invite.CSeq().SeqNo}
	if contact := answer.Contact(); contact != nil {
		d.Target = contact.Address
	}
	for _, header := range slices.Backward(answer.GetHeaders("Record-Route")) {
		if route, ok := header.(*sip.RecordRouteHeader); ok {
			d.routes = append(d.routes, route.Address)
		}
	}
	return d
}

// Dialog is the one that a 2xx or an early response to the request sets up (RFC 3261 12.1.1). No proxy lies between.
func (tx *ServerTx) Dialog() *Dialog {
	request := tx.Request
	to, from := request.To(), request.From()
	d := &Dialog{
		CallID: request.CallID().Value(), Target: from.Address,
		Local:  sip.FromHeader{Address: to.Address, Params: sip.HeaderParams{{K: "tag", V: cmp.Or(ToTag(request), tx.tag)}}},
		Remote: sip.ToHeader{DisplayName: from.DisplayName, Address: from.Address, Params: from.Params},
	}
	d.Retarget(request)
	return d
}

// Retarget takes the Contact of a request that refreshes the dialog's target.
func (d *Dialog) Retarget(request *sip.Request) {
	if contact := request.Contact(); contact != nil && !contact.Address.Wildcard {
		d.Target = contact.Address
	}
}

// Next is a new request, for Agent.Send.
func (d *Dialog) Next(method sip.RequestMethod, headers ...sip.Header) *sip.Request {
	d.cseq++
	return d.request(method, headers...)
}

func (d *Dialog) request(method sip.RequestMethod, headers ...sip.Header) *sip.Request {
	request := sip.NewRequest(method, d.Target)
	request.AppendHeader(new(sip.MaxForwardsHeader(70)))
	for _, route := range d.routes {
		request.AppendHeader(&sip.RouteHeader{Address: route})
	}
	request.AppendHeader(new(d.Local))
	request.AppendHeader(new(d.Remote))
	request.AppendHeader(new(sip.CallIDHeader(d.CallID)))
	request.AppendHeader(&sip.CSeqHeader{SeqNo: d.cseq, MethodName: method})
	for _, header := range headers {
		request.AppendHeader(header)
	}
	request.SetBody(nil)
	return request
}
