package daemon

import (
	"context"
	"fmt"
	"slices"
	"time"

	"corestub/internal/bench/runner"
	"corestub/internal/serve/agent"
	"corestub/internal/serve/metrics"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
)

const departureWait = time.Second

func (d *Daemon) playRuns(ctx context.Context) {
	for ctx.Err() == nil {
		if !d.playNext(ctx) {
			select {
			case <-d.runs.wake:
			case <-ctx.Done():
			}
		}
	}
}

// playNext reports whether a scenario was waiting.
func (d *Daemon) playNext(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r, ring := d.runs.begin(cancel)
	if r == nil {
		return false
	}
	outcome := d.play(ctx, r, ring)
	if lost := ring.Dropped(); lost > 0 {
		outcome.Notes = append(outcome.Notes, fmt.Sprintf("the capture lacks its first %d packets", lost))
	}
	d.runs.mutex.Lock()
	defer d.runs.mutex.Unlock()
	result := d.finish(r, outcome)
	if result.Verdict != judge.Skipped {
		var tally metrics.Tally
		d.Metrics.Judged(&tally, result.Attempt())
		d.Metrics.Concluded(&tally)
	}
	logResult(d.Log, result)
	return true
}

func (rs *runs) begin(cancel context.CancelFunc) (*run, *capture.Ring) {
	rs.mutex.Lock()
	defer rs.mutex.Unlock()
	if len(rs.queue) == 0 {
		return nil, nil
	}
	r, ring := rs.queue[0], capture.NewRing(captureBytes)
	r.cancel, r.events, r.result.State, r.result.Started = cancel, []trace.Event{}, monitor.Running, time.Now()
	if rs.captures = append(rs.captures, runCapture{r.result.ID, ring}); len(rs.captures) > keptCaptures {
		rs.captures = slices.Delete(rs.captures, 0, 1)
	}
	return r, ring
}

func (d *Daemon) play(ctx context.Context, r *run, ring *capture.Ring) report.Result {
	options := runner.Options{Driver: r.driver, Rules: r.rules, Random: runner.NewRandom(), Capture: ring, Watch: func(event *trace.Event) {
		d.runs.mutex.Lock()
		defer d.runs.mutex.Unlock()
		r.events = append(r.events, *event)
	}}
	traits := r.driver.Traits()
	if runner.Obstacle(r.scenario, traits) != "" {
		return d.host.Run(ctx, r.scenario, options)
	}
	remote, _ := r.driver.(*agent.Remote)
	if remote != nil {
		defer context.AfterFunc(remote.Presence(), r.cancel)()
	}
	subject := d.Config().UE.IMSI.UE()
	d.Log.Info("scenario started", "ue", subject, "name", r.scenario.Name, "driver", traits.Name)
	var stations int
	d.core.Loop.Do(func() { d.intake.subject, stations = subject, len(d.stations()) })
	result := d.host.Run(ctx, r.scenario, options)
	// A base station that is still on its way down would void the next scenario.
	d.core.Loop.Await(context.WithoutCancel(ctx), departureWait, func() bool { return len(d.stations()) <= stations })
	d.core.Loop.Do(func() {
		// A driver that stops its UE dead would leave the sessions up.
		if traits.CannotReset == "" {
			d.core.Forget(subject)
		}
		d.intake.subject = ""
	})
	amended := waiveExpectations(&result)
	if remote != nil {
		amended = spoilFromDeparture(&result, remote) || amended
	}
	if amended {
		result.Judgement = judge.Judge(result.Trace)
		result.Verdict = result.Verdicts.Under(r.rules)
	}
	return result
}

// waiveExpectations keeps a UE from being blamed for the outcome of a fault that the scenario does not know of. The rules still apply.
func waiveExpectations(result *report.Result) bool {
	t := result.Trace
	at := slices.IndexFunc(t.Events, func(e trace.Event) bool { return e.Kind == trace.FaultFired && !slices.Contains(t.Armed, e.Fault.Name) })
	if at >= 0 {
		t.Expect = trace.Expect{}
		result.Notes = append(result.Notes,
			fmt.Sprintf("the fault %s, which is not the scenario's, fired too, so what the scenario expects was not checked", t.Events[at].Fault.Name))
	}
	return at >= 0
}

// spoilFromDeparture voids a trace from when its agent was last heard of, since from then on the UE's silence shows nothing.
func spoilFromDeparture(result *report.Result, remote *agent.Remote) bool {
	t := result.Trace
	lastHeard := remote.LastHeard().Sub(t.Start)
	if remote.Presence().Err() == nil || lastHeard >= t.End {
		return false
	}
	t.Events = append(t.Events, trace.Event{At: max(lastHeard, 0), Kind: trace.Spoiled, Detail: "the agent " + remote.ID + " was not heard of again"})
	return true
}
