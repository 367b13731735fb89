package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

type compareOptions struct {
	rules  string
	asJSON bool
}

func newCompareCommand() *cobra.Command {
	var options compareOptions
	command := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Show what changed between two reports",
		Long: `Show what changed between two reports, such as those of two firmware versions.
Each is a report.json or the folder that holds it.

A regression is a scenario or a rule that newly fails, a worse outcome, or a call-back that is no longer possible.

Exit status: 0 no regression; 1 a regression; 2 bad usage or input;
3 a pass has become inconclusive, no scenario ran in both reports, or one of the runs did not finish.`,
		Example: `  corestub compare firmware-1 firmware-2
  corestub compare old/report.json new/report.json --rules proposal
  corestub compare old new --json | jq '.changes[] | select(.kind == "regression")'`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("compare needs two reports, OLD and NEW, and got %d", len(args))
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return options.run(command, args[0], args[1]) },
	}
	command.Flags().StringVar(&options.rules, "rules", "", "rule set that decides: standard or proposal (default: that of NEW)")
	command.Flags().BoolVar(&options.asJSON, "json", false, "print JSON")
	_ = command.RegisterFlagCompletionFunc("rules",
		cobra.FixedCompletions([]string{string(judge.Standard), string(judge.Proposal)}, cobra.ShellCompDirectiveNoFileComp))
	return command
}

func (o *compareOptions) run(command *cobra.Command, oldPath, newPath string) error {
	rules := judge.RuleSet(o.rules)
	if rules != "" && rules != judge.Standard && rules != judge.Proposal {
		return fmt.Errorf("--rules is standard or proposal, not %q", o.rules)
	}
	earlier, err := report.ReadResults(oldPath)
	if err != nil {
		return err
	}
	later, err := report.ReadResults(newPath)
	if err != nil {
		return err
	}
	comparison := report.Compare(earlier, later, rules)
	if o.asJSON {
		encoder := json.NewEncoder(command.OutOrStdout())
		encoder.SetIndent("", "  ")
		err = encoder.Encode(comparison)
	} else {
		report.NewPrinter(command.OutOrStdout(), comparison.Rules, false).Comparison(comparison)
	}
	if status := comparison.ExitStatus(); err == nil && status != 0 {
		return exitStatus(status)
	}
	return err
}
