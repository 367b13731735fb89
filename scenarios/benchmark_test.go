package scenarios_test

import (
	"testing"

	"corestub/internal/bench/sweep"
	"corestub/internal/verdict/report"
)

func BenchmarkCatalogue(b *testing.B)      { benchmarkCatalogue(b, "builtin") }
func BenchmarkPhoneCatalogue(b *testing.B) { benchmarkCatalogue(b, "builtin:phone") }

func benchmarkCatalogue(b *testing.B, ue string) {
	run, all := batch(b, ue, 1), catalogue(b)
	run.Out = b.TempDir()
	for b.Loop() {
		results := report.Report{Format: report.Format, Rules: run.Rules, Results: play(b, run, all)}
		if err := results.Write(run.Out); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(all)), "scenarios")
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(all)), "ms/scenario")
}

func BenchmarkSweep(b *testing.B) {
	run := batch(b, "builtin", 1)
	var results report.Report
	for b.Loop() {
		run.Out = b.TempDir()
		cells, err := sweep.Cells()
		if err == nil {
			err = sweep.Run(b.Context(), *run, cells, &results, func(sweep.Progress) {})
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(results.Sweep.Cells)), "cells")
}
