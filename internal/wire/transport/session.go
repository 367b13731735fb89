package transport

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pion/logging"
	"github.com/pion/sctp"
)

const (
	outboundMTU        = 1200 // fits the smallest IPv6 MTU, with UDP
	maxWaitingPackets  = 2048
	maxWaitingBytes    = 2 * receiveWindow
	maxWaitingMessages = 64
	// maxUnacknowledged is how much pion may hold before a message has to wait.
	maxUnacknowledged = 128 << 10
)

// session is an association in userspace. pion does the reliable transfer and the shutdown. It has
// no use for verification tags or heartbeats, so those are here.
type session struct {
	endpoint    *endpoint
	homes       *homes
	terms       terms
	association *association
	served      chan struct{} // closed when the listener is done with it

	pion     *sctp.Association
	streams  [offeredStreams]*sctp.Stream
	packets  chan arrival  // to pion
	waiting  atomic.Int64  // bytes in packets
	messages chan Message  // from pion
	sacked   chan struct{} // pion has taken a SACK
	heard    atomic.Bool   // since the last look

	stopping sync.Once
	stopped  chan struct{}
	reason   error       // set before stopped is closed
	farewell atomic.Bool // the peer has sent SHUTDOWN or SHUTDOWN ACK
}

type arrival struct {
	chunks []chunk
	size   int64
}

func newSession(e *endpoint, homes *homes, agreed terms) (s *session, err error) {
	peer := homes.first
	s = &session{
		endpoint: e, homes: homes, terms: agreed, served: make(chan struct{}), stopped: make(chan struct{}),
		packets: make(chan arrival, maxWaitingPackets), messages: make(chan Message, maxWaitingMessages), sacked: make(chan struct{}, 1),
	}
	s.association = e.newAssociation(s, ends{peer.local, peer.remote, min(agreed.Ours.Outbound, agreed.Theirs.Inbound)})
	conn := &pionConn{session: s, bundle: newBundle(s), highestSent: agreed.Ours.FirstTSN - 1}
	conn.tails.acknowledged.Store(agreed.Theirs.FirstTSN - 1)
	s.pion, err = sctp.ClientWithOptions(
		sctp.WithNetConn(conn),
		// SNAP is pion's way to start from a handshake that happened elsewhere.
		sctp.WithSNAP(agreed.Ours.chunk(chunkInit).appendTo(nil), agreed.Theirs.chunk(chunkInit).appendTo(nil)),
		sctp.WithLoggerFactory(&logging.DefaultLoggerFactory{Writer: io.Discard}),
		sctp.WithMTU(outboundMTU),
		sctp.WithMaxMessageSize(MaxMessage), sctp.WithMaxReceiveBufferSize(receiveWindow),
		sctp.WithRTOMin(float64(e.timing.retransmit.Milliseconds())),
		sctp.WithRTOMax(float64(e.timing.longestRetransmit().Milliseconds())),
	)
	if err != nil {
		return nil, err
	}
	for id := range s.streams {
		if s.streams[id], err = s.pion.OpenStream(uint16(id), sctp.PayloadTypeUnknown); err != nil {
			return nil, errors.Join(err, s.pion.Close())
		}
		_ = s.streams[id].SetReadDeadline(time.Now()) // from now on a read returns what is there, and does not wait
	}
	go s.watch()
	return s, nil
}

// take queues a packet from the peer, or drops it as a congested network would.
func (s *session) take(from path, p packet, size int) {
	if !s.verified(from, p) {
		return
	}
	s.heard.Store(true)
	s.homes.heard(from, p.chunks[0].kind == chunkHeartbeat)
	for _, c := range p.chunks {
		if c.kind == chunkHeartbeat {
			s.sendOn([]path{from}, chunk{kind: chunkHeartbeatAck, value: c.value})
			break
		}
	}
	if s.waiting.Load() > maxWaitingBytes {
		return
	}
	select {
	case s.packets <- arrival{p.chunks, int64(size)}:
		s.waiting.Add(int64(size))
	default:
	}
}

// verified is the test of RFC 9260 8.5 and 8.5.1. Any host that we probe can reflect a tag, so that counts only on a confirmed path.
func (s *session) verified(from path, p packet) bool {
	first := p.chunks[0]
	if (first.kind == chunkAbort || first.kind == chunkShutdownComplete) && first.flags&flagReflected != 0 {
		return p.tag == s.terms.Theirs.Tag && s.homes.isConfirmed(from)
	}
	return p.tag == s.terms.Ours.Tag
}

func (s *session) send(chunks ...chunk) { s.sendOn([]path{s.homes.current()}, chunks...) }

func (s *session) sendOn(paths []path, chunks ...chunk) {
	for _, to := range paths {
		s.endpoint.send(to, s.terms.Theirs.Tag, chunks...)
	}
}

// watch probes a quiet peer, at all its addresses from the second time on, and gives up on one that stays quiet.
func (s *session) watch() {
	ticker := time.NewTicker(s.endpoint.timing.heartbeat)
	defer ticker.Stop()
	for probes := 0; ; {
		select {
		case <-s.stopped:
			return
		case <-ticker.C:
		}
		switch {
		case s.heard.Swap(false):
			probes = 0
		case probes == maxProbes:
			s.stop(ErrSilent)
		default:
			paths := []path{s.homes.current()}
			if probes++; probes > 1 {
				paths = s.homes.all()
			}
			s.sendOn(paths, chunk{kind: chunkHeartbeat, value: appendItem(nil, uint16(parameterHeartbeat), blank[:])})
		}
	}
}

// stop ends the transfer. Once the peer has said farewell it has all our data and we have all of its,
// so losing the last packet of the shutdown is no failure.
func (s *session) stop(reason error) {
	s.stopping.Do(func() {
		if s.reason = reason; s.farewell.Load() {
			s.reason = io.EOF
		}
		close(s.stopped)
	})
}

func (s *session) read() (Message, error) {
	select {
	case message := <-s.messages:
		return message, nil
	case <-s.stopped:
	}
	select {
	case message := <-s.messages:
		return message, nil
	default:
		return Message{}, s.reason
	}
}

// write does its own waiting: pion's blocking writes take one message at a time, and make a packet of each.
func (s *session) write(message Message) error {
	for s.pion.BufferedAmount() > maxUnacknowledged {
		select {
		case <-s.sacked:
		case <-s.stopped:
			return ErrClosed
		}
	}
	_, err := s.streams[message.Stream].WriteSCTP(message.Data, sctp.PayloadProtocolIdentifier(message.PPID))
	return err
}

// shutdown fails only if the association is ending already.
func (s *session) shutdown() { _ = s.pion.Shutdown(context.Background()) }

func (s *session) release(reason error) {
	s.stop(reason)
	_ = s.pion.Close()
	if needsAbort(reason) {
		s.send(chunk{kind: chunkAbort})
	}
	s.endpoint.forget(s)
}
