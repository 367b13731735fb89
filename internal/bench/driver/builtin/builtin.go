// Package builtin drives the built-in UE and its base stations.
package builtin

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/bench/ue"
	"corestub/internal/bench/ue/ims"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/network/action"
	"corestub/internal/verdict/trace"
)

// Name is the driver's name, and with a colon the start of its variants'.
const Name = "builtin"

// Driver is one variant of the built-in UE.
type Driver struct {
	Name    string
	Summary string
	// Breaks is the rules that a flawed UE fails.
	Breaks []string

	behaviour ue.Behaviour
	// varied draws the UE's legal choices from the seed, and puts other UEs on the network with it.
	varied bool
	// silent reports only whether the call is up, as a phone does through adb.
	silent bool
}

// All lists the variants: the sound ones, then the flawed ones.
func All() []*Driver {
	minimal := ue.Behaviour{Minimal: true, IMS: ims.Behaviour{Minimal: true}}
	drivers := []*Driver{
		{Name: Name, Summary: "follows the standard and the proposal"},
		{Name: Name + ":minimal", Summary: "does only what the standard demands", behaviour: minimal},
		{Name: Name + ":varied", Summary: "like builtin, with legal choices and timer jitter drawn from --seed, among other UEs", varied: true},
		{Name: Name + ":varied-minimal", Summary: "like builtin:minimal, varied in the same way", behaviour: minimal, varied: true},
		{Name: Name + ":phone", Summary: "as demanding, slow and silent as a commercial phone", behaviour: ue.Phone(), silent: true},
	}
	for _, flaw := range ue.Flaws() {
		drivers = append(drivers, &Driver{Name: Name + ":" + string(flaw.Name), Summary: flaw.Summary, Breaks: flaw.Breaks, behaviour: flaw.Behaviour})
	}
	return drivers
}

// Named is one variant, or nil.
func Named(name string) *Driver {
	for _, d := range All() {
		if strings.EqualFold(d.Name, name) {
			return d
		}
	}
	return nil
}

// Traits implements driver.Driver.
func (d *Driver) Traits() driver.Traits {
	traits := driver.Traits{
		Name: d.Name, InProcess: true,
		Witness: trace.Witness{Stimuli: true, Reports: true, IMS: true, Pings: true, S1Mode: true},
		Abilities: []ability.Ability{
			ability.NR, ability.EUTRA, ability.NonThreeGPP, ability.Transfer, ability.ChangeCells, ability.SharedCells,
			ability.Barring, ability.LoseUplink, ability.RemoveUSIM, ability.DialWhileSearching, ability.ServiceGap,
			ability.Data, ability.HangUpCall, ability.IMS, ability.BreakRadio, ability.Handover,
		},
	}
	if d.silent {
		traits.Witness = trace.Witness{Stimuli: true, CallState: true, IMS: true, S1Mode: true}
		// Nobody can make a phone's lower layers lose a message, or learn that they did.
		traits.Abilities = slices.DeleteFunc(traits.Abilities, func(a ability.Ability) bool { return a == ability.LoseUplink })
	}
	return traits
}

// reporter passes on what the driver's witness promises.
func (d *Driver) reporter(report func(*trace.Event)) func(*trace.Event) {
	return func(e *trace.Event) {
		switch {
		case !d.silent && e.Kind != trace.CallUp, e.Kind == trace.Spoiled:
			report(e)
		case d.silent && e.Kind == trace.CallUp:
			report(&trace.Event{Kind: trace.CallUp, From: e.From})
		case e.Kind == trace.CallDropped, e.Kind == trace.IMSGaveUp: // there is no other domain, so the user sees the call fail
			report(&trace.Event{Kind: trace.CallDropped, From: e.From})
		}
	}
}

// Start implements driver.Driver.
func (d *Driver) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	behaviour := d.behaviour
	if d.varied {
		behaviour = ue.Choose(bench.Random, behaviour.Minimal)
	}
	card, err := Card(bench.Config, bench.Subscriber, behaviour.Scheme)
	if err != nil {
		return nil, err
	}
	stations, err := radio.Start(ctx, radio.Options{
		Loop: bench.Loop, Network: bench.Network, N2: bench.N2, S1: bench.S1, Slices: bench.Config.Slices, Cells: bench.Cells,
		FirstNode: firstNode(bench.Config.UE.IMSI),
	})
	if err != nil {
		return nil, err
	}
	r := &running{bench: bench, stations: stations}
	bench.Loop.Do(func() {
		r.ue = ue.New(ue.Options{
			Loop: bench.Loop, RAN: stations, Random: bench.Random, Card: card, IMEI: imeiOf(bench.Config), Behaviour: behaviour, Report: d.reporter(bench.Report),
		})
		if d.varied {
			r.company = startCompany(bench, stations)
		}
	})
	return r, nil
}

// firstNode keeps apart the base stations of UEs that share a core, where a second node with the same ID replaces the first.
func firstNode(imsi ident.IMSI) uint32 {
	const sets, nodesInSet = 1000, 64 // an N3IWF's ID has 16 bits
	number, _ := strconv.ParseUint(string(imsi), 10, 64)
	return uint32(number%sets) * nodesInSet
}

type running struct {
	bench    driver.Bench
	stations *radio.RAN
	ue       *ue.UE
	company  []*bystander
}

func (r *running) Apply(ctx context.Context, stimulus driver.Stimulus) (err error) {
	if stimulus.Do == trace.RestartStation {
		return r.restartStation(ctx, stimulus.Variant == action.Crash)
	}
	r.bench.Loop.Do(func() {
		if err = r.stations.Failure(); err == nil {
			err = r.apply(stimulus)
		}
	})
	return err
}

func (r *running) apply(stimulus driver.Stimulus) error {
	switch u := r.ue; stimulus.Do {
	case scenario.SetCells:
		u.SetCells(stimulus.Cells)
	case scenario.PowerOn:
		u.PowerOn()
	case scenario.PowerOff:
		u.PowerOff()
	case scenario.Dial:
		u.Dial(stimulus.Number)
	case scenario.HangUp:
		u.HangUp()
	case scenario.Connect:
		u.Connect()
	case scenario.Lose:
		u.Lose(stimulus.Message)
	case trace.LoseRadioLink, trace.ResetStation, trace.HandOver, trace.FailHandover:
		return r.actOnLink(stimulus)
	default:
		return fmt.Errorf("%q is not a stimulus", stimulus.Do)
	}
	return nil
}

func (r *running) Close() error {
	r.bench.Loop.Do(func() {
		r.ue.PowerOff()
		for _, other := range r.company {
			other.stop()
		}
	})
	return r.stations.Close()
}
