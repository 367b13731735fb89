package runner

import (
	"fmt"
	"slices"

	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
)

var makeIdle = []scenario.Verb{scenario.Release, trace.DropConnection, trace.Reset}

// limitation is the first of a driver's limitations that a scenario meets; empty if it meets none.
func limitation(s *scenario.Scenario, traits driver.Traits) string {
	for _, met := range limitationsMet(s, traits) {
		if reason := traits.Limitations[met]; reason != "" {
			return fmt.Sprintf("the %s driver cannot: %s", traits.Name, reason)
		}
	}
	return ""
}

func limitationsMet(s *scenario.Scenario, traits driver.Traits) (met []driver.Limitation) {
	if startsAbroad(s) {
		met = append(met, driver.NoRoaming)
	}
	if s.Emergency.Fallback {
		met = append(met, driver.NoFallback)
	}
	preparedDial := -1
	if preparesUE(s, traits) {
		preparedDial = slices.IndexFunc(s.Steps, func(step scenario.Step) bool { return step.Do == scenario.Dial })
	}
	registered, idle := false, false
	for i, step := range s.Steps {
		met = append(met, driver.NoStep(step.String()))
		switch {
		case step.Do == scenario.PowerOff:
			registered, idle = false, false
			if i < len(s.Steps)-1 && slices.ContainsFunc(s.Faults, outlastsSwitchOff) {
				met = append(met, driver.NoMemory)
			}
		case step.Do == scenario.Await && step.Milestone != scenario.Fault:
			registered = true
		case step.Milestone == scenario.Fault && slices.ContainsFunc(s.Faults, rejectsRegistration):
			registered = false
		case slices.Contains(makeIdle, step.Do):
			idle = true
		case step.Do == scenario.Dial && !registered && i != preparedDial:
			met = append(met, driver.NoCallUnregistered)
		case step.Do == scenario.SetCells && registered, idle && needsConnection(step):
			met = append(met, driver.NoServiceRequest)
			if slices.ContainsFunc(s.Faults, func(f fault.Fault) bool { return f.Do == fault.Drop }) {
				met = append(met, driver.NoSilenceFromIdle)
			}
		}
	}
	return met
}

// outlastsSwitchOff reports whether a fault leaves something that the UE must still know after a power cycle.
func outlastsSwitchOff(f fault.Fault) bool { return f.T3346.Runs() }

func rejectsRegistration(f fault.Fault) bool {
	return f.On == fault.Registration && f.Do == fault.Reject
}

// startsAbroad reports whether the first cells that the UE hears are all of visited test networks.
func startsAbroad(s *scenario.Scenario) bool {
	atHome := func(name string) bool { return slices.Contains(s.Cell(name).PLMNs, testPLMNs[0]) }
	for _, step := range s.Steps {
		if len(step.Cells) > 0 {
			return !slices.ContainsFunc(step.Cells, atHome) && slices.Contains(testPLMNs, s.Cell(step.Cells[0]).PLMNs[0])
		}
	}
	return false
}

func needsConnection(step scenario.Step) bool {
	verbs := []scenario.Verb{scenario.Dial, scenario.HangUp, scenario.Connect, scenario.Page, scenario.Deregister}
	return slices.Contains(verbs, step.Do) || step.Do.Action() != nil
}

// preparesUE reports whether the driver has to use the network before the scenario: its UE cannot simply be
// made to dial while it is not registered, and the scenario dials before the UE has heard any cell.
func preparesUE(s *scenario.Scenario, traits driver.Traits) bool {
	if traits.Limitations[driver.NoCallUnregistered] == "" || !slices.Contains(traits.Abilities, ability.DialWhileSearching) {
		return false
	}
	for _, step := range s.Steps {
		if step.Do == scenario.Dial {
			return true
		}
		if len(step.Cells) > 0 || step.Do == scenario.PowerOff {
			break
		}
	}
	return false
}
