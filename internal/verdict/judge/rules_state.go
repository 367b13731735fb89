package judge

import (
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// stateRules are about what a cause leaves behind in the UE.
func stateRules() []Rule {
	return []Rule{
		newRule(Standard, "no-supi-after-cause-5", clauses{"TS 24.501 5.5.1.2.6", "TS 24.301 5.5.1.2.5A"},
			"After an emergency registration is rejected with #5, no normal registration follows.", respects(noSUPI)),
		newRule(Standard, "invalid-usim", clauses{"TS 24.501 5.5.1.2.5", "TS 24.301 5.5.1.2.5"},
			"After #3, #6, #7 or #8, no normal registration follows until switch-off; but for #8, not in the other system either.", respects(invalidUSIM)),
		newRule(Standard, "forbidden-plmn", clauses{"TS 24.501 5.5.1.2.5, 5.3.13A", "TS 24.301 5.5.1.2.5"},
			"After #11, #14, #35 or #73 from a visited PLMN, no normal registration follows there in either system; but for #14, not after switch-off either.",
			respects(forbiddenPLMN, forbiddenForPackets)),
		newRule(Standard, "forbidden-area", clauses{"TS 24.501 5.5.1.2.5, 5.3.13", "TS 24.301 5.5.1.2.5, 5.3.2"},
			"After #12, #13 or #15, no normal registration follows in that tracking area until switch-off.", respects(forbiddenArea)),
	}
}

// respects needs the stimuli: without them, a power cycle or a manual selection cannot be told from a breach.
// Of a capture it says what it can.
func respects(kinds ...denialKind) func(*view) []finding {
	return func(v *view) []finding {
		if !v.Witness.Stimuli && !v.isCapture() || v.Witness.NoUSIM {
			return nil
		}
		return each(v.events, func(e *event) []finding {
			denied := e.after.denied()
			if e.after.denials == e.before.denials || len(denied) == 0 {
				return nil
			}
			if d := denied[len(denied)-1]; slices.Contains(kinds, d.kind) && !slices.Contains(e.before.denied(), d) {
				return v.asFarAsCaptured(v.forbidNormalService(d, e))
			}
			return nil
		})
	}
}

// forbidNormalService watches until the UE has had time to register, had it wanted to.
func (v *view) forbidNormalService(d *denial, from *event) []finding {
	free := from.At
	if h := from.after.t3346; h != nil && h.start.Protected {
		free = max(free, v.atMostUntil(h))
	}
	if again := v.next(from, is(trace.PowerOn)); again != nil && d.kind == forbiddenPLMN {
		free = max(free, again.given())
	}
	watch := free + v.Tolerance.Response
	if d.start.Kind == trace.AuthenticationReject {
		// The rules about the call say how long such a run lasts.
		watch = from.At
	}
	return v.forbid(ban{
		demand:   fmt.Sprintf("after %s the UE must not register for normal service %s", name(d.start), d.extent()),
		evidence: []*event{d.start, from}, watch: watch, until: d.start.At + denialLifetime,
		banned: func(e *event) bool { return asksForNormalService(e) && d.covers(e) },
		lifted: func(e *event) bool { return !slices.Contains(e.after.denied(), d) }, outlastsSwitchOff: true,
	})
}

// asksForNormalService leaves out an update for an emergency session, which a UE makes anywhere (TS 24.501 5.5.1.3.2).
func asksForNormalService(e *event) bool {
	if e.Kind != trace.RegistrationRequest || isEmergencyRegistration(e) {
		return false
	}
	if e.Registration == nas.InitialRegistration {
		return true
	}
	forEmergency := e.attempt.purpose != normal || e.before.session != nil || e.before.registrations.of(e.RAT).kind == registeredForEmergency
	return e.Registration.IsUpdate() && !forEmergency
}

func (d *denial) extent() string {
	switch d.kind {
	case forbiddenPLMN, forbiddenForPackets:
		return "in " + d.start.PLMN.String()
	case forbiddenArea:
		return fmt.Sprintf("in tracking area %d of %s", d.start.TAC, d.start.PLMN)
	default:
		return "until it is switched off"
	}
}
