// Package daemon is a core in wall time with everything around it: the log, the metrics, live judging and scenarios on request.
package daemon

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/runner"
	"corestub/internal/network/core"
	"corestub/internal/serve/agent"
	"corestub/internal/serve/metrics"
	"corestub/internal/serve/monitor"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/transport"
)

// Why a request is refused. Any other error means that the request is wrong.
var (
	ErrNotFound = errors.New("not found")
	ErrBusy     = errors.New("too busy")
	ErrStopped  = errors.New("the daemon is stopping")
)

// Options is what a daemon is made of.
type Options struct {
	// Load reads the configuration, at the start and for each reload.
	Load func() (*config.Config, error)
	// OpenDriver readies the driver that a configuration names.
	OpenDriver func(*config.Config) (driver.Driver, error)
	Log        io.Writer
	Version    string
	// Network and Random, if set, replace the configured transport and the unpredictable source, so that a recording can be replayed.
	Network transport.Network
	Random  *rand.Rand
}

// Daemon is a running network. Its methods are safe for concurrent use, and are called off the loop.
type Daemon struct {
	Log     *slog.Logger
	Metrics *metrics.Metrics
	Agents  *agent.Hub

	options   Options
	started   time.Time
	first     *config.Config
	config    atomic.Pointer[config.Config]
	reloading sync.Mutex

	host    *runner.Host
	core    *core.Core
	journal *journal
	capture *capture.Ring
	results *monitor.Results
	intake  intake
	streams streams
	runs    runs

	stop    context.CancelFunc
	workers sync.WaitGroup
}

// Start loads the configuration and listens for base stations.
func Start(options Options) (*Daemon, error) {
	cfg, err := options.Load()
	if err != nil {
		return nil, err
	}
	d := &Daemon{options: options, started: time.Now(), first: cfg, capture: capture.NewRing(cfg.Limits.CaptureBytes)}
	d.config.Store(cfg)
	d.Metrics = metrics.New(options.Version, d.state)
	d.journal = newJournal(cfg.Log, options.Log, d.Metrics)
	d.Log = d.journal.log
	d.Agents = agent.NewHub(d.Log)
	d.results = monitor.NewResults(cfg.Limits.Results, cfg.Limits.TraceEvents, d.Metrics)
	d.intake.limit, d.runs.wake = cfg.Limits.TraceEvents, make(chan struct{}, 1)
	d.host, err = runner.NewHost(runner.HostOptions{
		Config: cfg, Network: options.Network, Random: cmp.Or(options.Random, runner.NewRandom()), Log: d.Log, Capture: d.capture,
	})
	if err != nil {
		d.journal.close()
		return nil, err
	}
	d.core = d.host.Core
	d.core.Loop.Do(func() { d.core.Trace.Listen(d.intake.take) })
	ctx, stop := context.WithCancel(context.Background())
	d.stop = stop
	d.workers.Go(func() { d.digest(ctx) })
	d.workers.Go(func() { d.playRuns(ctx) })
	d.Log.Info("the core is listening", "transport", d.host.Network.Name(), "n2", d.core.N2, "s1", d.core.S1,
		"user-plane", cfg.UserPlane.Address, "version", options.Version)
	d.logFaults(cfg)
	return d, nil
}

func (d *Daemon) logFaults(cfg *config.Config) {
	for i := range cfg.Faults {
		d.Log.Info("fault armed", "fault", cfg.Faults[i].Explain())
	}
}

// Config is the configuration that was last loaded. It must not be changed.
func (d *Daemon) Config() *config.Config { return d.config.Load() }

// Close ends the scenario that runs, and stops the core.
func (d *Daemon) Close() error {
	d.stop()
	d.workers.Wait()
	d.Agents.Close()
	err := d.host.Close()
	d.Log.Info("stopped")
	d.journal.close()
	return err
}

// onLoop runs f where the core's state lives.
func (d *Daemon) onLoop(f func() error) error {
	err := ErrStopped
	d.core.Loop.Do(func() { err = f() })
	return err
}

// Reload reads the configuration again while UEs stay connected. After an error the old one is in force.
// It returns the keys whose new value waits for a restart.
func (d *Daemon) Reload() (needRestart []string, err error) {
	d.reloading.Lock()
	defer d.reloading.Unlock()
	next, err := d.options.Load()
	if err == nil {
		needRestart, err = d.host.Reload(next)
	}
	if d.Metrics.Reloaded(err); err != nil {
		d.Log.Error("the configuration was not reloaded, and the old one stays in force", "error", err)
		return nil, err
	}
	d.config.Store(next)
	d.journal.level.Set(next.Log.Level.Level())
	d.Log.Info("configuration reloaded")
	d.logFaults(next)
	if needRestart = append(needRestart, d.fixedAtStart(next)...); len(needRestart) > 0 {
		d.Log.Warn("some changes need a restart", "keys", needRestart)
	}
	return needRestart, nil
}

func (d *Daemon) fixedAtStart(next *config.Config) (keys []string) {
	differs := func(key string, changed bool) {
		if changed {
			keys = append(keys, key)
		}
	}
	differs("log.format", next.Log.Format != d.first.Log.Format)
	differs("limits.capture-bytes", next.Limits.CaptureBytes != d.first.Limits.CaptureBytes)
	differs("limits.trace-events", next.Limits.TraceEvents != d.first.Limits.TraceEvents)
	differs("limits.results", next.Limits.Results != d.first.Limits.Results)
	return keys
}

// Capture is the latest packets.
func (d *Daemon) Capture() io.WriterTo { return d.capture }
