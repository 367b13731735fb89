// Package sweep tries every defined cause on every emergency procedure.
package sweep

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/bench/scenario"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/report"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// backOff outlasts the time that a UE has to respond, so that one which waits for it stands out.
var backOff = nas.TimerOf(time.Minute)

// returnCauses is the 5GMM causes that a DL NAS TRANSPORT can carry (TS 24.501 5.4.5.3.2).
var returnCauses = []cause.MM{22, 28, 65, 67, 69, 78, 79, 90, 91, 92}

// Cell is one cause on one procedure.
type Cell struct {
	Scenario *scenario.Scenario
	// Place is where the cell is on the map; it has no result yet.
	Place report.SweepCell
}

// Cells lists every cell, procedure by procedure.
func Cells() ([]Cell, error) {
	var cells []Cell
	for _, p := range procedures() {
		for _, c := range p.causes() {
			for _, withBackOff := range []bool{false, true} {
				cell, err := p.cell(c, withBackOff)
				if err != nil {
					return nil, fmt.Errorf("sweep cell %s: %w", cell.Scenario.Name, err)
				}
				cells = append(cells, cell)
			}
		}
	}
	return cells, nil
}

type namedCause struct {
	number uint16
	name   string
}

func (p *procedure) causes() []namedCause {
	var causes []namedCause
	if p.onSession() && p.fault.Do == fault.Reject {
		for _, c := range cause.DefinedSM(p.system) {
			causes = append(causes, namedCause{uint16(c), c.Name(p.system)})
		}
		return causes
	}
	for _, c := range cause.DefinedMM(p.system) {
		if p.fault.Do == fault.Reject || slices.Contains(returnCauses, c) {
			causes = append(causes, namedCause{uint16(c), c.Name(p.system)})
		}
	}
	return causes
}

func (p *procedure) onSession() bool {
	return p.fault.On == fault.PDUSession || p.fault.On == fault.PDNConnectivity
}

func (p *procedure) cell(c namedCause, withBackOff bool) (Cell, error) {
	f := p.fault
	f.Cause.Number, f.Times = c.number, 1
	name, title := fmt.Sprintf("%s-%s-%s-%d", p.system, p.situation.slug, p.name, c.number), fmt.Sprintf("%s, %s: #%d %s", p.situation.name, p.name, c.number, c.name)
	switch {
	case !withBackOff:
	case p.onSession():
		f.BackOff, name, title = backOff, name+"-back-off", title+", with a back-off"
	default:
		f.T3346, name, title = backOff, name+"-back-off", title+", with T3346"
	}
	s := &scenario.Scenario{
		Name: name, Title: title, Needs: p.needs, Cells: slices.Clone(p.cells),
		Faults: append(slices.Clone(p.leadUp), f), Steps: slices.Clone(p.steps), Emergency: scenario.Emergency{Fallback: p.offersFallback},
	}
	place := report.SweepCell{
		System: p.system, Procedure: p.name, Situation: p.situation.name, Action: report.Action(f.Do),
		Cause: c.number, CauseName: c.name, BackOff: withBackOff, Scenario: name,
	}
	return Cell{s, place}, s.Validate()
}
