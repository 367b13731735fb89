package cells

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/verdict/trace"
)

// idle is a UE that takes anything, and a person who does so too.
type idle struct{ tasks []string }

func (*idle) Traits() driver.Traits {
	return driver.Traits{Abilities: []ability.Ability{ability.NR, ability.Barring, ability.HangUpCall, ability.IMS}}
}
func (i *idle) Start(context.Context, driver.Bench) (driver.UE, error) { return i, nil }
func (*idle) Apply(context.Context, driver.Stimulus) error             { return nil }
func (*idle) Close() error                                             { return nil }
func (i *idle) Do(_ context.Context, task string) error {
	i.tasks = append(i.tasks, task)
	return nil
}

func configured(t *testing.T, text string) *config.Config {
	t.Helper()
	cfg, err := config.Parse("bench.yaml", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return cfg
}

func TestAbilitiesFollowFromTheCells(t *testing.T) {
	for text, want := range map[string]string{
		"bench: {cells: [{rat: e-utra}]}":                                          "[e-utra hang-up ims]",
		"bench: {cells: [{rat: nr, plmns: [001-01, 001-02], prompt: plug}]}":       "[nr change-cells shared-cells hang-up ims]",
		"bench: {cells: [{rat: nr}, {rat: e-utra}]}":                               "[nr e-utra transfer change-cells hang-up ims]",
		"bench: {cells: [{rat: nr}, {rat: e-utra}]}\nue: {lacks: [transfer, ims]}": "[nr e-utra change-cells hang-up]",
	} {
		traits := Add(&idle{}, configured(t, text), nil).Traits()
		if got := fmt.Sprint(traits.Abilities); got != want || traits.Witness.S1Mode != strings.Contains(want, "transfer") || traits.Witness.IMS != strings.Contains(want, "ims") {
			t.Errorf("%s: got %+v", text, traits)
		}
	}
}

func TestANewCellIsUpBeforeTheOldOneGoes(t *testing.T) {
	cfg := configured(t, `bench: {cells: [{name: a, rat: nr, on: [echo, up], off: [echo, down]}, {name: b, rat: e-utra, prompt: attenuator 2}]}`)
	person, bench := &idle{}, drivertest.NewBench(t, cfg)
	bench.AwaitCell = func(ctx context.Context, cell trace.Cell) error { return person.Do(ctx, "await "+cell.Name) }
	d := Add(person, cfg, person)
	ue, err := d.Start(t.Context(), bench.Bench)
	if err != nil {
		t.Fatal(err)
	}
	a, b := d.Traits().Cells.List[0], d.Traits().Cells.List[1]
	for _, heard := range [][]trace.Cell{{b}, {a}, {a}} {
		if err := ue.Apply(t.Context(), driver.Stimulus{Do: scenario.SetCells, Cells: heard}); err != nil {
			t.Fatal(err)
		}
	}
	want := []string{"switch the cell b on (attenuator 2).", "await b", "await a", "switch the cell b off (attenuator 2).", "await a"}
	if err := ue.Close(); err != nil || !slices.Equal(person.tasks, want) {
		t.Errorf("%v, after %q", err, person.tasks)
	}
	if log := bench.Logged(); strings.Count(log, "cell a: up") != 1 || !strings.HasSuffix(log, "cell a: down\n") {
		t.Errorf("the commands wrote\n%s", log)
	}
}

func TestABaseStationThatEndsIsQuoted(t *testing.T) {
	cfg := configured(t, `bench: {cells: [{name: a, rat: nr, run: [sh, -c, "echo no radio found"]}]}`)
	bench := drivertest.NewBench(t, cfg)
	bench.AwaitCell = func(ctx context.Context, _ trace.Cell) error { <-ctx.Done(); return ctx.Err() }
	d := Add(&idle{}, cfg, nil)
	ue, _ := d.Start(t.Context(), bench.Bench)
	err := ue.Apply(t.Context(), driver.Stimulus{Do: scenario.SetCells, Cells: d.Traits().Cells.List})
	if _ = ue.Close(); !strings.Contains(fmt.Sprint(err), "no radio found") {
		t.Errorf("got %v", err)
	}
}

func TestMistakenCellsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"bench: {cells: [{name: a}]}":                                   "rat: missing",
		"bench: {cells: [{rat: nr, on: [x]}]}":                          "both on and off",
		"bench: {cells: [{rat: nr}, {rat: nr}]}":                        "could not tell this cell from cell-1",
		"plmns: [{id: 001-01, tacs: [2]}]\nbench: {cells: [{rat: nr}]}": "bench.yaml:2: bench.cells[0].tac: 1 is not among",
	} {
		if _, err := config.Parse("bench.yaml", []byte(text), nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
