package sipua

import (
	"errors"
	"slices"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
)

// How a request fails without a response.
var (
	ErrTransport = errors.New("transport error")
	ErrTimeout   = errors.New("no response")
)

// Handler hears each new response to a request, or else why there is none. It never runs inside Send.
type Handler func(*sip.Response, error)

// ClientTx is a request of ours. A nil one is over.
type ClientTx struct {
	agent    *Agent
	link     Link
	request  *sip.Request
	handle   Handler // nil once abandoned
	observer Observer

	status    int          // of the latest response
	rseq      uint64       // of the latest reliable one
	ack       *sip.Request // of an INVITE's final response
	dialog    *Dialog
	abandoned bool
	repeater  repeater
	life      *clock.Timer
}

// Send gives a request its Via and sends it. Handle and observer may be nil.
func (a *Agent) Send(link Link, request *sip.Request, handle Handler, observer Observer) *ClientTx {
	if request.Via() == nil {
		request.PrependHeader(a.newVia(link))
	}
	tx := &ClientTx{agent: a, link: link, request: request, handle: handle, observer: observer}
	if a.closed {
		return nil
	}
	a.clients = append(a.clients, tx)
	tx.life = a.Loop.After(transactionLife, func() { tx.fail(ErrTimeout) })
	if link.Transport() == UDP {
		longest := t2
		if request.IsInvite() {
			longest = transactionLife
		}
		tx.repeater.start(a.Loop, t1, longest, func() { tx.transmit(request, true) })
	}
	tx.transmit(request, false)
	return tx
}

func (a *Agent) newVia(link Link) *sip.ViaHeader {
	local := link.Local()
	return &sip.ViaHeader{
		ProtocolName: "SIP", ProtocolVersion: "2.0", Transport: link.Transport().viaName(), Host: local.Addr().String(), Port: int(local.Port()),
		Params: sip.HeaderParams{{K: "branch", V: sip.RFC3261BranchMagicCookie + a.Token()}, {K: "rport"}},
	}
}

// Dialog is the call that a 2xx or a reliable response to an INVITE has set up; nil until then.
func (tx *ClientTx) Dialog() *Dialog { return tx.dialog }

// Abandon stops repeating the request and waiting for it. An INVITE is cancelled once that is
// allowed (RFC 3261 9.1), and hung up if it is answered all the same.
func (tx *ClientTx) Abandon() {
	if tx == nil || tx.abandoned || tx.finished() || !tx.life.Running() {
		return
	}
	tx.abandoned, tx.handle = true, nil
	tx.repeater.stop()
	switch {
	case !tx.request.IsInvite():
		tx.end()
	case tx.status != 0:
		tx.cancel()
	}
}

func (tx *ClientTx) finished() bool { return tx.status >= sip.StatusOK }

func (tx *ClientTx) transmit(request *sip.Request, repeat bool) {
	tx.observer.see(Sighting{tx.link, request, true, repeat})
	tx.link.Send(encode(request))
}

func (a *Agent) receiveResponse(link Link, response *sip.Response) {
	for _, tx := range a.clients {
		samePeer := tx.link.Remote().Addr() == link.Remote().Addr()
		if samePeer && tx.request.Method == response.CSeq().MethodName && branchOf(tx.request) == branchOf(response) {
			tx.take(response)
			return
		}
	}
}

func (tx *ClientTx) take(response *sip.Response) {
	repeat := tx.finished() || response.StatusCode == tx.status
	if rseq := rseqOf(response); rseq != 0 {
		repeat, tx.rseq = tx.finished() || rseq <= tx.rseq, max(rseq, tx.rseq)
	}
	tx.observer.see(Sighting{Link: tx.link, Message: response, Repeat: repeat})
	if tx.finished() && !response.IsProvisional() {
		tx.transmit(tx.ack, true)
	}
	if repeat || response.StatusCode < sip.StatusTrying {
		return
	}
	first := tx.status == 0
	tx.status = response.StatusCode
	if tx.request.IsInvite() {
		tx.takeForInvite(response, first)
	} else if tx.finished() {
		tx.end()
	}
	if tx.handle != nil {
		tx.handle(response, nil)
	}
}

func (tx *ClientTx) takeForInvite(response *sip.Response, first bool) {
	tx.repeater.stop()
	switch {
	case response.IsProvisional():
		if rseqOf(response) != 0 {
			tx.takeDialog(response)
		}
		if tx.abandoned && first {
			tx.cancel()
		}
	case response.IsSuccess():
		tx.takeDialog(response)
		tx.ack = tx.dialog.request(sip.ACK)
		tx.ack.CSeq().SeqNo = tx.request.CSeq().SeqNo
		tx.ack.PrependHeader(tx.agent.newVia(tx.link))
		tx.transmit(tx.ack, false)
		if tx.abandoned {
			tx.agent.Send(tx.link, tx.dialog.Next(sip.BYE), nil, tx.observer)
		}
	default:
		tx.ack = tx.companion(sip.ACK, response.To())
		tx.transmit(tx.ack, false)
	}
}

// takeDialog goes on counting from the requests of the early dialog.
func (tx *ClientTx) takeDialog(response *sip.Response) {
	d := callerDialog(tx.request, response)
	if tx.dialog == nil {
		tx.dialog = d
		return
	}
	d.cseq = tx.dialog.cseq
	*tx.dialog = *d
}

func (tx *ClientTx) cancel() {
	tx.agent.Send(tx.link, tx.companion(sip.CANCEL, tx.request.To()), nil, tx.observer)
}

// companion is a request on the INVITE's own branch (RFC 3261 9.1, 17.1.1.3).
func (tx *ClientTx) companion(method sip.RequestMethod, to *sip.ToHeader) *sip.Request {
	invite := tx.request
	d := Dialog{CallID: invite.CallID().Value(), Local: *invite.From(), Remote: *to, Target: invite.Recipient, cseq: invite.CSeq().SeqNo}
	request := d.request(method)
	request.PrependHeader(invite.Via())
	sip.CopyHeaders("Route", invite, request)
	return request
}

func (tx *ClientTx) fail(reason error) {
	waiting := tx.life != nil && !tx.finished()
	tx.end()
	if waiting && tx.handle != nil {
		tx.handle(nil, reason)
	}
}

func (tx *ClientTx) end() {
	tx.life.Stop()
	tx.life = nil
	tx.repeater.stop()
	tx.agent.clients = slices.DeleteFunc(tx.agent.clients, func(other *ClientTx) bool { return other == tx })
}
