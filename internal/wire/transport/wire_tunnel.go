package transport

import (
	"net"
	"net/netip"
)

// tunnel is SCTP over UDP (RFC 6951). An address gives both the UDP port and the SCTP port,
// though a listener answers whichever SCTP port is called.
type tunnel struct {
	*net.UDPConn
	binding
}

func listenTunnel(address netip.AddrPort) (wire, error) { return newTunnel(bindUDP(address)) }

// dialTunnel connects its socket, to hear at once if nobody listens.
func dialTunnel(remote netip.AddrPort) (wire, error) { return newTunnel(connectUDP(remote)) }

func newTunnel(conn *net.UDPConn, err error) (wire, error) {
	if err != nil {
		return nil, err
	}
	enlargeBuffers(conn)
	return tunnel{conn, newBinding(conn, localOf(conn))}, nil
}

func (t tunnel) read(buffer []byte) ([]byte, route, error) {
	size, controlSize, _, from, err := t.ReadMsgUDPAddrPort(buffer, t.control)
	if err != nil {
		return nil, route{}, err
	}
	return buffer[:size], route{t.called(controlSize), unmap(from)}, nil
}

func (t tunnel) write(packet []byte, to route) {
	if t.RemoteAddr() != nil {
		_, _ = t.Write(packet)
	} else {
		_, _, _ = t.WriteMsgUDPAddrPort(packet, t.from(to.local), to.remote)
	}
}
