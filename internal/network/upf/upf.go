// Package upf is the user plane: GTP-U towards base stations, and the gateway behind it.
// It is for code on the loop.
package upf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"net/netip"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

// MediaPort is where the built-in servers take RTP. Such packets are neither buffered nor all captured.
const MediaPort = 40000

// Options is what a UPF needs.
type Options struct {
	Loop      *clock.Loop
	Network   transport.Network
	Plan      *settings.Network
	UserPlane settings.UserPlane
	Trace     *trace.Recorder
	Capture   capture.Sink // may be nil
	Log       *slog.Logger
}

// UPF ends the tunnels of every session.
type UPF struct {
	options Options
	socket  transport.Socket
	tun     *tun // nil unless configured
	host    *inet.Host
	served  []netip.Addr     // the addresses of the built-in servers
	dns     []netip.AddrPort // and where DNS is one of them
	gone    func(*Session)

	gateway4, gateway6 netip.Addr

	last        ran.TEID
	byTEID      map[ran.TEID]*Tunnel
	byVoiceTEID map[ran.TEID]*Tunnel
	byAddress   map[addressKey]*Tunnel
	byDownlink  map[ran.Tunnel]*Tunnel

	buffered   int // octets, in all tunnels
	complaints allowance
	scratch    []byte
	closed     bool
}

// addressKey is an IPv4 address or an IPv6 /64.
type addressKey struct {
	bits uint64
	v6   bool
}

func keyOf(address netip.Addr) addressKey {
	octets := address.As16()
	if address.Is4() {
		return addressKey{bits: binary.BigEndian.Uint64(octets[8:])}
	}
	return addressKey{binary.BigEndian.Uint64(octets[:]), true}
}

// New binds GTP-U, and makes the TUN device if one is configured.
func New(options Options) (*UPF, error) {
	u := &UPF{
		options: options, gateway4: options.Plan.Gateway4(), gateway6: options.Plan.Gateway6(),
		byTEID: map[ran.TEID]*Tunnel{}, byAddress: map[addressKey]*Tunnel{}, byDownlink: map[ran.Tunnel]*Tunnel{},
		byVoiceTEID: map[ran.TEID]*Tunnel{},
	}
	if config := options.UserPlane; config.Address.Addr().IsUnspecified() && !config.Advertise.IsValid() {
		return nil, errors.New("with a wildcard address, user-plane.advertise must say where base stations send GTP-U")
	}
	u.host = inet.NewHost(options.Loop, u.sendOwn)
	var err error
	if u.socket, err = options.Network.ListenUDP(options.UserPlane.Address, u.post); err != nil {
		return nil, fmt.Errorf("cannot listen for GTP-U: %w", err)
	}
	if name := options.UserPlane.TUN; name == "" {
		u.served = []netip.Addr{u.gateway4, u.gateway6}
	} else if err := u.openTUN(name); err != nil {
		return nil, errors.Join(fmt.Errorf("TUN device %q: %w", name, err), u.socket.Close())
	}
	return u, nil
}

// Close frees the socket and the device.
func (u *UPF) Close() {
	u.closed = true
	u.host.Close()
	if err := errors.Join(u.socket.Close(), u.tun.close()); err != nil {
		u.options.Log.Warn("cannot close the user plane", "error", err)
	}
}

// Local is where GTP-U listens.
func (u *UPF) Local() netip.AddrPort { return u.socket.Local() }

// advertised is the address that base stations know.
func (u *UPF) advertised() netip.Addr {
	if address := u.options.UserPlane.Advertise; address.IsValid() {
		return address
	}
	return u.Local().Addr()
}

// Tunnels is the number of open tunnels.
func (u *UPF) Tunnels() int { return len(u.byTEID) }

// Serve keeps packets for an address inside the process, and returns the host that gets them.
func (u *UPF) Serve(address netip.Addr) *inet.Host {
	if !slices.Contains(u.served, address) {
		u.served = append(u.served, address)
	}
	return u.host
}

// OnClose has gone called with each session whose tunnel has closed.
func (u *UPF) OnClose(gone func(*Session)) { u.gone = gone }

// SessionAt is the session that holds an address; nil if none does.
func (u *UPF) SessionAt(address netip.Addr) *Session {
	if t := u.byAddress[keyOf(address)]; t != nil {
		return &t.session
	}
	return nil
}
