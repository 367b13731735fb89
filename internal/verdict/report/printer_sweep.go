package report

import (
	"fmt"
	"strings"

	"corestub/internal/verdict/trace"
)

const (
	causeWidth  = 44
	symbolWidth = 3
)

var outcomeColours = map[trace.Outcome]colour{
	trace.Established: green, trace.Transferred: green, trace.Kept: green, trace.Replaced: yellow, trace.Lost: red, trace.NotEstablished: red,
}

// Sweep prints the cause-by-procedure maps of a sweep.
func (p *Printer) Sweep(sweep *Sweep) {
	var text strings.Builder
	for _, m := range sweep.heatMaps() {
		text.WriteString("\n" + p.terminal.wrap("", Escape(m.title())))
		p.writeHeatMap(&text, m)
	}
	if text.Len() > 0 {
		text.WriteString("\n" + p.terminal.wrap("", outcomeLegend) + p.terminal.wrap("", verdictLegend))
	}
	p.conclude(text.String())
}

// writeHeatMap numbers the columns, whose headings are too long to stand side by side.
func (p *Printer) writeHeatMap(text *strings.Builder, m *heatMap) {
	var numbers strings.Builder
	for i, c := range m.columns {
		fmt.Fprintf(text, "  %2d  %s\n", i+1, Escape(c.String()))
		fmt.Fprintf(&numbers, "%-*d", symbolWidth, i+1)
	}
	fmt.Fprintf(text, "  %*s  %s\n", causeWidth, "", strings.TrimRight(numbers.String(), " "))
	for _, r := range m.rows() {
		line := fmt.Sprintf("  %-*s  ", causeWidth, shorten(Escape(r.String()), causeWidth))
		for _, c := range m.columns {
			symbol := ""
			if cell := c.cells[r.cause]; cell != nil {
				symbol = cell.symbol()
				line += p.terminal.paint(outcomeColours[cell.Outcome], symbol)
			}
			line += strings.Repeat(" ", symbolWidth-len(symbol))
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}
