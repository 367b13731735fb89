package replay

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

type steps = []scenario.Step

func do(verb scenario.Verb) steps { return steps{{Do: verb}} }

func await(milestone scenario.Milestone) steps {
	return steps{{Do: scenario.Await, Milestone: milestone}}
}

func hear(cells ...string) steps {
	return steps{{Do: scenario.SetCells, Cells: append([]string{}, cells...)}}
}

func wait(time time.Duration) steps { return steps{{Do: scenario.Wait, Duration: time}} }

// settle lets a UE take in a refusal before it is switched off or moved.
const settle = 2 * time.Second

func (b *builder) restart(cell string) steps {
	if b.at == "" {
		return slices.Concat(hear(cell), do(scenario.PowerOn))
	}
	return slices.Concat(wait(settle), do(scenario.PowerOff), hear(cell), do(scenario.PowerOn))
}

// waysTo lists steps that may lead the UE to a request, the most faithful first.
func (b *builder) waysTo(r refusal) (ways []steps) {
	request := r.request
	here := place{request.RAT, ident.TAI{PLMN: request.PLMN, TAC: request.TAC}}
	cell := b.at
	if request.SIP == nil {
		cell = b.cell(here)
	} else if cell == "" {
		cell = b.cell(place{rat: ident.NR})
	}
	// No real TAC is as high, so these are places of their own.
	neighbour, otherSystem := here, here
	neighbour.tai.TAC, otherSystem.rat = here.tai.TAC+1<<24, ident.RATOf(request.RAT.System().Other(), ident.ThreeGPP)

	var move steps
	if cell != b.at {
		move = hear(cell)
	}
	registered := slices.Concat(b.restart(cell), await(scenario.Registered))
	// A UE that is on goes on by itself, or needs a stimulus, perhaps once it has registered again.
	prompted := func(stimulus ...steps) []steps {
		then := slices.Concat(stimulus...)
		ways := []steps{slices.Concat(registered, then)}
		if b.at != "" {
			ways = append([]steps{slices.Concat(move, await(scenario.Registered), then), slices.Concat(wait(settle), move, then)}, ways...)
		}
		return ways
	}
	// A UE with an emergency session elsewhere, which then hears this cell best.
	transfer := func() steps {
		source := b.cell(otherSystem)
		return slices.Concat(b.restart(source), await(scenario.Registered), do(scenario.Dial), await(scenario.Call), hear(cell, source))
	}
	if b.at != "" && (!r.afresh || request.Request.IsEmergency() || request.SIP != nil) {
		ways = append(ways, move)
	}
	switch {
	case request.Request == nas.ExistingEmergency:
		return append(ways, transfer())
	case request.Registration == nas.EmergencyRegistration:
		// A UE registers for emergency services only if it cannot register normally.
		barred := slices.Concat(b.restart(cell), do(scenario.Dial))
		barred = slices.Insert(barred, len(barred)-2, scenario.Step{Do: scenario.Bar, Barring: trace.BarredForNormal})
		if b.at != "" {
			ways = append(ways, slices.Concat(wait(settle), move, do(scenario.Dial)))
		}
		return append(ways, slices.Concat(b.restart(cell), do(scenario.Dial)), barred)
	case request.Registration == nas.InitialRegistration && request.Request == nas.InitialEmergency:
		// The user dials before the UE has found a cell.
		off := b.restart(cell)
		return append(ways, slices.Concat(off[:len(off)-2], hear(), do(scenario.PowerOn), do(scenario.Dial), hear(cell)))
	case request.Emergency:
		return slices.Concat(ways, prompted(do(scenario.Dial)), prompted(do(scenario.Release), wait(settle), do(scenario.Dial)))
	case request.Registration == nas.InitialRegistration:
		return append(ways, b.restart(cell), b.restart(b.cell(neighbour)))
	case request.Registration == nas.PeriodicRegistration:
		return append(ways, prompted(do(scenario.Release), wait(periodicTimer))...)
	case request.Registration == nas.MobilityRegistration && request.Moving:
		source := b.cell(otherSystem)
		return append(ways, slices.Concat(b.restart(source), await(scenario.Registered), hear(cell)), transfer())
	case request.Registration == nas.MobilityRegistration:
		return append(ways, prompted(hear(b.cell(neighbour)))...)
	case request.Service == nas.TerminatingService, request.Establishment == ran.ForPaging:
		return append(ways, prompted(do(scenario.Release), wait(settle), do(scenario.Page))...)
	case request.Kind == trace.ServiceRequest:
		return append(ways, prompted(do(scenario.Release), wait(settle), do(scenario.Connect))...)
	default:
		return slices.Concat(ways, []steps{b.restart(cell)}, prompted(do(scenario.Connect)))
	}
}
