package runner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/action"
	"corestub/internal/network/fault"
)

// Obstacle is why a driver cannot play a scenario; empty if it can.
func Obstacle(s *scenario.Scenario, traits driver.Traits) string {
	needs := s.Abilities()
	if traits.Witness.IMSOnly {
		onNAS := func(f fault.Fault) bool { return !f.On.IsSIP() }
		actsOnNAS := func(step scenario.Step) bool {
			return step.Do.Action() != nil && step.Do.Action().Requires != action.Nothing
		}
		needsNAS := slices.ContainsFunc(s.Faults, onNAS) || slices.ContainsFunc(s.Steps, actsOnNAS) || s.Emergency.Numbers != nil
		if needsNAS || !slices.Contains(needs, ability.IMS) {
			return fmt.Sprintf("the %s driver's UE is a SIP client without NAS", traits.Name)
		}
		needs = slices.DeleteFunc(needs, func(a ability.Ability) bool { return a == ability.NR })
	}
	missing := slices.DeleteFunc(needs, func(a ability.Ability) bool { return slices.Contains(traits.Abilities, a) })
	if len(missing) == 0 {
		return cmp.Or(missingCell(s, traits.Cells), limitation(s, traits))
	}
	reason := fmt.Sprintf("the %s driver lacks: %s", traits.Name, missing[0])
	for _, another := range missing[1:] {
		reason += ", " + string(another)
	}
	// Advice on some of what is missing would not get the scenario played.
	var advice []string
	for _, a := range missing {
		if traits.Advice[a] == "" {
			return reason
		}
		if !slices.Contains(advice, traits.Advice[a]) {
			advice = append(advice, traits.Advice[a])
		}
	}
	reason += " (" + strings.Join(advice, "; ") + ")"
	return reason
}
