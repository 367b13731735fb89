package transport

import (
	"bytes"
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"testing"
	"time"
)

// patience bounds every wait of a test. Nothing is expected to come near it.
const patience = 60 * time.Second

// brisk retransmits early, but is as slow as ever to call a peer dead, for the sake of busy machines.
var brisk = timing{retransmit: 50 * time.Millisecond, heartbeat: 5 * time.Second, connect: patience, linger: patience / 2}

var anyPort = netip.MustParseAddrPort("127.0.0.1:0")

func open(t testing.TB, mode Mode, timing timing) Network {
	t.Helper()
	network, err := host{slog.New(slog.DiscardHandler), timing}.open(mode)
	if err != nil {
		t.Skip(err)
	}
	return network
}

func next[Value any](t testing.TB, from <-chan Value) Value {
	t.Helper()
	select {
	case value := <-from:
		return value
	case <-time.After(patience):
		t.Fatalf("no %T came", *new(Value))
		panic("unreachable")
	}
}

// peer is one end of an association. It reads only as fast as its test does.
type peer struct {
	Association
	messages chan Message
	closed   chan error
	gone     <-chan struct{}
}

func newPeer(t testing.TB, a Association) *peer {
	return &peer{a, make(chan Message), make(chan error, 1), t.Context().Done()}
}

func (p *peer) Receive(message Message) {
	select {
	case p.messages <- message:
	case <-p.gone:
	}
}

func (p *peer) Closed(err error) { p.closed <- err }

func (p *peer) send(t testing.TB, messages ...Message) {
	t.Helper()
	for _, message := range messages {
		if err := p.Send(message); err != nil {
			t.Fatal(err)
		}
	}
}

func (p *peer) expect(t testing.TB, messages ...Message) {
	t.Helper()
	for i, want := range messages {
		select {
		case got := <-p.messages:
			if got.Stream != want.Stream || got.PPID != want.PPID || !bytes.Equal(got.Data, want.Data) {
				t.Fatalf("message %d: got %d bytes on stream %d with PPID %d, want other %d on %d with %d",
					i, len(got.Data), got.Stream, got.PPID, len(want.Data), want.Stream, want.PPID)
			}
		case err := <-p.closed:
			t.Fatalf("closed before message %d: %v", i, err)
		case <-time.After(patience):
			t.Fatalf("message %d did not come", i)
		}
	}
}

func (p *peer) expectEnd(t testing.TB, want error) {
	t.Helper()
	if err := next(t, p.closed); !errors.Is(err, want) {
		t.Fatalf("closed with %v, want %v", err, want)
	}
}

type server struct {
	Listener
	accepted chan *peer
}

func listen(t testing.TB, network Network, address netip.AddrPort) *server {
	t.Helper()
	s := &server{accepted: make(chan *peer, 64)}
	var err error
	s.Listener, err = network.Listen(address, func(a Association) Receiver {
		p := newPeer(t, a)
		s.accepted <- p
		return p
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { abandon(s.Listener) })
	return s
}

// abandon closes a listener without waiting for peers that a test has left for dead.
func abandon(of Listener) {
	l := of.(*listener)
	l.mutex.Lock()
	for member := range l.members {
		member.end(ErrClosed)
	}
	l.mutex.Unlock()
	_ = l.Close()
}

func dial(t testing.TB, network Network, remote netip.AddrPort) *peer {
	t.Helper()
	p := newPeer(t, nil)
	var err error
	if p.Association, err = network.Dial(t.Context(), remote, p); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { p.Association.(*association).end(ErrClosed) })
	return p
}

func pair(t testing.TB, network Network) (client, accepted *peer) {
	t.Helper()
	s := listen(t, network, anyPort)
	return dial(t, network, s.Local()), next(t, s.accepted)
}

var hello = Message{Stream: 1, PPID: NGAP, Data: []byte("hello")}

// noise is a message of repeatable random bytes.
func noise(stream uint16, size int) Message {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(stream), byte(size), byte(size >> 8)}).Read(data)
	return Message{Stream: stream, PPID: S1AP, Data: data}
}

func series(count int) (messages []Message) {
	for i := range count {
		messages = append(messages, noise(1, 1+i*37%3000))
	}
	return messages
}
