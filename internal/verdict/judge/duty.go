package judge

import (
	"cmp"
	"fmt"
	"time"

	"corestub/internal/verdict/trace"
)

// duty is something that the UE must do in time.
type duty struct {
	// demand is a sentence without its full stop: "after … the UE must …".
	demand string
	// evidence is what sets the duty off. It runs from the last of them.
	evidence    []*event
	from, until time.Duration
	// prompt, if set, is when a UE that reports has acted, since its radio is simulated. A trace that ends
	// between then and until fails it, but is still watched to the end, so that it holds without the reports too.
	prompt time.Duration
	done   test
	// wrong, if set, is what the UE must not do first.
	wrong test
	// excused, if set, is what lifts the duty. The user's acts always do.
	excused test
	// doubt, if set, is why a breach cannot be held against the UE.
	doubt string
}

func (v *view) require(d duty) []finding {
	breach := func(what string, evidence ...*event) finding {
		if d.doubt != "" {
			return inconclusive(fmt.Sprintf("%s. %s, but %s.", d.demand, what, d.doubt), evidence...)
		}
		return fail(fmt.Sprintf("%s. %s.", d.demand, what), evidence...)
	}
	var other *event
	for _, e := range v.after(d.evidence[len(d.evidence)-1]) {
		if e.At > d.until {
			break
		}
		switch {
		case d.done(e):
			return one(pass(fmt.Sprintf("%s. It did, with %s.", d.demand, name(e)), append(d.evidence, e)...))
		case d.wrong != nil && d.wrong(e):
			return one(breach("It answered with "+name(e), append(d.evidence, e)...))
		case userActs(e) || d.excused != nil && d.excused(e):
			return nil
		case other == nil && isRequest(e):
			other = e
		}
	}
	var openUntil time.Duration
	if v.End < d.until {
		if d.prompt == 0 || v.End < d.prompt || !v.Witness.Reports {
			return one(v.cutShort(d.demand, d.until, d.evidence...))
		}
		openUntil, d.until = d.until, v.End
	}
	d.doubt = cmp.Or(d.doubt, v.silenceDoubt(d.from, d.until))
	f := breach("It sent nothing in "+span(d.until-d.from), d.evidence...)
	if other != nil {
		f = breach(fmt.Sprintf("It did not in %s, and sent %s", span(d.until-d.from), name(other)), append(d.evidence, other)...)
	}
	f.Silence, f.openUntil = &Window{d.from, d.until}, openUntil
	return one(f)
}

// silenceDoubt is why the core may have missed what the UE sent.
func (v *view) silenceDoubt(from, until time.Duration) string {
	if v.isCapture() {
		return "it may have been switched off, been hung up, or used a cell that was not captured"
	}
	if stranger := v.strangerWithin(from, until); stranger != nil {
		return "a UE that gave no identity sent " + name(stranger)
	}
	if down := v.stationDownBy(until); down != nil {
		return "a base station that it may have needed went down at " + seconds(down.At)
	}
	return ""
}

func (v *view) strangerWithin(from, until time.Duration) *event {
	for _, e := range v.strangers {
		if e.fromUE() && e.At >= from && e.At <= until {
			return e
		}
	}
	return nil
}

// stationDownBy is the loss of a base station, unless the UE has since been heard on one of that kind.
func (v *view) stationDownBy(until time.Duration) *event {
	for _, down := range v.all(func(e *event) bool { return e.Kind == trace.StationDown && e.UE == "" }) {
		replaced := func(e *event) bool { return e.fromUE() && e.RAT != "" && e.RAT == down.RAT }
		if down.At <= until && v.nextBy(down, until, replaced) == nil {
			return down
		}
	}
	return nil
}

// reportOr is the duty to inform the upper layers of a failed attempt, or else to do what alternative picks.
func (v *view) reportOr(a *attempt, orElse string, alternative, wrong test) []finding {
	d := duty{
		demand:   fmt.Sprintf("after %s the UE must inform the upper layers%s", a.failure(), orElse),
		evidence: []*event{a.request, a.trigger()}, from: a.earliest, until: a.latest + v.Tolerance.Response,
		prompt: a.latest + v.Tolerance.Immediate, done: either(is(trace.FailureReport), alternative), wrong: wrong, excused: is(trace.IMSGaveUp),
	}
	if v.Witness.Reports {
		return v.require(d)
	}
	// Only the upper layers tell the user that the call has failed, or take a new call to another system.
	informed := func(e *event) bool {
		return e.Kind == trace.CallDropped || e.attempt != nil && e.attempt.purpose == newCall && e.RAT != a.request.RAT
	}
	// What comes as late as T3511 may have waited for that.
	if e := v.nextBy(a.trigger(), a.latest+v.shortest(t3511), either(d.done, informed, userActs)); e != nil && !userActs(e) {
		return one(pass(fmt.Sprintf("%s. It did, as %s shows.", d.demand, name(e)), append(d.evidence, e)...))
	}
	return one(unobserved(d.demand+". A network cannot see whether it informed them.", d.evidence...))
}

func never(*event) bool { return false }

// ban is something that the UE must not do for a time.
type ban struct {
	// demand is a sentence without its full stop: "after … the UE must not …".
	demand string
	// evidence is what sets the ban off. It runs from the last of them.
	evidence []*event
	// until is when it ends; 0 for one that lasts.
	until time.Duration
	// watch is how long the UE must be seen to keep it; until unless given.
	watch time.Duration
	// enough is how long it must have been kept to pass when it is lifted early; watch unless given.
	enough time.Duration
	banned test
	// lifted, if set, ends it early. So does switching off, unless it outlasts that.
	lifted            test
	outlastsSwitchOff bool
	doubt             string
}

func (v *view) forbid(b ban) []finding {
	start := b.evidence[len(b.evidence)-1]
	kept := func(until time.Duration) []finding {
		return one(pass(fmt.Sprintf("%s. It did not, up to %s.", b.demand, seconds(until)), b.evidence...))
	}
	if b.watch == 0 {
		b.watch = b.until
	}
	for _, e := range v.after(start) {
		switch {
		case b.until != 0 && e.At >= b.until:
			return kept(b.until)
		case b.banned(e) && b.doubt != "":
			return one(inconclusive(fmt.Sprintf("%s. It sent %s, but %s.", b.demand, name(e), b.doubt), append(b.evidence, e)...))
		case b.banned(e):
			return one(fail(fmt.Sprintf("%s. It sent %s.", b.demand, name(e)), append(b.evidence, e)...))
		case e.Kind == trace.PowerOff && !b.outlastsSwitchOff, b.lifted != nil && b.lifted(e):
			if e.At < cmp.Or(b.enough, b.watch) {
				return nil
			}
			return kept(e.At)
		}
	}
	if v.End < b.watch {
		return one(v.cutShort(b.demand, b.watch, b.evidence...))
	}
	return kept(v.End)
}
