package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/action"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

const (
	// A UE has come to rest when nothing has happened for quietTime. A busy one is waited for up to restLimit.
	quietTime, restLimit = 2 * time.Second, 10 * time.Second
	// awaitResponses is how many times the tolerance for a response an await step waits.
	awaitResponses = 3
	// settleLimit bounds how long a scenario runs on for the rules that are still open. It covers T3502.
	settleLimit = 15 * time.Minute
	// answerLimit bounds a ping or a call-back, which have shorter deadlines of their own.
	answerLimit = time.Minute
)

var stimulusKinds = map[scenario.Verb]trace.Kind{
	scenario.SetCells: trace.CellsChanged, scenario.PowerOn: trace.PowerOn, scenario.PowerOff: trace.PowerOff,
	scenario.Dial: trace.Dial, scenario.HangUp: trace.HangUp, scenario.Connect: trace.Connect, scenario.Lose: trace.Note,
}

func (p *play) takeSteps(ctx context.Context) error {
	for i, step := range p.scenario.Steps {
		err := p.take(ctx, step)
		if vain, ok := errors.AsType[*waitedInVain](err); ok && vain.diagnosis == "" && i == len(p.scenario.Steps)-1 && p.dialledFor(vain.milestone) {
			// No step is left to depend on the call, so its absence is the outcome.
			return nil
		}
		select {
		case <-ctx.Done():
			// The caller knows why.
			return nil
		default:
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *play) take(ctx context.Context, step scenario.Step) (err error) {
	if a := step.Do.Action(); a != nil {
		return p.act(ctx, a, step)
	}
	c, subject := p.host.Core, p.trace.Subject
	switch step.Do {
	case scenario.Wait:
		p.loop.Await(ctx, step.Duration, nil)
	case scenario.Await:
		return p.await(ctx, step.Milestone)
	case scenario.SetCells:
		p.heard = step.Cells
		return p.setCells(ctx)
	case scenario.PowerOn, scenario.PowerOff:
		return p.switchPower(ctx, step.Do)
	case scenario.Bar:
		clear(p.barred)
		for _, name := range p.heard {
			p.barred[name] = step.Barring
		}
		return p.give(ctx, driver.Stimulus{Do: scenario.SetCells, Cells: p.cells()})
	case scenario.Redial:
		return p.redial(ctx)
	case scenario.Release:
		p.loop.Do(func() { err = c.Release(subject) })
	case scenario.Page:
		p.loop.Do(func() { err = c.Page(subject) })
	case scenario.Deregister:
		p.loop.Do(func() { err = c.Deregister(subject, false) })
	case scenario.CallBack:
		p.callBack(ctx)
	default:
		return p.give(ctx, driver.Stimulus{Do: step.Do, Number: step.Number, Message: step.Message})
	}
	if err != nil {
		return fmt.Errorf("step %s: %w", step.Do, err)
	}
	if step.Do == scenario.Release || step.Do == scenario.Page || step.Do == scenario.Deregister {
		p.rest(ctx)
	}
	return nil
}

// act has the core do an action, or the driver if it is a base station's, and lets the UE answer.
func (p *play) act(ctx context.Context, a *action.Action, step scenario.Step) (err error) {
	if a.Do == nil {
		err = p.give(ctx, driver.Stimulus{Do: step.Do, Variant: step.Variant})
	} else if p.loop.Do(func() { err = p.host.Core.Act(p.trace.Subject, a, step.Variant) }); err != nil {
		err = fmt.Errorf("step %s: %w", step.Do, err)
	}
	if err == nil {
		p.rest(ctx)
	}
	return err
}

// redial brings a UE that gave the call up, as it may, to where one that went on by itself already is.
func (p *play) redial(ctx context.Context) error {
	var number string
	p.loop.Do(func() {
		for _, event := range p.trace.Events {
			switch {
			case event.Kind == trace.Dial:
				number = event.Number
			case event.Registration == nas.EmergencyRegistration, event.Request.IsEmergency():
				number = ""
			}
		}
	})
	if number == "" {
		return nil
	}
	return p.give(ctx, driver.Stimulus{Do: scenario.Dial, Number: number})
}

func (p *play) cells() []trace.Cell {
	cells := make([]trace.Cell, len(p.heard))
	for i, name := range p.heard {
		cells[i] = *p.scenario.Cell(name)
		cells[i].Barred = p.barred[name]
	}
	return cells
}

// give records a stimulus ahead of its effects, and then how long it took to give.
func (p *play) give(ctx context.Context, stimulus driver.Stimulus) error {
	event := &trace.Event{Kind: stimulusKinds[stimulus.Do], UE: p.trace.Subject, Cells: stimulus.Cells, Number: stimulus.Number}
	if stimulus.Do == scenario.Lose {
		event.Detail = "lower layers will fail to send the next " + string(stimulus.Message)
	}
	if stimulus.Do.Action() != nil {
		event.Kind, event.Action = trace.Acted, &trace.Act{Name: string(stimulus.Do), Variant: stimulus.Variant}
	}
	var at int
	p.loop.Do(func() {
		at = len(p.trace.Events)
		p.host.Core.Trace.Record(event)
	})
	if err := p.ue.Apply(ctx, stimulus); err != nil {
		return fmt.Errorf("step %s: %w", stimulus.Do, err)
	}
	p.loop.Do(func() {
		if p.recording {
			p.trace.Events[at].Duration = p.now() - p.trace.Events[at].At
		}
	})
	return nil
}

func (p *play) noteMilestone(event *trace.Event) {
	switch {
	case event.Kind == trace.RegistrationAccept:
		p.reached[scenario.Registered]++
	case event.Kind == trace.FaultFired:
		p.reached[scenario.Fault]++
	case event.Kind == trace.CallAnswered:
		p.reached[scenario.Call]++
	case event.Kind == trace.SessionUp && event.Emergency:
		p.reached[scenario.EmergencySession]++
	}
}

type waitedInVain struct {
	milestone scenario.Milestone
	limit     time.Duration
	diagnosis string
}

func (w *waitedInVain) Error() string {
	return fmt.Sprintf("step \"await: %s\" waited %s in vain%s", w.milestone, w.limit, w.diagnosis)
}

func (p *play) dialledFor(milestone scenario.Milestone) bool {
	dials := slices.ContainsFunc(p.scenario.Steps, func(step scenario.Step) bool { return step.Do == scenario.Dial })
	return dials && (milestone == scenario.Call || milestone == scenario.EmergencySession)
}

func (p *play) await(ctx context.Context, milestone scenario.Milestone) error {
	witness := p.traits.Witness
	switch {
	case witness.IMSOnly && (milestone == scenario.Registered || milestone == scenario.EmergencySession):
		return nil
	case milestone == scenario.Call && !witness.IMS:
		milestone = scenario.EmergencySession
	}
	p.awaited[milestone]++
	limit := awaitResponses * p.config.Tolerance.Response
	if !p.loop.Await(ctx, limit, func() bool { return p.reached[milestone] >= p.awaited[milestone] || !p.recording }) {
		return &waitedInVain{milestone, limit, p.diagnose(nil)}
	}
	p.rest(ctx)
	return nil
}

// rest waits until the UE has finished what it is doing.
func (p *play) rest(ctx context.Context) {
	for range restLimit / quietTime {
		var before, after int
		p.loop.Do(func() { before = len(p.trace.Events) })
		p.loop.Await(ctx, quietTime, nil)
		p.loop.Do(func() { after = len(p.trace.Events) })
		if before == after {
			return
		}
	}
}

// settle watches the UE until no rule is open, so that a scenario need not say how long that takes.
func (p *play) settle(ctx context.Context) {
	p.rest(ctx)
	var started time.Duration
	p.loop.Do(func() { started = p.now() })
	for ctx.Err() == nil {
		var sofar trace.Trace
		p.loop.Do(func() { sofar, sofar.End = p.trace, p.now() })
		wait := min(judge.Pending(&sofar), started+settleLimit-sofar.End)
		if wait <= 0 {
			return
		}
		if p.loop.Await(ctx, wait, func() bool { return len(p.trace.Events) > len(sofar.Events) }) {
			p.loop.Await(ctx, quietTime, nil)
		}
	}
}

// probe pings the UE on its emergency session, if it has one.
func (p *play) probe(ctx context.Context) {
	done := false
	p.loop.Do(func() { done = !p.host.Core.Probe(p.trace.Subject, func(bool) { done = true }) || done })
	p.loop.Await(ctx, answerLimit, func() bool { return done })
}

// callBack comes once the UE has settled, so that it tests where the UE has ended up.
func (p *play) callBack(ctx context.Context) {
	p.settle(ctx)
	done := false
	p.loop.Do(func() { p.host.Core.IMS.CallBack(p.trace.Subject, func(bool) { done = true }) })
	p.loop.Await(ctx, answerLimit, func() bool { return done })
}
