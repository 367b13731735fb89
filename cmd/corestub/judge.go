package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

func newJudgeCommand() *cobra.Command {
	var rules ruleSetFlag
	var out string
	var verbose bool
	command := &cobra.Command{
		Use:   "judge FILE...",
		Short: "Judge saved traces again",
		Long: `Judges SCENARIO.trace.json files, or every trace of a report.json or its folder, with the tolerances saved in them.
The exit status is that of run.`,
		Example: `  corestub judge results/transfer-wrong-smf-late.trace.json --verbose
  corestub judge results --rules proposal`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, paths []string) error {
			results := newReport("", rules.set, 0)
			for _, path := range paths {
				saved, err := readSaved(path)
				if err != nil {
					return err
				}
				results.Results = append(results.Results, saved...)
			}
			printer := report.NewPrinter(command.OutOrStdout(), rules.set, verbose)
			for i := range results.Results {
				result := &results.Results[i]
				if t := result.Trace; t != nil {
					result.Judgement, results.Driver = judge.Judge(t), t.Driver
					result.Verdict = result.Verdicts.Under(rules.set)
					replay(printer, i+1, len(results.Results), t, verbose)
				}
				printer.Result(result)
			}
			printer.Summary(results)
			if out != "" {
				if err := prepareFolder(out); err != nil {
					return err
				}
			}
			return conclude(results, out)
		},
	}
	rules.addTo(command)
	command.Flags().StringVar(&out, "out", "", "the `folder` for new reports")
	command.Flags().BoolVarP(&verbose, "verbose", "v", false, "print every event and every finding")
	return command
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

func readSaved(path string) ([]report.Result, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if info.IsDir() {
		path = filepath.Join(path, "report.json")
	}
	t, traceErr := report.ReadTrace(path)
	if traceErr == nil {
		name := t.Scenario
		if name == "" {
			name = strings.TrimSuffix(strings.TrimSuffix(filepath.Base(path), ".json"), ".trace")
		}
		return []report.Result{{Scenario: name, Trace: t}}, nil
	}
	saved, err := report.Read(path)
	if err != nil || len(saved.Results) == 0 {
		return nil, traceErr
	}
	for i := range saved.Results {
		result := &saved.Results[i]
		if result.Capture = ""; result.Trace == nil && result.Verdict != judge.Skipped {
			return nil, fmt.Errorf("%s: the trace of %s is not beside it", path, result.Scenario)
		}
	}
	return saved.Results, nil
}
