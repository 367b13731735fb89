// Package doctor checks a bench step by step, and stops at the first step that fails.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"syscall"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/diagnosis"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

const (
	// maxEvents is many times what one registration and one call need.
	maxEvents = 10_000
	// secondThoughts is how long a step that has failed may yet come right, as when a UE tries its next APN.
	secondThoughts = 300 * time.Millisecond
)

// ErrFailed means that a step has failed, and has been shown.
var ErrFailed = errors.New("a step failed")

// Options is the bench, and who hears of it.
type Options struct {
	Config *config.Config
	Driver driver.Driver
	Log    *slog.Logger
	// Wait is how long a base station, a UE and a call each have to come.
	Wait time.Duration
	// MayDial is set where no live network can be reached.
	MayDial bool
	// Show gets each step once it is decided, and Tell what happens in between.
	Show func(step string, finding diagnosis.Finding)
	Tell func(text string)
}

type visit struct {
	Options
	host *runner.Host
	cell *trace.Cell

	// These are for code on the loop.
	events  []*trace.Event
	guesses []string
	traffic diagnosis.Traffic
}

// Run goes through every step for each cell of the bench.
func Run(ctx context.Context, options Options) (err error) {
	cfg := *options.Config
	cfg.Faults, options.Config = nil, &cfg
	v := &visit{Options: options}
	v.host, err = runner.NewHost(runner.HostOptions{Config: &cfg, Random: runner.NewRandom(), Log: v.Log, Capture: v, Stranger: cfg.UE.IMSI.UE()})
	if err != nil {
		return v.fail("transport", err, transportAdvice(err))
	}
	defer func() { err = errors.Join(err, v.host.Close()) }()
	v.host.Core.Loop.Do(func() {
		v.host.Core.Trace.Listen(v.record)
		v.host.Core.UDM.OnMACFailure = v.guessKeys
	})
	v.Show("transport", diagnosis.Finding{State: diagnosis.Passed, Saw: fmt.Sprintf("The core listens (%s). %s", v.host.Network.Name(), diagnosis.Addresses(&cfg))})
	cells := v.Driver.Traits().Cells
	if cells == nil {
		return v.checkCell(ctx, trace.Cell{Name: "nr", RAT: ident.NR, PLMNs: []ident.PLMN{cfg.MainPLMN()}, TAC: 1}, false)
	}
	for _, cell := range cells.List {
		if len(cells.List) > 1 {
			v.Tell("The cell " + cell.Name + ":")
		}
		if err := v.checkCell(ctx, cell, true); err != nil {
			return err
		}
	}
	return nil
}

func transportAdvice(err error) string {
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return `Another core has that address, perhaps "corestub serve": stop it. A base station on this host needs another address for GTP-U.`
	case errors.Is(err, syscall.EADDRNOTAVAIL):
		return "Set n2, s1 and user-plane.address to an address of this host."
	}
	return `Check transport, n2, s1 and user-plane. "modprobe sctp" gives the kernel SCTP.`
}

func (v *visit) fail(step string, err error, advice string) error {
	v.Show(step, diagnosis.Finding{State: diagnosis.Failed, Saw: strings.TrimRight(err.Error(), ".") + ".", Advice: advice})
	return ErrFailed
}

func (v *visit) record(event trace.Event) {
	if len(v.events) < maxEvents {
		v.events = append(v.events, &event)
	}
}

// checkCell takes any base station unless the cell is one that the bench lists.
func (v *visit) checkCell(ctx context.Context, cell trace.Cell, listed bool) (err error) {
	if v.cell = nil; listed {
		v.cell = &cell
	}
	c, stationChecked := v.host.Core, false
	defer c.Loop.Do(func() {
		c.Forget(v.Config.UE.IMSI.UE())
		v.events, v.traffic = nil, diagnosis.Traffic{}
	})
	checkStation := func(ctx context.Context, _ trace.Cell) error {
		stationChecked = true
		return v.awaitAll(ctx, diagnosis.StationSteps)
	}
	ue, err := v.Driver.Start(ctx, driver.Bench{
		Loop: c.Loop, Network: v.host.Network, Config: v.Config, N2: c.N2, S1: c.S1, PCSCFs: c.IMS.HostAddresses(),
		Random: runner.NewRandom(), Log: v.Log, Cells: []trace.Cell{cell}, Subscriber: v.Config.Subscriber(v.Config.UE.IMSI),
		AwaitCell: checkStation, Report: func(event *trace.Event) {
			event.UE = v.Config.UE.IMSI.UE()
			c.Trace.Record(event)
		},
	})
	if err != nil {
		return v.blame(ctx, "device", err)
	}
	defer func() {
		if closing := ue.Close(); closing != nil {
			err = errors.Join(err, v.fail("switching off", closing, ""))
		}
	}()
	if err := ue.Apply(ctx, driver.Stimulus{Do: scenario.SetCells, Cells: []trace.Cell{cell}}); err != nil {
		return v.blame(ctx, "base station", err)
	}
	if !stationChecked {
		if err := checkStation(ctx, cell); err != nil {
			return err
		}
	}
	return v.checkUE(ctx, ue)
}

// blame shows a driver's error, unless that only passes on a failed step or an interruption.
func (v *visit) blame(ctx context.Context, step string, err error) error {
	if errors.Is(err, ErrFailed) || ctx.Err() != nil {
		return err
	}
	return v.fail(step, err, "")
}

func (v *visit) checkUE(ctx context.Context, ue driver.UE) error {
	if err := ue.Apply(ctx, driver.Stimulus{Do: scenario.PowerOn}); err != nil {
		return v.blame(ctx, "UE", err)
	}
	if err := v.awaitAll(ctx, diagnosis.UESteps); err != nil {
		return err
	}
	soon, withIMS := min(v.Wait, v.Config.Tolerance.Immediate), v.Driver.Traits().Witness.IMS
	if err := v.await(ctx, diagnosis.Step{Name: "sessions", Check: diagnosis.Sessions}, soon); err != nil {
		return err
	}
	if err := v.checkUserPlane(ctx); err != nil {
		return err
	}
	if !withIMS {
		v.Show("IMS", diagnosis.Finding{State: diagnosis.Absent, Saw: "The UE is not said to have the ability ims."})
	} else if err := v.await(ctx, diagnosis.Step{Name: "IMS", Check: diagnosis.IMS}, min(v.Wait, v.Config.Tolerance.Response)); err != nil {
		return err
	}
	const call = "emergency call"
	if !v.MayDial {
		v.Show(call, diagnosis.Finding{State: diagnosis.Absent, Saw: "Nothing was dialled.", Advice: "Set bench.shielded once the UE can reach no live network."})
		return nil
	}
	if err := ue.Apply(ctx, driver.Stimulus{Do: scenario.Dial, Number: "112"}); err != nil {
		return v.blame(ctx, call, err)
	}
	return v.await(ctx, diagnosis.Step{Name: call, Check: func(e *diagnosis.Evidence) diagnosis.Finding { return diagnosis.EmergencyCall(e, withIMS) }}, v.Wait)
}

func (v *visit) awaitAll(ctx context.Context, steps []diagnosis.Step) error {
	for _, step := range steps {
		if err := v.await(ctx, step, v.Wait); err != nil {
			return err
		}
	}
	return nil
}

// await gives a step that is absent the limit to begin, and one that has begun the whole wait to finish.
func (v *visit) await(ctx context.Context, step diagnosis.Step, limit time.Duration) error {
	var finding diagnosis.Finding
	until := func(limit time.Duration, states ...diagnosis.State) {
		v.host.Core.Loop.Await(ctx, limit, func() bool {
			e := v.host.Evidence(v.cell)
			e.Events, e.Guesses = append(e.Events, v.events...), v.guesses
			finding = step.Check(e)
			return slices.Contains(states, finding.State)
		})
	}
	until(limit, diagnosis.Passed, diagnosis.Failed)
	if finding.State == diagnosis.Awaited && limit < v.Wait {
		until(v.Wait-limit, diagnosis.Passed, diagnosis.Failed)
	}
	if finding.State == diagnosis.Failed {
		until(secondThoughts, diagnosis.Passed)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return v.conclude(step.Name, finding)
}

func (v *visit) conclude(step string, finding diagnosis.Finding) error {
	if finding.State == diagnosis.Awaited {
		finding.State = diagnosis.Failed
	}
	if v.Show(step, finding); finding.State == diagnosis.Failed {
		return ErrFailed
	}
	return nil
}
