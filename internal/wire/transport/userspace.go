package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"time"
)

var errRefused = errors.New("connection refused")

// userspace is pion's SCTP over some wire.
type userspace struct {
	host
	mode         Mode
	listen, dial func(netip.AddrPort) (wire, error)
}

func (u *userspace) Name() string { return string(u.mode) }

func (u *userspace) Listen(address netip.AddrPort, accept func(Association) Receiver) (Listener, error) {
	wire, err := u.listen(unmap(address))
	if err != nil {
		return nil, fmt.Errorf("listen on SCTP %s over %s: %w", address, u.mode, err)
	}
	e := u.newEndpoint(wire)
	e.listener = newListener(wire.local(), wire, accept)
	go e.run()
	return e.listener, nil
}

func (u *userspace) Dial(ctx context.Context, remote netip.AddrPort, receiver Receiver) (Association, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, u.timing.connect, ErrSilent)
	defer cancel()
	remote = reachable(remote)
	s, err := u.connect(ctx, remote)
	if err != nil {
		return nil, fmt.Errorf("connect to %s with SCTP over %s: %w", remote, u.mode, err)
	}
	go s.endpoint.run()
	go s.association.run(receiver)
	return s.association, nil
}

func (u *userspace) connect(ctx context.Context, remote netip.AddrPort) (*session, error) {
	wire, err := u.dial(remote)
	if err != nil {
		return nil, err
	}
	c := caller{endpoint: u.newEndpoint(wire), path: path{local: wire.local(), remote: remote}, terms: terms{Ours: newOffer()}}
	keep := context.AfterFunc(ctx, func() { _ = wire.Close() })
	last, err := c.shakeHands()
	if !keep() {
		return nil, context.Cause(ctx)
	}
	var s *session
	if err == nil {
		s, err = c.establish(c.path, c.terms, c.addresses)
	}
	if err != nil {
		_ = wire.Close()
		return nil, err
	}
	s.take(c.path, last, 0) // DATA may be bundled with the COOKIE ACK
	return s, nil
}

// caller is the client's side of the handshake. It goes on until the wire is closed.
type caller struct {
	*endpoint
	path      path
	terms     terms
	addresses []netip.Addr // the peer's
}

func (c *caller) shakeHands() (packet, error) {
	ack, err := c.ask(c.terms.Ours.chunk(chunkInit), chunkInitAck)
	if err != nil {
		return packet{}, err
	}
	theirs, parameters, ok := parseOffer(ack.chunks[0])
	cookie, found := findParameter(parameters, parameterCookie)
	if !ok || !found {
		return packet{}, errors.New("the peer's INIT ACK is not valid")
	}
	c.terms.Theirs, c.addresses = theirs, addressesOf(c.path.remote.Addr(), parameters)
	return c.ask(chunk{kind: chunkCookieEcho, value: cookie}, chunkCookieAck)
}

func (c *caller) ask(question chunk, answer chunkType) (packet, error) {
	defer func() { _ = c.wire.SetReadDeadline(time.Time{}) }()
	for wait := c.timing.retransmit; ; wait = min(2*wait, c.timing.longestRetransmit()) {
		c.send(c.path, c.terms.Theirs.Tag, question)
		_ = c.wire.SetReadDeadline(time.Now().Add(wait))
		if p, err := c.await(answer); !errors.Is(err, os.ErrDeadlineExceeded) {
			return p, bare(err)
		}
	}
}

func (c *caller) await(answer chunkType) (packet, error) {
	buffer := make([]byte, maxPacket)
	for {
		raw, via, err := c.wire.read(buffer)
		if err != nil {
			return packet{}, err
		}
		p, ok := parsePacket(bytes.Clone(raw))
		if !ok || p.tag != c.terms.Ours.Tag {
			continue
		}
		switch p.chunks[0].kind {
		case answer:
			c.path = via.path(p) // a peer with several addresses may answer from another
			return p, nil
		case chunkAbort:
			return p, errRefused
		}
	}
}
