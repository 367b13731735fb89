package transport

import (
	"bytes"
	"net/netip"
	"slices"
	"testing"
)

var spare, stranger = netip.MustParseAddr("127.0.0.2"), netip.MustParseAddr("127.0.0.3")

var probe = chunk{kind: chunkHeartbeat, value: appendItem(nil, uint16(parameterHeartbeat), blank[:])}

func (s *script) from(address netip.Addr) *script {
	s.via.remote = netip.AddrPortFrom(address, scripted.remote.Port())
	return s
}

func (s *script) awaitAt(kind chunkType, address netip.Addr) {
	s.t.Helper()
	for s.await(kind).at != address {
	}
}

func multiHomed(t *testing.T, timing timing) (*script, tag, *peer) {
	s := newScript(t)
	s.endpoint.timing, s.listed = timing, []netip.Addr{loopback, spare}
	tag, accepted := s.associate()
	return s, tag, accepted
}

func TestAPeersSecondAddressIsTheSameAssociation(t *testing.T) {
	s, ours, accepted := multiHomed(t, brisk)
	for _, c := range []struct {
		address netip.Addr
		offBy   tag
		want    chunkType
	}{{spare, 0, chunkHeartbeatAck}, {stranger, 0, chunkAbort}, {spare, 1, chunkAbort}} {
		s.from(c.address).send(ours+c.offBy, probe)
		if p := next(t, s.answers); p.chunks[0].kind != c.want || p.at != c.address {
			t.Fatalf("a probe from %s got %+v", c.address, p)
		}
	}
	s.from(spare).send(ours, dataChunk(1, 0, wholeMessage, hello))
	accepted.expect(t, hello)
	if p := s.await(chunkSack); p.at != spare {
		t.Errorf("the SACK went to %s", p.at)
	}
}

func TestUnacknowledgedDataTakesTheOtherPath(t *testing.T) {
	s, tag, accepted := multiHomed(t, brisk)
	s.from(spare).send(tag, probe)
	accepted.send(t, hello)
	if p := s.await(chunkData); p.at != loopback {
		t.Errorf("a probe moved the data to %s", p.at)
	}
	s.awaitAt(chunkData, spare)
}

func TestAQuietPeerIsProbedAtEveryAddress(t *testing.T) {
	quick := brisk
	quick.heartbeat = hasty.heartbeat
	s, tag, accepted := multiHomed(t, quick)
	s.awaitAt(chunkHeartbeat, spare)
	// Some other host may have that address too, and says that it knows no such association.
	s.from(spare).send(7, chunk{kind: chunkAbort, flags: flagReflected})
	s.send(tag, chunk{kind: chunkHeartbeatAck, value: probe.value})
	accepted.send(t, hello)
	if p := s.await(chunkData); p.at != spare {
		t.Errorf("the data went to %s", p.at)
	}
}

func TestTheHandshakeMayEndFromAnotherAddress(t *testing.T) {
	s := newScript(t)
	s.listed = []netip.Addr{spare}
	ours, echo := s.knock(theirOffer(7))
	for _, address := range []netip.Addr{stranger, spare, loopback} {
		s.from(address).send(ours.Tag, echo)
	}
	if accepted := next(t, s.accepted); accepted.Remote().Addr() != spare || len(s.endpoint.sessions) != 1 {
		t.Errorf("%d associations, the first with %s", len(s.endpoint.sessions), accepted.Remote())
	}
}

// fragments cuts a message as a peer with that MTU does.
func fragments(m Message, mtu int, tsn uint32, sequence uint16) (chunks []chunk) {
	const ipv4Header = 20
	for part := range slices.Chunk(m.Data, mtu-ipv4Header-commonHeader-itemHeader-dataHeader) {
		chunks = append(chunks, dataChunk(tsn+uint32(len(chunks)), sequence, 0, Message{m.Stream, m.PPID, part}))
	}
	chunks[0].flags |= flagFirstFragment
	chunks[len(chunks)-1].flags |= wholeMessage &^ flagFirstFragment
	return chunks
}

func TestJumboFramesArriveWholeInAnyOrderAndOnce(t *testing.T) {
	s := newScript(t)
	tag, accepted := s.associate()
	tsn, sequence := uint32(1), uint16(0)
	for _, mtu := range []int{8212, 8216, 9000, 65535} {
		for _, size := range []int{8165, 16291 + 27, MaxMessage} {
			message := noise(1, size)
			chunks := fragments(message, mtu, tsn, sequence)
			for _, c := range slices.Backward(chunks) {
				s.send(tag, c)
				s.send(tag, c)
			}
			accepted.expect(t, message)
			s.send(tag, chunks[0])
			tsn, sequence = tsn+uint32(len(chunks)), sequence+1
		}
	}
}

func FuzzAddresses(f *testing.F) {
	f.Add(appendItem(appendItem(nil, uint16(parameterIPv4), spare.AsSlice()), uint16(parameterIPv6), make([]byte, 16)))
	f.Fuzz(func(t *testing.T, parameters []byte) {
		jar, from := newCookieJar(patience), scripted.path(packet{from: 1, to: 2})
		listed := addressesOf(loopback, parameters)
		_, answer, _ := parseOffer(jar.answer(from, theirOffer(7), listed))
		cookie, _ := findParameter(answer, parameterCookie)
		if _, kept, ok := jar.open(from, cookie); !ok || !slices.Equal(kept, listed) || len(listed) > maxAddresses {
			t.Fatalf("%v came back as %v", listed, kept)
		}
		if _, _, ok := jar.open(from, parameters); ok && !bytes.Equal(parameters, cookie) {
			t.Fatal("a made-up cookie opens")
		}
	})
}
