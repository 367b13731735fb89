package judge

import (
	"fmt"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// callConfigurationRules are about a network that takes something from a UE in a call, or about to make one.
func callConfigurationRules() []Rule {
	return []Rule{
		newRule(Standard, "call-outlasts-emergency-only", clauses{"TS 24.501 5.4.4.3, 5.5.1.3.4", "TS 24.301 5.5.3.2.4, 6.4.4.3"},
			"A UE that is left registered for emergency services only keeps its call.", outlastsEmergencyOnly),
		newRule(Standard, "emergency-only-drops-others", clauses{fiveGS: "TS 24.501 5.4.4.3, 5.5.1.3.4"},
			"It releases its other sessions locally, and so lists them in no later request.", dropsOtherSessions),
		newRule(Standard, "no-periodic-update-in-emergency", clauses{"TS 24.501 5.3.7", "TS 24.301 5.3.5"},
			"When the periodic timer of a UE that is registered for emergency services expires, it de-registers locally and does not update.", noPeriodicUpdate),
		newRule(Standard, "call-outlasts-voice-support", clauses{"TS 24.501 5.5.1.3.4, 4.3.2", "TS 24.301 5.5.3.2.4"},
			"A UE keeps its call when an accept no longer offers IMS voice or emergency services.", outlastsVoiceSupport),
		newRule(Standard, "registration-request-waits", clauses{fiveGS: "TS 24.501 5.4.4.3"},
			"A UE that is asked to register again keeps its call and its connection until the emergency session has been released.", registrationRequestWaits),
		newRule(Standard, "call-in-non-allowed-area", clauses{fiveGS: "TS 24.501 5.3.5.2"},
			"In a non-allowed area a UE makes an emergency call, and keeps one that it has.", callInNonAllowedArea),
		newRule(Standard, "non-allowed-area-holds-normal", clauses{fiveGS: "TS 24.501 5.3.5.2"},
			"There it asks for no other session, and for the user plane of no other.", nonAllowedHoldsNormal),
	}
}

// leftWithEmergencyOnly is each event with which a normal registration with an emergency session became one for emergency services.
func (v *view) leftWithEmergencyOnly() []*event {
	return v.all(func(e *event) bool {
		was, becomes := e.before.registrations.of(e.RAT).kind, e.after.registrations.of(e.RAT).kind
		return was == registeredNormally && becomes == registeredForEmergency && e.before.hasSessionOn(e.RAT)
	})
}

func outlastsEmergencyOnly(v *view) []finding {
	return each(v.leftWithEmergencyOnly(), func(e *event) []finding {
		return v.requireCallKept(v.trialAtOnce(e, fmt.Sprintf("registered for emergency services only since %s, the UE must keep its emergency call", name(e))))
	})
}

func dropsOtherSessions(v *view) []finding {
	return each(v.leftWithEmergencyOnly(), func(start *event) []finding {
		if start.system() != ident.FiveGS {
			return nil
		}
		demand := fmt.Sprintf("registered for emergency services only since %s, the UE must release its other sessions locally", name(start))
		over := v.next(start, func(e *event) bool {
			return e.after.registrations.of(start.RAT).kind != registeredForEmergency || e.after.session != start.before.session
		})
		status := v.between(start, over, func(e *event) bool { return isRequest(e) && e.RAT == start.RAT && e.Active != nil })
		listing := v.between(start, over, func(e *event) bool {
			session := start.before.session
			return isRequest(e) && e.RAT == start.RAT && (listsOthers(e.Active, session) || listsOthers(e.UplinkData, session))
		})
		switch {
		case listing != nil:
			return one(fail(fmt.Sprintf("%s. Its %s still lists one.", demand, name(listing)), start, listing))
		case status == nil:
			return one(unobserved(demand+". No later request of its own shows whether it did.", start))
		default:
			return one(pass(fmt.Sprintf("%s. It did, as the PDU session status of %s shows.", demand, name(status)), start, status))
		}
	})
}

// listsOthers reports whether a set has a session other than the emergency one, which may be nil. Bit 0 is spare.
func listsOthers(set *nas.IDSet, emergency *event) bool {
	ignored := nas.IDSet(1)
	if emergency != nil {
		ignored.Add(uint8(emergency.Session))
	}
	return set != nil && *set&^ignored != 0
}

// watchablePeriod is the longest periodic timer whose expiry a run waits for.
const watchablePeriod = 10 * time.Minute

func noPeriodicUpdate(v *view) []finding {
	return each(v.all(is(trace.ConnectionReleased)), func(release *event) []finding {
		given := release.after.configurations.of(release.RAT).periodic
		forEmergency := release.after.registrations.of(release.RAT).kind == registeredForEmergency || v.gaveUpOnChallenge(release)
		if !forEmergency || release.RAT == ident.N3IWF || given == nil || !given.Periodic.Runs() {
			return nil
		}
		period := given.Periodic.Value
		expired := release.At + v.longest(period)
		if release.Side != trace.ByNetwork || len(release.before.heard()) == 0 {
			// A UE that has lost its cell is idle only once it gives up looking for it.
			expired += v.promptly()
		}
		if period > watchablePeriod && v.End < expired {
			return nil
		}
		watch := expired
		if last := v.last(nil, moves); last != nil {
			watch = max(watch, last.given())
		}
		return v.forbid(ban{
			demand: fmt.Sprintf("registered for emergency services and idle from %s, the UE must not update or ask for service once the %s of %s are over",
				seconds(release.At), span(period), bySystem(release, "T3512", "T3412")),
			evidence: []*event{given, release}, watch: watch + v.promptly(), enough: release.At + v.shortest(period),
			banned: func(e *event) bool {
				goesOn := e.Kind == trace.ServiceRequest || e.Registration.IsUpdate() && !e.Moving
				return e.RAT == release.RAT && (e.Registration == nas.PeriodicRegistration || goesOn && e.At > expired)
			},
			lifted: func(e *event) bool { return e.fromUE() && e.Connection != 0 && e.Connection != release.Connection },
		})
	})
}

// gaveUpOnChallenge reports whether the timer of a challenge that the UE refused in an emergency has expired. It then
// behaves as if registered for emergency services (TS 24.501 5.4.1.3.7, TS 24.301 5.4.2.7).
func (v *view) gaveUpOnChallenge(at *event) bool {
	refusal := at.before.refusedChallenge
	if refusal == nil || !at.before.hasSessionOn(refusal.RAT) {
		return false
	}
	_, value := refusalTimer(refusal)
	return at.At > refusal.At+v.longest(value)
}

func outlastsVoiceSupport(v *view) []finding {
	withdrawn := v.attemptsWhere(func(a *attempt) bool {
		return a.how == accepted && a.request.Registration.IsUpdate() && (a.end.NoVoice || a.end.NoEmergency) && hasRadioBearer(a.request)
	})
	return each(withdrawn, func(a *attempt) []finding {
		what := "IMS voice"
		if a.end.NoEmergency {
			what = "emergency services"
		}
		return v.requireCallKept(v.trialAtOnce(a.end, fmt.Sprintf("after %s without %s the UE must keep its emergency call", name(a.end), what)))
	})
}

// hasRadioBearer reports whether the emergency session has its user plane through an update, as the clauses presume.
func hasRadioBearer(update *event) bool {
	session := update.before.session
	if session == nil || session.RAT != update.RAT {
		return false
	}
	asksForIt := update.UplinkData.Has(uint8(session.Session)) || update.RAT == ident.EUTRA && update.FollowOn
	return asksForIt || !update.opensConnection()
}

func registrationRequestWaits(v *view) []finding {
	asked := v.all(func(e *event) bool {
		return e.Kind == trace.ConfigurationUpdate && e.RegisterAgain && e.before.hasCallOn(e.RAT)
	})
	return each(asked, func(command *event) []finding {
		b := ban{
			demand:   fmt.Sprintf("after %s, which asks for a new registration, the UE must not give up its connection while it has its emergency session", name(command)),
			evidence: []*event{command}, until: command.At + v.longest(t3540) + v.promptly(), enough: command.At + v.Tolerance.Latency,
			banned: func(e *event) bool { return e.Registration.IsUpdate() && e.opensConnection() },
			lifted: func(e *event) bool { return v.upsetsCall(e) || e.after.session == nil || e.Kind == trace.Acted },
		}
		// A UE that gives it up does so at once, or when T3540 expires.
		telling := func(e *event) bool {
			waited := e.At - command.At
			return b.banned(e) && (waited <= v.Tolerance.Immediate || waited >= v.shortest(t3540))
		}
		if !v.Witness.Stimuli || v.nextBy(command, command.At+v.longest(t3540), telling) == nil {
			b.doubt = "its radio link may have failed"
		}
		return append(v.forbid(b), v.requireCallKept(v.trialAtOnce(command, fmt.Sprintf("after %s the UE must keep its emergency call", name(command))))...)
	})
}

// restrictions is each event from which the UE knows that it is in a non-allowed area.
func (v *view) restrictions() []*event {
	return v.all(func(e *event) bool {
		return e.before.nonAllowed() == nil && e.after.nonAllowed() != nil && e.attempt == nil
	})
}

func callInNonAllowedArea(v *view) []finding {
	dials := v.all(func(e *event) bool { return v.isEmergencyDial(e) && e.before.nonAllowed() != nil })
	return append(each(dials, v.requireSession), each(v.restrictions(), func(e *event) []finding {
		return v.requireCallKept(v.trialAtOnce(e, fmt.Sprintf("in a non-allowed area since %s, the UE must keep its emergency call", name(e))))
	})...)
}

// nonAllowedHoldsNormal leaves out a service request for signalling, for which the clause has several exceptions.
func nonAllowedHoldsNormal(v *view) []finding {
	return each(v.restrictions(), func(start *event) []finding {
		watch := start.At
		if prompt := v.last(nil, is(trace.Connect)); prompt != nil && prompt.order > start.order {
			watch = prompt.given() + v.Tolerance.Response
		}
		return v.forbid(ban{
			demand:   fmt.Sprintf("in a non-allowed area since %s, the UE must not ask for an ordinary session or its user plane", name(start)),
			evidence: []*event{start}, watch: watch, enough: start.At,
			banned: func(e *event) bool {
				onItsWay := e.At < start.At+v.Tolerance.Latency
				hasLeftList := e.before.configurations.of(e.RAT).areas != nil && !e.before.inTAIList(e.RAT, e.area())
				restricted := e.sameArea(start) && !hasLeftList && !hasPriority(e.connection.first)
				if !isRequest(e) || onItsWay || !restricted {
					return false
				}
				return e.Request == nas.InitialRequest || e.Request == nas.ExistingSession || listsOthers(e.UplinkData, e.before.session)
			},
			lifted: func(e *event) bool {
				return e.after.nonAllowed() == nil || e.ServiceArea != nil && e.ServiceArea.Allows(e.area())
			},
		})
	})
}
