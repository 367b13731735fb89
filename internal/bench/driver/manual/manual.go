// Package manual is the driver that asks a person to work the UE.
package manual

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

// Name is the driver's name.
const Name = "manual"

// usualAbilities is what a person can do with a phone and cells that stay as they are.
var usualAbilities = []ability.Ability{ability.NR, ability.EUTRA, ability.RemoveUSIM, ability.Data, ability.HangUpCall}

type manualDriver struct {
	abilities []ability.Ability
	person    *Person
	warned    bool
}

// New returns a driver that prompts a person.
func New(cfg *config.Config, person *Person) (driver.Driver, error) {
	d := &manualDriver{person: person}
	for _, name := range cfg.UE.Manual.Abilities {
		ability := ability.Ability(name)
		if !slices.Contains(ability.Values(), name) {
			return nil, fmt.Errorf("ue.manual.abilities: %q is none of %s", name, strings.Join(ability.Values(), ", "))
		}
		d.abilities = append(d.abilities, ability)
	}
	if d.abilities == nil {
		d.abilities = usualAbilities
	}
	return d, nil
}

func (d *manualDriver) Traits() driver.Traits {
	can := func(ability ability.Ability) bool { return slices.Contains(d.abilities, ability) }
	advice := map[ability.Ability]string{}
	for _, name := range ability.Ability("").Values() {
		advice[ability.Ability(name)] = "add what you can do to ue.manual.abilities"
	}
	advice = driver.AdviceOnCells(advice)
	for _, a := range driver.CellAbilities {
		advice[a] += ", or the abilities under ue.manual.abilities"
	}
	return driver.Traits{Name: Name, Advice: advice, Abilities: slices.Clone(d.abilities), Witness: trace.Witness{
		Stimuli: true, IMS: can(ability.IMS),
		IMSOnly: can(ability.IMS) && !can(ability.NR) && !can(ability.EUTRA) && !can(ability.NonThreeGPP),
		S1Mode:  can(ability.NR) && can(ability.EUTRA) && can(ability.Transfer),
	}}
}

func (d *manualDriver) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	if !d.warned {
		d.warned = true
		d.person.tell(warning)
	}
	if err := d.person.ask(ctx, preparation(bench), "Press Enter when all of that is done"); err != nil {
		return nil, err
	}
	return ue{d.person}, nil
}

type ue struct{ person *Person }

// Apply is called once the stimulus is in the trace, so the person may act as soon as the prompt shows.
func (u ue) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	task, err := instruction(stimulus)
	if err != nil {
		return err
	}
	return u.person.Do(ctx, task)
}

// Close does not wait, since the run may have been interrupted.
func (u ue) Close() error {
	u.person.tell("The scenario is over. End any call, and switch the UE off.")
	return nil
}
