// Package load takes many built-in UEs through the same cycle against any core:
// register, set up an emergency session, release it, de-register.
package load

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/ue"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// Options is the load. Its UEs are the configuration's subscribers from ue.imsi on, and its core is at n2 or s1.
type Options struct {
	Loop    *clock.Loop
	Network transport.Network
	Config  *config.Config
	Random  *rand.Rand

	System   ident.System
	Area     ident.TAI
	Stations int
	UEs      int
	// Parallel is how many UEs are in a cycle at one time.
	Parallel int
	// Cycles is how many to start; 0 for no limit.
	Cycles int
	// Rate is how many to start in a second; 0 for as many as the core takes.
	Rate float64
	// NoCall leaves the emergency session out, for a core that has none.
	NoCall bool
	// Hold leaves each UE registered with its session, until Close.
	Hold bool
	// Calls makes each session carry a phone's call, with IPsec and a voice bearer, that is handed over once.
	// It needs two base stations.
	Calls bool
	// NodeOffset keeps the base stations apart from those of another load on the same core.
	NodeOffset uint32
	// Called, if set, gets the time from each dialling to its session. It runs on the loop.
	Called func(time.Duration)
}

// Tally is what became of the cycles.
type Tally struct {
	Completed int           `json:"completed"`
	Failed    int           `json:"failed"`
	Elapsed   time.Duration `json:"elapsed"` // nanoseconds in JSON
	// FirstFailure says which UE failed first, and where.
	FirstFailure string `json:"first-failure,omitempty"`
}

// Generator is a set of base stations and their UEs. Its methods are called off the loop.
type Generator struct {
	Options
	stations *radio.RAN
	cells    []trace.Cell
	idle     []*subscriber // the longest unused first
	held     []*ue.UE

	began    time.Time
	started  int
	running  int
	stopping bool
	pacing   *clock.Timer
	tally    Tally
}

// Start connects the base stations.
func Start(ctx context.Context, options Options) (*Generator, error) {
	if options.Stations < 1 || options.UEs < 1 || options.Parallel < 1 || options.Cycles < 0 || options.Rate < 0 {
		return nil, errors.New("base stations, UEs and parallel UEs must be at least 1, and cycles and rate at least 0")
	}
	g, cfg := &Generator{Options: options}, options.Config
	for i := range options.Stations {
		g.cells = append(g.cells, trace.Cell{
			Name: fmt.Sprint("load-", i+1), RAT: ident.RATOf(options.System, ident.ThreeGPP), PLMNs: []ident.PLMN{options.Area.PLMN}, TAC: options.Area.TAC,
		})
	}
	for i := range options.UEs {
		imsi := builtin.Neighbour(cfg.UE.IMSI, i)
		card, err := builtin.Card(cfg, cfg.Subscriber(imsi), ident.NullScheme)
		if err != nil {
			return nil, err
		}
		if card == nil {
			return nil, fmt.Errorf("UE %d of %d would be %s, which is not among the subscribers", i+1, options.UEs, imsi)
		}
		g.idle = append(g.idle, &subscriber{card, i})
	}
	var err error
	g.stations, err = radio.Start(ctx, radio.Options{
		Loop: g.Loop, Network: g.Network, N2: cfg.N2, S1: cfg.S1, Slices: cfg.Slices, Cells: g.cells, FirstNode: 100 + g.NodeOffset,
	})
	return g, err
}

// Begin starts the cycles, and returns at once.
func (g *Generator) Begin() {
	g.Loop.Do(func() {
		g.began, g.started, g.stopping, g.tally = g.Loop.Now(), 0, false, Tally{}
		g.fill()
	})
}

// Run returns once the cycles are done, the time is up or ctx ends, and the cycles under way have finished.
func (g *Generator) Run(ctx context.Context, limit time.Duration) (Tally, error) {
	g.Begin()
	var err error
	g.Loop.Await(ctx, limit, func() bool {
		err = g.stations.Failure()
		return err != nil || g.running == 0 && g.exhausted()
	})
	g.Loop.Do(func() { g.stopping = true })
	if err == nil {
		g.Loop.Await(context.WithoutCancel(ctx), cycleLimit+time.Second, func() bool { return g.running == 0 })
	}
	return g.Tally(), err
}

// Tally is the count so far.
func (g *Generator) Tally() (tally Tally) {
	g.Loop.Do(func() { tally = g.tally })
	return tally
}

func (g *Generator) exhausted() bool {
	return g.stopping || g.Cycles > 0 && g.started >= g.Cycles || g.Hold && len(g.idle) == 0
}

// fill starts as many cycles as the limits allow.
func (g *Generator) fill() {
	for g.running < g.Parallel && len(g.idle) > 0 && !g.exhausted() && !g.pacing.Running() {
		if g.Rate > 0 {
			due := g.began.Add(time.Duration(float64(g.started) / g.Rate * float64(time.Second)))
			if wait := due.Sub(g.Loop.Now()); wait > 0 {
				g.pacing = g.Loop.After(wait, g.fill)
				return
			}
		}
		next := g.idle[0]
		g.idle = g.idle[1:]
		g.started++
		g.running++
		g.startCycle(next)
	}
}

// Close switches off the UEs that are held, and then the base stations.
func (g *Generator) Close() error {
	// In batches, so that the send queues keep up.
	const batch = 200
	for left := true; left; {
		g.Loop.Do(func() {
			count := min(batch, len(g.held))
			for _, u := range g.held[:count] {
				u.PowerOff()
			}
			g.held = g.held[count:]
			left = len(g.held) > 0
		})
		g.Loop.Await(context.Background(), 20*time.Millisecond, nil)
	}
	return g.stations.Close()
}
