// Package core assembles the network functions on one loop.
package core

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/netip"

	"corestub/amf"
	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/mobility"
	"corestub/internal/network/pcscf"
	"corestub/internal/network/udm"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/transport"
	"corestub/mme"
	"corestub/smf"
)

// Options is what a core runs on.
type Options struct {
	Loop    *clock.Loop
	Network transport.Network
	Config  *config.Config
	Random  *rand.Rand
	Trace   *trace.Recorder
	Capture capture.Sink // may be nil
	Log     *slog.Logger

	// Stranger, if set, is whom a UE with an unknown PEI, or a SIP client on a host socket, is taken to be.
	Stranger ident.UE
}

// Core is a running network. Its parts are for code on the loop.
type Core struct {
	*mobility.Core
	AMF, MME *mobility.Node
	UPF      *upf.UPF
	IMS      *pcscf.IMS
	// N2 and S1 are where the core listens, with the ports that it was given if it asked for port 0.
	N2, S1 netip.AddrPort

	config    config.Config
	listeners []io.Closer
}

// Start builds the network and listens. It is called off the loop.
func Start(options Options) (*Core, error) {
	c := &Core{config: *options.Config}
	var err error
	options.Loop.Do(func() { err = c.assemble(options) })
	if err != nil {
		return nil, err
	}
	if c.N2, err = c.listen(options.Network, "N2", c.config.N2, c.AMF); err == nil {
		c.S1, err = c.listen(options.Network, "S1", c.config.S1, c.MME)
	}
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Core) assemble(options Options) (err error) {
	network, faults := &c.config.Network, fault.NewSet(c.config.Faults)
	subscribers := udm.New(options.Random)
	if err := subscribers.Provision(c.config.Subscribers, c.config.HomeKeys); err != nil {
		return err
	}
	c.UPF, err = upf.New(upf.Options{
		Loop: options.Loop, Network: options.Network, Plan: network, UserPlane: c.config.UserPlane,
		Trace: options.Trace, Capture: options.Capture, Log: options.Log,
	})
	if err != nil {
		return fmt.Errorf("user plane: %w", err)
	}
	c.IMS, err = pcscf.New(pcscf.Options{
		Loop: options.Loop, Plan: network, UPF: c.UPF, Faults: faults, Trace: options.Trace, Capture: options.Capture,
		Log: options.Log, Random: options.Random, HostUE: options.Stranger, Resynchronise: subscribers.Resynchronise,
		Vector: func(imsi ident.IMSI) (aka.Vector, bool) { return subscribers.Vector(imsi, aka.Serving{}) },
	})
	if err != nil {
		c.UPF.Close()
		return fmt.Errorf("P-CSCF: %w", err)
	}
	c.Core = mobility.NewCore(mobility.Options{
		Loop: options.Loop, Random: options.Random, Plan: network, Limits: &c.config.Limits, UDM: subscribers,
		SMFs: smf.New(network, subscribers, c.UPF, options.Trace), Faults: faults,
		Trace: options.Trace, Capture: options.Capture, Stranger: options.Stranger,
	})
	c.AMF, c.MME = amf.New(c.Core), mme.New(c.Core)
	return nil
}

func (c *Core) listen(network transport.Network, name string, address netip.AddrPort, node *mobility.Node) (netip.AddrPort, error) {
	listener, err := network.Listen(address, node.Stations.Accept)
	if err != nil {
		return address, fmt.Errorf("cannot listen for %s on %s: %w", name, address, err)
	}
	c.listeners = append(c.listeners, listener)
	return listener.Local(), nil
}

// Close stops listening and frees every socket. It is called off the loop, before the loop is closed.
func (c *Core) Close() error {
	var errs []error
	for _, listener := range c.listeners {
		errs = append(errs, listener.Close())
	}
	c.Loop.Do(func() {
		c.IMS.Close()
		c.UPF.Close()
	})
	return errors.Join(errs...)
}
