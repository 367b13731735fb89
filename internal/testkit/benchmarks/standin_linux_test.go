package benchmarks

import (
	"context"
	"encoding/binary"
	"net/netip"
	"slices"

	"corestub/internal/wire/transport"
)

// standIn is the stand-in for SCTP of tools/sctp-preload.c: a message is one datagram behind its PPID and stream.
// Like kernel SCTP, it takes a system call for each message in each direction.
type standIn struct{ transport.Network }

const standInHeader = 6

func newStandIn() standIn { return standIn{must(transport.Open(transport.UDP, nil))} }

func (s standIn) Listen(address netip.AddrPort, accept func(transport.Association) transport.Receiver) (transport.Listener, error) {
	return s.listen(address, func(peer *datagrams) transport.Receiver { return accept(peer) })
}

func (s standIn) Dial(_ context.Context, remote netip.AddrPort, receiver transport.Receiver) (transport.Association, error) {
	socket, err := s.listen(netip.MustParseAddrPort("127.0.0.1:0"), func(*datagrams) transport.Receiver { return receiver })
	return dialled{&datagrams{socket, remote}}, err
}

func (s standIn) listen(address netip.AddrPort, accept func(*datagrams) transport.Receiver) (transport.Socket, error) {
	opened, receivers := make(chan transport.Socket, 1), map[netip.AddrPort]transport.Receiver{}
	var own transport.Socket
	socket, err := s.ListenUDP(address, func(from netip.AddrPort, data []byte) {
		if own == nil {
			own = <-opened
		}
		if receivers[from] == nil {
			receivers[from] = accept(&datagrams{own, from})
		}
		ppid, stream := transport.PPID(binary.BigEndian.Uint32(data)), binary.BigEndian.Uint16(data[4:])
		receivers[from].Receive(transport.Message{Stream: stream, PPID: ppid, Data: data[standInHeader:]})
	})
	opened <- socket
	return socket, err
}

// datagrams is an association of the stand-in.
type datagrams struct {
	transport.Socket
	remote netip.AddrPort
}

func (d *datagrams) Send(message transport.Message) error {
	var header [standInHeader]byte
	binary.BigEndian.PutUint32(header[:], uint32(message.PPID))
	binary.BigEndian.PutUint16(header[4:], message.Stream)
	d.Socket.Send(d.remote, slices.Concat(header[:], message.Data))
	return nil
}

func (*datagrams) Close()                   {}
func (d *datagrams) Remote() netip.AddrPort { return d.remote }
func (*datagrams) Streams() uint16          { return 16 }

// dialled has its socket to itself.
type dialled struct{ *datagrams }

func (d dialled) Close() { _ = d.Socket.Close() }
