package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/base/yamlfile"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/judge"
)

func newCheckCommand() *cobra.Command {
	var quiet bool
	command := &cobra.Command{
		Use:   "check FILE or FOLDER…",
		Short: "Validate configuration, scenario and subscriber files, and print what they mean",
		Long: `Validate configuration, scenario and subscriber files, and print what they mean, defaults
included and keys hidden. A configuration is shown as the CORESTUB_* variables leave it.

A mistake is reported with its file and line, and the exit status is then 2.`,
		Example: `  corestub check lab.yaml
  corestub check --quiet my-scenarios/*.yaml
  corestub check user_db.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) (status error) {
			var paths []string
			for _, arg := range args {
				files, err := scenario.Files(arg)
				if err != nil {
					return err
				}
				paths = append(paths, files...)
			}
			for _, path := range paths {
				kind, describe, err := checkFile(path)
				if err != nil {
					command.PrintErrln(err)
					status = exitBadInput
				} else if !quiet {
					if _, err := fmt.Fprintf(command.OutOrStdout(), "# %s: valid %s\n%s", yamlfile.Printable(path), kind, describe()); err != nil {
						return err
					}
				}
			}
			return status
		},
	}
	command.Flags().BoolVarP(&quiet, "quiet", "q", false, "print only mistakes")
	return command
}

// checkFile leaves the description for later, since that of a large file costs more than its check.
func checkFile(path string) (kind string, describe func() string, err error) {
	data, err := yamlfile.ReadFile(path, config.MaxFileSize(path))
	switch {
	case err != nil:
		return "", nil, err
	case config.IsSubscriberFile(path, data):
		subscribers, err := config.ParseSubscribers(path, data)
		return "subscriber file", func() string { return describeImported(subscribers) }, err
	case scenario.IsScenario(data):
		scenarios, err := scenario.ParseAll(path, data, func(s *scenario.Scenario) error { return s.CheckRules(judge.Names()) })
		return "scenario file", func() string { return describeDocuments(scenarios) }, err
	}
	kind = "configuration"
	if documents, _ := yamlfile.Parse(path, data); len(documents) == 0 {
		kind += ", but empty: these are the defaults"
	}
	configuration, err := config.Parse(path, data, nil)
	return kind, configuration.Describe, err
}

func describeImported(subscribers []settings.Subscriber) string {
	var text strings.Builder
	for _, s := range subscribers {
		operatorKey := "opc"
		if s.OP != nil {
			operatorKey = "op"
		}
		fmt.Fprintf(&text, "%s  %s with %s, amf %x, sqn %#x\n", s.IMSI, s.Algorithm, operatorKey, []byte(s.AMF), s.SQN)
	}
	return text.String()
}

func describeDocuments(scenarios []*scenario.Scenario) string {
	var described []string
	for _, s := range scenarios {
		described = append(described, s.Describe())
	}
	return strings.Join(described, "---\n")
}
