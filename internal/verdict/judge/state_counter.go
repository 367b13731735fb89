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
	known bool
	value int
	// failure is the request that it last counted.
	failure *event
}

// followCounters follows TS 24.501 5.5.1.1 and 5.5.1.2.7, and TS 24.301 5.5.1.1 and 5.5.1.2.6.
// A request changes its counter at once, by how it will end. Only the stimuli show every reset.
func (s *state) followCounters(v *view, e *event) {
	reset := counter{known: v.Witness.Stimuli}
	switch {
	case e.Kind == trace.PowerOn:
		s.counterState = counterState{counters: perRAT[counter]{reset, reset, reset}}
	case e.Kind == trace.Dial:
		// For a call the UE may try cells that the core does not see.
		s.counters = perRAT[counter]{}
	case e.moves:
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

// doubtCounters follows a change of cell or system, after which a UE that comes back may have reset them.
func (s *state) doubtCounters(except *counter) {
	for i := range s.counters {
		if c := &s.counters[i]; c != except && c.value > 0 {
			c.known = false
		}
	}
}

func (c counter) after(a *attempt, reset counter) counter {
	newArea := c.failure != nil && !c.failure.sameArea(a.request)
	if newArea || c.known && c.value == maxAttempts {
		c = reset // the second is the expiry of T3502
	}
	switch {
	case a.how == accepted, a.resetsCounter():
		return reset
	case a.counts():
		return counter{known: c.known, value: c.value + 1, failure: a.request}
	default:
		return counter{}
	}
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

// failures is the attempt counter once a failed attempt has been counted; 0 if it was not, or the value is not known.
func (a *attempt) failures() int {
	if c := a.request.after.counters.of(a.request.RAT); c.known && c.failure == a.request {
		return c.value
	}
	return 0
}

// t3502After is the value of T3502 or T3402 that the UE holds after an event. It lapses in another PLMN.
func t3502After(e *event) time.Duration {
	if given := *e.after.t3502.of(e.RAT); given != nil && given.PLMN == e.PLMN {
		return given.T3502.Value
	}
	return t3502
}
