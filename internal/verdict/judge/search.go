package judge

import (
	"net/netip"
	"slices"
	"sort"
	"time"

	"corestub/internal/verdict/trace"
)

// after is the events that follow one; all of them after nil.
func (v *view) after(e *event) []*event {
	if e == nil {
		return v.events
	}
	return v.events[e.order+1:]
}

func (v *view) first(wanted test) *event { return v.next(nil, wanted) }

func (v *view) next(after *event, wanted test) *event {
	for _, e := range v.after(after) {
		if wanted(e) {
			return e
		}
	}
	return nil
}

// placeAmong is how many of some events, which are in order, come before one.
func placeAmong(events []*event, e *event) int {
	return sort.Search(len(events), func(i int) bool { return events[i].order >= e.order })
}

// nextAmong is next, within events that were picked beforehand. It spares a rule a pass over the trace for each occasion.
func nextAmong(events []*event, after *event, wanted test) *event {
	for _, e := range events[placeAmong(events, after):] {
		if e != after && wanted(e) {
			return e
		}
	}
	return nil
}

// last is the latest such event before another; before nil, the latest of all.
func (v *view) last(before *event, wanted test) *event {
	earlier := v.events
	if before != nil {
		earlier = earlier[:before.order]
	}
	for _, e := range slices.Backward(earlier) {
		if wanted(e) {
			return e
		}
	}
	return nil
}

// between is the first such event after one and before another, either of which may be nil.
func (v *view) between(after, before *event, wanted test) *event {
	for _, e := range v.after(after) {
		if before != nil && e.order >= before.order {
			break
		}
		if wanted(e) {
			return e
		}
	}
	return nil
}

// nextBy is the first such event after one, up to a time.
func (v *view) nextBy(after *event, until time.Duration, wanted test) *event {
	for _, e := range v.after(after) {
		if e.At > until {
			break
		}
		if wanted(e) {
			return e
		}
	}
	return nil
}

func (v *view) all(wanted test) []*event { return those(v.events, wanted) }

func those[T any](all []T, wanted func(T) bool) []T {
	var found []T
	for _, one := range all {
		if wanted(one) {
			found = append(found, one)
		}
	}
	return found
}

// latestAmong is last, within events that were picked beforehand.
func latestAmong(events []*event, before *event, wanted test) *event {
	for _, e := range slices.Backward(events[:placeAmong(events, before)]) {
		if wanted(e) {
			return e
		}
	}
	return nil
}

// landmark is a test that a long trace may never meet, so that each search for it would go back to the start.
type landmark struct{ test }

// marked lists a landmark's events, once for each view.
func (v *view) marked(mark *landmark) []*event {
	events, known := v.byLandmark[mark]
	if !known {
		events = v.all(mark.test)
		if v.byLandmark == nil {
			v.byLandmark = map[*landmark][]*event{}
		}
		v.byLandmark[mark] = events
	}
	return events
}

// lastMarked is last, for a landmark.
func (v *view) lastMarked(before *event, mark *landmark) *event {
	return latestAmong(v.marked(mark), before, mark.test)
}

var anyDial = &landmark{is(trace.Dial)}

// lastSIPAt is the latest such SIP message before an event, at the UE's address in that event.
func (v *view) lastSIPAt(before *event, wanted test) *event {
	if v.sipByAddress == nil {
		v.sipByAddress = map[netip.Addr][]*event{}
		for _, e := range v.events {
			if e.SIP != nil {
				v.sipByAddress[e.Address] = append(v.sipByAddress[e.Address], e)
			}
		}
	}
	return latestAmong(v.sipByAddress[before.Address], before, wanted)
}

func laterOf(a, b *event) *event {
	if a == nil || b != nil && b.order > a.order {
		return b
	}
	return a
}
