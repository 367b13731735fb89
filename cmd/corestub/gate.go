package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/base/yamlfile"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// outcomesFlag is --fail-on.
type outcomesFlag []trace.Outcome

func (f *outcomesFlag) String() string { return strings.Join(yamlfile.Words(*f...), ",") }

func (*outcomesFlag) Type() string { return "outcomes" }

func (f *outcomesFlag) Set(text string) error {
	for word := range strings.SplitSeq(text, ",") {
		outcome, err := yamlfile.Choose(strings.TrimSpace(word), trace.Outcome("").Values())
		if err != nil {
			return fmt.Errorf("an outcome is wanted: %w", err)
		}
		if !slices.Contains(*f, trace.Outcome(outcome)) {
			*f = append(*f, trace.Outcome(outcome))
		}
	}
	return nil
}

// reportFlags is what every command that writes a report can say about it.
type reportFlags struct {
	failOn outcomesFlag
	label  string
}

func (f *reportFlags) addTo(command *cobra.Command) {
	command.Flags().Var(&f.failOn, "fail-on", "exit with status 1 for these `outcomes` too, such as lost,replaced,not-established")
	command.Flags().StringVar(&f.label, "label", "", "`text` that names the device and its firmware in the report")
	_ = command.RegisterFlagCompletionFunc("fail-on", cobra.FixedCompletions(trace.Outcome("").Values(), cobra.ShellCompDirectiveNoFileComp))
}

// stamp leaves the label of a report alone unless one was given.
func (f *reportFlags) stamp(r *report.Report) *report.Report {
	if r.FailOn = f.failOn; f.label != "" {
		r.Label = f.label
	}
	return r
}
