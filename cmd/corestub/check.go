package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/judge"
	"corestub/internal/scenario"
	"corestub/internal/yamlfile"
)

func newCheckCommand() *cobra.Command {
	var quiet bool
	command := &cobra.Command{
		Use:   "check FILE…",
		Short: "Validate configuration, scenario and subscriber files, and print what they mean",
		Long: `Validate configuration, scenario and subscriber files, and print what they mean, defaults
included and keys hidden. A configuration is shown as the CORESTUB_* variables leave it.

A mistake is reported with its file and line, and the exit status is then 2.`,
		Example: `  corestub check lab.yaml
  corestub check --quiet my-scenarios/*.yaml
  corestub check user_db.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, paths []string) (status error) {
			for _, path := range paths {
				kind, meaning, err := checkFile(path)
				if err != nil {
					command.PrintErrln(err)
					status = exitBadInput
				} else if !quiet {
					if _, err := fmt.Fprintf(command.OutOrStdout(), "# %s: valid %s\n%s", yamlfile.Printable(path), kind, meaning); err != nil {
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

func checkFile(path string) (kind, meaning string, err error) {
	data, err := yamlfile.ReadFile(path, config.MaxFileSize(path))
	switch {
	case err != nil:
		return "", "", err
	case config.IsSubscriberFile(path, data):
		meaning, err = describeSubscriberFile(path, data)
		return "subscriber file", meaning, err
	case scenario.IsScenario(data):
		meaning, err = describeScenarioFile(path, data)
		return "scenario file", meaning, err
	}
	configuration, err := config.Parse(path, data, nil)
	if err != nil {
		return "", "", err
	}
	if documents, _ := yamlfile.Parse(path, data); len(documents) == 0 {
		return "configuration, but empty: these are the defaults", configuration.Describe(), nil
	}
	return "configuration", configuration.Describe(), nil
}

func describeSubscriberFile(path string, data []byte) (string, error) {
	subscribers, err := config.ParseSubscribers(path, data)
	if err != nil {
		return "", err
	}
	described, err := yamlfile.Marshal(subscribers)
	return string(described), err
}

func describeScenarioFile(path string, data []byte) (string, error) {
	scenarios, err := scenario.ParseAll(path, data, func(s *scenario.Scenario) error { return s.CheckRules(judge.Names()) })
	var described []string
	for _, s := range scenarios {
		described = append(described, s.Describe())
	}
	return strings.Join(described, "---\n"), err
}
