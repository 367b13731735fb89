package inet

import (
	"errors"
	"math"
	"net/netip"
	"slices"
)

var (
	errUnknownSPI  = errors.New("no security association has the ESP packet's SPI")
	errReplay      = errors.New("the ESP packet is a replay")
	errSelector    = errors.New("the ESP packet is not between the ports of its security association")
	errUnprotected = errors.New("a packet without ESP came to a protected port")
	errRemoved     = errors.New("the security association is gone")
)

// Protection describes a pair of security associations, one each way, that carry UDP and TCP between two ports.
type Protection struct {
	Local, Remote     netip.AddrPort
	Inbound, Outbound SPI
	Keys              Keys

	UDP UDPHandler
	// Accept is called when the peer asks for a TCP connection.
	Accept func(*Conn) Receiver
}

// Association is such a pair at work. Its ports exist only inside ESP.
type Association struct {
	Protection
	host      *Host
	transform *Transform
	sent      uint32
	window    replayWindow
	removed   bool
}

// ESPObserver is shown what ESP hides. Either function may be nil.
type ESPObserver struct {
	// Plain gets each protected packet, sent or received, as it is without ESP.
	Plain func(Packet)
	// Dropped gets each packet that the associations keep out.
	Dropped func(Packet, error)
}

// ObserveESP sets the host's one observer.
func (h *Host) ObserveESP(observer ESPObserver) { h.observer = observer }

// Protect sets up a pair of associations. They last until they are removed, or their peer is forgotten.
func (h *Host) Protect(protection Protection) (*Association, error) {
	transform, err := NewTransform(protection.Keys)
	if err != nil {
		return nil, err
	}
	if h.associations == nil {
		h.associations = map[netip.Addr][]*Association{}
	}
	a, peer := &Association{Protection: protection, host: h, transform: transform}, PeerOf(protection.Remote.Addr())
	h.associations[peer] = append(h.associations[peer], a)
	return a, nil
}

// Alive is false once the pair is gone.
func (a *Association) Alive() bool { return !a.removed }

// Remove ends the pair and its connections, without a word to the peer.
func (a *Association) Remove() {
	if a.removed {
		return
	}
	a.removed = true
	peer, all := PeerOf(a.Remote.Addr()), a.host.associations
	if all[peer] = slices.DeleteFunc(all[peer], func(other *Association) bool { return other == a }); len(all[peer]) == 0 {
		delete(all, peer)
	}
	for _, c := range slices.Clone(a.host.connections[peer]) {
		if c.association == a {
			c.end(errRemoved)
		}
	}
}

// SendUDP sends a datagram, unless it is too long for IP.
func (a *Association) SendUDP(data []byte) {
	if udpHeader+len(data)+espOverhead <= maxReassembled {
		a.send(NewUDP(a.Local, a.Remote, data))
	}
}

// RefuseUDP tells the peer that the port is closed. The ICMP error goes in the clear: it is not between the two ports.
func (a *Association) RefuseUDP() { a.host.RefuseUDP(a.Remote, a.Local) }

// Dial opens the one connection that two ports can have, in place of any earlier one.
func (a *Association) Dial(receiver Receiver) *Conn {
	return a.host.dial(path{a.Local, a.Remote, a}, receiver)
}

// send fragments after ESP (RFC 4303 3.3.4). A sequence number never comes round again (3.3.3).
func (a *Association) send(p Packet) {
	if a.removed || a.sent == math.MaxUint32 {
		return
	}
	a.sent++
	a.host.transmit(a.transform.Seal(p, a.Outbound, a.sent))
	a.host.showPlain(p)
}

func (h *Host) receiveESP(p Packet) {
	a := h.association(p.From, func(a *Association) bool {
		return a.Inbound == p.SPI() && a.Local.Addr() == p.To && a.Remote.Addr() == p.From
	})
	if a == nil {
		h.drop(p, errUnknownSPI)
		return
	}
	plain, err := a.open(p)
	if err != nil {
		h.drop(p, err)
		return
	}
	h.showPlain(plain)
	if plain.Protocol == TCP {
		h.receiveTCP(plain, a)
	} else if plain.intactUDP() {
		a.UDP.Receive(a.Remote, plain.Payload[udpHeader:])
	}
}

// open moves the window only for a packet that is genuine.
func (a *Association) open(p Packet) (Packet, error) {
	plain, err := a.transform.Open(p)
	if err != nil {
		return Packet{}, err
	}
	if !a.window.admit(order.Uint32(p.Payload[4:])) {
		return Packet{}, errReplay
	}
	if from, to := plain.ends(); from != a.Remote || to != a.Local || to.Port() == 0 {
		return Packet{}, errSelector
	}
	return plain, nil
}

// association finds the newest of a peer's associations that fits; nil if none does.
func (h *Host) association(peer netip.Addr, fits func(*Association) bool) *Association {
	for _, a := range slices.Backward(h.associations[PeerOf(peer)]) {
		if fits(a) {
			return a
		}
	}
	return nil
}

// bypassesESP reports whether a packet has come in the clear to a port that is protected for its sender.
func (h *Host) bypassesESP(p *Packet) bool {
	_, to := p.ends()
	return h.association(p.From, func(a *Association) bool { return a.Local == to }) != nil
}

func (h *Host) showPlain(p Packet) {
	if h.observer.Plain != nil {
		h.observer.Plain(p)
	}
}

func (h *Host) drop(p Packet, reason error) {
	if h.observer.Dropped != nil {
		h.observer.Dropped(p, reason)
	}
}
