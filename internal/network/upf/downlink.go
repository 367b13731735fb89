package upf

import (
	"bytes"
	"net/netip"
	"slices"
	"time"

	"corestub/internal/wire/capture"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
)

const (
	maxWaiting  = 16       // packets of one tunnel; the oldest makes way
	maxBuffered = 16 << 20 // octets of all
	// staleAfter outlasts paging. An older packet is not worth delivering.
	staleAfter = 30 * time.Second
	// wakeAgain is how soon another packet may page a UE that has not come.
	wakeAgain = 5 * time.Second
)

// Of each call's RTP, a capture has the start on each base station, and then a sample.
const capturedFirst, capturedOneIn = 10, 50

// buffer is what waits for a tunnel's user plane (TS 23.501 5.8.3).
type buffer struct {
	packets []waitingPacket
	woken   time.Time
}

type waitingPacket struct {
	ip    []byte
	since time.Time
}

// sendOwn takes the packets of the built-in servers.
func (u *UPF) sendOwn(p inet.Packet) {
	t := u.byAddress[keyOf(p.To)]
	if t == nil {
		return
	}
	u.scratch = p.Append(u.scratch[:0])
	switch port, _ := p.Ports(); {
	case p.Protocol == inet.UDP && port == MediaPort:
		t.sendMedia(u.scratch, t.sampled())
	case p.Protocol == inet.UDP && port == MediaPort+1:
		t.sendMedia(u.scratch, true)
	default:
		t.deliver(u.scratch)
	}
}

func (t *Tunnel) sampled() bool { return t.media <= capturedFirst || t.media%capturedOneIn == 0 }

// deliver sends an IP packet to the UE, or keeps a copy and has the UE paged.
func (t *Tunnel) deliver(ip []byte) {
	if t.connected() {
		t.send(gtpu.GPDU, ip, true)
		return
	}
	u, now := t.upf, t.upf.options.Loop.Now()
	if t.waiting == nil {
		t.waiting = &buffer{}
	}
	b := t.waiting
	if len(b.packets) == maxWaiting {
		u.buffered -= len(b.packets[0].ip)
		b.packets = slices.Delete(b.packets, 0, 1)
	}
	if u.buffered+len(ip) <= maxBuffered || t.session.Emergency {
		u.buffered += len(ip)
		b.packets = append(b.packets, waitingPacket{bytes.Clone(ip), now})
	}
	if now.Sub(b.woken) >= wakeAgain && t.session.Listener != nil {
		b.woken = now
		// Not from here: paging may end sessions, while a server is in the middle of sending.
		u.options.Loop.After(0, func() {
			if t.waiting == b {
				t.session.Listener.Wake()
			}
		})
	}
}

// takeWaiting empties the buffer, and returns what is still fresh.
func (t *Tunnel) takeWaiting() (fresh [][]byte) {
	if t.waiting == nil {
		return nil
	}
	for _, packet := range t.waiting.packets {
		t.upf.buffered -= len(packet.ip)
		if t.upf.options.Loop.Now().Sub(packet.since) < staleAfter {
			fresh = append(fresh, packet.ip)
		}
	}
	t.waiting = nil
	return fresh
}

func (u *UPF) send(to netip.AddrPort, message gtpu.Packet, captured bool) {
	datagram := message.Marshal()
	if captured {
		u.capture(u.capturedAs(), to, datagram)
	}
	u.socket.Send(to, datagram)
}

func (u *UPF) capturedAs() netip.AddrPort {
	return netip.AddrPortFrom(u.advertised(), u.Local().Port())
}

func (u *UPF) capture(from, to netip.AddrPort, datagram []byte) {
	if sink := u.options.Capture; sink != nil {
		sink.Capture(capture.Packet{At: u.options.Loop.Now(), From: from, To: to, Data: datagram})
	}
}
