package main

import (
	"errors"

	"github.com/spf13/cobra"

	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/scenarios"
)

func newRunCommand() *cobra.Command {
	var flags benchFlags
	var verbose bool
	command := &cobra.Command{
		Use:   "run [SCENARIO or FILE...]",
		Short: "Run scenarios against a UE and judge it",
		Long: `Runs scenarios, all of the catalogue unless some are chosen by name, pattern, tag, requirement ID or file.

Exit status: 0 all passed, or some were skipped; 1 a failure under --rules; 2 bad usage or input;
3 inconclusive, or nothing ran.`,
		Example: `  corestub run
  corestub run wrong-smf --ue builtin:minimal --rules proposal
  corestub run 'emergency-session*' T11 --ue ueransim --parallel 4 --out results
  corestub run my-scenario.yaml --verbose`,
		ValidArgsFunction: completeScenarios,
		RunE:              func(command *cobra.Command, args []string) error { return run(command, args, &flags, verbose) },
	}
	flags.addTo(command, "")
	command.Flags().BoolVarP(&verbose, "verbose", "v", false, "print every event and every finding")
	return command
}

func run(command *cobra.Command, args []string, flags *benchFlags, verbose bool) error {
	chosen, err := chooseScenarios(args)
	if err != nil {
		return err
	}
	printer := report.NewPrinter(command.OutOrStdout(), flags.rules.set, verbose)
	batch, results, err := flags.open(command, printer)
	if err != nil {
		return err
	}
	feed, live := newEventFeed(printer), !batch.Driver.Traits().InProcess && batch.Parallel == 1
	if live || !verbose {
		batch.Starting = func(index int, s *scenario.Scenario) { feed.do(func() { printer.Start(index+1, len(chosen), s.Name) }) }
	}
	batch.Watch = feed.event
	err = batch.Run(command.Context(), chosen, func(result report.Result) error {
		results.Results = append(results.Results, result)
		number := len(results.Results)
		feed.do(func() {
			replay(printer, number, len(chosen), result.Trace, verbose && !live)
			printer.Result(&result)
		})
		return nil
	})
	feed.close()
	if err != nil && len(results.Results) == 0 {
		return err
	}
	results.Interrupted = len(results.Results) < len(chosen) || command.Context().Err() != nil
	printer.Summary(results)
	concluded := conclude(results, flags.out)
	if _, onlyStatus := errors.AsType[exitStatus](concluded); onlyStatus && err != nil {
		return err
	}
	return errors.Join(err, concluded)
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
