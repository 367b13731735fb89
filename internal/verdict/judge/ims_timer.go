package judge

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// timing is what one occasion shows of a timer. Without a verdict it shows nothing.
type timing struct {
	finding
	measured *time.Duration
}

func (t timing) findings() []finding {
	if t.Verdict == "" {
		return nil
	}
	return one(t.finding)
}

func firstMeasured(timings []timing) *time.Duration {
	for _, t := range timings {
		if t.measured != nil {
			return t.measured
		}
	}
	return nil
}

// wait is a UE's waiting for an answer under one of its timers.
type wait struct {
	demand      string
	least, most time.Duration
	// The timer started between earliest and latest. Earliest is negative where there is no such bound.
	earliest, latest time.Duration
	start            *event
	exchanges        []*exchange
	// until is what ends the wait and tells nothing of the timer; nil if the trace has none.
	until *event
	// expiry is what shows that the timer has run out, and persists what shows that it has not.
	expiry, persists test
	// plain is set where an early end can only be the timer's, and is not a choice about one P-CSCF.
	plain bool
	// lateDoubt, if set, is why a late end cannot be held against the UE.
	lateDoubt string
}

func (v *view) judgeWait(w wait) timing {
	ceiling := w.latest + v.longest(w.most)
	expiry := v.between(w.start, w.until, w.expiry)
	if expiry == nil && w.until != nil && w.until.order > w.start.order && w.expiry(w.until) {
		expiry = w.until
	}
	var t timing
	if expiry != nil && v.Witness.Stimuli && (w.plain || expiry.At-w.latest >= v.shortest(w.least)) {
		t.measured = new(expiry.At - w.latest)
	}
	late := v.between(w.start, w.until, func(e *event) bool { return e.At > ceiling && w.persists(e) })
	switch {
	case late != nil && (expiry == nil || late.order < expiry.order || expiry.At <= ceiling):
		what := fmt.Sprintf("It was still at it after %s, with %s", span(late.At-w.latest), sipName(late))
		t.finding = v.breach(w.demand, what, v.untimed(w, late), w.start, late)
	case expiry != nil && expiry.At > ceiling && expiry.SIP == nil && !v.Witness.Reports:
		// A UE may keep its session, and show a call as under way, long after its IMS client has given up.
		t.finding, t.measured = v.judgeQuiet(w, ceiling), nil
	case expiry != nil:
		t.finding = v.judgeExpiry(w, expiry)
	case w.until != nil && w.until.At <= ceiling:
	default:
		t.finding = v.judgeSilence(w, ceiling)
	}
	return t
}

func (v *view) judgeExpiry(w wait, expiry *event) finding {
	what := fmt.Sprintf("It gave up after %s, with %s", seconds(expiry.At-w.latest), sipName(expiry))
	switch {
	case expiry.At > w.latest+v.longest(w.most):
		// The UE has kept its connection, so it has not tried another domain meanwhile. Choosing its next step takes time, though.
		doubt := cmp.Or(v.untimed(w, expiry), w.lateDoubt)
		exact := v.Witness.Reports || v.Witness.IMSOnly || sends("CANCEL")(expiry)
		if doubt == "" && !exact && expiry.At <= w.latest+v.longest(w.most)+v.Tolerance.Immediate {
			doubt = "it may have given up in time, and been slow to take its next step"
		}
		return v.breach(w.demand, what, doubt, w.start, expiry)
	case w.plain && w.earliest >= 0 && expiry.At < w.earliest+v.shortest(w.least):
		return v.breach(w.demand, what, "", w.start, expiry)
	default:
		return pass(fmt.Sprintf("%s. %s.", w.demand, what), w.start, expiry)
	}
}

// judgeSilence is for a wait that has outlasted the ceiling, or the trace, with no sign either way.
func (v *view) judgeSilence(w wait, ceiling time.Duration) finding {
	watch, seen := ceiling+v.Tolerance.Immediate, v.End
	for _, x := range w.exchanges {
		if x.latest != x.request && x.latest.At > ceiling-imsT2 { // it may not be through yet
			watch = max(watch, min(x.latest.At+v.longest(2*(x.latest.At-x.request.At)), x.request.At+v.longest(imsSIPTimeout)))
		}
	}
	if v.Witness.Reports { // it will say when it gives up
		watch = max(watch, w.latest+v.longest(imsSIPTimeout))
	}
	if w.until != nil {
		seen = w.until.At
	}
	if w.until == nil && seen < watch {
		return v.cutShort(w.demand, watch, w.start)
	}
	f := v.judgeQuiet(w, ceiling)
	if v.Witness.Reports {
		f = v.breach(w.demand, "It had not given up after "+span(seen-w.latest), w.lateDoubt, w.start)
	}
	if f.Verdict != Pass {
		f.Silence = &Window{ceiling, seen}
	}
	return f
}

// judgeQuiet is for a UE that made no new attempt after the ceiling, and did not show when it gave up.
func (v *view) judgeQuiet(w wait, ceiling time.Duration) finding {
	if slices.ContainsFunc(w.exchanges, func(x *exchange) bool { return x.latest.At > ceiling }) {
		return inconclusive(fmt.Sprintf("%s. It was still retransmitting after %s, which a SIP stack may do for a request that has been given up.",
			w.demand, span(ceiling-w.latest)), w.start)
	}
	return unobserved(fmt.Sprintf("%s. It made no attempt after %s. A network cannot see when it gave up.", w.demand, seconds(ceiling)), w.start)
}

// untimed is a doubt if an event falls on SIP's own timeout: both timers are for a UE that supports them.
func (v *view) untimed(w wait, e *event) string {
	for _, x := range w.exchanges {
		for _, timeout := range []time.Duration{sipTimeout, imsSIPTimeout} {
			if (e.At-x.request.At-timeout).Abs() <= v.Tolerance.Latency && v.between(x.request, e, either(emergencyRegister, emergencyInvite)) == nil {
				return fmt.Sprintf("that is SIP's own timeout of %s, so it may not support the timer, which is optional", span(timeout))
			}
		}
	}
	return ""
}

// earlierOf is the first of some events, of which any may be nil.
func earlierOf(events ...*event) (first *event) {
	for _, e := range events {
		if e != nil && (first == nil || e.order < first.order) {
			first = e
		}
	}
	return first
}

// decidedBy is the latest that the UE can have decided on its call: when it was dialled, if that is known well, or else its first sign.
func (v *view) decidedBy(dial *event) time.Duration {
	sign := v.next(dial, func(e *event) bool { return e.fromUE() && (e.Emergency || e.Request.IsEmergency()) })
	switch {
	case sign == nil:
		return dial.given()
	case v.Witness.Reports:
		return min(dial.given(), sign.At)
	default:
		return sign.At
	}
}

func (v *view) emergRegDemand(what string) string {
	return fmt.Sprintf("%s the UE must give up when emerg-reg expires, %s to %s after it decided to call", what, span(leastEmergReg), span(v.Tolerance.EmergReg))
}
