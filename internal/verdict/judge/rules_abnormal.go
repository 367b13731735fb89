package judge

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// abnormalRules are about the abnormal cases of a registration that do not count as failures, and about T3510.
func abnormalRules() []Rule {
	return []Rule{
		// The published clause only lifts the duty to release the connection. Keeping it is the intent of the change.
		newRule(Proposal, "t3510-keeps-connection", clauses{fiveGS: transferChange + ", 5.5.1.2.7 c"},
			"When T3510 expires in an emergency registration or a transfer, the UE keeps its connection.", keepsConnection),
		newRule(Standard, "deregistration-collision", clauses{"TS 24.501 5.5.1.2.7 g", "TS 24.301 5.5.1.2.6 g"},
			"When the network de-registers a UE that is registering, 5GS goes on registering and EPS detaches.", collision),
		newRule(Standard, "new-area-restarts", clauses{"TS 24.501 5.5.1.2.7 h, i", "TS 24.301 5.5.1.2.6 e, i"},
			"A registration starts again at once in a new tracking area.", newArea),
		newRule(Standard, "lost-request-repeated", clauses{"TS 24.501 5.5.1.2.7 k", "TS 24.301 5.5.1.2.6 h"},
			"A registration request that lower layers fail to send is sent again at once.", lostRequest),
		newRule(Standard, "switch-off-during-registration", clauses{"TS 24.501 5.5.1.2.7 f", "TS 24.301 5.5.1.2.6 f"},
			"A UE that is switched off while it registers de-registers.", switchOff),
	}
}

// keepsConnection cannot see a local release itself, only which connection the UE uses right after the expiry.
func keepsConnection(v *view) []finding {
	expired := v.attemptsWhere(func(a *attempt) bool {
		return a.how == timedOut && a.request.system() == ident.FiveGS && v.sparesCounter(a)
	})
	return each(expired, func(a *attempt) []finding {
		demand := fmt.Sprintf("when T3510 expires on %s the UE must keep its connection", name(a.request))
		until := a.latest + v.Tolerance.Immediate
		next := v.next(a.request, is(trace.RegistrationRequest))
		release := v.nextBy(a.request, until, func(e *event) bool {
			return e.Kind == trace.ConnectionReleased && e.Connection == a.request.Connection
		})
		switch followsAtOnce := next != nil && next.At <= until; {
		case followsAtOnce && next.Connection == a.request.Connection:
			return one(pass(fmt.Sprintf("%s. It sent %s on it.", demand, name(next)), a.request, next))
		case release != nil && release.Side != trace.ByUE && (next == nil || release.At < next.At):
			return nil
		case followsAtOnce && next.sameArea(a.request) && v.between(a.request, next, either(userActs, is(trace.Dial))) == nil:
			reason := fmt.Sprintf("%s. It sent %s in the same cell on a new one", demand, name(next))
			if a.purpose != transfer && !v.Witness.Reports {
				return one(inconclusive(reason+", but its upper layers may have started a new call.", a.request, next))
			}
			return one(fail(reason+".", a.request, next))
		case followsAtOnce || release != nil:
			return nil
		case v.End < until:
			return one(v.cutShort(demand, until, a.request))
		default:
			return one(pass(fmt.Sprintf("%s. The base station still had it at %s.", demand, seconds(until)), a.request))
		}
	})
}

const imsiUnknown cause.MM = 2

func collision(v *view) []finding {
	collisions := v.all(func(e *event) bool { return e.Kind == trace.DeregistrationRequest && e.Fault != nil && e.Protected })
	return each(collisions, func(e *event) []finding {
		request := e.before.registering
		if request == nil || request.Registration.IsUpdate() || v.undelivered(e) {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("on %s the UE must go on with its registration", name(e)),
			evidence: []*event{e}, from: e.At, until: e.At + v.Tolerance.Response,
			done: is(trace.RegistrationComplete), wrong: is(trace.DeregistrationAccept), excused: either(isRefusal, is(trace.IMSGaveUp, trace.FaultFired)),
		}
		// EPS ignores only a detach with #2 that asks for no new attach.
		if e.system() == ident.EPS && (e.MMCause != imsiUnknown || e.Reregister) {
			d.demand = fmt.Sprintf("on %s the UE must abort its attach and detach", name(e))
			d.done, d.wrong = d.wrong, d.done
		}
		return v.require(d)
	})
}

func newArea(v *view) []finding {
	return each(v.all(moves), func(change *event) []finding {
		running := change.before.registering
		if running == nil || running.Registration.IsUpdate() || change.given() > running.At+v.shortest(t3510) {
			return nil
		}
		staysInArea := slices.ContainsFunc(change.Cells, func(cell trace.Cell) bool { return cell.RAT == running.RAT && cell.TAC == running.TAC })
		if len(change.Cells) == 0 || staysInArea {
			return nil
		}
		if cell := change.Cells[0]; cell.RAT != running.RAT || cell.Barred != "" || !slices.Contains(cell.PLMNs, running.PLMN) {
			return nil
		}
		if !running.Emergency && change.before.isDenied(change.Cells[0], running.PLMN) {
			return nil
		}
		restarts := func(e *event) bool { return e.Kind == trace.RegistrationRequest && e.TAC != running.TAC }
		onTimer := func(e *event) bool {
			return restarts(e) && e.At > change.given()+v.Tolerance.Immediate && followsT3510(running, e, v.Tolerance.Latency)
		}
		d := duty{
			demand:   fmt.Sprintf("entering a new tracking area at %s, the UE must start %s again at once, not on a timer", seconds(change.At), name(running)),
			evidence: []*event{running, change}, from: change.At, until: change.given() + v.promptly(),
			done: func(e *event) bool { return restarts(e) && !onTimer(e) }, wrong: onTimer, excused: callEnds,
		}
		switch next := v.nextBy(change, d.until, restarts); {
		case running.attempt.purpose != normal && v.between(running, change, callEnds) != nil:
			return nil
		case next == nil && running.attempt.purpose == newCall && !v.Witness.Reports:
			d.doubt = "its upper layers may have given the call up by then"
		case next != nil && !followsT3510(running, next, v.Tolerance.Latency/4):
			d.doubt = "its search for the cell may have taken just that long"
		}
		return v.require(d)
	})
}

// followsT3510 tells a UE that let its timers run out from one that was slow to find the cell: its next request comes
// just as T3510 expires, or T3511 after that.
func followsT3510(request, next *event, within time.Duration) bool {
	waited := next.At - request.At
	return (waited-t3510).Abs() <= within || (waited-t3510-t3511).Abs() <= within
}

func lostRequest(v *view) []finding {
	return each(v.all(is(trace.UplinkLost)), func(lost *event) []finding {
		if !strings.HasSuffix(lost.Message, "REQUEST") {
			return nil
		}
		findings := v.require(duty{
			demand:   fmt.Sprintf("when lower layers fail to send its %s the UE must send it again at once", name(lost)),
			evidence: []*event{lost}, from: lost.At, until: lost.At + v.Tolerance.Immediate, done: is(trace.RegistrationRequest, trace.UplinkLost), excused: callEnds,
		})
		if len(findings) > 0 && !strings.HasPrefix(lost.Message, "REGISTRATION") {
			findings[0].system = ident.EPS
		}
		return findings
	})
}

func switchOff(v *view) []finding {
	return each(v.attemptsWhere(func(a *attempt) bool {
		return a.isRegistration(nas.InitialRegistration, nas.EmergencyRegistration) && a.how == interrupted && a.end.Kind == trace.PowerOff &&
			a.end.given() < a.request.At+v.shortest(t3510)
	}), func(a *attempt) []finding {
		d := duty{
			demand:   fmt.Sprintf("on %s, during %s, the UE must de-register", name(a.end), name(a.request)),
			evidence: []*event{a.request, a.end}, from: a.end.At, until: a.end.given() + v.Tolerance.Immediate, done: is(trace.DeregistrationRequest),
		}
		orderly := v.first(func(e *event) bool { return e.Kind == trace.DeregistrationRequest && e.fromUE() && e.before.isOff() })
		next := v.next(a.end, func(e *event) bool { return e.fromUE() && e.At > d.until || e.Kind == trace.PowerOn })
		stayedOn := next != nil && next.fromUE()
		if !v.Witness.Reports && orderly == nil && !stayedOn {
			d.doubt = "the driver may have cut its power"
		}
		return v.require(d)
	})
}
