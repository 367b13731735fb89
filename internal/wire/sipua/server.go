package sipua

import (
	"cmp"
	"errors"
	"math"
	"net/netip"
	"strconv"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/wire/inet"
)

// The octets of the requests that an agent remembers, each counted as leastWeight at least.
// Past these bounds a request gets 503 and is not remembered.
const maxWeight, maxWeightOfPeer, leastWeight = 256 << 20, 4 << 20, 1 << 10

var errOverload = errors.New("too many SIP transactions")

// inviteKey finds an INVITE from its ACK or its CANCEL.
type inviteKey struct {
	peer   netip.Addr
	callID string
	cseq   uint32
}

type serverKey struct {
	inviteKey
	transport Transport
	branch    string
	method    sip.RequestMethod
}

// ServerTx is a request that a peer sent.
type ServerTx struct {
	// Request is nil once Serve has returned with a final response sent.
	Request *sip.Request
	Link    Link
	// Repeated, if set, is called for each retransmission.
	Repeated func()
	// Acknowledged, if set, is called with the ACK for the final response to an INVITE.
	Acknowledged func(*sip.Request)

	agent    *Agent
	key      serverKey
	tag      string
	weight   int
	observer Observer
	response *sip.Response
	acked    bool
	repeater repeater
	life     *clock.Timer

	rseq           uint64 // of the last reliable response
	unacknowledged bool
}

func (a *Agent) receiveRequest(link Link, request *sip.Request, size int) {
	key := serverKey{
		inviteKey{link.Remote().Addr(), request.CallID().Value(), request.CSeq().SeqNo},
		link.Transport(), branchOf(request), request.Method,
	}
	switch known := a.servers[key]; {
	case request.IsAck():
		if invite := a.invites[key.inviteKey]; invite != nil {
			invite.takeAck(request)
		}
	case known != nil:
		known.takeRepeat(link, request)
	default:
		a.serve(&ServerTx{Request: request, Link: wayBack(link, request), agent: a, key: key, tag: a.Token(), weight: max(size, leastWeight)})
	}
}

func (a *Agent) serve(tx *ServerTx) {
	peer := inet.PeerOf(tx.key.peer)
	if a.weight >= maxWeight || a.perPeer[peer] >= maxWeightOfPeer {
		tx.Link.Send(encode(tx.NewResponse(sip.StatusServiceUnavailable)))
		a.discard(tx.Link, errOverload)
		return
	}
	if a.servers == nil {
		a.servers, a.invites, a.perPeer = map[serverKey]*ServerTx{}, map[inviteKey]*ServerTx{}, map[netip.Addr]int{}
	}
	a.servers[tx.key] = tx
	a.weight += tx.weight
	a.perPeer[peer] += tx.weight
	if tx.Request.IsInvite() {
		a.invites[tx.key.inviteKey] = tx
	}
	tx.Keep(0)
	if a.Serve(tx); !tx.Open() {
		tx.Request = nil // retransmissions need only the response
	}
}

// wayBack follows RFC 3261 18.2.2 and RFC 3581, and notes the source in the Via. It never leads to another address.
func wayBack(link Link, request *sip.Request) Link {
	via, source := request.Via(), link.Remote()
	_, symmetric := Param(via.Params, "rport")
	if symmetric {
		via.Params.Add("rport", strconv.Itoa(int(source.Port())))
	}
	if symmetric || via.Host != source.Addr().String() {
		via.Params.Add("received", source.Addr().String())
	}
	if symmetric || via.Port < 0 || via.Port > math.MaxUint16 {
		return link
	}
	return link.Toward(uint16(cmp.Or(via.Port, Port)))
}

// Watch shows an observer the request, and from now on the rest of the transaction.
func (tx *ServerTx) Watch(observer Observer) {
	tx.observer = observer
	observer.see(Sighting{Link: tx.Link, Message: tx.Request})
}

// Keep remembers the transaction for its usual time after a delay.
func (tx *ServerTx) Keep(delay time.Duration) {
	tx.life.Stop()
	tx.life = tx.agent.Loop.After(delay+transactionLife, tx.end)
}

// Open reports whether the request still waits for a final response.
func (tx *ServerTx) Open() bool {
	return tx.life.Running() && (tx.response == nil || tx.response.IsProvisional())
}

// Abandon forgets a request that still waits for its final response, without a word to the peer.
func (tx *ServerTx) Abandon() {
	if tx.Open() {
		tx.end()
	}
}

// Cancels is the INVITE that a CANCEL is for; nil if there is none.
func (tx *ServerTx) Cancels() *ServerTx { return tx.agent.invites[tx.key.inviteKey] }

// Tag is the To tag of the responses, unless the request has one.
func (tx *ServerTx) Tag() string { return tx.tag }

// NewResponse makes a response for Send.
func (tx *ServerTx) NewResponse(status int, headers ...sip.Header) *sip.Response {
	request, response := tx.Request, sip.NewResponse(status, reasonOf(status))
	sip.CopyHeaders("Via", request, response)
	to := *request.To()
	if status != sip.StatusTrying && ToTag(request) == "" {
		to.Params = append(to.Params.Clone(), sip.HeaderKV{K: "tag", V: tx.tag})
	}
	for _, header := range append([]sip.Header{request.From(), &to, request.CallID(), request.CSeq()}, headers...) {
		response.AppendHeader(header)
	}
	response.SetBody(nil)
	return response
}

// Respond sends a response without a body.
func (tx *ServerTx) Respond(status int, headers ...sip.Header) {
	if tx.Open() {
		tx.Send(tx.NewResponse(status, headers...))
	}
}

// Send sends a response, unless the request has had its final one. That of an INVITE is repeated until its ACK comes.
func (tx *ServerTx) Send(response *sip.Response) {
	if !tx.Open() {
		return
	}
	tx.response = response
	tx.Keep(0)
	tx.repeater.stop()
	if tx.Request.IsInvite() && !response.IsProvisional() && (tx.Link.Transport() == UDP || response.IsSuccess()) {
		tx.repeater.start(tx.agent.Loop, t1, t2, func() { tx.transmit(true) })
	}
	tx.transmit(false)
}

func (tx *ServerTx) transmit(repeat bool) {
	tx.observer.see(Sighting{tx.Link, tx.response, true, repeat})
	tx.Link.Send(encode(tx.response))
}

func (tx *ServerTx) takeRepeat(link Link, request *sip.Request) {
	tx.Link = wayBack(link, request) // a new connection, perhaps
	tx.observer.see(Sighting{Link: tx.Link, Message: request, Repeat: true})
	if tx.response != nil {
		tx.transmit(true)
	}
	if tx.Repeated != nil {
		tx.Repeated()
	}
}

func (tx *ServerTx) takeAck(ack *sip.Request) {
	if tx.Open() {
		return
	}
	tx.observer.see(Sighting{Link: tx.Link, Message: ack, Repeat: tx.acked})
	tx.repeater.stop()
	if !tx.acked && tx.Acknowledged != nil {
		tx.Acknowledged(ack)
	}
	tx.acked = true
}

func (tx *ServerTx) end() {
	a := tx.agent
	tx.life.Stop()
	tx.repeater.stop()
	delete(a.servers, tx.key)
	if a.invites[tx.key.inviteKey] == tx {
		delete(a.invites, tx.key.inviteKey)
	}
	peer := inet.PeerOf(tx.key.peer)
	a.weight -= tx.weight
	if a.perPeer[peer] -= tx.weight; a.perPeer[peer] == 0 {
		delete(a.perPeer, peer)
	}
}
