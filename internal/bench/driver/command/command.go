// Package command is the exec driver: it reaches a UE through commands that the configuration names.
package command

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"time"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

const defaultTimeout = 30 * time.Second

// key names a command in ue.exec. The command of a stimulus has the name of its verb.
type key string

const (
	reset    key = "reset"
	powerOn      = key(scenario.PowerOn)
	powerOff     = key(scenario.PowerOff)
	dial         = key(scenario.Dial)
	hangUp       = key(scenario.HangUp)
	cells        = key(scenario.SetCells)
	connect      = key(scenario.Connect)
)

var keys = []key{reset, powerOn, powerOff, dial, hangUp, cells, connect}

// commandFor says what an ability cannot do without. Claimed without it, a stimulus would be
// recorded and never given, and the UE would be blamed.
var commandFor = map[ability.Ability]key{
	ability.HangUpCall: hangUp, ability.Data: connect,
	ability.ChangeCells: cells, ability.Barring: cells, ability.Transfer: cells,
}

type execDriver struct {
	commands  map[key][]string
	abilities []ability.Ability
	timeout   time.Duration
	// onBench is set if bench.cells says which accesses there are.
	onBench bool
}

// New returns the driver that ue.exec describes.
func New(cfg *config.Config, _ io.Reader, _ io.Writer) (driver.Driver, error) {
	e := cfg.UE.Exec
	d := &execDriver{onBench: len(cfg.Bench.Cells) > 0, timeout: cmp.Or(e.Timeout, defaultTimeout), commands: map[key][]string{
		reset: e.Reset, powerOn: e.PowerOn, powerOff: e.PowerOff, dial: e.Dial, hangUp: e.HangUp, cells: e.Cells, connect: e.Connect,
	}}
	for _, name := range e.Abilities {
		d.abilities = append(d.abilities, ability.Ability(name))
	}
	if err := cmp.Or(d.checkEssentials(), d.checkAbilities(), d.checkCommands()); err != nil {
		return nil, fmt.Errorf("the exec driver: %w", err)
	}
	return d, nil
}

func (d *execDriver) Traits() driver.Traits {
	traits := driver.Traits{Name: "exec", Abilities: slices.Clone(d.abilities), Witness: trace.Witness{
		Stimuli: true, IMS: d.can(ability.IMS), IMSOnly: d.isSIPClient(),
		S1Mode: d.can(ability.NR) && d.can(ability.EUTRA) && d.can(ability.Transfer),
	}}
	traits.Advice = driver.AdviceOnCells(nil)
	if !d.has(reset) {
		traits.CannotReset = "ue.exec has no reset command"
	}
	return traits
}

func (d *execDriver) has(k key) bool { return len(d.commands[k]) > 0 }

func (d *execDriver) can(needed ability.Ability) bool { return slices.Contains(d.abilities, needed) }

func (d *execDriver) hasRadio() bool {
	return d.onBench || d.can(ability.NR) || d.can(ability.EUTRA) || d.can(ability.NonThreeGPP)
}

// isSIPClient reports whether the dial command is itself the UE.
func (d *execDriver) isSIPClient() bool { return d.can(ability.IMS) && !d.hasRadio() }

func (d *execDriver) checkEssentials() error {
	switch {
	case !d.has(dial):
		return errors.New("ue.exec.dial is not set in the configuration file; examples/drivers has examples")
	case d.onBench && d.has(cells):
		return errors.New("give either ue.exec.cells or bench.cells")
	case !d.hasRadio() && !d.can(ability.IMS):
		return errors.New("ue.exec.abilities needs nr, e-utra or non-3gpp, or else ims for a SIP client")
	case d.hasRadio() && (!d.has(powerOn) || !d.has(powerOff)):
		return errors.New("a UE with a radio needs ue.exec.power-on and ue.exec.power-off")
	}
	return nil
}

func (d *execDriver) checkAbilities() error {
	for _, claimed := range d.abilities {
		needed, needsOne := commandFor[claimed]
		switch {
		case !slices.Contains(claimed.Values(), string(claimed)):
			return fmt.Errorf("ue.exec.abilities: %q is none of %s", claimed, strings.Join(claimed.Values(), ", "))
		case claimed == ability.LoseUplink, claimed == ability.BreakRadio, claimed == ability.Handover:
			return fmt.Errorf("ue.exec.abilities: there is no command for %s", claimed)
		case needsOne && !d.has(needed) && (needed != cells || !d.onBench):
			return fmt.Errorf("ue.exec.abilities: %s needs the command ue.exec.%s", claimed, needed)
		case claimed == ability.Barring && !d.mentions("{barring}", cells):
			return errors.New("ue.exec.abilities: barring needs {barring} in ue.exec.cells")
		case claimed == ability.RemoveUSIM && !d.mentions("{usim}", keys...):
			return errors.New("ue.exec.abilities: remove-usim needs {usim} in a command")
		}
	}
	return nil
}

func (d *execDriver) mentions(placeholder string, in ...key) bool {
	return slices.ContainsFunc(in, func(k key) bool { return strings.Contains(strings.Join(d.commands[k], " "), placeholder) })
}

func (d *execDriver) checkCommands() error {
	for _, k := range keys {
		if !d.has(k) {
			continue
		}
		err := checkPlaceholders(d.commands[k])
		if err == nil {
			_, err = exec.LookPath(d.commands[k][0])
		}
		if err != nil {
			return fmt.Errorf("ue.exec.%s: %w", k, err)
		}
	}
	return nil
}
