package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"corestub/internal/bench/scenario"
	"corestub/internal/serve/daemon"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/scenarios"
)

type runFlags struct {
	benchFlags
	verbose, resume bool
}

func newRunCommand() *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "run [SCENARIO, FILE or FOLDER...]",
		Short: "Run scenarios against a UE and judge it",
		Long: `Runs scenarios, all of the catalogue unless some are chosen by name, pattern, tag, requirement ID, file or folder.

Exit status: 0 all passed, or some were skipped; 1 a failure under --rules, or an outcome of --fail-on;
2 bad usage or input; 3 inconclusive, or nothing ran.`,
		Example: `  corestub run
  corestub run wrong-smf --ue builtin:minimal --rules proposal
  corestub run 'emergency-session*' T11 --ue ueransim --parallel 4 --out results
  corestub run smoke --config bench.yaml --label "firmware 1.2" --fail-on lost --out results --resume
  corestub run my-scenario.yaml --verbose`,
		ValidArgsFunction: completeScenarios,
		RunE:              flags.run,
	}
	flags.addTo(command, "")
	command.Flags().BoolVarP(&flags.verbose, "verbose", "v", false, "print every event and every finding")
	command.Flags().BoolVar(&flags.resume, "resume", false, "go on with the run in --out: play only the scenarios that have no verdict there")
	return command
}

func (f *runFlags) run(command *cobra.Command, args []string) error {
	defer daemon.TuneCollector()()
	if f.resume && f.out == "" {
		return errors.New("--resume needs --out, the folder of the run to go on with")
	}
	chosen, err := chooseScenarios(args)
	if err != nil {
		return err
	}
	printer := report.NewPrinter(command.OutOrStdout(), f.rules.set, f.verbose)
	b, err := f.open(command, printer)
	if err != nil {
		return err
	}
	defer b.folder.Close()
	s := sitting{bench: b, printer: printer, verbose: f.verbose, results: map[string]report.Result{}}
	s.chosen, b.report.Shard = shareOf(f.shard.Shard, chosen, func(s *scenario.Scenario) string { return s.Name })
	if f.resume {
		if s.results, err = decidedEarlier(f.out, b.report, s.chosen); err != nil {
			return err
		}
		command.PrintErrf("%d of the %d scenarios have a verdict already.\n", len(s.results), len(s.chosen))
	}
	if err := keepEarlier(b.folder, command.ErrOrStderr()); err != nil {
		return err
	}
	defer holdOn(command, b.batch.Driver)()
	open := s.open()
	announce(command, b.batch, open)
	if err = s.play(command.Context(), open); err != nil && len(s.open()) == len(open) {
		return err
	}
	b.report.Interrupted = s.gather() || command.Context().Err() != nil
	printer.Summary(b.report)
	concluded := conclude(b.report, b.folder)
	if b.report.Interrupted && f.out != "" {
		command.PrintErrln("To go on, run the same command with --resume.")
	}
	if err != nil && ranToVerdict(concluded) {
		return err
	}
	return errors.Join(err, concluded)
}

// sitting is one go at a run, which may have begun earlier.
type sitting struct {
	*bench
	printer *report.Printer
	verbose bool
	chosen  []*scenario.Scenario
	results map[string]report.Result
}

// open is the scenarios that have no result yet.
func (s *sitting) open() []*scenario.Scenario {
	return slices.DeleteFunc(slices.Clone(s.chosen), func(chosen *scenario.Scenario) bool {
		_, done := s.results[chosen.Name]
		return done
	})
}

// gather puts the results into the report, in the order of the scenarios, and reports whether some are still to come.
func (s *sitting) gather() (unfinished bool) {
	s.report.Results = s.report.Results[:0]
	for _, chosen := range s.chosen {
		if result, done := s.results[chosen.Name]; done {
			s.report.Results = append(s.report.Results, result)
		}
	}
	return len(s.report.Results) < len(s.chosen)
}

// play saves the report after each scenario that took real time, so that a kill loses only the one that was running.
func (s *sitting) play(ctx context.Context, open []*scenario.Scenario) error {
	feed, realTime := newEventFeed(s.printer), !s.batch.Driver.Traits().InProcess
	defer feed.close()
	live, resumed := realTime && s.batch.Parallel == 1, len(s.results)
	if live || !s.verbose {
		s.batch.Starting = func(index int, next *scenario.Scenario) {
			feed.do(func() { s.printer.Start(resumed+index+1, len(s.chosen), next.Name) })
		}
	}
	s.batch.Watch = feed.event
	return s.batch.Run(ctx, open, func(result report.Result) (err error) {
		s.results[result.Scenario] = result
		if realTime && result.Trace != nil {
			s.report.Interrupted = s.gather()
			err = s.folder.Save(s.report)
		}
		feed.do(func() {
			replay(s.printer, len(s.results), len(s.chosen), result.Trace, s.verbose && !live)
			s.printer.Result(&result)
		})
		return err
	})
}

func chooseScenarios(args []string) ([]*scenario.Scenario, error) {
	catalogue, err := scenario.Catalogue(scenarios.Files)
	if err != nil {
		return nil, err
	}
	chosen, err := scenario.Select(catalogue, args)
	for _, s := range chosen {
		err = errors.Join(err, s.CheckRules(judge.Names()))
	}
	return chosen, err
}

func completeScenarios(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	catalogue, _ := chooseScenarios(nil)
	names := make([]string, len(catalogue))
	for i, s := range catalogue {
		names[i] = s.Name + "\t" + s.Title
	}
	return names, cobra.ShellCompDirectiveDefault
}
