package judge

import (
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
)

// applyBetweenGaps applies the rules to each stretch between the gaps of a capture, as if it were a trace of its
// own: whatever the UE was told in a gap, it starts the next stretch in a state that is unknown.
func (v *view) applyBetweenGaps() []finding {
	gaps := v.all(is(trace.Gap))
	if len(gaps) == 0 {
		return v.apply()
	}
	// SIP that cannot be read hides nothing from the rules of NAS.
	nasGaps := slices.DeleteFunc(slices.Clone(gaps), func(gap *event) bool { return gap.SIP != nil })
	ofIMS := map[string]bool{}
	for _, rule := range imsRules() {
		ofIMS[rule.Name] = true
	}
	byRule := map[string][]finding{}
	for _, f := range v.applyToStretches(nasGaps) {
		if !ofIMS[f.Rule] {
			byRule[f.Rule] = append(byRule[f.Rule], f)
		}
	}
	for _, f := range v.applyToStretches(gaps) {
		if ofIMS[f.Rule] {
			byRule[f.Rule] = append(byRule[f.Rule], f)
		}
	}
	var findings []finding
	for _, rule := range rules {
		findings = append(findings, condense(byRule[rule.Name])...)
	}
	return findings
}

func (v *view) applyToStretches(gaps []*event) (findings []finding) {
	from := 0
	for i := range len(gaps) + 1 {
		stretch, to := v.Trace, len(v.events)
		if i < len(gaps) {
			stretch.End, to = gaps[i].At, gaps[i].order
		}
		events := v.events[from:to]
		if from = to + 1; len(events) == 0 {
			continue
		}
		stretch.Events = make([]trace.Event, len(events))
		for i, e := range events {
			stretch.Events[i] = *e.Event
		}
		for _, f := range newView(&stretch).apply() {
			for i, index := range f.Evidence {
				f.Evidence[i] = events[index].index
			}
			findings = append(findings, f)
		}
	}
	return findings
}

// unread is the first message that a capture has and that could not be read, or nil.
func (v *view) unread() *event {
	return v.first(func(e *event) bool { return e.Kind == trace.Gap && e.Message != "" })
}

// unreadFindings keeps a UE from passing on the part of its signalling that was in the clear.
func (v *view) unreadFindings() []Finding {
	first := v.unread()
	if first == nil {
		return nil
	}
	f := inconclusive(fmt.Sprintf("not every message could be read; the first such is at %s.", seconds(first.At)), first).Finding
	f.Rule, f.Set = BenchFinding, Standard
	return []Finding{f}
}
