package report

import (
	"cmp"
	"fmt"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

type pageMap struct {
	Title    string
	Headings [][]pageHeading // situation, procedure, action, back-off
	Rows     []pageMapRow
}

type pageHeading struct {
	Text string
	Span int
}

type pageMapRow struct {
	Cause string
	Cells []*pageCell // nil where the column lacks the cause
}

type pageCell struct {
	Symbol, Hint, Target string
	Outcome              trace.Outcome
	Failed               bool
}

func pageMaps(sweep *Sweep, rows []pageRow) []pageMap {
	targets := make(map[string]string, len(rows))
	for _, row := range rows {
		targets[row.Scenario] = row.ID
	}
	var all []pageMap
	for _, m := range sweep.heatMaps() {
		shown := pageMap{Title: m.title(), Headings: pageHeadings(m.columns)}
		for _, r := range m.rows() {
			cells := make([]*pageCell, len(m.columns))
			for i, c := range m.columns {
				if cell := c.cells[r.cause]; cell != nil {
					cells[i] = pageCellOf(cell, targets[cell.name()])
				}
			}
			shown.Rows = append(shown.Rows, pageMapRow{r.String(), cells})
		}
		all = append(all, shown)
	}
	return all
}

func pageCellOf(cell *SweepCell, target string) *pageCell {
	hint := fmt.Sprintf("%s: %s; standard %s, proposal %s", cell, cmp.Or(cell.Outcome, "no outcome"), cell.Verdicts.Standard, cell.Verdicts.Proposal)
	return &pageCell{cell.symbol(), hint, target, cell.Outcome, cell.Verdicts.Standard == judge.Fail}
}

// pageHeadings joins neighbours that are alike at their own level and at all above.
func pageHeadings(columns []*column) [][]pageHeading {
	var previous [4]string
	levels := make([][]pageHeading, len(previous))
	for i, c := range columns {
		texts := [4]string{string(c.situation), c.procedure, string(c.action), "–"}
		if c.backOff {
			texts[3] = "back-off"
		}
		alike := i > 0
		for level, text := range texts {
			if alike = alike && text == previous[level]; alike {
				levels[level][len(levels[level])-1].Span++
			} else {
				levels[level] = append(levels[level], pageHeading{text, 1})
			}
		}
		previous = texts
	}
	return levels
}
