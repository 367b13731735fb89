package transport

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"time"

	"corestub/internal/base/clock"
)

var loopback = netip.AddrFrom4([4]byte{127, 0, 0, 1})

// Memory is a network inside one loop. It loses and reorders nothing, and equal calls give equal results.
// It is used only on the loop, where its callbacks run too, never inside the call that caused them.
type Memory struct {
	loop    *clock.Loop
	latency time.Duration
	sctp    portTable[*memoryListener] // nil holds the port of a client
	udp     portTable[*memorySocket]
}

// NewMemory returns a network on which everything arrives after latency.
func NewMemory(loop *clock.Loop, latency time.Duration) *Memory {
	return &Memory{loop: loop, latency: latency}
}

// Name implements Network.
func (*Memory) Name() string { return "memory" }

// Listen implements Network.
func (m *Memory) Listen(address netip.AddrPort, accept func(Association) Receiver) (Listener, error) {
	listener := &memoryListener{network: m, accept: accept}
	var err error
	if listener.local, err = m.sctp.bind(address, listener); err != nil {
		return nil, fmt.Errorf("listen on %s: %w", address, err)
	}
	return listener, nil
}

// Dial implements Network. The association can send at once.
func (m *Memory) Dial(_ context.Context, remote netip.AddrPort, receiver Receiver) (Association, error) {
	listener, _ := m.sctp.find(remote)
	if listener == nil {
		return nil, fmt.Errorf("connect to %s: nobody listens there", remote)
	}
	local, err := m.sctp.bind(netip.AddrPortFrom(loopback, 0), nil)
	if err != nil {
		return nil, fmt.Errorf("connect to %s: %w", remote, err)
	}
	client := &memoryAssociation{network: m, local: local, receiver: receiver, release: func() { m.sctp.release(local) }}
	server := &memoryAssociation{network: m, local: remote, peer: client}
	server.release = func() { listener.forget(server) }
	client.peer = server
	listener.associations = append(listener.associations, server)
	m.loop.After(m.latency, func() {
		if !server.closed {
			server.receiver = listener.accept(server)
		}
	})
	return client, nil
}

// ListenUDP implements Network.
func (m *Memory) ListenUDP(address netip.AddrPort, receive func(netip.AddrPort, []byte)) (Socket, error) {
	socket := &memorySocket{network: m, receive: receive}
	var err error
	if socket.local, err = m.udp.bind(address, socket); err != nil {
		return nil, fmt.Errorf("listen on UDP %s: %w", address, err)
	}
	return socket, nil
}

type memoryListener struct {
	network      *Memory
	local        netip.AddrPort
	accept       func(Association) Receiver
	associations []*memoryAssociation // a slice, so that they close in a repeatable order
	closed       bool
}

func (l *memoryListener) Local() netip.AddrPort { return l.local }

func (l *memoryListener) Close() error {
	if !l.closed {
		l.closed = true
		l.network.sctp.release(l.local)
		for _, association := range slices.Clone(l.associations) {
			association.Close()
		}
	}
	return nil
}

func (l *memoryListener) forget(gone *memoryAssociation) {
	l.associations = slices.DeleteFunc(l.associations, func(a *memoryAssociation) bool { return a == gone })
}

type memoryAssociation struct {
	network  *Memory
	local    netip.AddrPort
	peer     *memoryAssociation
	receiver Receiver // nil until accepted
	release  func()
	closed   bool
}

func (a *memoryAssociation) Local() netip.AddrPort  { return a.local }
func (a *memoryAssociation) Remote() netip.AddrPort { return a.peer.local }
func (a *memoryAssociation) Streams() uint16        { return offeredStreams }

func (a *memoryAssociation) Send(message Message) error {
	if a.closed {
		return ErrClosed
	}
	if err := message.check(offeredStreams); err != nil {
		return err
	}
	message.Data = bytes.Clone(message.Data)
	a.network.loop.After(a.network.latency, func() {
		if !a.peer.closed {
			a.peer.receiver.Receive(message)
		}
	})
	return nil
}

func (a *memoryAssociation) Close() {
	if !a.closed {
		a.end(nil)
		a.network.loop.After(a.network.latency, func() { a.peer.end(io.EOF) })
	}
}

func (a *memoryAssociation) end(reason error) {
	if a.closed {
		return
	}
	a.closed = true
	a.release()
	a.network.loop.After(0, func() {
		if a.receiver != nil {
			a.receiver.Closed(reason)
		}
	})
}

type memorySocket struct {
	network *Memory
	local   netip.AddrPort
	receive func(netip.AddrPort, []byte)
	closed  bool
}

func (s *memorySocket) Local() netip.AddrPort { return s.local }

func (s *memorySocket) Send(to netip.AddrPort, data []byte) {
	if s.closed {
		return
	}
	from := s.local
	if from.Addr().IsUnspecified() {
		from = netip.AddrPortFrom(loopback, from.Port())
	}
	s.network.loop.After(s.network.latency, func() {
		if peer, found := s.network.udp.find(to); found {
			peer.receive(from, data)
		}
	})
}

func (s *memorySocket) Close() error {
	if !s.closed {
		s.closed = true
		s.network.udp.release(s.local)
	}
	return nil
}
