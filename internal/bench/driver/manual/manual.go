// Package manual is the driver that asks a person to work the UE.
package manual

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

// usualAbilities is what a person can do with a phone and cells that stay as they are.
var usualAbilities = []ability.Ability{ability.NR, ability.EUTRA, ability.RemoveUSIM, ability.Data, ability.HangUpCall}

type manualDriver struct {
	abilities []ability.Ability
	person    *person
	warned    bool
}

// New returns a driver that writes prompts to out and reads the answers from in.
func New(cfg *config.Config, in io.Reader, out io.Writer) (driver.Driver, error) {
	if in == nil || out == nil {
		return nil, errors.New("the manual driver needs a terminal")
	}
	d := &manualDriver{person: newPerson(in, out)}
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
	return driver.Traits{Name: "manual", Abilities: slices.Clone(d.abilities), Witness: trace.Witness{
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

type ue struct{ person *person }

// Apply is called once the stimulus is in the trace, so the person may act as soon as the prompt shows.
func (u ue) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	task, err := instruction(stimulus)
	if err != nil {
		return err
	}
	return u.person.ask(ctx, "NOW: "+task, "Press Enter as soon as you have done it, without waiting for the result")
}

// Close does not wait, since the run may have been interrupted.
func (u ue) Close() error {
	u.person.tell("The scenario is over. End any call, and switch the UE off.")
	return nil
}
