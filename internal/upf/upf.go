// Package upf is the user plane: GTP-U towards base stations, and the gateway behind it.
package upf

import (
	"log/slog"
	"net/netip"

	"corestub/internal/capture"
	"corestub/internal/clock"
	"corestub/internal/ident"
	"corestub/internal/plan"
	"corestub/internal/ran"
	"corestub/internal/trace"
	"corestub/internal/transport"
)

// Options is what a UPF needs.
type Options struct {
	Loop      *clock.Loop
	Network   transport.Network
	Plan      *plan.Network
	UserPlane plan.UserPlane
	Trace     *trace.Recorder
	Capture   capture.Sink // may be nil
	Log       *slog.Logger
}

// UPF ends the tunnels of every session. It does not carry packets yet.
type UPF struct {
	options Options
	last    ran.TEID
	tunnels int
}

// Session is what a tunnel serves.
type Session struct {
	UE        ident.UE
	IPv4      netip.Addr
	IPv6      netip.Prefix // a /64
	Emergency bool
	Wake      func()
	Broken    func()
}

// Tunnel is the user plane of one session.
type Tunnel struct {
	upf  *UPF
	teid ran.TEID
}

func New(options Options) (*UPF, error) { return &UPF{options: options}, nil }
func (u *UPF) Close()                   {}
func (u *UPF) Local() netip.AddrPort    { return u.options.UserPlane.Address }
func (u *UPF) Tunnels() int             { return u.tunnels }
func (u *UPF) Open(Session) *Tunnel {
	u.last++
	u.tunnels++
	return &Tunnel{u, u.last}
}
func (t *Tunnel) Uplink() ran.Tunnel               { return ran.Tunnel{Address: t.upf.Local().Addr(), TEID: t.teid} }
func (t *Tunnel) Connect(ran.Tunnel, ident.System) {}
func (t *Tunnel) Disconnect()                      {}
func (t *Tunnel) Close()                           { t.upf.tunnels-- }
func (t *Tunnel) Ping(done func(answered bool))    { done(false) }
