package report

import (
	"cmp"
	"slices"

	"corestub/internal/verdict/judge"
)

// Comparison is what changed from one report to another.
type Comparison struct {
	Format int           `json:"format"`
	Rules  judge.RuleSet `json:"rules"`
	// Compared counts the scenarios that ran in both reports.
	Compared    int `json:"compared"`
	Regressions int `json:"regressions"`
	// Incomplete says that scenarios went uncompared because one of the runs did not finish.
	Incomplete bool     `json:"incomplete,omitempty"`
	Changes    []Change `json:"changes"` // the gravest first
}

// Change is a scenario or a cell of the sweep that differs.
type Change struct {
	Scenario    string       `json:"scenario"`
	Cell        string       `json:"cell,omitempty"` // its place in the sweep
	Kind        ChangeKind   `json:"kind"`           // the gravest of its differences
	Differences []Difference `json:"differences"`
}

// Difference is one thing that changed. Old or New is empty where that report has nothing to say.
type Difference struct {
	What   string     `json:"what"`
	Old    string     `json:"old"`
	New    string     `json:"new"`
	Kind   ChangeKind `json:"kind"`
	Reason string     `json:"reason,omitempty"`
}

// ChangeKind is what a change means for the UE.
type ChangeKind string

// The kinds of change.
const (
	Regression  ChangeKind = "regression"
	Unproven    ChangeKind = "unproven" // it passed, and is now inconclusive
	Improvement ChangeKind = "improvement"
	Changed     ChangeKind = "changed" // neither better nor worse
	Missing     ChangeKind = "missing"
	Added       ChangeKind = "added"
)

var changeOrder = []ChangeKind{Regression, Unproven, Improvement, Changed, Missing, Added}

func byGravity(a, b ChangeKind) int {
	return slices.Index(changeOrder, a) - slices.Index(changeOrder, b)
}

// Compare pairs the results by scenario and judges both under one rule set: if empty, that of the later report.
func Compare(earlier, later *Report, rules judge.RuleSet) *Comparison {
	c := &Comparison{Format: Format, Rules: cmp.Or(rules, later.rules()), Changes: []Change{}}
	unpaired := map[string][]*Result{}
	olds := earlier.under(c.Rules)
	for i := range olds {
		unpaired[olds[i].Scenario] = append(unpaired[olds[i].Scenario], &olds[i])
	}
	for _, result := range later.under(c.Rules) {
		if namesakes := unpaired[result.Scenario]; len(namesakes) > 0 {
			unpaired[result.Scenario] = namesakes[1:]
			c.pair(namesakes[0], &result)
		} else {
			c.add(result.Scenario, []Difference{{What: "verdict", New: string(result.Verdict), Kind: Added}})
		}
	}
	for i, old := range olds {
		if slices.Contains(unpaired[old.Scenario], &olds[i]) {
			c.add(old.Scenario, []Difference{{What: "verdict", Old: string(old.Verdict), Kind: Missing}})
		}
	}
	c.placeCells(slices.Concat(earlier.Sweep.cells(), later.Sweep.cells()))
	slices.SortStableFunc(c.Changes, func(a, b Change) int { return byGravity(a.Kind, b.Kind) })
	c.Regressions = c.count(Regression)
	c.Incomplete = later.unfinished() && c.count(Missing) > 0 || earlier.unfinished() && c.count(Added) > 0
	return c
}

// under is everything, with the verdicts of a rule set that may not be the report's own.
func (r *Report) under(rules judge.RuleSet) []Result {
	results := r.everything()
	for i := range results {
		if rules != r.rules() {
			results[i].Verdict = results[i].Verdicts.Under(rules)
		}
	}
	return results
}

func (c *Comparison) pair(old, now *Result) {
	if old.Verdict != judge.Skipped && now.Verdict != judge.Skipped {
		c.Compared++
	}
	c.add(now.Scenario, differences(old, now, c.Rules))
}

func (c *Comparison) add(scenario string, found []Difference) {
	if len(found) > 0 {
		gravest := slices.MinFunc(found, func(a, b Difference) int { return byGravity(a.Kind, b.Kind) })
		c.Changes = append(c.Changes, Change{Scenario: scenario, Kind: gravest.Kind, Differences: found})
	}
}

func (c *Comparison) placeCells(cells []SweepCell) {
	places := make(map[string]string, len(cells))
	for _, cell := range cells {
		places[cell.name()] = cell.String()
	}
	for i := range c.Changes {
		c.Changes[i].Cell = places[c.Changes[i].Scenario]
	}
}

func (c *Comparison) count(kind ChangeKind) int {
	n := 0
	for _, change := range c.Changes {
		if change.Kind == kind {
			n++
		}
	}
	return n
}

// ExitStatus is 1 after a regression; otherwise 3 if a pass has become inconclusive,
// no scenario ran in both or the comparison is incomplete; otherwise 0.
func (c *Comparison) ExitStatus() int {
	switch {
	case c.Regressions > 0:
		return statusFailed
	case c.count(Unproven) > 0 || c.Compared == 0 || c.Incomplete:
		return statusInconclusive
	default:
		return statusPassed
	}
}
