package judge

import (
	"slices"
	"time"

	"corestub/internal/verdict/trace"
)

func (v *view) measure() Measures {
	f := &v.lastCall
	var m Measures
	if f.start == nil {
		return m
	}
	m.Attempts = v.countAttempts()
	if f.first != nil && f.outcome != trace.NotEstablished {
		m.TimeToSession, m.Basis = new(f.first.At-f.start.At), f.basis
		m.Interruption, m.MediaGap = v.interruption(), v.longestGap()
		if session := f.latest.after.session; f.death == nil && session != nil {
			m.Address = session.Address
		}
	}
	if callBack := v.last(nil, is(trace.CallBackAnswered, trace.CallBackFailed)); callBack != nil {
		m.CallBack, m.CallBackTried = new(v.callBackReached(callBack)), true
	} else if accept := v.last(f.horizon, is(trace.RegistrationAccept)); accept != nil && f.first != nil {
		m.CallBack = new(!accept.Emergency)
	}
	v.measureIMS(&m)
	return m
}

// countAttempts counts the requests for an emergency session, and the registrations for one that never got that far.
func (v *view) countAttempts() []Attempts {
	var counts []Attempts
	for _, a := range v.attempts {
		r := a.request
		if r.order < v.lastCall.start.order || a.purpose == normal || !r.Request.IsEmergency() && a.how == accepted {
			continue
		}
		at := slices.IndexFunc(counts, func(c Attempts) bool { return c.PLMN == r.PLMN && c.RAT == r.RAT })
		if at < 0 {
			at, counts = len(counts), append(counts, Attempts{PLMN: r.PLMN, RAT: r.RAT})
		}
		counts[at].Count++
	}
	return counts
}

func (v *view) interruption() *time.Duration {
	f := &v.lastCall
	if f.latest == f.first {
		return nil
	}
	left := v.between(v.last(f.latest, sessionArrives), f.latest, func(e *event) bool {
		a := e.attempt
		return a != nil && a.purpose == transfer || endsCall(e)
	})
	if left == nil {
		return nil
	}
	return new(f.latest.At - left.At)
}

func (v *view) longestGap() *time.Duration {
	var longest *time.Duration
	for _, e := range v.after(v.lastCall.first) {
		if e.Kind == trace.MediaStarted && (longest == nil || e.Duration > *longest) {
			longest = new(e.Duration)
		}
	}
	return longest
}
