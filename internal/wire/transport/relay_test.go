package transport

import (
	"bytes"
	"net"
	"net/netip"
	"sync/atomic"
	"testing"
)

// relay stands between clients and a server over UDP. All its clients reach the server from one address
// and one SCTP port, as a base station with a fixed port does.
type relay struct {
	address netip.AddrPort
	client  atomic.Pointer[netip.AddrPort] // the last to send an INIT
	cut     atomic.Bool
}

const relayedPort = 40000

// startRelay passes on the packets that survive. It calls survives from one goroutine.
func startRelay(t *testing.T, server netip.AddrPort, survives func(packet) bool) *relay {
	conn := must(bindUDP(anyPort))
	enlargeBuffers(conn)
	t.Cleanup(func() { _ = conn.Close() })
	r := &relay{address: localOf(conn)}
	go r.run(conn, server, survives)
	return r
}

func (r *relay) run(conn *net.UDPConn, server netip.AddrPort, survives func(packet) bool) {
	for buffer := make([]byte, maxPacket); ; {
		size, from, err := conn.ReadFromUDPAddrPort(buffer)
		if err != nil {
			return
		}
		p, ok := parsePacket(bytes.Clone(buffer[:size]))
		if ok && p.chunks[0].kind == chunkInit {
			r.client.Store(&from)
		}
		switch client := r.client.Load(); {
		case !ok || client == nil || r.cut.Load() || survives != nil && !survives(p):
		case from == server:
			p.to = client.Port()
			_, _ = conn.WriteToUDPAddrPort(p.appendTo(nil), *client)
		case from == *client:
			p.from = relayedPort
			_, _ = conn.WriteToUDPAddrPort(p.appendTo(nil), server)
		}
	}
}
