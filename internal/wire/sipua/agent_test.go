package sipua

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"corestub/internal/base/clock"
)

// wire is a link that keeps what is sent on it.
type wire struct {
	transport Transport
	remote    netip.AddrPort
	sent      []string
	refused   bool
}

func (w *wire) Transport() Transport   { return w.transport }
func (*wire) Local() netip.AddrPort    { return netip.MustParseAddrPort("10.0.0.1:5060") }
func (w *wire) Remote() netip.AddrPort { return w.remote }
func (w *wire) Send(message []byte)    { w.sent = append(w.sent, string(message)) }
func (w *wire) Toward(uint16) Link     { return w }
func (w *wire) Refuse()                { w.refused = true }
func (w *wire) Alive() bool            { return !w.refused }

// firstWords is the method of each request that was sent.
func (w *wire) firstWords() (words []string) {
	for _, message := range w.sent {
		words = append(words, strings.Fields(message)[0])
	}
	return words
}

func newAgent(transport Transport) (*Agent, *wire) {
	serve := func(tx *ServerTx) {
		SDPOf(tx.Request)
		tx.Respond(sip.StatusOK)
	}
	return NewAgent(Options{Loop: clock.NewVirtual(), Random: rand.New(rand.NewPCG(1, 1)), Serve: serve}),
		&wire{transport: transport, remote: netip.MustParseAddrPort("[fd00::2]:5060")}
}

func newRequest(a *Agent, method sip.RequestMethod) *sip.Request {
	uri := MustURI("urn:service:sos")
	return a.NewDialog(MustURI("sip:a@ims.test"), uri, uri).Next(method)
}

func responseTo(request string, status int) []byte {
	_, headers, _ := strings.Cut(request, "\r\n")
	return fmt.Appendf(nil, "SIP/2.0 %d X\r\n%s", status, headers)
}

func TestRequestsAreRepeatedOverUDPUntilTheyTimeOut(t *testing.T) {
	for _, c := range []struct {
		transport Transport
		method    sip.RequestMethod
		sendings  int
	}{{UDP, sip.REGISTER, 11}, {UDP, sip.INVITE, 7}, {TCP, sip.REGISTER, 1}} {
		a, w := newAgent(c.transport)
		var failure error
		a.Send(w, newRequest(a, c.method), func(_ *sip.Response, err error) { failure = err }, nil)
		a.Loop.Await(t.Context(), time.Hour, func() bool { return failure != nil })
		if took := a.Loop.Now().Sub(clock.Epoch); len(w.sent) != c.sendings || !errors.Is(failure, ErrTimeout) || took != 128*time.Second {
			t.Errorf("%+v: sent %d times, and %v after %s", c, len(w.sent), failure, took)
		}
	}
}

func TestAnAbandonedInviteIsCancelledOrHungUp(t *testing.T) {
	a, w := newAgent(UDP)
	a.Send(w, newRequest(a, sip.INVITE), func(*sip.Response, error) { t.Error("the handler ran") }, nil).Abandon()
	a.Loop.Await(t.Context(), time.Minute, nil)
	for _, status := range []int{100, 180, 200, 200} {
		a.Receive(w, responseTo(w.sent[0], status))
	}
	if got := w.firstWords(); !slices.Equal(got, []string{"INVITE", "CANCEL", "ACK", "BYE", "ACK"}) {
		t.Errorf("sent %q", got)
	}
}

func TestOnePeerCannotFillTheAgent(t *testing.T) {
	a, w := newAgent(UDP)
	ask := func(w *wire) string {
		request := newRequest(a, sip.OPTIONS)
		request.PrependHeader(a.newVia(w))
		a.Receive(w, encode(request))
		return strings.Fields(w.sent[len(w.sent)-1])[1]
	}
	for range maxWeightOfPeer / leastWeight {
		w.remote = netip.AddrPortFrom(w.remote.Addr().Next(), Port) // all in one /64
		ask(w)
	}
	if busy, other := ask(w), ask(&wire{transport: UDP, remote: netip.MustParseAddrPort("[fd00:1::2]:5060")}); busy != "503" || other != "200" {
		t.Errorf("the busy peer gets %s, and another %s", busy, other)
	}
	if a.Loop.Await(t.Context(), time.Hour, nil); a.weight != 0 || len(a.servers)+len(a.perPeer) > 0 {
		t.Errorf("%d transactions are left", len(a.servers))
	}
}

func TestSignMatchesRFC2617(t *testing.T) {
	got, err := Sign(&digest.Credentials{
		Username: "Mufasa", Realm: "testrealm@host.com", Nonce: "dcd98b7102dd2f0e8b11d0f600bfb0c093", URI: "/dir/index.html",
		QOP: "auth", Nc: 1, Cnonce: "0a4f113b",
	}, "GET", []byte("Circle Of Life"))
	if err != nil || got != "6629fae49393a05397450978507c4ef1" {
		t.Errorf("%s, %v", got, err)
	}
}

// FuzzReceive gives an agent with an INVITE under way the same bytes as a datagram and as a stream.
func FuzzReceive(f *testing.F) {
	a, w := newAgent(UDP)
	a.Send(w, WithBody(newRequest(a, sip.INVITE), "multipart/mixed;boundary=b", []byte("--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n--b--")), nil, nil)
	f.Add([]byte(w.sent[0]), uint8(7))
	f.Add([]byte(strings.Replace(string(responseTo(w.sent[0], 200)), "Max-", "Record-Route: <sip:a;lr>,<sip:[::1]:5>\r\nm: \"a\" <sip:b?c=d>;e\r\nMax-", 1)), uint8(200))
	f.Fuzz(func(t *testing.T, data []byte, piece uint8) {
		a, w := newAgent(TCP)
		a.Send(w, newRequest(a, sip.INVITE), nil, nil).Abandon()
		a.Receive(w, data)
		var stream Stream
		for chunk := range slices.Chunk(data, int(piece)+1) {
			stream.Feed(a, w, chunk)
		}
		if a.Loop.Await(t.Context(), time.Hour, nil); len(a.servers)+len(a.invites)+len(a.clients) > 0 {
			t.Error("a transaction never ends")
		}
	})
}
