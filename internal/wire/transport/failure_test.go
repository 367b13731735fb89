package transport

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
	"time"
)

// hasty gives up on a peer within about a second.
var hasty = timing{retransmit: 50 * time.Millisecond, heartbeat: 150 * time.Millisecond, connect: patience, linger: 300 * time.Millisecond}

func TestSurvivesLoss(t *testing.T) {
	t.Parallel()
	network := open(t, UDP, brisk)
	s := listen(t, network, anyPort)
	random, seen := rand.New(rand.NewPCG(1, 2)), map[chunkType]bool{}
	// The first packet of each kind is lost, handshake and shutdown included, and a tenth of the rest.
	r := startRelay(t, s.Local(), func(p packet) bool {
		kind := p.chunks[0].kind
		defer func() { seen[kind] = true }()
		return kind == chunkShutdownComplete || seen[kind] && random.IntN(10) > 0
	})
	client, accepted := dial(t, network, r.address), next(t, s.accepted)
	messages := append(series(60), noise(1, MaxMessage))
	accepted.send(t, messages...)
	client.send(t, messages...)
	client.expect(t, messages...)
	client.Close()
	accepted.expect(t, messages...)
	accepted.expectEnd(t, io.EOF)
	client.expectEnd(t, nil)
	if len(s.accepted) > 0 {
		t.Error("a repeated handshake made a second association")
	}
}

func TestLosingTheLastPacketIsStillAnOrderlyEnd(t *testing.T) {
	t.Parallel()
	network := open(t, UDP, hasty)
	s := listen(t, network, anyPort)
	r := startRelay(t, s.Local(), func(p packet) bool { return p.chunks[0].kind != chunkShutdownComplete })
	dial(t, open(t, UDP, brisk), r.address).Close()
	next(t, s.accepted).expectEnd(t, io.EOF)
}

func TestDeadPeerIsNoticed(t *testing.T) {
	t.Parallel()
	network := open(t, UDP, hasty)
	s := listen(t, network, anyPort)
	idle, toIdle := dial(t, network, s.Local()), next(t, s.accepted)
	r := startRelay(t, s.Local(), nil)
	dead, toDead := dial(t, network, r.address), next(t, s.accepted)
	r.cut.Store(true)
	toDead.send(t, series(10)...)
	toDead.expectEnd(t, ErrSilent)
	dead.expectEnd(t, ErrSilent)
	idle.send(t, hello) // it has been idle for longer, and answered its heartbeats
	toIdle.expect(t, hello)
}

func TestCloseGivesUpOnADeadPeer(t *testing.T) {
	t.Parallel()
	impatient := brisk
	impatient.linger, impatient.heartbeat = hasty.linger, time.Hour
	network := open(t, UDP, impatient)
	s := listen(t, network, anyPort)
	r := startRelay(t, s.Local(), nil)
	dial(t, network, r.address)
	accepted := next(t, s.accepted)
	r.cut.Store(true)
	accepted.send(t, series(100)...)
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	accepted.expectEnd(t, ErrSilent)
}

func TestRestartedPeerGetsANewAssociation(t *testing.T) {
	network := open(t, UDP, brisk)
	s := listen(t, network, anyPort)
	r := startRelay(t, s.Local(), nil)
	dial(t, network, r.address).send(t, hello)
	old := next(t, s.accepted)
	old.expect(t, hello)
	restarted, fresh := dial(t, network, r.address), next(t, s.accepted)
	if len(old.closed) == 0 || fresh.Remote() != old.Remote() {
		t.Errorf("%s was accepted before %s had ended", fresh.Remote(), old.Remote())
	}
	old.expectEnd(t, ErrRestarted)
	fresh.send(t, hello)
	restarted.expect(t, hello)
}

func TestPeerLearnsOfOurRestart(t *testing.T) {
	network := open(t, UDP, brisk)
	s := listen(t, network, anyPort)
	client := dial(t, network, s.Local())
	next(t, s.accepted)
	_ = s.Listener.(*listener).socket.Close() // as if killed
	listen(t, network, s.Local())
	client.send(t, hello)
	client.expectEnd(t, ErrAborted)
}

func TestDialEnds(t *testing.T) {
	deaf := must(bindUDP(anyPort))
	defer func() { _ = deaf.Close() }()
	impatient := brisk
	impatient.connect = 100 * time.Millisecond
	if _, err := open(t, UDP, impatient).Dial(t.Context(), localOf(deaf), nil); !errors.Is(err, ErrSilent) {
		t.Errorf("unanswered: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(10*time.Millisecond, cancel)
	if _, err := open(t, UDP, brisk).Dial(ctx, localOf(deaf), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
