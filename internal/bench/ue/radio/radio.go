// Package radio is the built-in base stations: a gNB, an eNB or an N3IWF for each cell.
// Towards the core they speak NGAP, S1AP and GTP-U; towards UEs they are function calls on the loop.
package radio

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

const setupWait, shutdownWait = 10 * time.Second, 3 * time.Second

// Options is what the base stations need.
type Options struct {
	Loop    *clock.Loop
	Network transport.Network
	N2, S1  netip.AddrPort
	Slices  []ident.Slice
	Cells   []trace.Cell
	// FirstNode numbers the base stations, so that several sets of them can share a core.
	FirstNode uint32
}

// RAN is a set of base stations, which any number of UEs can share. Apart from Start and Close it is for code on the loop.
type RAN struct {
	Options
	stations map[string]*station
	socket   transport.Socket
	tunnels  map[ran.TEID]*bearer
	lastTEID ran.TEID
	camping  map[ident.TMSI]func(cell string)
}

// Start connects every base station, and returns once the core has accepted them all.
func Start(ctx context.Context, options Options) (*RAN, error) {
	r := &RAN{Options: options, stations: map[string]*station{}, tunnels: map[ran.TEID]*bearer{}, camping: map[ident.TMSI]func(string){}}
	for i, cell := range options.Cells {
		if err := r.startStation(ctx, cell, options.FirstNode+uint32(i)+1); err != nil {
			return nil, errors.Join(fmt.Errorf("base station %s: %w", cell.Name, err), r.Close())
		}
	}
	return r, nil
}

func (r *RAN) startStation(ctx context.Context, cell trace.Cell, id uint32) error {
	s, core := newStation(r, cell, id), r.N2
	if cell.RAT == ident.EUTRA {
		core = r.S1
	}
	dialling, cancel := context.WithTimeout(ctx, setupWait)
	defer cancel()
	association, err := r.Network.Dial(dialling, core, s)
	if err != nil {
		return fmt.Errorf("cannot reach the core at %s: %w", core, err)
	}
	r.Loop.Do(func() {
		s.association, r.stations[cell.Name] = association, s
		if err = r.openUserPlane(association.Local().Addr(), core.Addr()); err == nil {
			s.requestSetup()
		}
	})
	if err != nil {
		return err
	}
	if !r.Loop.Await(ctx, setupWait, func() bool { err = s.failure; return s.ready || err != nil }) {
		return errors.New("the core did not answer the setup request")
	}
	return err
}

// openUserPlane binds GTP-U's fixed port. On loopback, where other base stations may hold it, it finds a free address.
func (r *RAN) openUserPlane(local, core netip.Addr) (err error) {
	if r.socket != nil {
		return nil
	}
	tries := 1
	if core.IsLoopback() {
		local, tries = netip.AddrFrom4([4]byte{127, 0, 3, 1}), 250
	}
	for range tries {
		if r.socket, err = r.Network.ListenUDP(netip.AddrPortFrom(local, gtpu.Port), r.receiveGTP); err == nil {
			return nil
		}
		local = local.Next()
	}
	r.socket = nil
	return fmt.Errorf("cannot listen for GTP-U: %w", err)
}

func (r *RAN) receiveGTP(_ netip.AddrPort, datagram []byte) {
	teid, packet, ok := gtpu.Downlink(datagram)
	if !ok {
		return
	}
	r.Loop.Post(func() {
		if b := r.tunnels[teid]; b != nil && b.link.listener != nil {
			b.link.listener.Packet(b.id, packet)
		}
	})
}

// Camp has paged called when a cell pages an identity. A nil paged ends that.
func (r *RAN) Camp(tmsi ident.TMSI, paged func(cell string)) {
	if paged == nil {
		delete(r.camping, tmsi)
	} else {
		r.camping[tmsi] = paged
	}
}

// Failure is why a base station has lost its core; nil while all are up.
func (r *RAN) Failure() error {
	for _, cell := range r.Cells {
		if s := r.stations[cell.Name]; s != nil && s.failure != nil {
			return fmt.Errorf("base station %s: %w", cell.Name, s.failure)
		}
	}
	return nil
}

// Close switches the base stations off.
func (r *RAN) Close() error {
	var socket transport.Socket
	r.Loop.Do(func() {
		for _, cell := range r.Cells {
			if s := r.stations[cell.Name]; s != nil {
				s.association.Close()
			}
		}
		socket = r.socket
	})
	if !r.Loop.Virtual() {
		// A process that ends before userspace SCTP has shut down leaves the core with a dead association.
		r.Loop.Await(context.Background(), shutdownWait, r.allClosed)
	}
	if socket == nil {
		return nil
	}
	return socket.Close()
}

func (r *RAN) allClosed() bool {
	for _, s := range r.stations {
		if !s.closed {
			return false
		}
	}
	return true
}
