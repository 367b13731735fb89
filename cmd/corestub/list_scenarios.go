package main

import (
	"strings"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
)

type listFlags struct {
	ue              string
	asJSON, verbose bool
}

type listedScenario struct {
	Name   string            `json:"name"`
	Title  string            `json:"title"`
	Covers []string          `json:"covers"`
	Tags   []string          `json:"tags"`
	Needs  []ability.Ability `json:"needs"`
	Rules  []string          `json:"rules,omitempty"`
	// Skipped is why the driver cannot play it.
	Skipped string `json:"skipped,omitempty"`
}

func listScenarios(command *cobra.Command, selectors []string, flags listFlags) error {
	chosen, err := chooseScenarios(selectors)
	if err != nil {
		return err
	}
	obstacle, err := obstaclesOf(command, flags.ue)
	if err != nil {
		return err
	}
	playable, skipped := []listedScenario{}, []listedScenario{}
	for _, s := range chosen {
		listed := listedScenario{
			Name: s.Name, Title: s.Title, Covers: append([]string{}, s.Covers...), Tags: append([]string{}, s.Tags...),
			Needs: s.Abilities(), Rules: s.Expect.Rules, Skipped: obstacle(s),
		}
		if listed.Skipped == "" {
			playable = append(playable, listed)
		} else if flags.verbose {
			skipped = append(skipped, listed)
		}
	}
	return writeList(command.OutOrStdout(), append(playable, skipped...), flags.asJSON, describeScenario)
}

func describeScenario(s listedScenario) []string {
	if s.Skipped != "" {
		s.Title = "skipped: " + s.Skipped
	}
	return []string{s.Name, strings.Join(s.Covers, " "), s.Title}
}

// obstaclesOf returns what says why a driver cannot play a scenario. Without a driver nothing is in the way.
func obstaclesOf(command *cobra.Command, driver string) (func(*scenario.Scenario) string, error) {
	if driver == "" {
		return func(*scenario.Scenario) string { return "" }, nil
	}
	cfg, err := config.Load("", command.Flags())
	if err != nil {
		return nil, err
	}
	traits, err := drivers.Describe(driver, cfg, command.ErrOrStderr())
	return func(s *scenario.Scenario) string { return runner.Obstacle(s, traits) }, err
}
