package inet

import (
	"net/netip"
	"slices"
)

// The TCP header of RFC 9293 3.1.
const (
	tcpHeader = 20

	fin, syn, rst, psh, ack = 0x01, 0x02, 0x04, 0x08, 0x10

	optionEnd, optionNothing, optionMSS = 0, 1, 2

	ownMSS     = maxPayload - tcpHeader
	defaultMSS = 536
	leastMSS   = 64
	ownWindow  = 65535 // what arrives is handed on at once, so the window never shrinks
)

// maxConnections bounds what one peer can hold. Its oldest connection makes way for a new one.
const maxConnections = 16

type segment struct {
	sequence, acknowledged uint32
	flags                  byte
	window, mss            int
	data                   []byte
}

func (s *segment) has(flags byte) bool { return s.flags&flags != 0 }

// length is how many sequence numbers the segment takes.
func (s *segment) length() uint32 {
	length := uint32(len(s.data))
	if s.has(syn | fin) {
		length++
	}
	return length
}

func parseSegment(p *Packet) (segment, bool) {
	b := p.Payload
	if len(b) < tcpHeader || p.checksum() != 0 {
		return segment{}, false
	}
	size := int(b[12]>>4) * 4
	if size < tcpHeader || size > len(b) {
		return segment{}, false
	}
	return segment{order.Uint32(b[4:]), order.Uint32(b[8:]), b[13], int(order.Uint16(b[14:])), mssOf(b[tcpHeader:size]), b[size:]}, true
}

func mssOf(options []byte) int {
	for len(options) >= 4 && options[0] != optionEnd {
		switch size := int(options[1]); {
		case options[0] == optionNothing:
			options = options[1:]
		case options[0] == optionMSS:
			return min(max(int(order.Uint16(options[2:])), leastMSS), ownMSS)
		case size < 2 || size > len(options):
			return defaultMSS
		default:
			options = options[size:]
		}
	}
	return defaultMSS
}

// path is the way of a connection's segments.
type path struct {
	local, remote netip.AddrPort
	association   *Association // nil without ESP
}

// largestSegment leaves room for ESP, so that a segment is never fragmented.
func (p path) largestSegment() int {
	if p.association != nil {
		return ownMSS - espOverhead
	}
	return ownMSS
}

func (h *Host) sendSegment(way path, s segment) {
	from, to := way.local, way.remote
	out := order.AppendUint16(order.AppendUint16(make([]byte, 0, tcpHeader+4+len(s.data)), from.Port()), to.Port())
	out = order.AppendUint32(order.AppendUint32(out, s.sequence), s.acknowledged)
	out = append(order.AppendUint16(append(out, 0, s.flags), ownWindow), 0, 0, 0, 0)
	if s.has(syn) {
		out = order.AppendUint16(append(out, optionMSS, 4), uint16(way.largestSegment()))
	}
	out[12] = byte(len(out)/4) << 4
	p := Packet{From: from.Addr(), To: to.Addr(), Protocol: TCP, Payload: append(out, s.data...)}
	p.seal(16)
	if way.association != nil {
		way.association.send(p)
	} else {
		h.send(p)
	}
}

type tcpListener struct {
	local  netip.AddrPort
	accept func(*Conn) Receiver
}

// ListenTCP opens a port. Accept is called when a peer asks for a connection.
func (h *Host) ListenTCP(local netip.AddrPort, accept func(*Conn) Receiver) {
	h.listeners = append(h.listeners, tcpListener{local, accept})
}

// Dial opens a connection from a port of the host's choice. It can be written to at once.
func (h *Host) Dial(local netip.Addr, remote netip.AddrPort, receiver Receiver) *Conn {
	const firstPort, ports = 49152, 16384
	return h.dial(path{local: netip.AddrPortFrom(local, uint16(firstPort+h.opened%ports)), remote: remote}, receiver)
}

func (h *Host) dial(way path, receiver Receiver) *Conn {
	if earlier := h.connection(way); earlier != nil {
		earlier.fail(errDisplaced)
	}
	c := h.open(way, dialling)
	c.receiver = receiver
	c.flush()
	return c
}

func (h *Host) open(way path, state connState) *Conn {
	if h.connections == nil {
		h.connections = map[netip.Addr][]*Conn{}
	}
	peer := PeerOf(way.remote.Addr())
	if others := h.connections[peer]; len(others) >= maxConnections {
		others[0].fail(errDisplaced)
	}
	h.opened++
	// Nobody but the peer can put packets into its tunnel, so the first sequence number need not be secret.
	first := h.opened << 20
	c := &Conn{host: h, path: way, state: state, oldest: first, next: first, mss: defaultMSS}
	h.connections[peer] = append(h.connections[peer], c)
	return c
}

func (h *Host) connection(way path) *Conn {
	for _, c := range h.connections[PeerOf(way.remote.Addr())] {
		if c.path == way {
			return c
		}
	}
	return nil
}

// acceptor is nil if nothing listens at the end of a path.
func (h *Host) acceptor(way path) func(*Conn) Receiver {
	if way.association != nil {
		return way.association.Accept
	}
	if at := slices.IndexFunc(h.listeners, func(l tcpListener) bool { return l.local == way.local }); at >= 0 {
		return h.listeners[at].accept
	}
	return nil
}

func (h *Host) receiveTCP(p Packet, through *Association) {
	s, ok := parseSegment(&p)
	if !ok {
		return
	}
	remote, local := p.ends()
	way := path{local, remote, through}
	if c := h.connection(way); c != nil {
		c.receive(&s)
		return
	}
	switch accept := h.acceptor(way); {
	case s.has(rst):
	case s.has(ack):
		h.sendSegment(way, segment{sequence: s.acknowledged, flags: rst})
	case s.has(syn) && accept != nil:
		c := h.open(way, accepting)
		c.expected, c.mss, c.receiver = s.sequence+1, min(s.mss, way.largestSegment()), accept(c)
		c.flush()
	default:
		h.sendSegment(way, segment{acknowledged: s.sequence + s.length(), flags: rst | ack})
	}
}
