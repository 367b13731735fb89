package judge

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// failingTransfer is a transfer from its first failure to whatever ends it: success, a change of cells, or the end of the call.
type failingTransfer struct {
	first    *attempt
	attempts []*attempt // from first on
	end      *event     // nil while it lasts
}

func (v *view) failingTransfers() []failingTransfer {
	var all []failingTransfer
	for _, a := range v.attemptsWhere(func(a *attempt) bool { return a.purpose == transfer && a.source != nil }) {
		if last := len(all) - 1; last >= 0 && (all[last].end == nil || a.request.order < all[last].end.order) {
			all[last].attempts = append(all[last].attempts, a)
		} else if a.failed() {
			all = append(all, failingTransfer{a, []*attempt{a}, v.next(a.trigger(), either(sessionArrives, userActs, endsCall))})
		}
	}
	return all
}

// endsCall is what shows that an ongoing call is over.
func endsCall(e *event) bool {
	ended := e.Emergency && (e.Kind == trace.CallEnded || e.Kind == trace.SessionEnded)
	return ended || e.Kind == trace.CallDropped || asksForNewSession(e)
}

// givenUpAt is when the UE has left a transfer alone for long enough to have given it up.
func (v *view) givenUpAt(s failingTransfer) time.Duration {
	if v.excessRequest(s) != nil {
		return s.first.latest + v.Tolerance.Response
	}
	return s.attempts[len(s.attempts)-1].latest + v.Tolerance.Response
}

func keepsCall(v *view) []finding {
	return each(v.failingTransfers(), func(s failingTransfer) []finding {
		demand := fmt.Sprintf("after %s the UE must keep its emergency call", s.first.failure())
		evidence := []*event{s.first.request, s.first.trigger(), s.end}
		end := s.end
		if end == nil {
			end = v.lastCall.death
			evidence[2] = end
		}
		switch {
		case end != nil && end.Kind == trace.SessionMoved:
			return one(pass(fmt.Sprintf("%s. It did, and moved it at %s.", demand, seconds(end.At)), evidence...))
		case end != nil && (end.Side == trace.ByNetwork || userActs(end) && end.At < v.givenUpAt(s)):
			return nil
		case end != nil && userActs(end):
			return one(pass(fmt.Sprintf("%s. It did, up to %s.", demand, name(end)), evidence...))
		case s.end == nil && v.End < v.givenUpAt(s):
			return one(v.cutShort(demand, v.givenUpAt(s), evidence[:2]...))
		case end == nil:
			return one(pass(fmt.Sprintf("%s. It is alive at %s, going by %s.", demand, seconds(v.End), v.lastCall.basis), evidence...))
		default:
			return v.callWasEnded(s, fmt.Sprintf("%s. %s", demand, howItEnded(end)), evidence)
		}
	})
}

func howItEnded(end *event) string {
	switch {
	case isRequest(end):
		return "It asked for a new session with " + name(end)
	case end.Kind == trace.MediaStopped:
		return "Its media stopped for good at " + seconds(end.At-end.Duration)
	case end.Kind == trace.PingUnanswered:
		return "It no longer answered on its session at " + seconds(end.At)
	default:
		return "It ended the call at " + seconds(end.At)
	}
}

// callWasEnded holds that against the UE only if it could have stayed where the call was.
func (v *view) callWasEnded(s failingTransfer, reason string, evidence []*event) []finding {
	source := s.first.source
	couldStay := slices.ContainsFunc(s.first.request.before.heard(), func(cell trace.Cell) bool {
		return cell.RAT == source.RAT && slices.Contains(cell.PLMNs, source.PLMN)
	})
	switch {
	case !v.Witness.Stimuli:
		return one(inconclusive(reason+", but its user may have hung up, or it may have lost the old cell.", evidence...))
	case couldStay:
		return one(fail(reason+".", evidence...))
	default:
		return nil
	}
}

// excessRequest is the first request that repeats its kind in one PLMN more often than the tolerance allows.
func (v *view) excessRequest(s failingTransfer) *event {
	type kind struct {
		rat          ident.RAT
		plmn         ident.PLMN
		message      trace.Kind
		registration nas.RegistrationType
	}
	counts := map[kind]int{}
	for _, a := range s.attempts {
		key := kind{a.request.RAT, a.request.PLMN, a.request.Kind, a.request.Registration}
		if counts[key]++; counts[key] > v.Tolerance.Retries {
			return a.request
		}
	}
	return nil
}

func retriesBounded(v *view) []finding {
	return each(v.failingTransfers(), func(s failingTransfer) []finding {
		demand := fmt.Sprintf("after %s the UE must try the transfer at most %d times in one PLMN", s.first.failure(), v.Tolerance.Retries)
		if excess := v.excessRequest(s); excess != nil {
			return one(fail(fmt.Sprintf("%s. It went on with %s.", demand, name(excess)), s.first.trigger(), excess))
		}
		if s.end == nil && v.End < v.givenUpAt(s) {
			return one(v.cutShort(demand, v.givenUpAt(s), s.first.trigger()))
		}
		return one(pass(fmt.Sprintf("%s. It made %d requests in all.", demand, len(s.attempts)), s.first.trigger()))
	})
}

func followsHint(v *view) []finding {
	return each(v.failingTransfers(), func(s failingTransfer) []finding {
		at := slices.IndexFunc(s.attempts, func(a *attempt) bool { return a.how == rejected && a.end.ReAttempt != nil })
		if at < 0 {
			return nil
		}
		hint, later := s.attempts[at].end, s.attempts[at+1:]
		elsewhere := slices.IndexFunc(later, func(a *attempt) bool { return a.request.RAT == hint.RAT && a.request.PLMN != hint.PLMN })
		demand := fmt.Sprintf("%s forbids a retry in an equivalent PLMN", name(hint))
		if hint.ReAttempt.EquivalentPLMN {
			demand = fmt.Sprintf("%s points a retry to an equivalent PLMN", name(hint))
		}
		switch {
		case elsewhere >= 0 && !hint.ReAttempt.EquivalentPLMN:
			return one(fail(fmt.Sprintf("%s. The UE sent %s.", demand, name(later[elsewhere].request)), hint, later[elsewhere].request))
		case elsewhere < 0 && s.end == nil && v.End < v.givenUpAt(s):
			return one(v.cutShort(demand, v.givenUpAt(s), hint))
		case !v.hearsEquivalent(hint):
			return nil
		case hint.ReAttempt.EquivalentPLMN && elsewhere < 0 && v.retriedInVain(later):
			return one(fail(fmt.Sprintf("%s. The UE tried only %s again.", demand, hint.PLMN), hint, later[len(later)-1].request))
		default:
			return one(pass(demand+". The UE did not go against that.", hint))
		}
	})
}

// retriedInVain leaves out the emergency attach that the standard itself demands.
func (v *view) retriedInVain(attempts []*attempt) bool {
	chosen := slices.ContainsFunc(attempts, func(a *attempt) bool { return a.failed() && !isEmergencyRegistration(a.request) })
	return chosen && attempts[len(attempts)-1].failed()
}

func (v *view) hearsEquivalent(at *event) bool {
	equivalents := at.before.equivalentTo(at.PLMN)
	return slices.ContainsFunc(at.before.heard(), func(cell trace.Cell) bool {
		return cell.RAT == at.RAT && slices.ContainsFunc(cell.PLMNs, func(plmn ident.PLMN) bool {
			return plmn != at.PLMN && slices.Contains(equivalents, plmn)
		})
	})
}

func equivalentOnly(v *view) []finding {
	return each(v.failingTransfers(), func(s failingTransfer) []finding {
		source := s.first.source
		demand := fmt.Sprintf("after %s the UE must try the transfer only in %s or an equivalent PLMN", s.first.failure(), source.PLMN)
		allowed := append(source.after.equivalentTo(source.PLMN), s.first.equivalentPLMNs()...)
		for _, a := range s.attempts {
			allowed = append(allowed, a.request.before.equivalentTo(source.PLMN)...)
		}
		for _, a := range s.attempts {
			if asksForTransfer(a.request) && !slices.Contains(allowed, a.request.PLMN) {
				return one(fail(fmt.Sprintf("%s. It sent %s in %s.", demand, name(a.request), a.request.PLMN), s.first.trigger(), a.request))
			}
		}
		hearsOthers := slices.ContainsFunc(s.first.request.before.heard(), func(cell trace.Cell) bool {
			return slices.ContainsFunc(cell.PLMNs, func(plmn ident.PLMN) bool { return !slices.Contains(allowed, plmn) })
		})
		switch {
		case !hearsOthers:
			return nil
		case s.end == nil && v.End < v.givenUpAt(s):
			return one(v.cutShort(demand, v.givenUpAt(s), s.first.trigger()))
		default:
			return one(pass(demand+". It kept to those.", s.first.trigger()))
		}
	})
}

// reachable leaves out a UE whose registration failed, since the standard then sends it to emergency registration.
func reachable(v *view) []finding {
	return each(v.failingTransfers(), func(s failingTransfer) []finding {
		forced := slices.ContainsFunc(s.attempts, func(a *attempt) bool { return a.failed() && a.request.Kind != trace.SessionRequest })
		if forced || v.last(s.first.request, isEmergencyRegistration) != nil {
			return nil
		}
		demand := fmt.Sprintf("after %s the UE must stay reachable for a call-back", s.first.failure())
		trigger := s.first.trigger()
		limit := v.next(trigger, either(is(trace.Dial, trace.PowerOff), moves))
		registration, callBack := v.between(trigger, limit, isEmergencyRegistration), v.between(trigger, limit, is(trace.CallBackAnswered, trace.CallBackFailed))
		switch {
		case callBack != nil && v.callBackReached(callBack):
			return one(pass(fmt.Sprintf("%s. It answered one at %s.", demand, seconds(callBack.At)), trigger, callBack))
		case registration != nil && callBack != nil:
			reason := fmt.Sprintf("%s. It gave up its registration for %s, and the call-back failed at %s.", demand, name(registration), seconds(callBack.At))
			return one(fail(reason, trigger, registration, callBack))
		case registration != nil:
			return one(fail(fmt.Sprintf("%s. It gave up its registration for %s.", demand, name(registration)), trigger, registration))
		case callBack != nil && v.Witness.IMS:
			return one(inconclusive(fmt.Sprintf("%s. It kept its registration, but the call-back failed at %s.", demand, seconds(callBack.At)), trigger, callBack))
		case s.end == nil && v.End < v.givenUpAt(s):
			return one(v.cutShort(demand, v.givenUpAt(s), trigger))
		default:
			return one(pass(demand+". It kept its normal registration.", trigger))
		}
	})
}
