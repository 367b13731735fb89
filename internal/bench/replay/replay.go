// Package replay makes the scenario that does to a UE what the network of a trace did.
//
// A trace shows the refusals, but not what made the UE ask. So for each refusal the likely steps are tried on the
// built-in UE, the most faithful first, until one leads it to that request.
package replay

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// maxRefusals is how many a scenario takes.
const maxRefusals = 30

// Count is how many requests the network of a trace did not serve.
func Count(t *trace.Trace) int { return len(refusalsOf(t)) }

// Scenario also returns a line for each refusal that it has to leave out.
func Scenario(ctx context.Context, t *trace.Trace) (*scenario.Scenario, []string, error) {
	refusals := refusalsOf(t)
	b := &builder{
		scenario: &scenario.Scenario{Name: "replay", Title: "The network refuses as a captured one did"},
		plmns:    map[ident.PLMN]ident.PLMN{}, cells: map[place]string{},
	}
	var omitted []string
	for i, r := range refusals {
		if i == maxRefusals {
			omitted = append(omitted, fmt.Sprintf("the last %d refusals: a scenario takes %d", len(refusals)-i, maxRefusals))
			break
		}
		added, err := b.add(ctx, r)
		if err != nil {
			return nil, nil, err
		}
		if !added {
			omitted = append(omitted, fmt.Sprintf("%s on %s at %.2f s: no steps were found that lead to it", r.fault.Summary(), r.fault.On, r.request.At.Seconds()))
		}
	}
	if len(b.scenario.Faults) == 0 {
		b.serveAll(t)
	}
	return b.scenario, omitted, nil
}

// place is a tracking area of the original.
type place struct {
	rat ident.RAT
	tai ident.TAI
}

type builder struct {
	scenario *scenario.Scenario
	plmns    map[ident.PLMN]ident.PLMN
	cells    map[place]string
	// at is the cell that the UE hears best; empty before it is switched on.
	at string
}

// cell stands for a place, under a test PLMN and a TAC that is counted from 1.
func (b *builder) cell(p place) string {
	if b.cells[p] == "" {
		if b.plmns[p.tai.PLMN].IsZero() {
			b.plmns[p.tai.PLMN] = ident.MustPLMN(fmt.Sprintf("001-%02d", len(b.plmns)+1))
		}
		b.cells[p] = fmt.Sprint(p.rat, "-", len(b.cells)+1)
	}
	return b.cells[p]
}

// declare gives a scenario the cells that its steps name.
func (b *builder) declare(s *scenario.Scenario) {
	for _, step := range s.Steps {
		for p, name := range b.cells {
			if len(step.Cells) > 0 && step.Cells[0] == name && s.Cell(name) == nil {
				s.Cells = append(s.Cells, trace.Cell{Name: name, RAT: p.rat, PLMNs: []ident.PLMN{b.plmns[p.tai.PLMN]}, TAC: ident.TAC(len(s.Cells) + 1)})
			}
		}
	}
}

func (b *builder) add(ctx context.Context, r refusal) (bool, error) {
	faults := b.scenario.Faults
	if r.fault.Name = fmt.Sprint("refusal-", len(faults)+1); len(faults) > 0 {
		r.fault.After = faults[len(faults)-1].Name
	}
	for _, steps := range b.waysTo(r) {
		s := b.scenario.Clone()
		s.Faults, s.Steps = append(s.Faults, r.fault), slices.Concat(s.Steps, steps, await(scenario.Fault))
		if r.request.Registration == nas.PeriodicRegistration {
			s.Timers.Periodic = nas.TimerOf(periodicTimer)
		}
		if b.at == "" && r.request.Identity == nas.IMEI {
			s.USIM = scenario.NoUSIM
		}
		b.declare(s)
		if fired, err := fires(ctx, s.Clone(), r.fault.Name); err != nil {
			return false, err
		} else if fired {
			b.take(s)
			return true, nil
		}
	}
	return false, nil
}

func (b *builder) take(s *scenario.Scenario) {
	b.scenario = s
	for _, step := range s.Steps {
		if len(step.Cells) > 0 {
			b.at = step.Cells[0]
		}
	}
}

// fires reports whether the built-in UE meets a fault.
func fires(ctx context.Context, s *scenario.Scenario, name string) (fired bool, err error) {
	if valid := s.Validate() == nil; !valid {
		return false, nil
	}
	batch := &runner.Batch{Config: config.Default(), Driver: builtin.Named("builtin"), Rules: judge.Standard, Seed: 1, Log: slog.New(slog.DiscardHandler)}
	err = batch.Run(ctx, []*scenario.Scenario{s}, func(result report.Result) error {
		meets := func(e trace.Event) bool { return e.Kind == trace.FaultFired && e.Fault.Name == s.Name+"."+name }
		breaksOff := func(e trace.Event) bool { return e.Kind == trace.Spoiled }
		fired = result.Trace != nil && slices.ContainsFunc(result.Trace.Events, meets) && !slices.ContainsFunc(result.Trace.Events, breaksOff)
		return nil
	})
	return fired, err
}

// serveAll is for a network that refused nothing: the UE registers, and calls if it did.
func (b *builder) serveAll(t *trace.Trace) {
	rat := ident.NR
	if at := slices.IndexFunc(t.Events, func(e trace.Event) bool { return e.RAT != "" }); at >= 0 {
		rat = t.Events[at].RAT
	}
	b.scenario.Title = "The network serves every request, as a captured one did"
	b.scenario.Steps = slices.Concat(b.restart(b.cell(place{rat: rat})), await(scenario.Registered))
	if slices.ContainsFunc(t.Events, func(e trace.Event) bool { return e.Emergency }) {
		b.scenario.Steps = append(b.scenario.Steps, do(scenario.Dial)...)
	}
	b.declare(b.scenario)
}

// periodicTimer replaces the network's, which may be hours.
const periodicTimer = time.Minute
