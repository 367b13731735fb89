package scenario

import (
	"slices"

	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

var (
	abilityOfRAT  = map[ident.RAT]ability.Ability{ident.NR: ability.NR, ident.EUTRA: ability.EUTRA, ident.N3IWF: ability.NonThreeGPP}
	abilityOfVerb = map[Verb]ability.Ability{Bar: ability.Barring, Lose: ability.LoseUplink, Connect: ability.Data, HangUp: ability.HangUpCall, CallBack: ability.IMS}
)

type abilitySet map[ability.Ability]bool

func (a abilitySet) addIf(condition bool, need ability.Ability) { a[need] = a[need] || condition }

// Abilities is all that a driver must be able to do for a valid scenario: Needs, and what the rest implies.
func (s *Scenario) Abilities() []ability.Ability {
	needed := abilitySet{
		ability.RemoveUSIM:  s.USIM == NoUSIM,
		ability.ServiceGap:  s.Timers.T3447.Present,
		ability.ChangeCells: len(s.Cells) > 1,
		ability.Transfer:    slices.Contains(s.Expect.Outcomes, trace.Transferred),
	}
	for _, need := range s.Needs {
		needed[need] = true
	}
	for _, cell := range s.Cells {
		needed[abilityOfRAT[cell.RAT]] = true
		needed.addIf(len(cell.PLMNs) > 1, ability.SharedCells)
	}
	for i := range s.Faults {
		needed.addIf(s.Faults[i].On.IsSIP(), ability.IMS)
		needed.addIf(s.Faults[i].OnlyTransfers(), ability.Transfer)
	}
	s.followSteps(needed)
	var abilities []ability.Ability
	for _, name := range ability.Ability("").Values() {
		if needed[ability.Ability(name)] {
			abilities = append(abilities, ability.Ability(name))
		}
	}
	return abilities
}

// followSteps adds what depends on the order of the steps.
func (s *Scenario) followSteps(needed abilitySet) {
	var (
		heard            []string
		hadCells, inCall bool
		// searching lasts from power-on until the scenario has waited with a cell to be heard.
		searching bool
		serving   ident.RAT
	)
	canRegister := s.USIM != NoUSIM && s.USIM != WrongKey
	for _, step := range s.Steps {
		needed[abilityOfVerb[step.Do]] = true
		if a := step.Do.Action(); a != nil {
			for _, need := range a.Needs {
				needed[need] = true
			}
		}
		switch step.Do {
		case SetCells:
			needed.addIf(hadCells && !slices.Equal(heard, step.Cells) || len(step.Cells) == 0, ability.ChangeCells)
			heard, hadCells = step.Cells, true
			if len(heard) > 0 && s.Cell(heard[0]) != nil {
				best := s.Cell(heard[0]).RAT
				needed.addIf(inCall && best != serving, ability.Transfer)
				serving = best
			}
		case PowerOn:
			searching = true
		case Wait, Await:
			searching = searching && len(heard) == 0
			inCall = inCall || step.Milestone == Call || step.Milestone == EmergencySession
		case Dial:
			needed.addIf(searching && canRegister, ability.DialWhileSearching)
		case HangUp, PowerOff:
			inCall = false
		}
	}
}
