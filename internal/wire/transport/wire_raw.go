package transport

import (
	"errors"
	"fmt"
	"net"
	"net/netip"

	"golang.org/x/net/bpf"
	"golang.org/x/net/ipv4"
)

const sctpProtocol = ":132"

// rawWire is SCTP straight over IP, as base stations speak it.
type rawWire struct {
	*net.IPConn
	binding
	// A kernel without SCTP keeps no table of SCTP ports. Holding the UDP port of the same number has
	// it choose a free one, and keeps two processes from answering on the same.
	reservation *net.UDPConn
}

func probeRawIP() error {
	if _, err := openKernel(host{}); err == nil {
		return errors.New("this kernel has SCTP, and would abort every association: use transport kernel")
	}
	conn, err := net.ListenIP("ip4"+sctpProtocol, &net.IPAddr{IP: loopback.AsSlice()})
	if err != nil {
		return fmt.Errorf("a raw socket needs root or CAP_NET_RAW: %w", bare(err))
	}
	return conn.Close()
}

func listenRaw(address netip.AddrPort) (wire, error) {
	reservation, err := bindUDP(address)
	if err != nil {
		return nil, err
	}
	address = localOf(reservation)
	conn, err := net.ListenIP(family("ip", address.Addr())+sctpProtocol, toIPAddr(address.Addr()))
	if err != nil {
		return nil, errors.Join(bare(err), reservation.Close())
	}
	enlargeBuffers(conn)
	filterPort(conn, address)
	return rawWire{conn, newBinding(conn, address), reservation}, nil
}

func dialRaw(remote netip.AddrPort) (wire, error) {
	source, err := sourceFor(remote)
	if err != nil {
		return nil, err
	}
	return listenRaw(netip.AddrPortFrom(source, 0))
}

// filterPort spares us the packets of other ports where the system can, since a raw socket gets them all.
func filterPort(conn *net.IPConn, address netip.AddrPort) {
	var skipIPHeader bpf.Instruction = bpf.LoadMemShift{}
	if address.Addr().Is6() {
		skipIPHeader = bpf.LoadConstant{Dst: bpf.RegX} // an IPv6 socket gets none
	}
	program, err := bpf.Assemble([]bpf.Instruction{
		skipIPHeader,
		bpf.LoadIndirect{Off: 2, Size: 2},
		bpf.JumpIf{Cond: bpf.JumpEqual, Val: uint32(address.Port()), SkipFalse: 1},
		bpf.RetConstant{Val: maxPacket},
		bpf.RetConstant{},
	})
	if err == nil {
		_ = ipv4.NewPacketConn(conn).SetBPF(program) // a socket option, the same for IPv6
	}
}

func (w rawWire) read(buffer []byte) ([]byte, route, error) {
	for {
		size, controlSize, _, from, err := w.ReadMsgIP(buffer, w.control)
		if err != nil {
			return nil, route{}, err
		}
		packet := buffer[:size]
		if w.address.Addr().Is4() {
			packet = packet[min(size, int(buffer[0]&0x0f)*4):]
		}
		if len(packet) >= commonHeader && wireOrder.Uint16(packet[2:]) == w.address.Port() {
			return packet, route{w.called(controlSize), netip.AddrPortFrom(toAddr(from.IP).WithZone(from.Zone), 0)}, nil
		}
	}
}

func (w rawWire) write(packet []byte, to route) {
	_, _, _ = w.WriteMsgIP(packet, w.from(to.local), toIPAddr(to.remote.Addr()))
}

func (w rawWire) Close() error { return errors.Join(w.IPConn.Close(), w.reservation.Close()) }

func toIPAddr(address netip.Addr) *net.IPAddr {
	return &net.IPAddr{IP: address.AsSlice(), Zone: address.Zone()}
}
