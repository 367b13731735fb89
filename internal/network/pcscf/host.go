package pcscf

import (
	"errors"
	"net"
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/sipua"
)

const (
	// closedFor is how long a UDP transport error keeps the host's port closed. Without privilege, only the kernel can
	// send the ICMP error, in answer to a retransmission; the first comes after T1, which is at most 2 s.
	closedFor = 2500 * time.Millisecond
	portTries = 16
	// Of the RTP on a host socket, a capture has one packet in so many.
	capturedOneIn = 50
)

// hostSockets is a P-CSCF's sockets on the host, for clients that have no tunnel. It sends only to where a packet came from.
type hostSockets struct {
	proxy            *proxy
	local            netip.AddrPort
	udp, media, rtcp *udpPort // udp is nil during a transport error
	esp              *hostESP // nil until a client asks for IPsec
	reopening        *clock.Timer
	listener         *net.TCPListener
	connections      map[*hostConnection]struct{}
	packets          int
	closed           bool
}

func (s *IMS) onHost(link sipua.Link) bool {
	switch link.(type) {
	case hostDatagrams, *hostConnection:
		return true
	default:
		sec := sipua.SecurityOf(link)
		return sec != nil && sec.Host() != s.tunnels
	}
}

func listenOnHost(p *proxy, address netip.AddrPort) (*hostSockets, error) {
	h := &hostSockets{proxy: p, connections: map[*hostConnection]struct{}{}}
	err := h.bind(address)
	// A port that the kernel chose for TCP may be taken for UDP.
	for try := 1; err != nil && address.Port() == 0 && try < portTries; try++ {
		err = h.bind(address)
	}
	if err != nil {
		return nil, err
	}
	if err = h.bindMedia(); err != nil {
		h.close()
		return nil, err
	}
	go h.accept()
	return h, nil
}

func (h *hostSockets) bind(address netip.AddrPort) (err error) {
	if h.listener, err = net.ListenTCP(network("tcp", address), net.TCPAddrFromAddrPort(address)); err != nil {
		return err
	}
	h.local = addressOf(h.listener.Addr())
	if h.udp, err = openUDP(h.loop(), h.local, h.receiveSIP); err != nil {
		return errors.Join(err, h.listener.Close())
	}
	return nil
}

// bindMedia takes an even port for RTP, and the next for RTCP.
func (h *hostSockets) bindMedia() (err error) {
	for range portTries {
		var chosen, partner *udpPort
		if chosen, err = openUDP(h.loop(), netip.AddrPortFrom(h.local.Addr(), 0), h.receiveMedia); err != nil {
			return err
		}
		port := chosen.local.Port()
		if partner, err = openUDP(h.loop(), netip.AddrPortFrom(h.local.Addr(), port^1), h.receiveMedia); err != nil {
			chosen.close()
			continue
		}
		if h.media, h.rtcp = chosen, partner; port%2 == 1 {
			h.media, h.rtcp = partner, chosen
		}
		return nil
	}
	return err
}

func (h *hostSockets) loop() *clock.Loop { return h.proxy.ims.options.Loop }

func (h *hostSockets) close() {
	if h == nil {
		return
	}
	h.closed = true
	h.reopening.Stop()
	h.udp.close()
	h.media.close()
	h.rtcp.close()
	h.esp.close()
	h.esp = nil
	_ = h.listener.Close()
	for c := range h.connections {
		c.end()
	}
}

// seenFrom is the address under which a peer knows the sockets, which may be bound to every address.
func (h *hostSockets) seenFrom(peer netip.AddrPort) netip.AddrPort {
	if !h.local.Addr().IsUnspecified() {
		return h.local
	}
	route, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(peer)) // sends nothing
	if err != nil {
		return h.local
	}
	defer func() { _ = route.Close() }()
	return netip.AddrPortFrom(addressOf(route.LocalAddr()).Addr(), h.local.Port())
}

func (h *hostSockets) capture(packet capture.Packet) {
	if sink := h.proxy.ims.options.Capture; sink != nil {
		packet.At = h.loop().Now()
		sink.Capture(packet)
	}
}

func (h *hostSockets) receiveSIP(from netip.AddrPort, data []byte) {
	link := hostDatagrams{h, h.seenFrom(from), from}
	h.capture(capture.Packet{From: from, To: link.local, Data: data})
	h.proxy.agent.Receive(link, data)
}

func (h *hostSockets) receiveMedia(from netip.AddrPort, packet []byte) {
	if h.proxy.ims.hearRTCP(mediaSource{from, true}, packet) {
		h.capture(capture.Packet{From: from, To: h.rtcp.local, Data: packet})
		return
	}
	sampled := h.packets%capturedOneIn == 0
	h.packets++
	if sampled {
		h.capture(capture.Packet{From: from, To: h.media.local, Data: packet})
	}
	if !h.proxy.ims.hear(mediaSource{from, true}, packet) {
		return
	}
	if sampled {
		h.capture(capture.Packet{From: h.media.local, To: from, Data: packet})
	}
	h.media.send(from, packet)
}

func (h *hostSockets) reopen() {
	var err error
	if h.udp, err = openUDP(h.loop(), h.local, h.receiveSIP); err != nil {
		h.proxy.ims.options.Log.Error("cannot open the SIP port again", "p-cscf", h.proxy.number, "error", err)
		h.reopening = h.loop().After(closedFor, h.reopen)
	}
}

type hostDatagrams struct {
	sockets       *hostSockets
	local, remote netip.AddrPort
}

func (hostDatagrams) Transport() sipua.Transport { return sipua.UDP }
func (hostDatagrams) Alive() bool                { return true }
func (d hostDatagrams) Local() netip.AddrPort    { return d.local }
func (d hostDatagrams) Remote() netip.AddrPort   { return d.remote }

// Toward keeps the source port, so that a client cannot point the P-CSCF at another socket of its host.
func (d hostDatagrams) Toward(uint16) sipua.Link { return d }

func (d hostDatagrams) Send(message []byte) {
	if port := d.sockets.udp; port != nil {
		d.sockets.capture(capture.Packet{From: d.local, To: d.remote, Data: message})
		port.send(d.remote, message)
	}
}

func (d hostDatagrams) Refuse() {
	if h := d.sockets; h.udp != nil && !h.closed {
		h.udp.close()
		h.udp, h.reopening = nil, h.loop().After(closedFor, h.reopen)
	}
}
