package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// radioRules are about a call whose connection breaks or moves.
func radioRules() []Rule {
	return []Rule{
		newRule(Standard, "connection-recovered", clauses{"TS 24.501 5.6.1.1, 5.6.1.2.1, 5.5.1.3.2 f", "TS 24.301 5.6.1.1, 5.5.3.2.2 i"},
			"When its connection is lost during an emergency call, the UE comes back for its user plane.", connectionRecovered),
		newRule(Standard, "update-after-handover", clauses{"TS 24.501 5.5.1.3.2 a", "TS 24.301 5.5.3.2.2 a"},
			"Handed over to a tracking area that is not in its list, a UE in an emergency call updates its registration.", updateAfterHandover),
	}
}

func actedAs(names ...string) test {
	return func(e *event) bool {
		return e.Kind == trace.Acted && e.Action != nil && slices.Contains(names, e.Action.Name)
	}
}

var (
	// failsLink is what a UE's lower layers report as "RRC Connection failure". After the others it may have been released.
	failsLink        = actedAs(trace.LoseRadioLink, trace.FailHandover)
	downsStation     = actedAs(trace.ResetStation, trace.RestartStation)
	breaksConnection = either(failsLink, downsStation, actedAs(trace.DropConnection, trace.Reset))
)

// isStaged reports whether a step has asked for this loss of the UE's base station. One step answers for one loss.
func (v *view) isStaged(down *event) bool {
	cause := v.last(down, either(downsStation, func(e *event) bool { return e.Kind == trace.StationDown && e.UE != "" }))
	return cause != nil && downsStation(cause) && down.At <= cause.given()+v.Tolerance.Response
}

// connectionRecovered leaves alone a loss that no step caused: the UE may be out of coverage.
func connectionRecovered(v *view) []finding {
	return each(v.all(breaksConnection), func(step *event) []finding {
		loss := v.nextBy(step, step.given()+v.Tolerance.Response, func(e *event) bool {
			return e.Kind == trace.Acted || e.Kind == trace.ConnectionReleased && e.connection.first.order < step.order
		})
		call := step.before.call
		if call == nil || loss == nil || loss.Kind == trace.Acted || loss.RAT != call.RAT || loss.RAT == ident.N3IWF {
			return nil
		}
		if cells := loss.after.heard(); v.Witness.Stimuli && !slices.ContainsFunc(cells, func(cell trace.Cell) bool { return cell.RAT == call.RAT }) {
			return nil
		}
		from := max(loss.At, step.given())
		d := duty{
			demand:   fmt.Sprintf("after losing its connection at %s, during an emergency call, the UE must ask for service or update its registration", seconds(loss.At)),
			evidence: []*event{step}, from: from, until: from + v.Tolerance.Response,
			done: comesBack, excused: endsRecovery,
		}
		if failsLink(step) {
			// TS 24.501 5.5.1.3.2, 5.6.1.2.1: it names the sessions that had their user plane.
			d.demand += ", and get back its user plane"
			d.done = func(e *event) bool { return comesBack(e) && !omitsSession(e, call) }
			d.wrong = comesBack
			return v.require(d)
		}
		return v.requireReturnFromIdle(d, step)
	})
}

// requireReturnFromIdle is the duty of a UE that may have been released in good order. Only data to send, or paging, binds it.
func (v *view) requireReturnFromIdle(d duty, step *event) []finding {
	media := v.last(step, is(trace.MediaStarted, trace.MediaStopped))
	switch sending := media != nil && media.Kind == trace.MediaStarted; {
	case !sending && v.nextBy(step, d.until, either(comesBack, is(trace.Paged))) == nil:
		return nil
	case !sending:
		d.doubt = "it had no media to send, and may not have heard the paging"
	case v.nextBy(step, d.until, is(trace.CallDropped, trace.IMSGaveUp)) != nil:
		d.doubt = "it gave the call up, and so had nothing more to send"
	}
	return v.require(d)
}

// comesBack is a request that keeps the emergency session, here or on another access.
func comesBack(e *event) bool {
	if e.attempt == nil {
		return false
	}
	again := e.Kind == trace.ServiceRequest || e.Kind == trace.RegistrationRequest && e.Registration.IsUpdate()
	elsewhere := e.before.call != nil && e.RAT != e.before.call.RAT
	return e.opensConnection() && (again || elsewhere)
}

// omitsSession trusts only a request that the core could verify: the uplink data status is no cleartext IE.
func omitsSession(request, session *event) bool {
	if request.RAT != ident.NR || session.RAT != ident.NR || !request.Protected {
		return false
	}
	return request.UplinkData == nil || !request.UplinkData.Has(uint8(session.Session))
}

func endsRecovery(e *event) bool {
	endedForIt := is(trace.SessionEnded, trace.CallEnded)(e) && e.Emergency && e.Side != trace.ByUE
	return endedForIt || is(trace.Deregistered, trace.Unserved, trace.CellsChanged, trace.Acted)(e)
}

func updateAfterHandover(v *view) []finding {
	return each(v.all(is(trace.HandedOver)), func(handover *event) []finding {
		held, here := handover.before, handover.area()
		list := held.configurations.of(handover.RAT).areas
		// A configuration update that it has yet to acknowledge may have given it another list.
		busy := held.registering != nil || held.command != nil
		if held.call == nil || list == nil || held.inTAIList(handover.RAT, here) || busy {
			return nil
		}
		return v.require(duty{
			demand:   fmt.Sprintf("after its handover to TAC %d of %s at %s the UE must update its registration", here.TAC, here.PLMN, seconds(handover.At)),
			evidence: []*event{list, handover}, from: handover.At, until: handover.At + v.Tolerance.Response,
			done:    func(e *event) bool { return e.Kind == trace.RegistrationRequest },
			excused: either(endsRecovery, is(trace.HandedOver, trace.ConnectionReleased)),
		})
	})
}
