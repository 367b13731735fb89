package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// callMobilityRules are about a UE that has to update during a call.
func callMobilityRules() []Rule {
	return []Rule{
		newRule(Standard, "call-updates-area", clauses{"TS 24.501 5.5.1.3.2 a, 5.5.1.3.7 a; TS 38.304 4.5", "TS 24.301 5.5.3.2.2 a, 5.5.3.2.6 l; TS 36.304 4.3"},
			"A UE in an emergency call that leaves its registration area updates, even while T3346 runs or in a forbidden tracking area.", updatesArea),
		newRule(Standard, "call-keeps-equivalent-plmn", clauses{"TS 24.501 5.5.1.3.4", "TS 24.301 5.5.3.2.4"},
			"A forbidden PLMN that an accept during the call names as equivalent stays so, and the call can move there.", keepsEquivalentPLMN),
		newRule(Standard, "call-update-repeated", clauses{"TS 24.501 5.5.1.3.7", "TS 24.301 5.5.3.2.6"},
			"An update that fails abnormally during the call is repeated, and no new registration takes its place.", updateRepeated),
		newRule(Standard, "transfer-ignores-session-status", clauses{fiveGS: "TS 24.501 5.5.1.3.4, 4.8.2.3.1"},
			"A UE that comes from EPS without N26 ignores the PDU session status of the accept, and transfers its session.", ignoresSessionStatus),
	}
}

// areaChange is a change of cells that leaves a UE in a call only cells of its RAT outside its registration area.
type areaChange struct {
	*event
	rat ident.RAT
	// plmns is those of the cells that are open to an emergency.
	plmns []ident.PLMN
}

func (v *view) areaChanges() []areaChange {
	var changes []areaChange
	for _, e := range v.all(moves) {
		s := e.before
		if s.call == nil || s.call.RAT == ident.N3IWF || s.sessionDoubt != nil || len(s.heard()) == 0 {
			continue
		}
		rat := s.call.RAT
		if s.registrations.of(rat).kind == notKnownRegistered || s.configurations.of(rat).areas == nil {
			continue
		}
		if plmns, leaves := plmnsOutsideTAIList(s, rat, e.Cells); leaves {
			changes = append(changes, areaChange{e, rat, plmns})
		}
	}
	return changes
}

func plmnsOutsideTAIList(s *state, rat ident.RAT, cells []trace.Cell) (plmns []ident.PLMN, all bool) {
	for _, cell := range cells {
		listed := func(plmn ident.PLMN) bool { return s.inTAIList(rat, ident.TAI{PLMN: plmn, TAC: cell.TAC}) }
		if cell.RAT != rat || slices.ContainsFunc(cell.PLMNs, listed) {
			return nil, false
		}
		if cell.Barred != trace.BarredForAll {
			plmns = append(plmns, cell.PLMNs...)
		}
	}
	return plmns, true
}

func (c areaChange) registeredPLMN() ident.PLMN {
	return c.before.configurations.of(c.rat).features.PLMN
}

func updatesArea(v *view) []finding {
	return each(v.areaChanges(), func(c areaChange) []finding {
		if !slices.Contains(c.plmns, c.registeredPLMN()) {
			return nil
		}
		although := ""
		if h := c.before.t3346; v.runs(h, c.given()) {
			although = fmt.Sprintf(", although T3346 runs from %s", name(h.start))
		}
		for _, d := range c.before.denied() {
			if d.kind == forbiddenArea && slices.ContainsFunc(c.Cells, func(cell trace.Cell) bool { return cell.TAC == d.start.TAC }) {
				although = fmt.Sprintf(", although %s made that a forbidden one", name(d.start))
			}
		}
		return v.requireUpdate(c, "in its new tracking area"+although)
	})
}

func keepsEquivalentPLMN(v *view) []finding {
	return each(v.areaChanges(), func(c areaChange) []finding {
		list := c.before.equivalent
		if list == nil || list.before.session != c.before.session || slices.Contains(c.plmns, c.registeredPLMN()) {
			return nil
		}
		for _, d := range c.before.denied() {
			if plmn := d.start.PLMN; d.kind == forbiddenPLMN && slices.Contains(c.plmns, plmn) && slices.Contains(list.Equivalent, plmn) {
				return v.requireUpdate(c, fmt.Sprintf("in %s, which is forbidden but which %s named as equivalent", plmn, name(list)))
			}
		}
		return nil
	})
}

// requireUpdate allows for a UE that has to notice the loss of its cell, and then to find the new one.
func (v *view) requireUpdate(c areaChange, where string) []finding {
	d := duty{
		demand:   fmt.Sprintf("after %s during its emergency call the UE must update %s", name(c.event), where),
		evidence: []*event{c.event}, from: c.At, until: c.given() + v.promptly() + v.Tolerance.Response,
		done: func(e *event) bool { return e.RAT == c.rat && e.Registration.IsUpdate() },
		excused: func(e *event) bool {
			// A real phone's IMS client may give the call up while its radio still searches.
			over := e.after.call == nil && (!v.Witness.Reports || e.Kind != trace.CallDropped && e.before.call != nil)
			return over || isRefusal(e) || e.Kind == trace.CellsChanged || e.Kind == trace.Unserved
		},
	}
	if v.nextBy(c.event, d.until, isEmergencyRegistration) != nil {
		d.doubt = "a UE that finds itself in limited service may register for emergency services"
	}
	return v.require(d)
}

// updateRepeated judges the failures that cannot be the fifth. Within its TAI list a UE may stop T3511.
func updateRepeated(v *view) []finding {
	failed := v.attemptsWhere(func(a *attempt) bool {
		r := a.request
		if !a.isRegistration(nas.MobilityRegistration) || !r.before.hasCallOn(r.RAT) || !a.abnormal() {
			return false
		}
		return isBeforeFifthFailure(a) && !r.before.inTAIList(r.RAT, r.area())
	})
	return each(failed, func(a *attempt) []finding {
		if a.how == rejected && slices.Contains(registerAfresh, a.end.MMCause) {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after %s during its emergency call the UE must update again when %s expires", a.failure(), bySystem(a.request, "T3511", "T3411")),
			evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + v.longest(t3511) + v.Tolerance.Response,
			done: func(e *event) bool { return e.Registration.IsUpdate() },
			// A new registration ends the session that the update was to keep.
			wrong:   func(e *event) bool { return e.Kind == trace.RegistrationRequest && e.RAT == a.request.RAT },
			excused: is(trace.CellsChanged, trace.Deregistered, trace.RegistrationRequest),
		}
		switch {
		case !v.Witness.Stimuli:
			d.doubt = "it may have left the cell, or been switched off"
		case v.nextBy(a.trigger(), d.until, isEmergencyRegistration) != nil:
			d.doubt = "it may do that if it takes the update for one that initiates an emergency session"
		}
		return v.require(d)
	})
}

// isBeforeFifthFailure counts the abnormal failures back to the last accept, which reset the attempt counter.
func isBeforeFifthFailure(a *attempt) bool {
	for range maxAttempts - 1 {
		previous := a.request.before.registrations.of(a.request.RAT).request
		if previous == nil || !a.abnormal() || slices.Contains(protocolErrors, a.trigger().MMCause) {
			return false
		}
		if a = previous.attempt; a.how == accepted {
			return true
		}
	}
	return false
}

func ignoresSessionStatus(v *view) []finding {
	return each(v.attemptsWhere(func(a *attempt) bool { return a.how == accepted && comesFromEPSInCall(a) }), func(a *attempt) []finding {
		accept, id := a.end, uint8(a.source.Session)
		if accept.Active == nil || accept.Active.Has(id) || accept.NoEmergency || !accept.WithoutN26 {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("the UE must ignore the PDU session status of %s, and ask for the transfer of its emergency session", name(accept)),
			evidence: []*event{a.request, accept}, from: accept.At, until: accept.At + v.Tolerance.Response,
			done: asksForTransfer, wrong: asksForNewSession,
			excused: either(isRefusal, is(trace.FaultFired, trace.Undelivered, trace.CellsChanged, trace.RegistrationRequest)),
		}
		listed := accept.earlierOnConnection(func(e *event) bool { return e.fromUE() && e.Active.Has(id) })
		switch {
		case listed == nil:
			// The clause binds only a UE that sent a status, and that status shows which sessions it means to transfer.
			d.doubt = "its own request did not list that session"
		case !v.Witness.Stimuli:
			d.doubt = "its user may have hung up"
		case !v.Witness.S1Mode:
			d.doubt = "it may not support such a transfer"
		}
		return v.require(d)
	})
}

func comesFromEPSInCall(a *attempt) bool {
	fromEPS := a.source != nil && a.source.RAT == ident.EUTRA && a.source.Session != 0
	return fromEPS && a.request.RAT == ident.NR && a.request.Moving && a.isRegistration(nas.MobilityRegistration)
}
