package pcscf

import (
	"bytes"
	"errors"
	"net"
	"net/netip"
	"time"

	"corestub/internal/wire/capture"
	"corestub/internal/wire/sipua"
)

const (
	maxConnections = 256
	writeWait      = 10 * time.Second
	// A connection has a short time to say something, and may then rest for as long as a usual registration lasts.
	firstReadWait = 30 * time.Second
	readWait      = 2 * defaultRegistration * time.Second
	acceptPause   = 100 * time.Millisecond
)

// hostConnection is a client's TCP connection to a host socket. Apart from its two goroutines it lives on the loop.
type hostConnection struct {
	sockets       *hostSockets
	conn          *net.TCPConn
	local, remote netip.AddrPort
	queue         chan []byte
	stream        sipua.Stream
	ended         bool
}

func (h *hostSockets) accept() {
	for {
		conn, err := h.listener.AcceptTCP()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // out of descriptors, most likely
			time.Sleep(acceptPause)
			continue
		}
		var admitted bool
		h.loop().Do(func() { admitted = h.admit(conn) })
		if !admitted {
			_ = conn.Close()
		}
	}
}

func (h *hostSockets) admit(conn *net.TCPConn) bool {
	if h.closed || len(h.connections) == maxConnections {
		return false
	}
	c := &hostConnection{
		sockets: h, conn: conn, local: addressOf(conn.LocalAddr()), remote: addressOf(conn.RemoteAddr()), queue: make(chan []byte, maxQueued),
	}
	h.connections[c] = struct{}{}
	go c.read()
	go c.write()
	return true
}

func (c *hostConnection) read() {
	loop, buffer := c.sockets.loop(), make([]byte, 4096)
	defer loop.Post(c.end)
	for wait := firstReadWait; c.conn.SetReadDeadline(time.Now().Add(wait)) == nil; wait = readWait {
		n, err := c.conn.Read(buffer)
		if err != nil {
			return
		}
		data := bytes.Clone(buffer[:n])
		loop.Post(func() { c.receive(data) })
	}
}

func (c *hostConnection) write() {
	defer func() { _ = c.conn.Close() }()
	for message := range c.queue {
		if c.conn.SetWriteDeadline(time.Now().Add(writeWait)) != nil {
			return
		}
		if _, err := c.conn.Write(message); err != nil {
			return
		}
	}
}

func (c *hostConnection) receive(data []byte) {
	if !c.ended {
		c.sockets.capture(capture.Packet{From: c.remote, To: c.local, Data: data, TCP: true})
		c.stream.Feed(c.sockets.proxy.agent, c, data)
	}
}

// end lets what is queued go out, and then closes the connection.
func (c *hostConnection) end() {
	if c.ended {
		return
	}
	c.ended = true
	close(c.queue)
	delete(c.sockets.connections, c)
	c.sockets.loop().After(0, func() { c.sockets.proxy.agent.Broken(c) })
}

func (*hostConnection) Transport() sipua.Transport { return sipua.TCP }
func (c *hostConnection) Alive() bool              { return !c.ended }
func (c *hostConnection) Local() netip.AddrPort    { return c.local }
func (c *hostConnection) Remote() netip.AddrPort   { return c.remote }
func (c *hostConnection) Toward(uint16) sipua.Link { return c }

func (c *hostConnection) Send(message []byte) {
	switch {
	case c.ended:
	case len(c.queue) == cap(c.queue): // the client does not read
		c.Refuse()
	default:
		c.sockets.capture(capture.Packet{From: c.local, To: c.remote, Data: message, TCP: true})
		c.queue <- message
	}
}

func (c *hostConnection) Refuse() {
	_ = c.conn.SetLinger(0) // a reset, not an orderly close
	_ = c.conn.Close()
	c.end()
}
