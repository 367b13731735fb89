package scenarios_test

import (
	"log/slog"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/scenarios"
)

// onTwoCells is builtin:phone as the at driver would have it on a bench with two cells that are either on or off.
type onTwoCells struct {
	driver.Driver
	traits driver.Traits
}

func (d onTwoCells) Traits() driver.Traits { return d.traits }

func twoCells(t *testing.T) *config.Config {
	t.Helper()
	cfg, err := config.Parse("bench.yaml", []byte("ue: {imsi: '999700000000001'}\nbench: {cells: [{rat: nr, tac: 7}, {rat: e-utra, tac: 9}]}"), nil)
	if err != nil {
		t.Fatal(err)
	}
	return cfg
}

// playPhone gives the phone whatever cells a scenario asks for, unless there is a bench.
func playPhone(t *testing.T, tag string, bench *config.Config) (results []report.Result) {
	t.Helper()
	batch := runner.Batch{Config: config.Default(), Driver: builtin.Named("builtin:phone"), Log: slog.New(slog.DiscardHandler)}
	if bench != nil {
		traits, err := drivers.Describe("at", bench, nil)
		if err != nil {
			t.Fatal(err)
		}
		traits.InProcess = true
		batch.Config, batch.Driver = bench, onTwoCells{batch.Driver, traits}
	}
	all, err := scenario.Catalogue(scenarios.Files)
	if err == nil {
		all, err = scenario.Match(all, tag)
	}
	if err == nil {
		err = batch.Run(t.Context(), all, func(result report.Result) error { results = append(results, result); return nil })
	}
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestTwoCellsAreEnoughForTheTransfers(t *testing.T) {
	if testing.Short() {
		t.Skip("it plays every transfer twice")
	}
	played, unhindered := 0, playPhone(t, "transfer", nil)
	for i, result := range playPhone(t, "transfer", twoCells(t)) {
		if result.Verdict == judge.Skipped {
			continue
		}
		if played++; result.Verdicts != unhindered[i].Verdicts {
			t.Errorf("%s: %v on two cells, and otherwise %v: %+v", result.Scenario, result.Verdicts, unhindered[i].Verdicts, result.Findings[0])
		}
	}
	if played < 30 {
		t.Errorf("only %d transfers were played", played)
	}
}

func TestSmokeTakesAPhoneUnderFifteenMinutes(t *testing.T) {
	var total time.Duration
	for _, result := range playPhone(t, "smoke", twoCells(t)) {
		if result.Verdict != judge.Pass {
			t.Fatalf("%s is %s: %s %+v", result.Scenario, result.Verdict, result.Reason, result.Findings)
		}
		total += result.Trace.End
	}
	if t.Log(total); total >= 15*time.Minute {
		t.Errorf("it takes %s", total)
	}
}
