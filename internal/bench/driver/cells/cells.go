// Package cells adds the cells of bench.cells to a driver that only works the UE.
package cells

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

// Person switches the cells that have no commands.
type Person interface {
	Do(ctx context.Context, task string) error
}

type benchDriver struct {
	driver.Driver
	traits  driver.Traits
	cells   []*cell
	timeout time.Duration
	person  Person
}

// Add returns the driver with the configured cells, and the abilities that follow from them.
func Add(ue driver.Driver, cfg *config.Config, person Person) driver.Driver {
	d := &benchDriver{Driver: ue, traits: traitsWith(ue.Traits(), cfg), timeout: cfg.Bench.Timeout, person: person}
	for _, configured := range cfg.Bench.Cells {
		d.cells = append(d.cells, &cell{BenchCell: configured, fixed: !isSwitched(cfg.Bench.Cells)})
	}
	return d
}

// isSwitched is false for a lone cell that says nothing of switching: it is always on.
func isSwitched(cells []settings.BenchCell) bool {
	return len(cells) > 1 || cells[0].HasCommands() || cells[0].Prompt != ""
}

var abilityOfRAT = map[ident.RAT]ability.Ability{ident.NR: ability.NR, ident.EUTRA: ability.EUTRA, ident.N3IWF: ability.NonThreeGPP}

func traitsWith(traits driver.Traits, cfg *config.Config) driver.Traits {
	can, rats := map[ability.Ability]bool{}, map[ident.RAT]bool{}
	traits.Cells = &driver.Cells{StandIns: cfg.StandIns(), CanWeaken: true}
	for _, c := range cfg.Bench.Cells {
		traits.Cells.List = append(traits.Cells.List, trace.Cell{Name: c.Name, RAT: c.RAT, PLMNs: c.PLMNs, TAC: c.TAC})
		traits.Cells.CanWeaken = traits.Cells.CanWeaken && len(c.Weak) > 0
		can[abilityOfRAT[c.RAT]], rats[c.RAT] = true, true
		can[ability.SharedCells] = can[ability.SharedCells] || len(c.PLMNs) > 1
	}
	can[ability.ChangeCells], can[ability.Transfer] = isSwitched(cfg.Bench.Cells), len(rats) > 1
	for _, own := range traits.Abilities {
		can[own] = can[own] || !slices.Contains(driver.CellAbilities, own) && own != ability.Barring
	}
	traits.Abilities = nil
	for _, name := range ability.Ability("").Values() {
		if can[ability.Ability(name)] && !slices.Contains(cfg.UE.Lacks, name) {
			traits.Abilities = append(traits.Abilities, ability.Ability(name))
		}
	}
	traits.Witness.IMS, traits.Witness.IMSOnly = slices.Contains(traits.Abilities, ability.IMS), false
	traits.Witness.S1Mode = can[ability.NR] && can[ability.EUTRA] && slices.Contains(traits.Abilities, ability.Transfer)
	traits.Advice = driver.AdviceOnCells(traits.Advice)
	for _, name := range cfg.UE.Lacks {
		traits.Advice[ability.Ability(name)] = "see ue.lacks"
	}
	return traits
}

// Check finds the programs that switch the cells.
func Check(cfg *config.Config) error {
	for _, c := range cfg.Bench.Cells {
		for _, command := range [][]string{c.On, c.Weak, c.Off, c.Run} {
			if len(command) == 0 {
				continue
			}
			if _, err := exec.LookPath(command[0]); err != nil {
				return fmt.Errorf("bench.cells: %s: %w", c.Name, err)
			}
		}
	}
	return nil
}

func (d *benchDriver) Traits() driver.Traits { return d.traits }

func (d *benchDriver) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	log, err := child.OpenLog(bench.LogFile)
	if err != nil {
		return nil, err
	}
	bench.SharedLog = log
	ue, err := d.Driver.Start(ctx, bench)
	if err != nil {
		return nil, errors.Join(err, log.Close())
	}
	return &running{benchDriver: d, ue: ue, bench: bench, log: log}, nil
}

type running struct {
	*benchDriver
	ue    driver.UE
	bench driver.Bench
	log   *child.Log
}

// Apply brings the new cells up before it takes the old ones away, so that a UE in a call is never without one.
func (r *running) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	if stimulus.Do != scenario.SetCells {
		return r.ue.Apply(ctx, stimulus)
	}
	var heard []*cell
	for i, wanted := range stimulus.Cells {
		at := slices.IndexFunc(r.cells, func(c *cell) bool { return c.Is(wanted.RAT, wanted.PLMNs, wanted.TAC) })
		if at < 0 || wanted.Barred != "" {
			return fmt.Errorf("no cell of bench.cells can be %s", wanted.Name)
		}
		to := on
		if i > 0 && r.traits.Cells.CanWeaken {
			to = weak
		}
		if err := r.bringUp(ctx, r.cells[at], to, wanted); err != nil {
			return err
		}
		heard = append(heard, r.cells[at])
	}
	for _, c := range r.cells {
		if !slices.Contains(heard, c) {
			if err := r.turn(ctx, c, off); err != nil {
				return err
			}
		}
	}
	return nil
}

// Close switches off the cells that have commands. Those of a person stay as they are, which spares prompts.
func (r *running) Close() error {
	err := r.ue.Close()
	for _, c := range r.cells {
		if c.HasCommands() {
			err = errors.Join(err, r.turn(context.Background(), c, off))
		}
		c.stopPrograms()
	}
	return errors.Join(err, r.log.Close())
}
