package scenarios_test

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"

	"corestub/config"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/scenarios"
)

var readCatalogue = sync.OnceValues(func() ([]*scenario.Scenario, error) { return scenario.Catalogue(scenarios.Files) })

// catalogue is the scenarios that the selectors choose; all without any.
func catalogue(t testing.TB, selectors ...string) []*scenario.Scenario {
	t.Helper()
	all, err := readCatalogue()
	if err == nil {
		all, err = scenario.Select(all, selectors)
	}
	if err != nil {
		t.Fatal(err)
	}
	return slices.Clone(all)
}

func batch(t testing.TB, ue string, seed uint64) *runner.Batch {
	t.Helper()
	d := builtin.Named(ue)
	if d == nil {
		t.Fatalf("no driver %s", ue)
	}
	return &runner.Batch{Config: config.Default(), Driver: d, Rules: judge.Standard, Seed: seed, Log: slog.New(slog.DiscardHandler)}
}

func play(t testing.TB, b *runner.Batch, chosen []*scenario.Scenario) []report.Result {
	t.Helper()
	var results []report.Result
	err := b.Run(t.Context(), chosen, func(result report.Result) error {
		results = append(results, result)
		return nil
	})
	if err != nil || len(results) != len(chosen) {
		t.Fatalf("%d results of %d: %v", len(results), len(chosen), err)
	}
	return results
}

// objections is the findings that do not pass, for a test's message.
func objections(result *report.Result) string {
	var text strings.Builder
	for _, f := range result.Findings {
		if f.Verdict != judge.Pass {
			fmt.Fprintf(&text, "\n\t%s %s: %s", f.Verdict, f.Rule, f.Reason)
		}
	}
	return text.String()
}

func hasFinding(result *report.Result, rule string, verdict judge.Verdict) bool {
	return slices.ContainsFunc(result.Findings, func(f judge.Finding) bool { return f.Rule == rule && f.Verdict == verdict })
}
