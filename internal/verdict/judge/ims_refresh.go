package judge

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"corestub/internal/verdict/trace"
)

var contactExpires = regexp.MustCompile(`(?i);\s*expires\s*=\s*(\d+)`)

// grantedFor is how long a 200 registers the UE; 0 if the trace does not say, or lists several bindings.
func grantedFor(response *event) time.Duration {
	text := header(response, "Expires")
	contact := header(response, "Contact")
	if matches := contactExpires.FindAllStringSubmatch(contact, -1); len(matches) > 1 {
		return 0
	} else if len(matches) == 1 {
		text = matches[0][1]
	}
	seconds, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		return 0
	}
	return time.Duration(seconds) * time.Second
}

// refreshesInCallOnly is about the registrations that are short enough for the trace to show their halfway point.
func refreshesInCallOnly(v *view) []finding {
	return each(v.all(func(e *event) bool { return e.Emergency && grantsRegistration(e) }), func(granted *event) []finding {
		lifetime := grantedFor(granted)
		halfway := granted.At + lifetime/2
		if lifetime == 0 || v.End < halfway {
			return nil
		}
		here := func(e *event) bool { return e.Address == granted.Address }
		again := v.next(granted, func(e *event) bool { return emergencyRegister(e) && here(e) })
		gone := v.next(granted, func(e *event) bool { return e.Kind == trace.SessionEnded && e.Emergency || e.Kind == trace.PowerOff })
		if gone != nil && again != nil && gone.order < again.order {
			again = nil
		}
		state := v.last(nil, func(e *event) bool { return e.At <= halfway && changesCallState(e) })
		switch {
		case gone != nil && gone.At < halfway:
			return nil
		case state != nil && state.Kind == trace.CallAnswered:
			return v.requireRefresh(granted, again, lifetime)
		case state != nil && state.Kind != trace.Dial && v.Witness.Stimuli:
			return v.forbidRefresh(granted, state, again, lifetime)
		default:
			return nil
		}
	})
}

func changesCallState(e *event) bool {
	return is(trace.Dial, trace.CallAnswered, trace.CallEnded)(e) || callEnds(e)
}

// requireRefresh also allows the time of an ordinary refresh, ten minutes before a long registration ends (TS 24.229 5.1.1.4.1).
func (v *view) requireRefresh(granted, again *event, lifetime time.Duration) []finding {
	demand := fmt.Sprintf("in a call the UE must renew the registration of the %s when half of its %s have passed", sipName(granted), span(lifetime))
	due := granted.At + v.longest(max(lifetime/2, lifetime-10*time.Minute))
	until := min(due+v.Tolerance.Response, granted.At+lifetime)
	if again != nil && again.At <= until {
		return one(pass(fmt.Sprintf("%s. It did, with %s.", demand, sipName(again)), granted, again))
	}
	from := granted.At + v.shortest(lifetime/2)
	disturbed := v.next(granted, func(e *event) bool {
		ends := e.Kind == trace.CallEnded || e.Kind == trace.SessionEnded && e.Emergency || callEnds(e)
		return ends || e.At >= from && (upsets(e) || moves(e) || e.Kind == trace.MediaStopped)
	})
	switch {
	case disturbed != nil && disturbed.At <= until:
		return nil
	case v.End < until:
		return one(v.cutShort(demand, until, granted))
	default:
		f := fail(fmt.Sprintf("%s. It had not after %s.", demand, span(until-granted.At)), granted)
		f.Silence = &Window{from, until}
		return one(f)
	}
}

func (v *view) forbidRefresh(granted, ended, again *event, lifetime time.Duration) []finding {
	demand := fmt.Sprintf("with no call after %s the UE must not renew its emergency registration", sipName(ended))
	redial := v.next(ended, is(trace.Dial))
	unasked := again != nil && again.At > ended.given()+v.Tolerance.Immediate && (redial == nil || again.order < redial.order)
	if unasked {
		return one(fail(fmt.Sprintf("%s. It sent %s.", demand, sipName(again)), granted, ended, again))
	}
	if until := granted.At + lifetime; cmp.Or(redial, again) == nil && v.End < until {
		return one(v.cutShort(demand, until, granted, ended))
	}
	return one(pass(demand+". It did not.", granted, ended))
}
