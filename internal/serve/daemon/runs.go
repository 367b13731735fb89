package daemon

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
)

const (
	maxQueued = 1024
	// The latest scenarios keep their own captures.
	keptCaptures, captureBytes = 8, 8 << 20
)

// runs is the scenarios that wait or play, in order. They take turns, since each changes the network.
type runs struct {
	wake     chan struct{}
	mutex    sync.Mutex
	queue    []*run
	captures []runCapture
}

type run struct {
	scenario *scenario.Scenario
	driver   driver.Driver
	rules    judge.RuleSet

	// Under the mutex.
	result monitor.Result
	events []trace.Event
	cancel context.CancelFunc // set once it plays
}

type runCapture struct {
	id   monitor.ID
	ring *capture.Ring
}

// Play queues scenarios for an agent or, if none is named, for the configured driver.
func (d *Daemon) Play(scenarios []*scenario.Scenario, agentName string, rules judge.RuleSet) ([]monitor.Result, error) {
	ue, err := d.driverFor(agentName)
	if err != nil {
		return nil, err
	}
	d.runs.mutex.Lock()
	defer d.runs.mutex.Unlock()
	if len(d.runs.queue)+len(scenarios) > maxQueued {
		return nil, fmt.Errorf("%w: at most %d scenarios can wait", ErrBusy, maxQueued)
	}
	var queued []monitor.Result
	for _, s := range scenarios {
		result := monitor.Result{
			ID: d.results.NextID(), Source: monitor.FromScenario, State: monitor.Queued, UE: d.Config().UE.IMSI.UE(), Driver: ue.Traits().Name,
			Started: time.Now(), Result: report.Result{Scenario: s.Name, Title: s.Title, Covers: s.Covers},
		}
		d.runs.queue = append(d.runs.queue, &run{scenario: s, driver: ue, rules: rules, result: result})
		queued = append(queued, result)
	}
	select {
	case d.runs.wake <- struct{}{}:
	default:
	}
	return queued, nil
}

func (d *Daemon) driverFor(agentName string) (driver.Driver, error) {
	if agentName == "" {
		return d.options.OpenDriver(d.Config())
	}
	return d.Agents.Find(agentName)
}

// Cancel takes a scenario out of the queue, or interrupts it, which makes it inconclusive.
func (d *Daemon) Cancel(id monitor.ID) error {
	d.runs.mutex.Lock()
	defer d.runs.mutex.Unlock()
	r := d.runs.find(id)
	switch {
	case r == nil:
		return fmt.Errorf("%w: no scenario with the ID %d is queued or running", ErrNotFound, id)
	case r.cancel != nil:
		r.cancel()
	default:
		skipped := r.result.Result
		skipped.Verdict, skipped.Verdicts = judge.Skipped, judge.Verdicts{Standard: judge.Skipped, Proposal: judge.Skipped}
		skipped.Reason = "it was cancelled"
		d.finish(r, skipped)
	}
	return nil
}

// finish moves a run from the queue to the results. It is called under the mutex, so that the run is always in one of them.
func (d *Daemon) finish(r *run, outcome report.Result) *monitor.Result {
	result := r.snapshot()
	result.State, result.Result = monitor.Final, outcome
	result.Revision++
	d.results.Put(result)
	d.runs.queue = slices.DeleteFunc(d.runs.queue, func(other *run) bool { return other == r })
	return result
}

func (rs *runs) find(id monitor.ID) *run {
	if at := slices.IndexFunc(rs.queue, func(r *run) bool { return r.result.ID == id }); at >= 0 {
		return rs.queue[at]
	}
	return nil
}

// snapshot has the events so far.
func (r *run) snapshot() *monitor.Result {
	result := r.result
	if result.State == monitor.Running {
		result.Revision, result.Fault = 1+len(r.events), monitor.LastFault(r.events)
		result.Trace = &trace.Trace{
			Format: trace.Format, Scenario: result.Scenario, Start: result.Started, End: time.Since(result.Started),
			Subject: result.UE, Events: slices.Clip(r.events),
		}
	}
	return &result
}

// Result is one result with its trace.
func (d *Daemon) Result(id monitor.ID) (*monitor.Result, error) {
	d.runs.mutex.Lock()
	defer d.runs.mutex.Unlock()
	if r := d.runs.find(id); r != nil {
		return r.snapshot(), nil
	}
	if result := d.results.Get(id); result != nil {
		return result, nil
	}
	return nil, fmt.Errorf("%w: there is no result %d, or it is no longer kept", ErrNotFound, id)
}

// Results lists results, newest first: those of one source, or of both if that is empty.
func (d *Daemon) Results(source monitor.Source, selection Selection) []*monitor.Result {
	var results []*monitor.Result
	d.runs.mutex.Lock()
	for _, r := range d.runs.queue {
		results = append(results, r.snapshot())
	}
	d.runs.mutex.Unlock()
	// Sorting is stable, so a run that has finished meanwhile is listed once, as finished.
	results = append(d.results.List(), results...)
	slices.SortStableFunc(results, monitor.NewestFirst)
	results = slices.CompactFunc(results, func(a, b *monitor.Result) bool { return a.ID == b.ID })
	results = slices.DeleteFunc(results, func(r *monitor.Result) bool {
		return source != "" && r.Source != source || selection.UE != "" && r.UE != selection.UE
	})
	return results[:min(len(results), selection.Limit)]
}

// CaptureOf is the packets of one of the latest scenarios.
func (d *Daemon) CaptureOf(id monitor.ID) (io.WriterTo, error) {
	d.runs.mutex.Lock()
	defer d.runs.mutex.Unlock()
	for _, kept := range d.runs.captures {
		if kept.id == id {
			return kept.ring, nil
		}
	}
	return nil, fmt.Errorf("%w: only the last %d scenarios have captures of their own", ErrNotFound, keptCaptures)
}
