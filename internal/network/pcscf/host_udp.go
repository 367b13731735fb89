package pcscf

import (
	"bytes"
	"errors"
	"net"
	"net/netip"

	"corestub/internal/base/clock"
)

const (
	maxDatagram = 1 << 16
	maxQueued   = 256 // messages that wait for a socket
)

// udpPort is a host socket that never blocks the loop. Its methods are for code on the loop.
type udpPort struct {
	conn   *net.UDPConn
	local  netip.AddrPort
	queue  chan datagram
	closed bool
}

type datagram struct {
	to   netip.AddrPort
	data []byte
}

func network(protocol string, address netip.AddrPort) string {
	if address.Addr().Is4() {
		return protocol + "4"
	}
	return protocol + "6"
}

func addressOf(address net.Addr) netip.AddrPort {
	parsed, _ := netip.ParseAddrPort(address.String())
	return parsed
}

// openUDP binds a port. Receive runs on the loop.
func openUDP(loop *clock.Loop, address netip.AddrPort, receive func(from netip.AddrPort, data []byte)) (*udpPort, error) {
	conn, err := net.ListenUDP(network("udp", address), net.UDPAddrFromAddrPort(address))
	if err != nil {
		return nil, err
	}
	p := &udpPort{conn: conn, local: addressOf(conn.LocalAddr()), queue: make(chan datagram, maxQueued)}
	go p.transmit()
	go p.listen(loop, receive)
	return p, nil
}

func (p *udpPort) listen(loop *clock.Loop, receive func(netip.AddrPort, []byte)) {
	buffer := make([]byte, maxDatagram)
	for {
		n, from, err := p.conn.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // it reports one ICMP message
			continue
		}
		data := bytes.Clone(buffer[:n])
		loop.Post(func() {
			if !p.closed {
				receive(from, data)
			}
		})
	}
}

func (p *udpPort) transmit() {
	for next := range p.queue {
		_, _ = p.conn.WriteToUDPAddrPort(next.data, next.to) // lost, as any datagram may be
	}
}

func (p *udpPort) send(to netip.AddrPort, data []byte) {
	if !p.closed && len(p.queue) < cap(p.queue) {
		p.queue <- datagram{to, data}
	}
}

func (p *udpPort) close() {
	if p != nil && !p.closed {
		p.closed = true
		close(p.queue)
		_ = p.conn.Close()
	}
}
