package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"corestub/internal/base/ability"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/verdict/judge"
)

func newListCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "list [scenarios|rules|ues] [SCENARIO...]",
		Short: "List the scenarios, the rules or the UE drivers",
		Example: `  corestub list
  corestub list scenarios wrong-smf
  corestub list rules --json`,
		ValidArgs: []string{"scenarios", "rules", "ues"},
		RunE: func(command *cobra.Command, args []string) error {
			out := command.OutOrStdout()
			switch {
			case len(args) == 0 || args[0] == "scenarios":
				return listScenarios(out, args[min(1, len(args)):], asJSON)
			case len(args) == 1 && args[0] == "rules":
				return writeList(out, judge.Rules(), asJSON, func(r judge.Rule) []string { return []string{r.Name, string(r.Set), r.Summary + " (" + r.Clause + ")"} })
			case len(args) == 1 && args[0] == "ues":
				return writeList(out, drivers.List(), asJSON, describeUE)
			default:
				return fmt.Errorf("cannot list %q: use scenarios, rules or ues", strings.Join(args, " "))
			}
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print an array of objects")
	return command
}

type listedScenario struct {
	Name   string            `json:"name"`
	Title  string            `json:"title"`
	Covers []string          `json:"covers"`
	Tags   []string          `json:"tags"`
	Needs  []ability.Ability `json:"needs"`
	Rules  []string          `json:"rules,omitempty"`
}

func listScenarios(out io.Writer, selectors []string, asJSON bool) error {
	chosen, err := chooseScenarios(selectors)
	if err != nil {
		return err
	}
	listed := make([]listedScenario, len(chosen))
	for i, s := range chosen {
		listed[i] = listedScenario{s.Name, s.Title, append([]string{}, s.Covers...), append([]string{}, s.Tags...), s.Abilities(), s.Expect.Rules}
	}
	return writeList(out, listed, asJSON, func(s listedScenario) []string { return []string{s.Name, strings.Join(s.Covers, " "), s.Title} })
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
