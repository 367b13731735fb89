// Package transport carries signalling over SCTP and the user plane over UDP, on real sockets or in memory.
//
// Callbacks run off the loop on real sockets, so that decoding uses other cores: a callback decodes and
// then calls Loop.Post. It owns the bytes that it is given. Sending never blocks.
package transport

import (
	"context"
	"io"
	"net/netip"
)

// PPID is an SCTP payload protocol identifier.
type PPID uint32

// The identifiers of TS 36.412 and TS 38.412.
const (
	S1AP PPID = 18
	NGAP PPID = 60
)

// Message is one SCTP user message.
type Message struct {
	Stream uint16
	PPID   PPID
	Data   []byte
}

// Association is one SCTP association.
type Association interface {
	// Send queues a message. When the peer does not read and the queue fills, the association is closed.
	Send(Message) error
	// Close sends what is queued and ends the association, without waiting.
	Close()
	Local() netip.AddrPort
	Remote() netip.AddrPort
	// Streams is the number of outbound streams that was negotiated.
	Streams() uint16
}

// Receiver hears one association. Its calls never overlap, and Closed comes once, last, whichever side closed.
type Receiver interface {
	Receive(Message)
	Closed(error)
}

// Socket is a UDP socket.
type Socket interface {
	// Send takes ownership of data, and drops it if it cannot be sent at once.
	Send(to netip.AddrPort, data []byte)
	Local() netip.AddrPort
	io.Closer
}

// Listener accepts associations. Closing it closes them too.
type Listener interface {
	Local() netip.AddrPort
	io.Closer
}

// Network is one way of reaching peers.
type Network interface {
	// Name says which way, for the log.
	Name() string
	Listen(address netip.AddrPort, accept func(Association) Receiver) (Listener, error)
	// Dial blocks until the association is up, except in memory.
	Dial(ctx context.Context, remote netip.AddrPort, receiver Receiver) (Association, error)
	ListenUDP(address netip.AddrPort, receive func(from netip.AddrPort, data []byte)) (Socket, error)
}

// Mode chooses the SCTP implementation.
type Mode string

// The modes.
const (
	Auto   Mode = "auto" // the first of the others that works here
	Kernel Mode = "kernel"
	RawIP  Mode = "raw-ip"
	UDP    Mode = "udp" // RFC 6951
)

// Values lists the modes for file readers.
func (Mode) Values() []string {
	return []string{string(Auto), string(Kernel), string(RawIP), string(UDP)}
}
