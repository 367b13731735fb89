package transport

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// acceptPause keeps a listener that is out of descriptors from spinning.
const acceptPause = 100 * time.Millisecond

// kernel is the SCTP of Linux, on one-to-one sockets.
type kernel struct{ host }

func openKernel(h host) (Network, error) {
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP)
	if err != nil {
		return nil, fmt.Errorf("transport kernel: this kernel has no SCTP (try modprobe sctp): %w", err)
	}
	return kernel{h}, unix.Close(fd)
}

func (kernel) Name() string { return string(Kernel) }

func (k kernel) Listen(address netip.AddrPort, accept func(Association) Receiver) (Listener, error) {
	socket, err := bindKernel(unmap(address), k.timing)
	if err != nil {
		return nil, fmt.Errorf("listen on SCTP %s: %w", address, err)
	}
	if err := socket.control(func(fd int) error { return unix.Listen(fd, unix.SOMAXCONN) }); err != nil {
		_ = socket.Close()
		return nil, fmt.Errorf("listen on SCTP %s: %w", address, err)
	}
	l := newListener(socket.local(), socket, accept)
	go k.acceptAll(socket, l)
	return l, nil
}

func (k kernel) acceptAll(socket *kernelSocket, l *listener) {
	for {
		accepted, remote, err := socket.accept()
		switch {
		case errors.Is(err, os.ErrClosed):
			return
		case err != nil:
			k.log.Warn("cannot accept an association", "address", l.local, "reason", err)
			time.Sleep(acceptPause)
		default:
			go k.serve(l, accepted, remote)
		}
	}
}

// serve makes a new association of each restart, which the kernel reports on the same socket.
func (k kernel) serve(l *listener, socket *kernelSocket, remote netip.AddrPort) {
	local := l.local
	if local.Addr().IsUnspecified() { // the kernel does not say which address the peer called
		if source, err := sourceFor(remote); err == nil {
			local = netip.AddrPortFrom(source, local.Port())
		}
	}
	for socket != nil {
		link := &kernelLink{socket: socket, accepted: true}
		l.serve(k.newAssociation(link, ends{local, remote, socket.streams()}))
		socket = link.successor
	}
}

func (k kernel) Dial(ctx context.Context, remote netip.AddrPort, receiver Receiver) (Association, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, k.timing.connect, ErrSilent)
	defer cancel()
	remote = reachable(remote)
	socket, err := k.connect(ctx, remote)
	if err != nil {
		return nil, fmt.Errorf("connect to %s over kernel SCTP: %w", remote, err)
	}
	a := k.newAssociation(&kernelLink{socket: socket}, ends{socket.local(), remote, socket.streams()})
	go a.run(receiver)
	return a, nil
}

func (k kernel) connect(ctx context.Context, remote netip.AddrPort) (*kernelSocket, error) {
	// Unbound, the socket would offer the peer every address of the host.
	source, err := sourceFor(remote)
	if err != nil {
		return nil, err
	}
	socket, err := bindKernel(netip.AddrPortFrom(source, 0), k.timing)
	if err != nil {
		return nil, err
	}
	keep := context.AfterFunc(ctx, func() { _ = socket.Close() })
	err = socket.connect(remote)
	if !keep() {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		_ = socket.Close()
		return nil, err
	}
	return socket, nil
}
