// Package pcscf is the IMS as a UE meets it: P-CSCFs, a registrar and a PSAP.
package pcscf

import (
	"log/slog"
	"math/rand/v2"
	"net/netip"

	"corestub/internal/aka"
	"corestub/internal/capture"
	"corestub/internal/clock"
	"corestub/internal/fault"
	"corestub/internal/ident"
	"corestub/internal/plan"
	"corestub/internal/trace"
	"corestub/internal/upf"
)

// Options is what the IMS needs.
type Options struct {
	Loop    *clock.Loop
	Plan    *plan.Network
	UPF     *upf.UPF
	Faults  *fault.Set
	Trace   *trace.Recorder
	Capture capture.Sink
	Log     *slog.Logger
	Random  *rand.Rand

	Vector        func(ident.IMSI) (aka.Vector, bool)
	Resynchronise func(imsi ident.IMSI, rand [16]byte, auts []byte) error
	HostUE        ident.UE
}

// IMS is every P-CSCF and what lies behind them. It does not answer yet.
type IMS struct{}

func New(Options) (*IMS, error)                             { return &IMS{}, nil }
func (*IMS) Close()                                         {}
func (*IMS) HostAddresses() []netip.AddrPort                { return nil }
func (*IMS) CallBack(ue ident.UE, done func(answered bool)) { done(false) }
