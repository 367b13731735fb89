// Package runner plays scenarios: it arms the faults, gives the UE its stimuli, and has the trace judged.
package runner

import (
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/core"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/transport"
)

// memoryLatency is the one-way delay between the built-in base stations and the core in virtual time.
const memoryLatency = 5 * time.Millisecond

// HostOptions is what a host is made of.
type HostOptions struct {
	Config *config.Config
	// Virtual keeps the network in memory and simulates time.
	Virtual bool
	// Network, if set, replaces the configured transport in wall time.
	Network transport.Network
	Random  *rand.Rand
	Log     *slog.Logger
	// Capture, if set, gets every packet, in a scenario or not.
	Capture capture.Sink
	// Stranger, if set, is whom a UE without a known identity, or a SIP client on a host socket, is taken to be.
	Stranger ident.UE
}

// Host is a running core that scenarios borrow, one at a time. Base stations stay connected between them.
type Host struct {
	Core    *core.Core
	Network transport.Network

	options HostOptions
	turn    sync.Mutex
	base    *config.Config // on the loop
	playing *play          // on the loop
	// refusals is the latest of what base stations sent and the core did not take. On the loop.
	refusals []*trace.Event
}

// NewHost starts a core. Its methods are called off the loop.
func NewHost(options HostOptions) (_ *Host, err error) {
	h := &Host{options: options, base: options.Config}
	var recorder *trace.Recorder
	loop := clock.NewVirtual()
	if options.Virtual {
		h.Network = transport.NewMemory(loop, memoryLatency)
	} else {
		if h.Network = options.Network; h.Network == nil {
			if h.Network, err = transport.Open(options.Config.Transport, options.Log); err != nil {
				return nil, err
			}
		}
		loop = clock.NewWall(func(defect clock.Panic) {
			options.Log.Error("internal error", "panic", defect.Value, "stack", defect.Stack)
			recorder.Record(&trace.Event{Kind: trace.Spoiled, Detail: "corestub met an internal error: " + defect.Value})
		})
	}
	recorder = trace.NewRecorder(loop)
	recorder.Listen(h.observe)
	h.Core, err = core.Start(core.Options{
		Loop: loop, Network: h.Network, Config: options.Config, Random: options.Random, Trace: recorder,
		Capture: tap{h}, Log: options.Log, Stranger: options.Stranger,
	})
	if err != nil {
		loop.Close()
		return nil, err
	}
	return h, nil
}

// Reload applies a new configuration; a scenario that is running keeps its own changes on top.
// It returns the keys that need a restart.
func (h *Host) Reload(next *config.Config) (needRestart []string, err error) {
	err = errors.New("the core has stopped")
	h.Core.Loop.Do(func() {
		effective := next
		if h.playing != nil {
			effective = overlay(next, h.playing.scenario)
		}
		if needRestart, err = h.Core.Reload(effective); err == nil {
			h.base = next
		}
	})
	return needRestart, err
}

// Close stops the core.
func (h *Host) Close() error {
	defer h.Core.Loop.Close()
	if err := h.Core.Close(); err != nil {
		return fmt.Errorf("stopping the core: %w", err)
	}
	return nil
}

func (h *Host) observe(event trace.Event) {
	if event.UE == "" && (event.Kind == trace.Discarded || event.Kind == trace.Undecodable) {
		h.refusals = keepAside(h.refusals, &event)
	}
	if h.playing != nil {
		h.playing.observe(&event)
	}
}

// tap hands packets to the host's capture and to the scenario's.
type tap struct{ host *Host }

func (t tap) Capture(packet capture.Packet) {
	if sink := t.host.options.Capture; sink != nil {
		sink.Capture(packet)
	}
	if p := t.host.playing; p != nil && p.options.Capture != nil {
		p.options.Capture.Capture(packet)
	}
}
