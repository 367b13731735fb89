package judge

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// The contributions to 3GPP CT1 that the proposal rules come from. docs/rules.md says what each is.
const (
	transferPaper  = "transfer failure paper (not adopted)"
	transferChange = "change request on registration for a transfer (adopted in part)"
	cause11Change  = "change request on #11 for emergency (not adopted)"
)

// leastEmergReg is how soon an IMS client may give up a call (TS 24.229 table 7.8.1).
const leastEmergReg = 8 * time.Second

func proposalRules() []Rule {
	from := func(document, part string) clauses { return clauses{fiveGS: document + ", " + part} }
	return []Rule{
		newRule(Proposal, "transfer-keeps-call", from(transferPaper, "3.1"),
			"A failed transfer never ends the ongoing emergency call.", keepsCall),
		newRule(Proposal, "transfer-retries-bounded", from(transferPaper, "2.1.1, 3.2"),
			"A transfer that keeps failing is tried a bounded number of times in each PLMN.", retriesBounded),
		newRule(Proposal, "transfer-follows-hint", from(transferPaper, "3.2"),
			"A retry goes to an equivalent PLMN, or stays out of it, as the Re-attempt indicator says.", followsHint),
		newRule(Proposal, "call-back-reachable", from(transferPaper, "1"),
			"A rejected transfer does not make a normally registered UE unreachable for the PSAP's call-back.", reachable),
		newRule(Proposal, "transfer-equivalent-plmn-only", from(transferChange, "5.5.1.2.6 b"),
			"A failed transfer is tried again only in the same or an equivalent PLMN.", equivalentOnly),
		newRule(Proposal, "outside-shared-network", from(transferChange, "5.5.1.2.6 b 2"),
			"A UE that has tried every PLMN of a shared network goes on to the PLMNs outside it.", outsideSharedNetwork),
		newRule(Proposal, "cause-11-other-plmn", from(cause11Change, "5.5.1.2.6"),
			"After an emergency registration is rejected with #11, the UE tries another PLMN.", otherPLMNAfterCause11),
		newRule(Proposal, "cause-11-never-returns", from(cause11Change, "5.5.1.2.6"),
			"The UE does not register for emergency services again in a PLMN that said #11.", neverReturns),
	}
}

// untried is a PLMN that the UE hears on the same kind of cell, and has not tried for this call; zero if there is none.
func (v *view) untried(a *attempt) ident.PLMN {
	tried := v.triedFor(a)
	for _, cell := range a.request.before.heard() {
		for _, plmn := range cell.PLMNs {
			refused := latestAmong(v.marked(rejectsWith11), a.request, func(e *event) bool { return e.PLMN == plmn })
			if cell.RAT == a.request.RAT && cell.Barred != trace.BarredForAll && !slices.Contains(tried, plmn) && refused == nil {
				return plmn
			}
		}
	}
	return ident.PLMN{}
}

var rejectsWith11 = &landmark{rejectsEmergencyWith11}

func rejectsEmergencyWith11(e *event) bool {
	a := e.before.procedure
	return e.MMCause == cause.PLMNNotAllowed && a != nil && a.end == e && a.request.Emergency
}

func (v *view) requireUntriedPLMN(a *attempt, situation string) []finding {
	other, tried := v.untried(a), v.triedFor(a)
	if other.IsZero() || a.purpose != newCall || a.request.RAT != ident.NR {
		return nil
	}
	d := duty{
		demand:   fmt.Sprintf("after %s%s the UE must try another PLMN, such as %s", a.failure(), situation, other),
		evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + v.Tolerance.Response, excused: is(trace.IMSGaveUp),
		done: func(e *event) bool {
			return e.Kind == trace.RegistrationRequest && !slices.Contains(tried, e.PLMN) && e.attempt.purpose == newCall
		},
	}
	if !v.Witness.Reports && (a.dial == nil || a.latest > a.dial.At+leastEmergReg) {
		d.doubt = "its IMS client may have given up by then"
	}
	return v.require(d)
}

// outsideSharedNetwork is part of option b. A UE that took option a, and told the upper layers, is not bound by it.
func outsideSharedNetwork(v *view) []finding {
	return each(v.failedEmergencyRegistrations(), func(a *attempt) []finding {
		tried := v.triedFor(a)
		if len(a.request.Shared) == 0 || slices.ContainsFunc(a.request.Shared, func(plmn ident.PLMN) bool { return !slices.Contains(tried, plmn) }) {
			return nil
		}
		return v.requireUntriedPLMN(a, ", in the last PLMN of the shared network,")
	})
}

func (v *view) rejectedWith11() []*attempt {
	return v.attemptsWhere(func(a *attempt) bool {
		return a.how == rejected && a.isRegistration(nas.EmergencyRegistration) && a.request.RAT == ident.NR && a.end.MMCause == cause.PLMNNotAllowed
	})
}

func otherPLMNAfterCause11(v *view) []finding {
	return each(v.rejectedWith11(), func(a *attempt) []finding { return v.requireUntriedPLMN(a, "") })
}

// neverReturns ends with the call: the document does not say when its list is erased.
func neverReturns(v *view) []finding {
	return each(v.rejectedWith11(), func(a *attempt) []finding {
		if !v.Witness.Stimuli {
			return nil
		}
		return v.forbid(ban{
			demand:   fmt.Sprintf("after %s the UE must not register for emergency services in %s again", name(a.end), a.end.PLMN),
			evidence: []*event{a.end}, watch: a.end.At + v.Tolerance.Response, lifted: is(trace.Dial),
			banned: func(e *event) bool { return isEmergencyRegistration(e) && e.PLMN == a.end.PLMN && e.RAT == a.end.RAT },
		})
	})
}
