package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

func barringRules() []Rule {
	return []Rule{
		newRule(Standard, "barring-respected", clauses{"TS 24.501 5.5.1.2.7 b, ba", "TS 24.301 5.5.1.2.6 a"},
			"A barred UE makes no attempt.", barringRespected),
		newRule(Standard, "barring-reported", clauses{"TS 24.501 5.5.1.2.6, 5.5.1.2.6A", "TS 24.301 5.5.1.2.5A, 5.5.1.2.5B"},
			"Barring of an emergency call is reported to the upper layers.", barringReported),
		newRule(Standard, "barring-lifted", clauses{"TS 24.501 5.5.1.2.7 b, ba", "TS 24.301 5.5.1.2.6 a"},
			"The UE registers once barring is lifted.", barringLifted),
		newRule(Standard, "barring-keeps-system", clauses{fiveGS: "TS 24.501 5.5.1.2.7 b"},
			"Barring does not make a UE that wants normal service turn from 5GS to EPS.", barringKeepsSystem),
	}
}

// barring is how every cell that the UE hears is barred; empty unless all are barred alike.
func barring(cells []trace.Cell) trace.Barring {
	if len(cells) == 0 || slices.ContainsFunc(cells, func(cell trace.Cell) bool { return cell.Barred != cells[0].Barred }) {
		return ""
	}
	return cells[0].Barred
}

func anyBarred(cells []trace.Cell) bool {
	return slices.ContainsFunc(cells, func(cell trace.Cell) bool { return cell.Barred != "" })
}

func (v *view) barrings() []*event {
	return v.all(func(e *event) bool { return e.Kind == trace.CellsChanged && anyBarred(e.Cells) })
}

// barringFor is how the cells are barred that a request can have come through.
func barringFor(request *event, cells []trace.Cell) trace.Barring {
	return barring(slices.DeleteFunc(slices.Clone(cells), func(cell trace.Cell) bool { return cell.RAT != request.RAT }))
}

// urge is what makes the UE want the best cell while that is barred: a stimulus, or the cell's own appearance.
func (v *view) urge(bar *event) *event {
	if power := v.last(bar, is(trace.PowerOn, trace.PowerOff)); bar.moves && power != nil && power.Kind == trace.PowerOn {
		return bar
	}
	return v.between(bar, v.next(bar, is(trace.CellsChanged)), is(trace.PowerOn, trace.Dial, trace.Connect))
}

func barringRespected(v *view) []finding {
	return each(v.barrings(), func(bar *event) []finding {
		urge := v.urge(bar)
		if urge == nil || bar.Cells[0].Barred == "" {
			return nil
		}
		return v.forbid(ban{
			demand:   fmt.Sprintf("while a cell is barred, from %s, the UE must not connect to it", seconds(bar.At)),
			evidence: []*event{bar, urge}, watch: urge.given() + v.Tolerance.Immediate, lifted: is(trace.CellsChanged),
			banned: func(e *event) bool {
				opens := isRequest(e) && v.last(e, func(earlier *event) bool { return earlier.Connection == e.Connection }) == nil
				barred := barringFor(e, bar.Cells)
				return opens && e.Service != nas.TerminatingService && (barred == trace.BarredForAll || barred != "" && v.opensNormally(e))
			},
		})
	})
}

func barringKeepsSystem(v *view) []finding {
	return each(v.barrings(), func(bar *event) []finding {
		best, urge := bar.Cells[0], v.urge(bar)
		lure := slices.ContainsFunc(bar.Cells, func(cell trace.Cell) bool { return cell.RAT == ident.EUTRA && cell.Barred == "" })
		if urge == nil || urge.Kind != trace.PowerOn || best.RAT != ident.NR || best.Barred == "" || !lure {
			return nil
		}
		b := ban{
			demand:   fmt.Sprintf("barring of its NR cell, from %s, must not make the UE select EPS", seconds(bar.At)),
			evidence: []*event{bar, urge}, watch: urge.given() + v.promptly(), lifted: is(trace.CellsChanged, trace.Dial),
			banned: func(e *event) bool { return e.RAT == ident.EUTRA && v.opensNormally(e) },
		}
		if !v.Witness.Reports {
			b.doubt = "its own cell selection may have taken it there"
		}
		return v.forbid(b)
	})
}

func barringReported(v *view) []finding {
	return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
		if barring(v.heard(dial)) != trace.BarredForAll {
			return nil
		}
		demand := fmt.Sprintf("after %s in a barred cell the UE must inform the upper layers", name(dial))
		if !v.Witness.Reports {
			return one(pass(demand+". A network cannot see whether it did.", dial))
		}
		return v.require(duty{
			demand: demand, evidence: []*event{dial}, from: dial.At, until: dial.given() + v.Tolerance.Immediate,
			done: is(trace.FailureReport), excused: either(isRequest, is(trace.CellsChanged)),
		})
	})
}

func barringLifted(v *view) []finding {
	return each(v.barrings(), func(bar *event) []finding {
		lift := v.next(bar, is(trace.CellsChanged))
		if lift == nil || lift.moves || anyBarred(lift.Cells) || v.Witness.NoUSIM || v.last(lift, isRefusal) != nil {
			return nil
		}
		// Only a UE that was switched on under barring, and has not registered since, is known to be waiting.
		waiting := v.last(lift, is(trace.PowerOn, trace.PowerOff, trace.RegistrationRequest))
		if waiting == nil || waiting.Kind != trace.PowerOn || waiting.order < bar.order {
			return nil
		}
		return v.require(duty{
			demand:   fmt.Sprintf("when barring is lifted at %s the UE must register", seconds(lift.At)),
			evidence: []*event{lift}, from: lift.At, until: lift.given() + v.Tolerance.Response,
			done: is(trace.RegistrationRequest), excused: is(trace.CellsChanged),
		})
	})
}
