package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"corestub/internal/bench/driver/drivers"
	"corestub/internal/verdict/judge"
)

func newListCommand() *cobra.Command {
	var flags listFlags
	command := &cobra.Command{
		Use:   "list [scenarios|rules|ues] [SCENARIO...]",
		Short: "List the scenarios, the rules or the UE drivers",
		Example: `  corestub list
  corestub list scenarios wrong-smf
  corestub list scenarios --ue ueransim --verbose
  corestub list rules --json`,
		ValidArgs: []string{"scenarios", "rules", "ues"},
		RunE: func(command *cobra.Command, args []string) error {
			out := command.OutOrStdout()
			switch {
			case len(args) == 0 || args[0] == "scenarios":
				return listScenarios(command, args[min(1, len(args)):], flags)
			case flags.ue != "":
				return fmt.Errorf("--ue goes with scenarios, not with %q", args[0])
			case len(args) == 1 && args[0] == "rules":
				return writeList(out, judge.Rules(), flags.asJSON, func(r judge.Rule) []string { return []string{r.Name, string(r.Set), r.Summary + " (" + r.Clause + ")"} })
			case len(args) == 1 && args[0] == "ues":
				return writeList(out, drivers.List(), flags.asJSON, describeUE)
			default:
				return fmt.Errorf("cannot list %q: use scenarios, rules or ues", strings.Join(args, " "))
			}
		},
	}
	command.Flags().BoolVar(&flags.asJSON, "json", false, "print an array of objects")
	command.Flags().StringVar(&flags.ue, "ue", "", "list only the scenarios that this `driver` can play")
	command.Flags().BoolVarP(&flags.verbose, "verbose", "v", false, "with --ue, add the other scenarios, each with the reason")
	command.Flags().String("config", "", "the configuration `file` that describes the driver")
	completeDrivers(command)
	return command
}

func describeUE(entry drivers.Entry) []string {
	if len(entry.Breaks) > 0 {
		entry.Summary += " (breaks " + strings.Join(entry.Breaks, ", ") + ")"
	}
	return []string{entry.Name, entry.Summary}
}

func writeList[T any](out io.Writer, items []T, asJSON bool, row func(T) []string) error {
	if asJSON {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		return encoder.Encode(items)
	}
	rows := make([][]string, len(items))
	for i, item := range items {
		rows[i] = row(item)
	}
	return writeColumns(out, rows)
}

func writeColumns(out io.Writer, rows [][]string) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	return table.Flush()
}
