// Package sipua is SIP's transactions and dialogs (RFC 3261 12, 17) on a clock.Loop, for both the P-CSCF
// and the built-in UE. Messages are sipgo's; its own transactions need goroutines and real time.
package sipua

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
)

// The timers between UE and P-CSCF, of TS 24.229 table 7.7.1.
const (
	t1 = 2 * time.Second
	t2 = 16 * time.Second
	// transactionLife is timers B, F, H and J.
	transactionLife = 64 * t1
)

// Port is SIP's default port.
const Port = 5060

// Sighting is a message that went to or came from a peer.
type Sighting struct {
	Link    Link
	Message sip.Message
	Sent    bool
	Repeat  bool
}

// Observer is shown the messages of a transaction. It may be nil.
type Observer func(Sighting)

func (o Observer) see(s Sighting) {
	if o != nil {
		o(s)
	}
}

// Options is what an agent needs.
type Options struct {
	Loop   *clock.Loop
	Random *rand.Rand
	// Serve is given each new request but ACK.
	Serve func(*ServerTx)
	// Discard, if set, is told of what is not acted on.
	Discard func(Link, error)
}

// Agent is one SIP endpoint.
type Agent struct {
	Options
	clients []*ClientTx // a slice, so that they fail in a repeatable order
	servers map[serverKey]*ServerTx
	invites map[inviteKey]*ServerTx
	weight  int // of the servers
	perPeer map[netip.Addr]int
	closed  bool
}

// NewAgent returns an agent that has no link yet.
func NewAgent(options Options) *Agent { return &Agent{Options: options} }

// Token is a fresh tag, branch, nonce or Call-ID.
func (a *Agent) Token() string { return fmt.Sprintf("%016x", a.Random.Uint64()) }

// Receive takes one datagram, or one message of a stream.
func (a *Agent) Receive(link Link, data []byte) {
	if a.closed || len(bytes.TrimSpace(data)) == 0 { // a keep-alive
		return
	}
	message, err := parse(data)
	if err != nil {
		a.discard(link, err)
		return
	}
	switch message := message.(type) {
	case *sip.Request:
		a.receiveRequest(link, message, len(data))
	case *sip.Response:
		a.receiveResponse(link, message)
	}
}

func (a *Agent) discard(link Link, reason error) {
	if a.Discard != nil {
		a.Discard(link, reason)
	}
}

// Broken fails the requests that wait for an answer on a link (RFC 3261 17.1.4).
func (a *Agent) Broken(link Link) {
	for _, tx := range slices.Clone(a.clients) {
		if tx.link == link {
			tx.fail(ErrTransport)
		}
	}
}

// Close ends every transaction without a word to anybody.
func (a *Agent) Close() {
	a.closed = true
	for _, tx := range slices.Clone(a.clients) {
		tx.end()
	}
	for _, tx := range a.servers {
		tx.end()
	}
}

// repeater sends something again at doubling intervals.
type repeater struct{ timer *clock.Timer }

func (r *repeater) start(loop *clock.Loop, interval, longest time.Duration, send func()) {
	r.timer.Stop()
	r.timer = loop.After(interval, func() {
		r.start(loop, min(2*interval, longest), longest, send)
		send()
	})
}

func (r *repeater) stop() { r.timer.Stop() }
