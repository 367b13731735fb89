package transport

import (
	"bytes"
	"errors"
	"net"
	"net/netip"
	"sync"
)

// path tells one userspace association from another.
type path struct {
	local, remote netip.AddrPort // with SCTP ports
	tunnel        uint16         // the peer's UDP port, if there is one
}

// endpoint is one SCTP port in userspace. It sorts the packets of a wire by association, and never waits for one.
type endpoint struct {
	host
	wire     wire
	listener *listener // nil for a client
	cookies  cookieJar

	mutex    sync.Mutex
	sessions map[path]*session
}

func (h host) newEndpoint(wire wire) *endpoint {
	return &endpoint{host: h, wire: wire, cookies: newCookieJar(h.timing.connect), sessions: map[path]*session{}}
}

func (e *endpoint) run() {
	buffer := make([]byte, maxPacket)
	for {
		raw, from, err := e.wire.read(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err == nil { // any other error reports one ICMP message
			e.handle(bytes.Clone(raw), from)
		}
	}
}

func (e *endpoint) handle(raw []byte, via route) {
	p, ok := parsePacket(raw)
	if !ok {
		return
	}
	from := via.path(p)
	switch p.chunks[0].kind {
	case chunkInit:
		e.answerInit(from, p)
	case chunkCookieEcho:
		if s := e.answerCookie(from, p); s != nil {
			s.take(from, p, len(raw))
		}
	default:
		if s := e.find(from, p); s != nil {
			s.take(from, p, len(raw))
		} else {
			e.answerStray(from, p)
		}
	}
}

// answerInit leaves an association on the same path alone: only the cookie proves a restart.
func (e *endpoint) answerInit(from path, p packet) {
	theirs, parameters, ok := parseOffer(p.chunks[0])
	switch {
	case !ok || p.tag != 0 || len(p.chunks) > 1:
	case e.listener == nil:
		e.send(from, theirs.Tag, chunk{kind: chunkAbort})
	default:
		e.send(from, theirs.Tag, e.cookies.answer(from, theirs, addressesOf(from.remote.Addr(), parameters)))
	}
}

func (e *endpoint) answerCookie(from path, p packet) *session {
	agreed, addresses, ok := e.cookies.open(from, p.chunks[0].value)
	if !ok || p.tag != agreed.Ours.Tag {
		return nil
	}
	old := e.find(from, p)
	switch {
	case old != nil && old.terms == agreed: // our COOKIE ACK was lost
		e.send(from, agreed.Theirs.Tag, chunk{kind: chunkCookieAck})
		return old
	case old != nil && old.terms.Issued > agreed.Issued: // a straggler from before a restart
		return nil
	case e.cookies.stale(agreed):
		e.send(from, agreed.Theirs.Tag, chunk{kind: chunkAbort})
		return nil
	}
	s, err := e.establish(from, agreed, addresses)
	if err != nil {
		e.log.Warn("cannot accept an association", "peer", from.remote, "reason", err)
		return nil
	}
	s.send(chunk{kind: chunkCookieAck})
	go e.serve(s, old)
	return s
}

// serve lets the old association's receiver hear of its end before the new one is accepted.
func (e *endpoint) serve(s, old *session) {
	defer close(s.served)
	if old != nil {
		old.association.end(ErrRestarted)
		<-old.served
	}
	e.listener.serve(s.association)
}

// answerStray tells a peer that we have no such association, as after our own restart (RFC 9260 8.4).
func (e *endpoint) answerStray(from path, p packet) {
	answer := chunk{kind: chunkAbort, flags: flagReflected}
	for _, c := range p.chunks {
		switch c.kind {
		case chunkAbort, chunkShutdownComplete, chunkCookieAck, chunkError:
			return
		case chunkShutdownAck:
			answer.kind = chunkShutdownComplete
		}
	}
	e.send(from, p.tag, answer)
}

var outgoing = sync.Pool{New: func() any { return new([outboundMTU]byte) }}

func (e *endpoint) send(to path, tag tag, chunks ...chunk) {
	room, _ := outgoing.Get().(*[outboundMTU]byte)
	defer outgoing.Put(room)
	e.wire.write(packet{to.local.Port(), to.remote.Port(), tag, chunks}.appendTo(room[:0]), to.route())
}

func (e *endpoint) establish(peer path, agreed terms, addresses []netip.Addr) (*session, error) {
	s, err := newSession(e, newHomes(peer, addresses), agreed)
	if err != nil {
		return nil, err
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.sessions[peer] = s
	return s, nil
}

// find goes by the tag where the path is not enough: several peers may list one address, such as that of a bridge.
func (e *endpoint) find(peer path, p packet) *session {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if s := e.sessions[peer]; s != nil && s.verified(peer, p) {
		return s
	}
	for _, s := range e.sessions {
		if s.homes.include(peer) && s.verified(peer, p) {
			return s
		}
	}
	return e.sessions[peer]
}

func (e *endpoint) forget(s *session) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.sessions[s.homes.first] == s {
		delete(e.sessions, s.homes.first)
	}
	if e.listener == nil {
		_ = e.wire.Close()
	}
}
