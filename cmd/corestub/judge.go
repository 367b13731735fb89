package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

type judgeFlags struct {
	rules    ruleSetFlag
	report   reportFlags
	scenario scenarioFlags
	out      string
	verbose  bool
}

func newJudgeCommand() *cobra.Command {
	var flags judgeFlags
	command := &cobra.Command{
		Use:   "judge FILE...",
		Short: "Judge a capture or saved traces, or join the shards of a run",
		Long: `Judges each UE in a pcap or pcapng of N2, of S1 or of a modem's log; "-" reads one from standard input.
Also judges SCENARIO.trace.json files, or every trace of a report.json or its folder, with the tolerances saved in them.
Several reports become one. The exit status is that of run, and 3 if a shard is missing.`,
		Example: `  corestub judge drive-test.pcap --out results
  corestub judge drive-test.pcap --to-scenario field.yaml
  corestub judge n2.pcapng.gz --config lab.yaml
  corestub judge results/transfer-wrong-smf-late.trace.json --verbose
  corestub judge results --rules proposal
  corestub judge shard-1 shard-2 --out results`,
		Args: cobra.MinimumNArgs(1),
		RunE: flags.run,
	}
	addCaptureFlags(command)
	flags.scenario.addTo(command)
	flags.rules.addTo(command)
	flags.report.addTo(command)
	command.Flags().StringVar(&flags.out, "out", "", "the `folder` for new reports")
	command.Flags().BoolVarP(&flags.verbose, "verbose", "v", false, "print every event and every finding")
	return command
}

func (f *judgeFlags) run(command *cobra.Command, paths []string) error {
	var parts []*report.Report
	for _, path := range paths {
		part, err := readInput(command, path)
		if err != nil {
			return err
		}
		parts = append(parts, part)
	}
	results := newReport("", f.rules.set, 0)
	if err := results.Join(parts); err != nil {
		return err
	}
	if err := f.scenario.write(command, results.Results); err != nil {
		return err
	}
	folder, err := openOut(f.out)
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := keepEarlier(folder, command.ErrOrStderr()); err != nil {
		return err
	}
	if err := adoptCaptures(folder, results.Results); err != nil {
		return err
	}
	printer := report.NewPrinter(command.OutOrStdout(), f.rules.set, f.verbose)
	for i := range results.Results {
		result := &results.Results[i]
		if t := result.Trace; t != nil {
			result.Judgement = judge.Judge(t)
			result.Verdict = result.Verdicts.Under(f.rules.set)
			results.Sweep.Update(result)
			replay(printer, i+1, len(results.Results), t, f.verbose)
		}
		printer.Result(result)
	}
	printer.Summary(f.report.stamp(results))
	return conclude(results, folder)
}

// adoptCaptures brings the captures that readSaved has found into the folder. Of two with one name, the first comes.
func adoptCaptures(folder *report.Folder, results []report.Result) error {
	taken := map[string]bool{}
	for i := range results {
		path, name := results[i].Capture, filepath.Base(results[i].Capture)
		if results[i].Capture = ""; folder == nil || path == "" || taken[name] {
			continue
		}
		if err := folder.Adopt(path, name); err == nil {
			results[i].Capture, taken[name] = name, true
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// replay prints the events of a finished trace, if they are wanted.
func replay(printer *report.Printer, number, total int, t *trace.Trace, verbose bool) {
	if t == nil || !verbose {
		return
	}
	printer.Start(number, total, t.Scenario)
	for i := range t.Events {
		printer.Event(&t.Events[i])
	}
}

// readSaved makes a report of a trace too. Each result's Capture is a path from here.
func readSaved(path string) (*report.Report, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if info.IsDir() {
		path = filepath.Join(path, report.JSONFile)
	}
	t, traceErr := report.ReadTrace(path)
	if traceErr == nil {
		return reportOfTrace(path, t), nil
	}
	saved, err := report.Read(path)
	switch {
	case err != nil && filepath.Base(path) == report.JSONFile:
		return nil, err
	case err != nil:
		return nil, traceErr
	}
	for i := range saved.Results {
		result := &saved.Results[i]
		if result.Trace == nil && result.Verdict != judge.Skipped {
			return nil, fmt.Errorf("%s: the trace of %s is not beside it", path, report.Escape(result.Scenario))
		}
		if name := result.Capture; strings.HasSuffix(name, report.CaptureSuffix) && filepath.Base(name) == name {
			result.Capture = filepath.Join(filepath.Dir(path), name)
		} else {
			result.Capture = ""
		}
	}
	return saved, nil
}

func reportOfTrace(path string, t *trace.Trace) *report.Report {
	result := report.Result{Scenario: t.Scenario, Trace: t}
	if result.Scenario == "" {
		result.Scenario = strings.TrimSuffix(strings.TrimSuffix(filepath.Base(path), ".json"), ".trace")
	}
	if len(t.Expect.Outcomes) > 0 {
		catalogue, _ := chooseScenarios(nil)
		result.UsersOwn = !slices.ContainsFunc(catalogue, func(s *scenario.Scenario) bool { return s.Name == t.Scenario })
	}
	return &report.Report{Driver: t.Driver, Results: []report.Result{result}}
}
