package scenario

import (
	"slices"

	"corestub/internal/ident"
	"corestub/internal/trace"
)

var (
	abilityOfRAT  = map[ident.RAT]Ability{ident.NR: NR, ident.EUTRA: EUTRA, ident.N3IWF: NonThreeGPP}
	abilityOfVerb = map[Verb]Ability{Bar: Barring, Lose: LoseUplink, Connect: Data, HangUp: HangUpCall, CallBack: IMS}
)

type abilitySet map[Ability]bool

func (a abilitySet) addIf(condition bool, ability Ability) { a[ability] = a[ability] || condition }

// Abilities is all that a driver must be able to do for a valid scenario: Needs, and what the rest implies.
func (s *Scenario) Abilities() []Ability {
	needed := abilitySet{
		RemoveUSIM:  s.USIM == NoUSIM,
		ServiceGap:  s.Timers.T3447.Present,
		ChangeCells: len(s.Cells) > 1,
		Transfer:    slices.Contains(s.Expect.Outcomes, trace.Transferred),
	}
	for _, ability := range s.Needs {
		needed[ability] = true
	}
	for _, cell := range s.Cells {
		needed[abilityOfRAT[cell.RAT]] = true
		needed.addIf(len(cell.PLMNs) > 1, SharedCells)
	}
	for i := range s.Faults {
		needed.addIf(s.Faults[i].On.IsSIP(), IMS)
		needed.addIf(s.Faults[i].OnlyTransfers(), Transfer)
	}
	s.followSteps(needed)
	var abilities []Ability
	for _, name := range Ability("").Values() {
		if needed[Ability(name)] {
			abilities = append(abilities, Ability(name))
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
		switch step.Do {
		case SetCells:
			needed.addIf(hadCells && !slices.Equal(heard, step.Cells) || len(step.Cells) == 0, ChangeCells)
			heard, hadCells = step.Cells, true
			if len(heard) > 0 && s.Cell(heard[0]) != nil {
				best := s.Cell(heard[0]).RAT
				needed.addIf(inCall && best != serving, Transfer)
				serving = best
			}
		case PowerOn:
			searching = true
		case Wait, Await:
			searching = searching && len(heard) == 0
			inCall = inCall || step.Milestone == Call || step.Milestone == EmergencySession
		case Dial:
			needed.addIf(searching && canRegister, DialWhileSearching)
		case HangUp, PowerOff:
			inCall = false
		}
	}
}
