package transport

import (
	"errors"
	"net"
	"net/netip"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// kernelSocket is an SCTP socket on Go's poller. The library's own sockets block a thread each,
// cannot be cancelled, and do not say where a large message ends.
type kernelSocket struct {
	*os.File
	raw syscall.RawConn
}

const socketFlags = unix.SOCK_NONBLOCK | unix.SOCK_CLOEXEC

func adopt(fd int) *kernelSocket {
	file := os.NewFile(uintptr(fd), "sctp")
	raw, _ := file.SyscallConn() // fails only for a nil file
	return &kernelSocket{file, raw}
}

func bindKernel(address netip.AddrPort, timing timing) (*kernelSocket, error) {
	if !address.IsValid() {
		return nil, errNoAddress
	}
	domain := unix.AF_INET6
	if address.Addr().Is4() {
		domain = unix.AF_INET
	}
	fd, err := unix.Socket(domain, unix.SOCK_STREAM|socketFlags, unix.IPPROTO_SCTP)
	if err != nil {
		return nil, err
	}
	if err = configure(fd, domain, timing); err == nil {
		err = unix.Bind(fd, toSockaddr(address))
	}
	if err != nil {
		_ = unix.Close(fd)
		return nil, err
	}
	return adopt(fd), nil
}

func (s *kernelSocket) control(call func(fd int) error) (err error) {
	if s.raw.Control(func(fd uintptr) { err = call(int(fd)) }) != nil {
		return os.ErrClosed
	}
	return err
}

// await repeats a call each time that wait, RawConn's Read or Write, finds the socket ready.
func await(wait func(func(uintptr) bool) error, call func(fd int) error) (err error) {
	finished := func(fd uintptr) bool {
		for err = call(int(fd)); errors.Is(err, unix.EINTR); {
			err = call(int(fd))
		}
		return !errors.Is(err, unix.EAGAIN)
	}
	if wait(finished) != nil {
		return os.ErrClosed
	}
	return err
}

func (s *kernelSocket) accept() (accepted *kernelSocket, remote netip.AddrPort, err error) {
	err = await(s.raw.Read, func(fd int) error {
		fd, address, err := unix.Accept4(fd, socketFlags)
		if err == nil {
			accepted, remote = adopt(fd), fromSockaddr(address)
		}
		return err
	})
	return accepted, remote, err
}

// connect waits for the notification that the association is up, which is the first thing to be read.
func (s *kernelSocket) connect(remote netip.AddrPort) error {
	err := s.control(func(fd int) error { return unix.Connect(fd, toSockaddr(remote)) })
	if err != nil && !errors.Is(err, unix.EINPROGRESS) {
		return err
	}
	first, err := s.receive(make([]byte, readSize))
	if err == nil && first.ending() != nil {
		return unix.ECONNREFUSED
	}
	return err
}

func (s *kernelSocket) duplicate() (twin *kernelSocket) {
	_ = s.control(func(fd int) error {
		fd, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 0)
		if err == nil {
			twin = adopt(fd)
		}
		return err
	})
	return twin
}

func (s *kernelSocket) local() (local netip.AddrPort) {
	_ = s.control(func(fd int) error {
		address, err := unix.Getsockname(fd)
		local = fromSockaddr(address)
		return err
	})
	return local
}

func toSockaddr(address netip.AddrPort) unix.Sockaddr {
	if address.Addr().Is4() {
		return &unix.SockaddrInet4{Port: int(address.Port()), Addr: address.Addr().As4()}
	}
	six := &unix.SockaddrInet6{Port: int(address.Port()), Addr: address.Addr().As16()}
	if device, err := net.InterfaceByName(address.Addr().Zone()); err == nil {
		six.ZoneId = uint32(device.Index)
	}
	return six
}

func fromSockaddr(address unix.Sockaddr) netip.AddrPort {
	switch address := address.(type) {
	case *unix.SockaddrInet4:
		return netip.AddrPortFrom(netip.AddrFrom4(address.Addr), uint16(address.Port))
	case *unix.SockaddrInet6:
		return netip.AddrPortFrom(netip.AddrFrom16(address.Addr).Unmap(), uint16(address.Port))
	}
	return netip.AddrPort{}
}
