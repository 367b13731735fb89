package runner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

// matchCells finds a cell of the bench for each of a scenario's, or returns the first that has none.
// Any TAC will do, as long as cells share a tracking area just where the scenario's do.
func matchCells(wanted []trace.Cell, bench *driver.Cells) (matches []trace.Cell, missing *trace.Cell) {
	for _, cell := range wanted {
		cell.PLMNs = slices.Clone(cell.PLMNs)
		for i, plmn := range cell.PLMNs {
			cell.PLMNs[i] = cmp.Or(bench.StandIns[plmn], plmn)
		}
		at := slices.IndexFunc(bench.List, func(candidate trace.Cell) bool {
			return broadcastAlike(cell, candidate) && fitsBeside(matches, wanted, cell, candidate)
		})
		if at < 0 {
			return nil, &cell
		}
		matches = append(matches, bench.List[at])
	}
	return matches, nil
}

func broadcastAlike(a, b trace.Cell) bool {
	lacks := func(plmn ident.PLMN) bool { return !slices.Contains(a.PLMNs, plmn) }
	return a.RAT == b.RAT && len(a.PLMNs) == len(b.PLMNs) && !slices.ContainsFunc(b.PLMNs, lacks)
}

func fitsBeside(matches, wanted []trace.Cell, cell, candidate trace.Cell) bool {
	for i, taken := range matches {
		if taken.Name == candidate.Name {
			return false
		}
		if sharePLMN(taken, candidate) && (taken.TAC == candidate.TAC) != (wanted[i].TAC == cell.TAC) {
			return false
		}
	}
	return true
}

func sharePLMN(a, b trace.Cell) bool {
	return a.RAT == b.RAT && slices.ContainsFunc(a.PLMNs, func(plmn ident.PLMN) bool { return slices.Contains(b.PLMNs, plmn) })
}

// missingCell is why a bench's cells do not do for a scenario; empty if they do.
func missingCell(s *scenario.Scenario, bench *driver.Cells) string {
	if bench == nil {
		return ""
	}
	_, missing := matchCells(s.Cells, bench)
	if missing == nil {
		return ""
	}
	plmns := strings.Trim(fmt.Sprint(missing.PLMNs), "[]")
	return fmt.Sprintf("bench.cells has no cell to be the scenario's %q: %s, PLMN %s", missing.Name, missing.RAT, plmns)
}

// onBench gives a scenario's cells the PLMNs and TACs that the bench's have on the air.
func onBench(local, original *scenario.Scenario, bench *driver.Cells) *scenario.Scenario {
	if bench == nil {
		return local
	}
	s := local.Clone()
	matches, _ := matchCells(original.Cells, bench)
	for i, match := range matches {
		s.Cells[i].PLMNs, s.Cells[i].TAC = match.PLMNs, match.TAC
		for j := range s.PLMNs {
			if plmn := &s.PLMNs[j]; len(plmn.TACs) > 0 && slices.Contains(match.PLMNs, plmn.ID()) {
				plmn.TACs = append(slices.Clone(plmn.TACs), match.TAC)
			}
		}
	}
	return s
}

// steering is what a play knows of a bench whose cells it switches.
type steering struct {
	best      string // the cell that the UE was last steered to
	withheld  bool   // the others are off until it is there
	poweredOn bool
	onAir     []trace.Cell // on the loop
}

// setCells makes the first cell the one that the UE prefers. A bench that cannot weaken a cell has only one way to
// that: the others go off until the UE has come over.
func (p *play) setCells(ctx context.Context) error {
	cells, bench, st := p.cells(), p.traits.Cells, &p.steering
	moves := len(cells) > 0 && cells[0].Name != st.best
	if st.best = ""; len(cells) > 0 {
		st.best = cells[0].Name
	}
	st.withheld = bench != nil && !bench.CanWeaken && len(cells) > 1 && (moves || st.withheld)
	if !st.withheld {
		return p.giveCells(ctx, cells)
	}
	since := p.eventCount()
	if err := p.giveCells(ctx, cells[:1]); err != nil || !st.poweredOn {
		return err
	}
	return p.restoreCells(ctx, since)
}

func (p *play) switchPower(ctx context.Context, do scenario.Verb) error {
	since := p.eventCount()
	p.steering.poweredOn = do == scenario.PowerOn
	if err := p.give(ctx, driver.Stimulus{Do: do}); err != nil || !p.steering.poweredOn || !p.steering.withheld {
		return err
	}
	return p.restoreCells(ctx, since)
}

// restoreCells is part of the stimulus that withheld the cells, if they are back as soon as the UE could want them.
// Otherwise the trace gets a second change of cells, which excuses the UE for what it did without them.
func (p *play) restoreCells(ctx context.Context, since int) error {
	cells, st := p.cells(), &p.steering
	onBest := func(e trace.Event) bool {
		return e.From == trace.UEParty && e.RAT == cells[0].RAT && e.TAC == cells[0].TAC && slices.Contains(cells[0].PLMNs, e.PLMN)
	}
	came := p.loop.Await(ctx, p.config.Tolerance.Response, func() bool { return slices.ContainsFunc(p.trace.Events[since:], onBest) })
	var began time.Duration
	p.loop.Do(func() { began, st.onAir = p.now(), cells })
	st.withheld = false
	if err := p.ue.Apply(ctx, driver.Stimulus{Do: scenario.SetCells, Cells: cells}); err != nil {
		return fmt.Errorf("step %s: %w", scenario.SetCells, err)
	}
	p.loop.Do(func() {
		event := &trace.Event{Kind: trace.CellsChanged, UE: p.trace.Subject, Cells: cells}
		if came && p.now()-began <= p.config.Tolerance.Latency {
			p.amendLastCells(cells)
			event.Kind, event.Cells, event.Detail = trace.Note, nil, "the weaker cells were off until the UE had come to "+cells[0].Name+", and are on again"
		}
		p.host.Core.Trace.Record(event)
	})
	return nil
}

func (p *play) amendLastCells(cells []trace.Cell) {
	for i := range slices.Backward(p.trace.Events) {
		if p.trace.Events[i].Kind == trace.CellsChanged {
			p.trace.Events[i].Cells = cells
			return
		}
	}
}

func (p *play) giveCells(ctx context.Context, cells []trace.Cell) error {
	p.loop.Do(func() { p.steering.onAir = cells })
	return p.give(ctx, driver.Stimulus{Do: scenario.SetCells, Cells: cells})
}

func (p *play) eventCount() (count int) {
	p.loop.Do(func() { count = len(p.trace.Events) })
	return count
}

// switchedOff reports whether a base station went down because the scenario had its cell switched off.
func (p *play) switchedOff(down *trace.Event) bool {
	if down.Kind != trace.StationDown || p.traits.Cells == nil {
		return false
	}
	if down.UE == "" {
		return !slices.ContainsFunc(p.steering.onAir, func(cell trace.Cell) bool { return cell.RAT == down.RAT && !p.host.hasStation(cell) })
	}
	return !slices.ContainsFunc(p.steering.onAir, func(cell trace.Cell) bool {
		return cell.RAT == down.RAT && cell.TAC == down.TAC && slices.Contains(cell.PLMNs, down.PLMN)
	})
}

// awaitCell is for driver.Bench.
func (p *play) awaitCell(ctx context.Context, cell trace.Cell) error {
	limit := awaitResponses * p.config.Tolerance.Response
	if p.loop.Await(ctx, limit, func() bool { return p.host.hasStation(cell) }) || ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("its base station did not come in %s%s", limit, p.diagnose(&cell))
}
