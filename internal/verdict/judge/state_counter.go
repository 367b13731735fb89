package judge

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const maxAttempts = 5

// counterState is the registration attempt counter and the attach attempt counter, and the value of T3502 or T3402.
type counterState struct {
	counters perRAT[counter]
	t3502    perRAT[*event] // the reject that gave the value
}

type counter struct {
	// bounded says that it is at most value, and exact that it is not less either.
	bounded, exact bool
	value          int
	// failure is the request that it last counted.
	failure *event
}

// followCounters follows TS 24.501 5.5.1.1 and 5.5.1.2.7, and TS 24.301 5.5.1.1 and 5.5.1.2.6.
// A request changes its counter at once, by how it will end. Only the stimuli show every reset.
func (s *state) followCounters(v *view, e *event) {
	reset := counter{bounded: v.Witness.Stimuli, exact: v.Witness.Stimuli}
	switch {
	case e.Kind == trace.PowerOn:
		s.counterState = counterState{counters: perRAT[counter]{reset, reset, reset}}
	case e.Kind == trace.Dial, e.moves:
		s.doubtCounters(nil)
	case e.Kind == trace.RegistrationRequest:
		c := s.counters.of(e.RAT)
		s.doubtCounters(c)
		*c = c.after(e.attempt, reset)
	case e.Kind == trace.RegistrationAccept, e.T3502.Deactivated:
		*s.t3502.of(e.RAT) = nil // TS 24.501 5.3.8, TS 24.301 5.3.6
	case e.Kind == trace.RegistrationReject && e.Protected && e.T3502.Present:
		*s.t3502.of(e.RAT) = e
	}
}

// doubtCounters follows a search for cells or a change of system, in which a UE may have reset them unseen.
func (s *state) doubtCounters(except *counter) {
	for i := range s.counters {
		if c := &s.counters[i]; c != except && c.value > 0 {
			c.exact = false
		}
	}
}

func (c counter) after(a *attempt, reset counter) counter {
	newArea := c.failure != nil && !c.failure.sameArea(a.request)
	t3502Expired := c.exact && c.value == maxAttempts && a.purpose == normal
	if newArea || t3502Expired {
		c = reset
	}
	switch {
	case a.how == accepted, a.resetsCounter():
		return reset
	case a.counts():
		c.value, c.failure = min(c.value+1, maxAttempts), a.request
		return c
	case a.abnormal() && a.isForEmergencySession():
		return c
	default:
		return counter{}
	}
}

// isForEmergencySession is a registration that the counter spares even on #95, #96, #97, #99 and #111, unless it is
// the normal registration for a new call in 5GS (TS 24.501 5.5.1.2.7 d, TS 24.301 5.5.1.2.6 d).
func (a *attempt) isForEmergencySession() bool {
	if !a.isRegistration(nas.InitialRegistration) {
		return a.isRegistration(nas.EmergencyRegistration)
	}
	if a.request.system() == ident.EPS {
		return a.request.Request.IsEmergency()
	}
	return a.purpose == transfer
}

// counts is false where the UE may also set its counter to 5.
func (a *attempt) counts() bool {
	why := a.trigger().MMCause
	maySetToFive := slices.Contains(protocolErrors, why) || why == cause.ESMFailure && a.request.RAT == ident.EUTRA
	return a.purpose == normal && a.isRegistration(nas.InitialRegistration) && a.abnormal() && !maySetToFive
}

func (a *attempt) resetsCounter() bool {
	if a.how != rejected || !a.end.Protected {
		return false
	}
	startsT3346 := a.end.MMCause == cause.Congestion && a.end.T3346.Runs()
	return startsT3346 || denialsByCause[a.end.system()][a.end.MMCause] >= forbiddenPLMN
}

// counterAfter is the attempt counter that a request leaves behind.
func counterAfter(request *event) counter { return *request.after.counters.of(request.RAT) }

// counted is the same if it counted this attempt, and otherwise the zero counter.
func (a *attempt) counted() counter {
	if c := counterAfter(a.request); c.failure == a.request {
		return c
	}
	return counter{}
}

func (c counter) isBelowFive() bool { return c.bounded && c.value < maxAttempts }

// t3502After is the value of T3502 or T3402 that the UE holds after an event. It lapses in another PLMN.
func t3502After(e *event) time.Duration {
	if given := *e.after.t3502.of(e.RAT); given != nil && given.PLMN == e.PLMN {
		return given.T3502.Value
	}
	return t3502
}
