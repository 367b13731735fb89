package transport

import (
	"bytes"
	"errors"
	"log/slog"
	"net/netip"
	"strings"
	"testing"
	"time"
)

// script plays the peer of an endpoint packet by packet, with no socket between them.
type script struct {
	wire
	t        testing.TB
	endpoint *endpoint
	answers  chan sent
	accepted chan *peer
	port     uint16
	via      route
	listed   []netip.Addr // in its INIT
}

// sent is a packet, and the address that it went to.
type sent struct {
	packet
	at netip.Addr
}

var scripted = route{loopback, netip.AddrPortFrom(loopback, 9899)}

func newScript(t testing.TB) *script {
	s := &script{t: t, answers: make(chan sent, 1024), accepted: make(chan *peer, 8), port: 1000, via: scripted}
	s.endpoint = host{slog.New(slog.DiscardHandler), brisk}.newEndpoint(s)
	s.endpoint.listener = newListener(n2, s, func(a Association) Receiver {
		p := newPeer(t, a)
		s.accepted <- p
		return p
	})
	t.Cleanup(func() { abandon(s.endpoint.listener) })
	return s
}

func (s *script) Close() error { return nil }

func (s *script) write(raw []byte, to route) {
	p, ok := parsePacket(bytes.Clone(raw))
	if !ok {
		s.t.Errorf("we sent a broken packet: %x", raw)
	}
	select {
	case s.answers <- sent{p, to.remote.Addr()}:
	default:
	}
}

func (s *script) send(tag tag, chunks ...chunk) {
	s.endpoint.handle(packet{s.port, n2.Port(), tag, chunks}.appendTo(nil), s.via)
}

func (s *script) await(kind chunkType) sent {
	s.t.Helper()
	for {
		if p := next(s.t, s.answers); p.chunks[0].kind == kind {
			return p
		}
	}
}

// theirOffer has two streams each way, as some eNBs have.
func theirOffer(tag tag) offer {
	return offer{Tag: tag, Window: 65535, Outbound: 2, Inbound: 2, FirstTSN: 1}
}

// knock sends an INIT with a parameter that is unknown and must not be skipped, which pion would refuse.
func (s *script) knock(theirs offer) (ours offer, echo chunk) {
	init := theirs.chunk(chunkInit)
	init.value = appendItem(init.value, 12, []byte{0, 5})
	for _, address := range s.listed {
		init.value = appendItem(init.value, uint16(parameterIPv4), address.AsSlice())
	}
	s.send(0, init)
	ours, parameters, _ := parseOffer(s.await(chunkInitAck).chunks[0])
	cookie, _ := findParameter(parameters, parameterCookie)
	return ours, chunk{kind: chunkCookieEcho, value: cookie}
}

func (s *script) associate() (tag, *peer) {
	ours, echo := s.knock(theirOffer(7))
	s.send(ours.Tag, echo)
	s.await(chunkCookieAck)
	return ours.Tag, next(s.t, s.accepted)
}

const wholeMessage = 3

func dataChunk(tsn uint32, sequence uint16, flags byte, m Message) chunk {
	value := wireOrder.AppendUint16(wireOrder.AppendUint16(wireOrder.AppendUint32(nil, tsn), m.Stream), sequence)
	return chunk{chunkData, flags, append(wireOrder.AppendUint32(value, uint32(m.PPID)), m.Data...)}
}

func TestHalfOpenAssociationsTakeNoMemory(t *testing.T) {
	s := newScript(t)
	first, echo := s.knock(theirOffer(7))
	for s.port = 1001; s.port < 6000; s.port++ {
		s.knock(theirOffer(7))
	}
	if len(s.endpoint.sessions) > 0 {
		t.Fatalf("%d sessions are held", len(s.endpoint.sessions))
	}
	s.port = 1000
	s.send(first.Tag, echo, dataChunk(1, 0, wholeMessage, hello))
	next(t, s.accepted).expect(t, hello)
}

func TestOnlyOurOwnFreshCookieOpensAnAssociation(t *testing.T) {
	for name, spoil := range map[string]func(*script, *offer, *chunk){
		"altered":   func(_ *script, _ *offer, echo *chunk) { echo.value[5]++ },
		"cut":       func(_ *script, _ *offer, echo *chunk) { echo.value = echo.value[:9] },
		"other tag": func(_ *script, ours *offer, _ *chunk) { ours.Tag++ },
		"elsewhere": func(s *script, _ *offer, _ *chunk) { s.port++ },
		"stale":     func(s *script, _ *offer, _ *chunk) { s.endpoint.cookies.start = time.Now().Add(-time.Hour) },
	} {
		s := newScript(t)
		ours, echo := s.knock(theirOffer(7))
		spoil(s, &ours, &echo)
		if s.send(ours.Tag, echo); len(s.endpoint.sessions) > 0 {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestStragglersLeaveAnAssociationAlone(t *testing.T) {
	s := newScript(t)
	earlier, earlierEcho := s.knock(theirOffer(6))
	s.endpoint.cookies.start = s.endpoint.cookies.start.Add(-time.Second)
	tag, accepted := s.associate()
	s.send(earlier.Tag, earlierEcho)
	s.knock(theirOffer(8))
	s.send(tag+1, chunk{kind: chunkAbort})
	s.send(tag, chunk{kind: chunkAbort, flags: flagReflected})
	s.send(tag+1, dataChunk(1, 0, wholeMessage, noise(1, 5)))
	s.send(tag, dataChunk(1, 0, wholeMessage, hello))
	accepted.expect(t, hello)
	s.send(7, chunk{kind: chunkAbort, flags: flagReflected})
	accepted.expectEnd(t, ErrAborted)
}

func TestStreamsStayWithinWhatThePeerTakes(t *testing.T) {
	_, accepted := newScript(t).associate()
	if accepted.Streams() != 2 || accepted.Send(noise(4, 1)) == nil {
		t.Errorf("%d streams, or stream 4 was taken", accepted.Streams())
	}
}

func TestChunksThatPionCannotReadHideNoData(t *testing.T) {
	s := newScript(t)
	tag, accepted := s.associate()
	first, second := noise(1, 8000), noise(0, 8000) // together more than pion reads at once
	s.send(tag, chunk{kind: chunkHeartbeatAck, value: blank[:]}, chunk{kind: 0x84, value: blank[:]},
		dataChunk(1, 0, wholeMessage, first), dataChunk(2, 0, wholeMessage, second))
	accepted.expect(t, first, second)
}

func TestDataAsksForAnImmediateSack(t *testing.T) {
	data := dataChunk(1, 0, wholeMessage, hello)
	if wanted, err := new(pionConn).mend(&data, maxPacket); !wanted || err != nil || data.flags != 0x0b {
		t.Errorf("flags %#x, %v, %v", data.flags, wanted, err)
	}
}

func TestWhatCannotBeReceivedIsAborted(t *testing.T) {
	var endless []chunk
	for i := range uint32(20) {
		endless = append(endless, dataChunk(1+i, 0, 0, noise(1, 8000)))
	}
	endless[0].flags = flagFirstFragment
	for reason, chunks := range map[string][]chunk{
		"larger than": endless,
		"stream 16":   {dataChunk(1, 0, wholeMessage, noise(16, 1))},
		"empty":       {dataChunk(1, 0, wholeMessage, Message{})},
	} {
		s := newScript(t)
		tag, accepted := s.associate()
		for _, c := range chunks {
			s.send(tag, c)
		}
		if err := next(t, accepted.closed); !strings.Contains(err.Error(), reason) {
			t.Errorf("closed with %q, want %q", err, reason)
		}
		s.await(chunkAbort)
	}
}

func TestStrayPacketsAreAnswered(t *testing.T) {
	s := newScript(t)
	s.send(9, chunk{kind: chunkAbort})
	for sent, want := range map[chunkType]chunkType{chunkHeartbeat: chunkAbort, chunkShutdownAck: chunkShutdownComplete} {
		s.send(5, chunk{kind: sent})
		if p := next(t, s.answers); p.tag != 5 || p.chunks[0].kind != want || p.chunks[0].flags != flagReflected {
			t.Errorf("chunk %d was answered with %+v", sent, p)
		}
	}
}

// The checksum of 32 zero bytes, from RFC 3720 B.4.
func TestChecksum(t *testing.T) {
	if got := checksum(make([]byte, 32)); got != 0x8a9136aa {
		t.Errorf("got %#x", got)
	}
}

// FuzzMending gives chunks to a live association, with the tag and checksum that let them in.
func FuzzMending(f *testing.F) {
	for _, c := range []chunk{
		dataChunk(1, 0, wholeMessage, hello), dataChunk(3, 1, flagFirstFragment, hello), dataChunk(1, 0, wholeMessage, noise(1, 9000)),
		theirOffer(9).chunk(chunkInit),
		{kind: chunkSack, value: []byte{0, 0, 0, 0, 0, 0, 9, 9, 0, 1, 0, 1, 0, 2, 0, 3, 0, 0, 0, 0}},
		{kind: chunkHeartbeat, value: []byte{0, 1, 0, 5, 1}}, {kind: chunkShutdown, value: blank[:]}, {kind: chunkCookieEcho},
	} {
		f.Add(c.appendTo(dataChunk(2, 0, 1, hello).appendTo(nil)))
		f.Add(c.appendTo(nil))
	}
	f.Fuzz(func(t *testing.T, chunks []byte) {
		s := newScript(t)
		tag, accepted := s.associate()
		accepted.send(t, hello)
		for _, p := range []packet{{s.port, n2.Port(), tag, nil}, {s.port + 1, n2.Port(), 0, nil}} {
			s.endpoint.handle(sealed(append(p.appendTo(nil), chunks...)), scripted)
		}
		s.send(tag, chunk{kind: chunkAbort})
		for {
			select {
			case m := <-accepted.messages:
				if err := m.check(offeredStreams); err != nil {
					t.Fatal(err)
				}
			case err := <-accepted.closed:
				if err == nil || errors.Is(err, ErrRestarted) {
					t.Fatalf("closed with %v", err)
				}
				return
			case <-time.After(5 * time.Second):
				t.Fatal("the association is stuck")
			}
		}
	})
}

func sealed(raw []byte) []byte {
	sum := checksum(raw)
	copy(raw[checksumAt:], []byte{byte(sum), byte(sum >> 8), byte(sum >> 16), byte(sum >> 24)})
	return raw
}
