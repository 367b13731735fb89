package runner

import (
	"context"
	"errors"
	"hash/fnv"
	"log/slog"
	"math/rand/v2"
	"runtime"
	"sync"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// Batch plays scenarios against one driver. With a driver in process each gets a core of its own in virtual time,
// and several run at once; otherwise they take turns on one core, unless Parallel says otherwise.
type Batch struct {
	Config *config.Config
	Driver driver.Driver
	Rules  judge.RuleSet
	Seed   uint64
	Log    *slog.Logger
	// Parallel, if above 1, is how many UEs play at once in real time. CheckParallel must accept it.
	Parallel int
	// Out, if not empty, is the folder for captures and for the UE's own logs.
	Out string
	// Keep, if set, says which results keep their capture and log.
	Keep func(*report.Result) bool

	// Starting and Watch, if set, follow a scenario as it runs in real time. Watch sees nothing of several at once.
	Starting func(index int, s *scenario.Scenario)
	Watch    func(*trace.Event)

	expected map[string]time.Duration // by scenario, once Estimate has run
}

// Run hands each result to done: in order, but with several UEs in real time as each ends.
// After an interruption it ends with the scenarios that were running.
func (b *Batch) Run(ctx context.Context, scenarios []*scenario.Scenario, done func(report.Result) error) error {
	cfg := *b.Config
	cfg.Faults = nil
	if b.Driver.Traits().InProcess {
		return b.runVirtual(ctx, &cfg, scenarios, done)
	}
	if b.Parallel > 1 {
		return b.runParallel(ctx, &cfg, scenarios, done)
	}
	host, err := NewHost(HostOptions{Config: &cfg, Random: NewRandom(), Log: b.Log, Stranger: cfg.UE.IMSI.UE()})
	if err != nil {
		return err
	}
	for i := 0; i < len(scenarios) && err == nil && ctx.Err() == nil; i++ {
		if b.Starting != nil {
			b.Starting(i, scenarios[i])
		}
		var result report.Result
		if result, err = b.play(ctx, host, scenarios[i], b.Watch); err == nil {
			err = done(result)
		}
	}
	return errors.Join(err, host.Close())
}

// virtualGrace lets the virtual runs that have begun end with a verdict after an interruption. Most take milliseconds.
const virtualGrace = 250 * time.Millisecond

type played struct {
	result report.Result
	err    error
}

func (b *Batch) runVirtual(ctx context.Context, cfg *config.Config, scenarios []*scenario.Scenario, done func(report.Result) error) error {
	ctx, stop := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer stop()
	afterGrace, cutShort := context.WithCancel(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() { time.AfterFunc(virtualGrace, cutShort) })
	inOrder := make(chan chan played, 2*runtime.GOMAXPROCS(0))
	running.Go(func() {
		defer close(inOrder)
		for _, s := range scenarios {
			finished := make(chan played, 1)
			select {
			case inOrder <- finished:
				running.Go(func() { finished <- b.playAlone(afterGrace, cfg, s) })
			case <-ctx.Done():
				return
			}
		}
	})
	for finished := range inOrder {
		if err := (<-finished).handTo(done); err != nil {
			return err
		}
	}
	return nil
}

func (p played) handTo(done func(report.Result) error) error {
	if p.err != nil {
		return p.err
	}
	return done(p.result)
}

func (b *Batch) playAlone(ctx context.Context, cfg *config.Config, s *scenario.Scenario) played {
	host, err := NewHost(HostOptions{Config: cfg, Virtual: true, Random: b.random(s, "core"), Log: b.Log})
	if err != nil {
		return played{err: err}
	}
	result, err := b.play(ctx, host, s, nil)
	return played{result, errors.Join(err, host.Close())}
}

// random depends on the seed and the scenario alone, so that a scenario repeats whatever is run beside it.
func (b *Batch) random(s *scenario.Scenario, user string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(user + "/" + s.Name))
	return rand.New(rand.NewPCG(b.Seed, hash.Sum64()))
}

// NewRandom is a source that cannot be predicted, for a core that real UEs talk to.
func NewRandom() *rand.Rand { return rand.New(unseeded{}) }

// unseeded draws from the runtime's generator, which is cryptographically strong.
type unseeded struct{}

func (unseeded) Uint64() uint64 { return rand.Uint64() }
