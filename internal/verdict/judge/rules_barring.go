package judge

import (
	"cmp"
	"fmt"
	"slices"
	"time"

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
	if s := bar.before; bar.moves && s.power != nil && !s.isOff() {
		return bar
	}
	return v.between(bar, v.next(bar, is(trace.CellsChanged)), is(trace.PowerOn, trace.Dial, trace.Connect))
}

func barringRespected(v *view) []finding {
	return each(v.barrings(), func(bar *event) []finding {
		// Without a stimulus, the UE has a while to read the barring, and keeping off the cell shows nothing.
		urge := v.urge(bar)
		informed := func(e *event) bool {
			return urge != nil && e.order > urge.order || e.At > bar.given()+v.Tolerance.Immediate
		}
		findings := v.forbid(ban{
			demand:   fmt.Sprintf("while a cell is barred, from %s, the UE must not connect to it", seconds(bar.At)),
			evidence: []*event{bar}, watch: cmp.Or(urge, bar).given() + v.Tolerance.Immediate,
			lifted: is(trace.CellsChanged), outlastsSwitchOff: true,
			banned: func(e *event) bool {
				if !isRequest(e) || !e.opensConnection() || !informed(e) || v.skipsAccessControl(e) {
					return false
				}
				barred := barringFor(e, bar.Cells)
				return barred == trace.BarredForAll || barred == trace.BarredForNormal && isOrdinary(e)
			},
		})
		if tested := urge != nil && bar.Cells[0].Barred != ""; !tested {
			return slices.DeleteFunc(findings, func(f finding) bool { return f.Verdict != Fail })
		}
		return findings
	})
}

// skipsAccessControl is true of an answer to paging, a UE of high priority, and in 5GS of an ongoing emergency service
// and of the recovery of a lost connection (TS 24.501 4.5.5).
func (v *view) skipsAccessControl(request *event) bool {
	if answersPaging(request) || hasPriority(request) {
		return true
	}
	if request.system() == ident.EPS {
		return false
	}
	last := request.before.procedure
	if last == nil || request.Registration == nas.InitialRegistration {
		return false
	}
	release := v.between(last.request, request, is(trace.ConnectionReleased))
	recovers := last.how == accepted && (release == nil || release.Side == trace.ByUE) && !isEmergencyRegistration(request)
	ongoing := request.before.session != nil || last.purpose != normal && request.before.dial != nil && last.dial == request.before.dial
	return recovers || ongoing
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
			banned: func(e *event) bool { return e.RAT == ident.EUTRA && asksAfresh(e) },
		}
		if !v.Witness.Reports {
			b.doubt = "its own cell selection may have taken it there"
		}
		return v.forbid(b)
	})
}

func barringReported(v *view) []finding {
	return each(v.all(v.isEmergencyDial), func(dial *event) []finding {
		if barring(dial.before.heard()) != trace.BarredForAll {
			return nil
		}
		demand := fmt.Sprintf("after %s in a barred cell the UE must inform the upper layers", name(dial))
		if !v.Witness.Reports {
			if failed := v.nextBy(dial, dial.given()+v.Tolerance.Response, callEnds); failed != nil && failed.Kind == trace.CallDropped {
				return one(pass(fmt.Sprintf("%s. It did, as %s shows.", demand, name(failed)), dial, failed))
			}
			return one(unobserved(demand+". A network cannot see whether it did.", dial))
		}
		return v.require(duty{
			demand: demand, evidence: []*event{dial}, from: dial.At, until: dial.given() + v.Tolerance.Immediate,
			done: is(trace.FailureReport), excused: either(isRequest, is(trace.CellsChanged)),
		})
	})
}

// longestBarring is T390, or T303 and T305 in E-UTRA, at 1.3 times the longest barring time that a cell can broadcast
// (TS 38.331 5.3.14.5). It runs on when the cell lifts its barring.
const longestBarring = 666 * time.Second

func barringLifted(v *view) []finding {
	return each(v.barrings(), func(bar *event) []finding {
		lift := v.next(bar, is(trace.CellsChanged))
		if lift == nil || lift.moves || anyBarred(lift.Cells) || v.Witness.NoUSIM || v.last(lift, isRefusal) != nil {
			return nil
		}
		// Only a UE that was switched on under barring, and has not registered since, is known to be waiting.
		on := lift.before.power
		if on == nil || on.Kind != trace.PowerOn || !anyBarred(on.before.heard()) && on.order < bar.order || v.between(on, lift, isRequest) != nil {
			return nil
		}
		return v.require(duty{
			demand:   fmt.Sprintf("when barring is lifted at %s the UE must register", seconds(lift.At)),
			evidence: []*event{lift}, from: lift.At, until: lift.given() + longestBarring + v.Tolerance.Response,
			prompt: lift.given() + v.Tolerance.Response, done: is(trace.RegistrationRequest), excused: is(trace.CellsChanged),
		})
	})
}
