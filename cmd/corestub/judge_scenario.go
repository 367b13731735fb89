package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/base/atomicfile"
	replaying "corestub/internal/bench/replay"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// scenarioFlags is --to-scenario.
type scenarioFlags struct{ path, subject string }

func (f *scenarioFlags) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.path, "to-scenario", "", "write the scenario that does to a UE what the captured network did to this `file`")
	command.Flags().StringVar(&f.subject, "subject", "", "the `UE` for --to-scenario, such as imsi-001010000000001; by default the one refused most often")
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

func (f *scenarioFlags) write(command *cobra.Command, results []report.Result) error {
	if f.path == "" {
		return nil
	}
	var chosen *trace.Trace
	most := -1
	for _, result := range results {
		if t := result.Trace; t != nil && (f.subject == "" || f.subject == string(t.Subject)) && replaying.Count(t) > most {
			chosen, most = t, replaying.Count(t)
		}
	}
	if chosen == nil {
		return errors.New("--to-scenario: there is no such UE; --subject takes a name as it ends the name of a result")
	}
	s, omitted, err := replaying.Scenario(command.Context(), chosen)
	if err != nil {
		return err
	}
	stem := strings.ToLower(strings.TrimSuffix(filepath.Base(f.path), filepath.Ext(f.path)))
	named := s.Clone()
	if named.Name = strings.Trim(notInName.ReplaceAllString(stem, "-"), "-"); named.Name != "" && named.Validate() == nil {
		s = named
	}
	text, err := s.Marshal()
	if err != nil {
		return err
	}
	for _, line := range omitted {
		text = fmt.Appendf(text, "# Left out: %s\n", line)
		command.PrintErrln("the scenario leaves out", line)
	}
	command.PrintErrf("%s gets %d of the %d refusals that %s met\n", report.Escape(f.path), len(s.Faults), most, report.Escape(string(chosen.Subject)))
	return atomicfile.Write(f.path, func(out io.Writer) error {
		_, err := out.Write(text)
		return err
	})
}
