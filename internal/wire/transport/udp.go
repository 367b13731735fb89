package transport

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"sync"
)

const (
	maxPacket          = 1 << 16
	maxQueuedDatagrams = 4096
)

type datagram struct {
	to   netip.AddrPort
	data []byte
}

type udpSocket struct {
	conn    *net.UDPConn
	queue   chan datagram
	closed  chan struct{}
	closing sync.Once
}

// ListenUDP implements Network.
func (host) ListenUDP(address netip.AddrPort, receive func(netip.AddrPort, []byte)) (Socket, error) {
	conn, err := bindUDP(address)
	if err != nil {
		return nil, fmt.Errorf("listen on UDP %s: %w", address, err)
	}
	enlargeBuffers(conn)
	s := &udpSocket{conn: conn, queue: make(chan datagram, maxQueuedDatagrams), closed: make(chan struct{})}
	go s.listen(receive)
	go s.transmit()
	return s, nil
}

func (s *udpSocket) Local() netip.AddrPort { return localOf(s.conn) }

func (s *udpSocket) Send(to netip.AddrPort, data []byte) {
	select {
	case s.queue <- datagram{unmap(to), data}:
	default:
	}
}

func (s *udpSocket) Close() (err error) {
	s.closing.Do(func() {
		close(s.closed)
		err = s.conn.Close()
	})
	return err
}

func (s *udpSocket) listen(receive func(netip.AddrPort, []byte)) {
	buffer := make([]byte, maxPacket)
	for {
		n, from, err := s.conn.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err == nil { // any other error reports one ICMP message
			receive(unmap(from), bytes.Clone(buffer[:n]))
		}
	}
}

func (s *udpSocket) transmit() {
	for {
		select {
		case next := <-s.queue:
			_, _ = s.conn.WriteToUDPAddrPort(next.data, next.to)
		case <-s.closed:
			return
		}
	}
}

type buffered interface {
	SetReadBuffer(int) error
	SetWriteBuffer(int) error
}

func enlargeBuffers(conn buffered) {
	_ = conn.SetReadBuffer(socketBuffer)
	_ = conn.SetWriteBuffer(socketBuffer)
}
