package pcscf

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/netip"

	"corestub/internal/wire/inet"
)

// hostESP carries ESP for the clients of a host socket. Only a raw socket can, and that needs privilege.
type hostESP struct {
	sockets *hostSockets
	conn    *net.IPConn
	host    *inet.Host
	queue   chan inet.Packet
}

// espHost opens the raw socket when a client first asks for IPsec. It is nil if that is not allowed.
func (h *hostSockets) espHost() *inet.Host {
	if h.esp != nil {
		return h.esp.host
	}
	conn, err := net.ListenIP(h.rawNetwork(inet.ESP), &net.IPAddr{IP: h.local.Addr().AsSlice()})
	if err != nil {
		h.proxy.ims.options.Log.Debug("no IPsec on a host socket", "p-cscf", h.proxy.number, "error", err)
		return nil
	}
	e := &hostESP{sockets: h, conn: conn, queue: make(chan inet.Packet, maxQueued)}
	e.host = inet.NewHost(h.loop(), e.send)
	e.host.LeaveFragmenting()
	h.proxy.ims.observeESP(e.host)
	h.esp = e
	go e.transmit()
	go e.listen()
	return e.host
}

func (h *hostSockets) rawNetwork(protocol inet.Protocol) string {
	return fmt.Sprint(network("ip", h.local), ":", protocol)
}

func (e *hostESP) listen() {
	h, buffer := e.sockets, make([]byte, maxDatagram)
	for {
		n, source, err := e.conn.ReadFromIP(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			continue
		}
		from, _ := netip.AddrFromSlice(source.IP)
		p := inet.Packet{From: from.Unmap(), Protocol: inet.ESP, Payload: bytes.Clone(buffer[:n])}
		p.To = h.seenFrom(netip.AddrPortFrom(p.From, protectedServerPort)).Addr()
		h.loop().Post(func() { e.host.Receive(p) })
	}
}

func (e *hostESP) send(p inet.Packet) {
	if !e.sockets.closed && len(e.queue) < cap(e.queue) {
		e.queue <- p
	}
}

// transmit loses what cannot be sent, as IP may.
func (e *hostESP) transmit() {
	for p := range e.queue {
		from, to := &net.IPAddr{IP: p.From.AsSlice()}, &net.IPAddr{IP: p.To.AsSlice()}
		if p.Protocol == inet.ESP {
			_, _ = e.conn.WriteToIP(p.Payload, to)
		} else if icmp, err := net.DialIP(e.sockets.rawNetwork(p.Protocol), from, to); err == nil { // a transport error
			_, _ = icmp.Write(p.Payload)
			_ = icmp.Close()
		}
	}
}

func (e *hostESP) close() {
	if e != nil {
		e.host.Close()
		close(e.queue)
		_ = e.conn.Close()
	}
}
