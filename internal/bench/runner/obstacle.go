package runner

import (
	"fmt"
	"slices"

	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/action"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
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
		return limitation(s, traits)
	}
	reason := fmt.Sprintf("the %s driver lacks: %s", traits.Name, missing[0])
	for _, another := range missing[1:] {
		reason += ", " + string(another)
	}
	return reason
}

var makeIdle = []scenario.Verb{scenario.Release, trace.DropConnection, trace.Reset}

func limitation(s *scenario.Scenario, traits driver.Traits) string {
	atHome := func(cell trace.Cell) bool { return slices.Contains(cell.PLMNs, testPLMNs[0]) }
	roams := !slices.ContainsFunc(s.Cells, atHome) && slices.Contains(testPLMNs, s.Cells[0].PLMNs[0])
	var met []driver.Limitation
	registered, idle := false, false
	for _, step := range s.Steps {
		registered = step.Milestone == scenario.Registered || registered && step.Do != scenario.PowerOff
		idle = slices.Contains(makeIdle, step.Do) || idle && step.Do != scenario.PowerOff
		if step.Do == scenario.Dial && !registered {
			met = append(met, driver.NoCallUnregistered)
		}
		if idle && (step.Do == scenario.Dial || step.Do == scenario.Connect || step.Do == scenario.Page) {
			met = append(met, driver.NoServiceRequest)
		}
	}
	if roams {
		met = append(met, driver.NoRoaming)
	}
	for _, limitation := range met {
		if reason := traits.Limitations[limitation]; reason != "" {
			return fmt.Sprintf("the %s driver cannot: %s", traits.Name, reason)
		}
	}
	return ""
}
