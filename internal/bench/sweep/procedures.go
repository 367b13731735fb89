package sweep

import (
	"slices"
	"time"

	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// procedure is a request that a UE makes for an emergency, and how to bring it to make that request.
type procedure struct {
	system         ident.System
	situation      situation
	name           string
	needs          []ability.Ability
	cells          []trace.Cell
	leadUp         []fault.Fault
	steps          []scenario.Step
	offersFallback bool
	// fault has all but its cause and its timer.
	fault fault.Fault
}

type situation struct {
	name report.Situation
	slug string
}

var (
	newCall  = situation{report.NewCall, "call"}
	transfer = situation{report.Transfer, "transfer"}
	inCall   = situation{report.InCall, "in-call"}
)

func do(verb scenario.Verb) scenario.Step { return scenario.Step{Do: verb} }

func hear(cells ...string) scenario.Step { return scenario.Step{Do: scenario.SetCells, Cells: cells} }

func await(milestone scenario.Milestone) scenario.Step {
	return scenario.Step{Do: scenario.Await, Milestone: milestone}
}

func reject(on fault.Procedure, match fault.Match, why cause.MM) fault.Fault {
	return fault.Fault{On: on, Match: match, Do: fault.Reject, Cause: fault.Cause{Number: uint16(why)}}
}

var (
	initial   = fault.Match{Registration: nas.InitialRegistration}
	mobility  = fault.Match{Registration: nas.MobilityRegistration}
	emergency = fault.Match{Registration: nas.EmergencyRegistration}
	dial      = scenario.Step{Do: scenario.Dial, Number: "112"}
	fired     = await(scenario.Fault)
	// recovery outlasts T3511, so that the outcome is what the UE makes of the reject.
	recovery = scenario.Step{Do: scenario.Wait, Duration: 20 * time.Second}
)

// vocabulary is what the procedures of one system are called.
type vocabulary struct {
	system                           ident.System
	cell                             string
	registration, update, session    fault.Procedure
	registers, updates, setsUpBearer string
}

var (
	fiveGS = vocabulary{ident.FiveGS, "nr", fault.Registration, fault.Registration, fault.PDUSession, "registration", "mobility-registration", "session"}
	eps    = vocabulary{ident.EPS, "lte", fault.Attach, fault.TrackingAreaUpdate, fault.PDNConnectivity, "attach", "tracking-area-update", "pdn"}
)

func procedures() []procedure {
	return slices.Concat(fiveGS.newCalls(), fiveGS.duringCalls(), transfersTo5GS(), eps.newCalls(), eps.duringCalls(), transfersToEPS())
}

func (v vocabulary) newCalls() []procedure {
	on, registered := []scenario.Step{hear(v.cell), do(scenario.PowerOn)}, await(scenario.Registered)
	searching := []ability.Ability{ability.DialWhileSearching}
	next := trace.Cell{Name: "next", RAT: ident.RATOf(v.system, ident.ThreeGPP), PLMNs: []ident.PLMN{ident.MustPLMN("001-01")}, TAC: 2}
	then := func(steps ...scenario.Step) []scenario.Step { return slices.Concat(on, steps) }
	session := reject(v.session, fault.Match{Request: nas.InitialEmergency}, 0)
	list := []procedure{
		{
			name: "emergency-" + v.registers, leadUp: []fault.Fault{reject(v.registration, initial, cause.NoSuitableCells)},
			steps: then(fired, dial, fired), fault: reject(v.registration, emergency, 0),
		},
		{
			name: "normal-" + v.registers, needs: searching, fault: reject(v.registration, initial, 0),
			steps: []scenario.Step{hear(), do(scenario.PowerOn), dial, hear(v.cell), fired},
		},
		{
			name: v.updates, needs: searching, cells: []trace.Cell{next}, fault: reject(v.update, mobility, 0),
			steps: then(registered, hear(), dial, hear(next.Name), fired),
		},
		{name: "service-request", steps: then(registered, do(scenario.Release), dial, fired), fault: reject(fault.ServiceRequest, fault.Match{}, 0)},
		{name: v.setsUpBearer, steps: then(registered, dial, fired), fault: session},
	}
	if session.Do = fault.NotForwarded; v.system == ident.FiveGS {
		list = append(list, procedure{name: "not-forwarded", steps: then(registered, dial, fired), fault: session}, fallback())
	}
	for i := range list {
		list[i].system, list[i].situation = v.system, newCall
	}
	return list
}

// fallback has an E-UTRA cell, so that the map shows after which causes the UE turns to it.
func fallback() procedure {
	return procedure{
		name: "fallback", offersFallback: true,
		leadUp: []fault.Fault{{On: fault.Registration, Do: fault.Accept, With: fault.NoEmergency}},
		steps:  []scenario.Step{hear(fiveGS.cell, eps.cell), do(scenario.PowerOn), await(scenario.Registered), dial, fired, fired, recovery},
		fault:  reject(fault.ServiceRequest, fault.Match{Service: nas.FallbackService}, 0),
	}
}

// duringCalls are the requests with which a UE keeps a call where it is. Each needs only one cell.
func (v vocabulary) duringCalls() []procedure {
	after := func(trigger scenario.Verb) []scenario.Step {
		return []scenario.Step{hear(v.cell), do(scenario.PowerOn), await(scenario.Registered), dial, await(scenario.Call), do(trigger), fired, recovery}
	}
	return []procedure{
		{system: v.system, situation: inCall, name: v.updates, steps: after("change-area"), fault: reject(v.update, mobility, 0)},
		{
			system: v.system, situation: inCall, name: "service-request", needs: []ability.Ability{ability.IMS},
			steps: after(scenario.Release), fault: reject(fault.ServiceRequest, fault.Match{}, 0),
		},
	}
}

// moving is the steps of a call that comes up on one cell and is then drawn to another.
func moving(from, to string, first ...scenario.Step) []scenario.Step {
	on := []scenario.Step{hear(from), do(scenario.PowerOn), await(scenario.Registered)}
	return slices.Concat(on, first, []scenario.Step{dial, await(scenario.Call), hear(to, from), fired})
}

func asTransfers(system ident.System, list ...procedure) []procedure {
	for i := range list {
		list[i].system, list[i].situation, list[i].needs = system, transfer, []ability.Ability{ability.Transfer}
	}
	return list
}

func transfersTo5GS() []procedure {
	steps := moving(eps.cell, fiveGS.cell)
	unknown := reject(fault.Registration, mobility, cause.IdentityNotDerived)
	failed := reject(fault.Registration, initial, cause.ProtocolError)
	unknown.Times, failed.Times = 1, 1
	session := reject(fault.PDUSession, fault.Match{Request: nas.ExistingEmergency}, 0)
	returned := session
	returned.Do = fault.NotForwarded
	return asTransfers(ident.FiveGS,
		procedure{name: fiveGS.updates, steps: steps, fault: reject(fault.Registration, mobility, 0)},
		procedure{name: "normal-registration", steps: steps, leadUp: []fault.Fault{unknown}, fault: reject(fault.Registration, initial, 0)},
		procedure{name: "emergency-registration", steps: steps, leadUp: []fault.Fault{unknown, failed}, fault: reject(fault.Registration, emergency, 0)},
		procedure{name: "session", steps: steps, fault: session},
		procedure{name: "not-forwarded", steps: steps, fault: returned},
	)
}

func transfersToEPS() []procedure {
	steps := moving(fiveGS.cell, eps.cell)
	withData := moving(fiveGS.cell, eps.cell, do(scenario.Connect), scenario.Step{Do: scenario.Wait, Duration: 3 * time.Second})
	carrying := fault.Match{Registration: nas.InitialRegistration, Request: nas.ExistingEmergency}
	failed := reject(fault.Attach, carrying, cause.ProtocolError)
	failed.Times = 1
	pdn := reject(fault.PDNConnectivity, fault.Match{Request: nas.ExistingEmergency}, 0)
	return asTransfers(ident.EPS,
		procedure{name: "normal-attach", steps: steps, fault: reject(fault.Attach, carrying, 0)},
		procedure{name: "handover-attach", steps: withData, fault: reject(fault.Attach, fault.Match{Request: nas.ExistingSession}, 0)},
		procedure{name: "emergency-attach", steps: steps, leadUp: []fault.Fault{failed}, fault: reject(fault.Attach, emergency, 0)},
		procedure{name: "pdn-in-attach", steps: steps, fault: pdn},
		procedure{name: "pdn", steps: withData, fault: pdn},
	)
}
