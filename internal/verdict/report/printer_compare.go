package report

import (
	"cmp"
	"fmt"
	"strings"
)

var changeColours = map[ChangeKind]colour{Regression: red, Unproven: yellow, Improvement: green, Missing: faint, Added: faint}

// Comparison prints each change, and how many there are of each kind.
func (p *Printer) Comparison(c *Comparison) {
	var text strings.Builder
	for _, change := range c.Changes {
		text.WriteString(p.terminal.paint(changeColours[change.Kind], strings.ToUpper(string(change.Kind))) + "  " + Escape(change.Scenario))
		if only := change.Differences[0]; change.Kind == Added || change.Kind == Missing {
			text.WriteString("   verdict: " + only.Old + only.New + "\n")
			continue
		}
		text.WriteString("\n")
		if change.Cell != "" {
			text.WriteString(p.terminal.wrap(indent, Escape(change.Cell)))
		}
		for _, d := range change.Differences {
			text.WriteString(p.terminal.wrap(indent, Escape(fmt.Sprintf("%s: %s -> %s", d.What, cmp.Or(d.Old, "none"), cmp.Or(d.New, "none")))))
			if d.Reason != "" {
				text.WriteString(p.terminal.wrap(evidenceIndent, Escape(d.Reason)))
			}
		}
	}
	if text.Len() > 0 {
		text.WriteString("\n")
	}
	text.WriteString(p.terminal.wrap("", c.summary()))
	if c.Incomplete {
		text.WriteString(p.terminal.wrap("", "One of the runs did not finish, so a regression may be among the scenarios that it lacks."))
	}
	p.conclude(text.String())
}

func (c *Comparison) summary() string {
	if c.Compared == 0 {
		return "No scenario ran in both reports, so nothing was compared."
	}
	parts := []string{plural(c.Regressions, "regression")}
	for _, kind := range changeOrder[1:] {
		switch n := c.count(kind); {
		case n == 0:
		case kind == Improvement:
			parts = append(parts, plural(n, "improvement"))
		default:
			parts = append(parts, fmt.Sprintf("%d %s", n, kind))
		}
	}
	if len(c.Changes) == 0 {
		parts = []string{"no change"}
	}
	return fmt.Sprintf("%s compared under the %s rules: %s", plural(c.Compared, "scenario"), c.Rules, list(parts))
}
