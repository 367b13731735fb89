package transport

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"time"
)

// timing is the patience of a network. Tests shorten it.
type timing struct {
	retransmit time.Duration // the shortest retransmission timeout
	heartbeat  time.Duration // how long an association is idle before the peer is probed
	connect    time.Duration // for a handshake, and the life of a state cookie
	linger     time.Duration // for the peer to take what is queued at Close
}

// A peer is dead when it leaves this many probes in a row unanswered.
const maxProbes = 5

var defaultTiming = timing{
	retransmit: 500 * time.Millisecond, // above the 200 ms by which peers delay a SACK
	heartbeat:  5 * time.Second,
	connect:    10 * time.Second,
	linger:     3 * time.Second,
}

func (t timing) longestRetransmit() time.Duration { return 4 * t.retransmit }

// Open returns the host's network. The empty mode is Auto, and log may be nil.
func Open(mode Mode, log *slog.Logger) (Network, error) {
	if log == nil {
		log = slog.New(slog.DiscardHandler)
	}
	if mode != Auto && mode != "" {
		return host{log, defaultTiming}.open(mode)
	}
	for _, mode := range []Mode{Kernel, RawIP} {
		network, err := Open(mode, log)
		if err == nil {
			return network, nil
		}
		log.Debug("passing over a transport", "reason", err)
	}
	return Open(UDP, log)
}

// host is what all networks on real sockets share.
type host struct {
	log    *slog.Logger
	timing timing
}

func (h host) open(mode Mode) (Network, error) {
	switch mode {
	case Kernel:
		return openKernel(h)
	case RawIP:
		if err := probeRawIP(); err != nil {
			return nil, fmt.Errorf("transport raw-ip: %w", err)
		}
		return &userspace{h, mode, listenRaw, dialRaw}, nil
	case UDP:
		return &userspace{h, mode, listenTunnel, dialTunnel}, nil
	}
	return nil, fmt.Errorf("unknown transport %q: use auto, kernel, raw-ip or udp", mode)
}

var errNoAddress = errors.New("no IP address is given")

// family adds the IP version to a network name. A wildcard address stands for its own version only.
func family(network string, address netip.Addr) string {
	if address.Unmap().Is4() {
		return network + "4"
	}
	return network + "6"
}

// sourceFor asks the routing table which of our addresses reaches a peer. Nothing is sent.
func sourceFor(remote netip.AddrPort) (netip.Addr, error) {
	conn, err := connectUDP(remote)
	if err != nil {
		return netip.Addr{}, err
	}
	return localOf(conn).Addr(), conn.Close()
}

func connectUDP(remote netip.AddrPort) (*net.UDPConn, error) {
	if !remote.IsValid() {
		return nil, errNoAddress
	}
	conn, err := net.DialUDP(family("udp", remote.Addr()), nil, net.UDPAddrFromAddrPort(remote))
	return conn, bare(err)
}

func bindUDP(address netip.AddrPort) (*net.UDPConn, error) {
	if !address.IsValid() {
		return nil, errNoAddress
	}
	conn, err := net.ListenUDP(family("udp", address.Addr()), net.UDPAddrFromAddrPort(address))
	return conn, bare(err)
}

// reachable turns the wildcard address, which a listener reports as its own, into the loopback one.
func reachable(remote netip.AddrPort) netip.AddrPort {
	switch remote = unmap(remote); remote.Addr() {
	case netip.IPv4Unspecified():
		return netip.AddrPortFrom(loopback, remote.Port())
	case netip.IPv6Unspecified():
		return netip.AddrPortFrom(netip.IPv6Loopback(), remote.Port())
	}
	return remote
}

func localOf(conn *net.UDPConn) netip.AddrPort {
	return unmap(conn.LocalAddr().(*net.UDPAddr).AddrPort())
}

// bare drops the operation and addresses that package net puts before a cause.
func bare(err error) error {
	if operation, ok := errors.AsType[*net.OpError](err); ok {
		return operation.Err
	}
	return err
}
