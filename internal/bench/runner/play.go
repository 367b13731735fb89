package runner

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
)

// maxEvents bounds one scenario's trace, some hundred times above the longest in the catalogue.
const maxEvents = 50_000

const usualEvents = 48

// Options is how a scenario is played.
type Options struct {
	Driver driver.Driver
	Rules  judge.RuleSet
	// Random is the driver's own; the core has another.
	Random *rand.Rand
	// Capture, if set, gets the packets while the scenario runs.
	Capture capture.Sink
	// Watch, if set, sees each event of the trace. It runs on the loop, and must not block.
	Watch func(*trace.Event)
	// LogFile, if not empty, is where the driver may keep the UE's own log.
	LogFile string
}

// play is one run of one scenario.
type play struct {
	host     *Host
	loop     *clock.Loop
	options  Options
	traits   driver.Traits
	config   *config.Config
	scenario *scenario.Scenario
	ue       driver.UE

	trace     trace.Trace    // on the loop
	strangers []*trace.Event // the requests of other UEs
	offset    time.Duration
	recording bool
	void      func() // ends the steps early
	reached   map[scenario.Milestone]int

	steering steering
	heard    []string
	barred   map[string]trace.Barring
	awaited  map[scenario.Milestone]int
}

// Run plays a scenario and judges it. Whatever goes wrong on the bench makes the result inconclusive, with the reason.
func (h *Host) Run(ctx context.Context, s *scenario.Scenario, options Options) report.Result {
	result := report.Result{Scenario: s.Name, Title: s.Title, Covers: s.Covers, Digest: s.Digest(), UsersOwn: s.UsersOwn}
	traits := options.Driver.Traits()
	if result.Reason = Obstacle(s, traits); result.Reason != "" {
		return skipped(result)
	}
	h.turn.Lock()
	defer h.turn.Unlock()
	p := &play{
		host: h, loop: h.Core.Loop, options: options, traits: traits, config: h.options.Config,
		reached: map[scenario.Milestone]int{}, awaited: map[scenario.Milestone]int{}, barred: map[string]trace.Barring{},
	}
	err := errors.New("the core has stopped")
	p.loop.Do(func() { err = p.setUp(s) })
	if err == nil {
		err = p.perform(ctx)
	}
	if ctx.Err() != nil {
		err = errors.New("it was interrupted")
	}
	p.loop.Do(func() { p.stopRecording(err) })
	if p.ue != nil {
		if err := p.ue.Close(); err != nil {
			result.Notes = append(result.Notes, "the driver did not stop cleanly: "+err.Error())
		}
	}
	p.loop.Do(p.tearDown)
	if traits.CannotReset != "" {
		result.Notes = append(result.Notes, "the UE was not reset, and may remember earlier scenarios: "+traits.CannotReset)
	}
	result.Trace, result.Judgement = &p.trace, judge.Judge(&p.trace)
	result.Verdict = result.Verdicts.Under(options.Rules)
	return result
}

func skipped(result report.Result) report.Result {
	result.Verdict, result.Verdicts = judge.Skipped, judge.Verdicts{Standard: judge.Skipped, Proposal: judge.Skipped}
	result.Findings = []judge.Finding{}
	return result
}

// setUp gives the core the scenario's network, and no memory of the UE.
func (p *play) setUp(s *scenario.Scenario) error {
	h, c := p.host, p.host.Core
	p.config, p.scenario = h.base, onBench(localise(s, h.base), s, p.traits.Cells)
	subject := p.config.UE.IMSI.UE()
	p.trace = trace.Trace{
		Format: trace.Format, Scenario: s.Name, Driver: p.traits.Name, Start: p.loop.Now(), Subject: subject,
		Witness: p.traits.Witness, Tolerance: p.config.Tolerance, Expect: s.Expect, Events: make([]trace.Event, 0, usualEvents),
	}
	p.trace.Witness.NoUSIM = s.USIM == scenario.NoUSIM
	p.offset = c.Trace.Elapsed()
	network := *p.scenario
	if preparesUE(s, p.traits) {
		network.USIM = scenario.ValidUSIM // until it is prepared
	}
	if _, err := c.Reconfigure(overlay(p.config, &network)); err != nil {
		return err
	}
	c.Forget(subject)
	c.IMS.Forget(subject)
	if c.Stranger = subject; p.config.UE.IMEI != "" {
		c.Introduce(p.config.UE.IMEI, subject)
		c.Stranger = ""
	}
	h.playing = p
	return nil
}

// begin arms the faults and starts the trace. What the driver's start made the UE do is not part of the scenario.
func (p *play) begin() error {
	c, subject := p.host.Core, p.trace.Subject
	if _, err := c.Reconfigure(overlay(p.config, p.scenario)); err != nil {
		return err
	}
	c.Forget(subject)
	c.IMS.Forget(subject)
	faults := slices.Clone(p.scenario.Faults)
	for i := range faults {
		faults[i].Name, faults[i].Match.UE = p.scenario.Name+"."+faults[i].Name, subject
		if faults[i].After != "" {
			faults[i].After = p.scenario.Name + "." + faults[i].After
		}
		p.trace.Armed = append(p.trace.Armed, faults[i].Name)
	}
	c.Faults.Prepend(faults)
	p.trace.Start, p.offset, p.recording = p.loop.Now(), c.Trace.Elapsed(), true
	return nil
}

func (p *play) perform(ctx context.Context) (err error) {
	c := p.host.Core
	bench := driver.Bench{
		Loop: p.loop, Network: p.host.Network, Config: p.config, N2: c.N2, S1: c.S1, PCSCFs: c.IMS.HostAddresses(),
		Random: p.options.Random, Log: p.host.options.Log, Cells: p.scenario.Cells, LogFile: p.options.LogFile,
		DialsOutOfCoverage: preparesUE(p.scenario, p.traits),
		AwaitCell:          p.awaitCell,
		Report: func(event *trace.Event) {
			if p.recording {
				event.UE = p.trace.Subject
				c.Trace.Record(event)
			}
		},
	}
	if p.scenario.USIM != scenario.NoUSIM {
		bench.Subscriber = p.config.Subscriber(p.config.UE.IMSI)
	}
	if p.ue, err = p.options.Driver.Start(ctx, bench); err != nil {
		p.ue = nil
		return fmt.Errorf("the driver did not start: %w", err)
	}
	steps, void := context.WithCancel(ctx)
	defer void()
	if bench.DialsOutOfCoverage {
		// The base station's answer to the release must not open the trace.
		p.loop.Do(func() { c.Forget(p.trace.Subject) })
		p.loop.Await(ctx, quietTime, nil)
	}
	if p.loop.Do(func() { p.void, err = void, p.begin() }); err != nil {
		return err
	}
	if err := p.takeSteps(steps); err != nil {
		return err
	}
	p.settle(steps)
	p.awaitLateSession(steps)
	p.probe(steps)
	return nil
}

func (p *play) observe(event *trace.Event) {
	mine := event.UE == p.trace.Subject
	if !mine && event.Kind == trace.RegistrationRequest {
		p.strangers = keepAside(p.strangers, event)
	}
	if !p.recording || !mine && event.UE != "" && !event.UE.IsUnidentified() {
		return
	}
	if len(p.trace.Events) >= maxEvents {
		p.stopRecording(fmt.Errorf("the trace grew past %d events", maxEvents))
		return
	}
	p.trace.Events = append(p.trace.Events, *event)
	kept := &p.trace.Events[len(p.trace.Events)-1]
	kept.At = max(kept.At-p.offset, 0)
	if p.switchedOff(kept) {
		kept.Kind, kept.Detail = trace.Note, "the base station of a cell that is switched off has gone"
	}
	if event.Kind == trace.Spoiled && !event.UE.IsUnidentified() {
		p.void()
	}
	if mine {
		p.noteMilestone(kept)
	}
	if p.options.Watch != nil {
		p.options.Watch(kept)
	}
}

func (p *play) now() time.Duration { return p.host.Core.Trace.Elapsed() - p.offset }

func (p *play) stopRecording(why error) {
	if p.recording && why == nil {
		p.host.Core.AMF.RecordUnnamed()
		p.host.Core.MME.RecordUnnamed()
	}
	p.recording, p.trace.End = false, p.now()
	if why != nil {
		p.trace.Events = append(p.trace.Events, trace.Event{At: p.trace.End, Kind: trace.Spoiled, Detail: why.Error()})
	}
}

func (p *play) tearDown() {
	h, c := p.host, p.host.Core
	if h.playing != p {
		return
	}
	h.playing, c.Stranger = nil, h.options.Stranger
	for _, name := range p.trace.Armed {
		c.Faults.Remove(name)
	}
	// The base configuration was accepted before, so this cannot fail.
	_, _ = c.Reconfigure(h.base)
}
