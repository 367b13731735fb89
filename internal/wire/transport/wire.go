package transport

import (
	"io"
	"net"
	"net/netip"
	"time"

	"golang.org/x/net/ipv4"
	"golang.org/x/net/ipv6"
)

// wire carries the SCTP packets of one port. Like any network it may lose them.
type wire interface {
	local() netip.AddrPort
	// read is for one goroutine. The packet is a part of buffer.
	read(buffer []byte) (packet []byte, from route, err error)
	// write does not keep the packet.
	write(packet []byte, to route)
	SetReadDeadline(time.Time) error
	io.Closer
}

// route is the addresses below SCTP.
type route struct {
	local  netip.Addr
	remote netip.AddrPort // the port is that of UDP, or 0
}

func (r route) path(p packet) path {
	return path{netip.AddrPortFrom(r.local, p.to), netip.AddrPortFrom(r.remote.Addr(), p.from), r.remote.Port()}
}

func (p path) route() route {
	return route{p.local.Addr(), netip.AddrPortFrom(p.remote.Addr(), p.tunnel)}
}

// binding is the address of a wire. If that is the wildcard, each answer has to come from the address
// that the peer called, or the peer would not know the association.
type binding struct {
	address netip.AddrPort
	control []byte // for the ancillary data of a read; nil if none is needed, or the system has none
}

func newBinding(conn net.PacketConn, address netip.AddrPort) binding {
	b := binding{address: address}
	switch address.Addr() {
	case netip.IPv4Unspecified():
		if ipv4.NewPacketConn(conn).SetControlMessage(ipv4.FlagDst, true) == nil {
			b.control = ipv4.NewControlMessage(ipv4.FlagDst)
		}
	case netip.IPv6Unspecified():
		if ipv6.NewPacketConn(conn).SetControlMessage(ipv6.FlagDst, true) == nil {
			b.control = ipv6.NewControlMessage(ipv6.FlagDst)
		}
	}
	return b
}

func (b binding) local() netip.AddrPort { return b.address }

// called is the address to which the last packet was sent.
func (b binding) called(controlSize int) netip.Addr {
	var four ipv4.ControlMessage
	var six ipv6.ControlMessage
	switch control := b.control[:controlSize]; {
	case controlSize == 0:
	case four.Parse(control) == nil && four.Dst != nil:
		return toAddr(four.Dst)
	case six.Parse(control) == nil && six.Dst != nil:
		return toAddr(six.Dst)
	}
	return b.address.Addr()
}

// from is the ancillary data that sends a packet from an address.
func (b binding) from(source netip.Addr) []byte {
	switch {
	case b.control == nil:
		return nil
	case source.Is4():
		return (&ipv4.ControlMessage{Src: source.AsSlice()}).Marshal()
	}
	return (&ipv6.ControlMessage{Src: source.AsSlice()}).Marshal()
}

func toAddr(ip net.IP) netip.Addr {
	address, _ := netip.AddrFromSlice(ip)
	return address.Unmap()
}
