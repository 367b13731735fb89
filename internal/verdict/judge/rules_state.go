package judge

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// stateRules are about what a cause leaves behind in the UE.
func stateRules() []Rule {
	return []Rule{
		newRule(Standard, "no-supi-after-cause-5", clauses{"TS 24.501 5.5.1.2.6", "TS 24.301 5.5.1.2.5A"},
			"After an emergency registration is rejected with #5, no normal registration follows.", noSUPI),
		newRule(Standard, "invalid-usim", clauses{"TS 24.501 5.5.1.2.5", "TS 24.301 5.5.1.2.5"},
			"After #3, #6, #7 or #8, no normal registration follows in that system.", invalidUSIM),
		newRule(Standard, "forbidden-plmn", clauses{"TS 24.501 5.5.1.2.5, 5.3.13A", "TS 24.301 5.5.1.2.5"},
			"After #11 from a visited PLMN, no normal registration follows there.", forbiddenPLMN),
		newRule(Standard, "forbidden-area", clauses{"TS 24.501 5.5.1.2.5, 5.3.13", "TS 24.301 5.5.1.2.5, 5.3.2"},
			"After #12, #13 or #15, no normal registration follows in that tracking area.", forbiddenArea),
	}
}

// bindingRejects lists the rejected registrations whose effect must last. An unprotected reject need not
// (TS 24.501 5.3.20), and without the stimuli a power cycle cannot be told from a breach.
func (v *view) bindingRejects(causes ...cause.MM) []*attempt {
	return v.attemptsWhere(func(a *attempt) bool {
		return v.Witness.Stimuli && !v.Witness.NoUSIM && a.how == rejected && a.end.Kind == trace.RegistrationReject && a.end.Protected &&
			slices.Contains(causes, a.end.MMCause) && a.end.MMCause.Name(a.end.system()) != ""
	})
}

// forbidNormalRegistration watches until the UE has had time to register, had it wanted to.
func (v *view) forbidNormalRegistration(a *attempt, where string, there test) []finding {
	free := a.end.At
	for _, h := range v.holds {
		if h.timer == timerT3346 && h.start.order <= a.end.order {
			free = max(free, h.start.At+v.longest(h.value))
		}
	}
	return v.forbid(ban{
		demand:   fmt.Sprintf("after %s the UE must not register for normal service %s", name(a.end), where),
		evidence: []*event{a.end}, watch: free + v.Tolerance.Response,
		banned: func(e *event) bool {
			return e.Kind == trace.RegistrationRequest && e.Registration == nas.InitialRegistration && there(e)
		},
	})
}

func noSUPI(v *view) []finding {
	return each(v.bindingRejects(cause.PEINotAccepted), func(a *attempt) []finding {
		if !a.isRegistration(nas.EmergencyRegistration) {
			return nil
		}
		return v.forbidNormalRegistration(a, "until it is switched off", func(e *event) bool { return e.system() == a.end.system() })
	})
}

func invalidUSIM(v *view) []finding {
	rejects := v.bindingRejects(cause.IllegalUE, cause.IllegalME, cause.ServicesNotAllowed, cause.AllServicesNotAllowed)
	return each(rejects, func(a *attempt) []finding {
		return v.forbidNormalRegistration(a, "until it is switched off", func(e *event) bool { return e.RAT == a.end.RAT })
	})
}

// forbiddenPLMN leaves the home PLMN out, which a UE never lists as forbidden (TS 23.122 3.1).
func forbiddenPLMN(v *view) []finding {
	return each(v.bindingRejects(cause.PLMNNotAllowed), func(a *attempt) []finding {
		if v.isHome(a.end.PLMN) {
			return nil
		}
		return v.forbidNormalRegistration(a, "in "+a.end.PLMN.String(), func(e *event) bool {
			return e.PLMN == a.end.PLMN && e.RAT.Access() == a.end.RAT.Access()
		})
	})
}

func forbiddenArea(v *view) []finding {
	return each(v.bindingRejects(cause.AreaNotAllowed, cause.RoamingNotAllowedInArea, cause.NoSuitableCells), func(a *attempt) []finding {
		if a.end.RAT == ident.N3IWF {
			return nil
		}
		return v.forbidNormalRegistration(a, fmt.Sprintf("in tracking area %d of %s", a.end.TAC, a.end.PLMN), a.end.sameArea)
	})
}
