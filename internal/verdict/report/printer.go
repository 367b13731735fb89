package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"sync"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

const (
	indent         = "      "
	evidenceIndent = indent + "  "
)

var verdictWords = map[judge.Verdict]string{
	judge.Pass: "PASS", judge.Fail: "FAIL", judge.Inconclusive: "INCONCLUSIVE", judge.Skipped: "SKIP",
}

// Printer tells a person about a run as it goes. It is safe for concurrent use.
type Printer struct {
	out      io.Writer
	rules    judge.RuleSet
	verbose  bool
	terminal terminal

	mutex    sync.Mutex
	progress progress
}

// NewPrinter writes to out: with colour and a progress line if that is a terminal, and with every event if verbose.
func NewPrinter(out io.Writer, rules judge.RuleSet, verbose bool) *Printer {
	return &Printer{out: out, rules: cmp.Or(rules, judge.Standard), verbose: verbose, terminal: terminalOf(out)}
}

// Start announces a scenario. The first has index 1.
func (p *Printer) Start(index, total int, scenario string) {
	heading := fmt.Sprintf("[%d/%d] %s", index, total, Escape(scenario))
	p.mutex.Lock()
	defer p.mutex.Unlock()
	switch {
	case p.verbose:
		p.print(heading + "\n")
	case p.terminal.width > 0:
		p.progress.heading, p.progress.latest = heading, nil
		p.redraw()
	}
}

// Event shows what has just happened. The printer may keep the event, which must not change afterwards.
func (p *Printer) Event(event *trace.Event) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.verbose {
		p.print(indent + Line(event) + "\n")
		return
	}
	p.progress.latest = event
	p.redrawSoon()
}

// Result prints a verdict, and unless it is a pass the findings behind it with their evidence.
func (p *Printer) Result(given *Result) {
	result := given.complete(p.rules)
	var text strings.Builder
	text.WriteString(p.terminal.paint(verdictColours[result.Verdict], verdictWords[result.Verdict]) + "  " + Escape(result.Scenario))
	if result.Outcome != "" {
		text.WriteString("   outcome: " + Escape(string(result.Outcome)))
	}
	text.WriteString("\n")
	for _, paragraph := range explain(&result, p.rules, p.verbose) {
		if paragraph.evidence {
			text.WriteString(evidenceIndent + paragraph.text + "\n")
		} else {
			text.WriteString(p.terminal.wrap(indent, paragraph.text))
		}
	}
	if measures := measuresText(&result.Measures); p.verbose && measures != "" {
		text.WriteString(p.terminal.wrap(indent, "measured: "+measures))
	}
	p.conclude(text.String())
}

// Step prints one step of a check that is no scenario.
func (p *Printer) Step(verdict judge.Verdict, name string, paragraphs ...string) {
	text := p.terminal.paint(verdictColours[verdict], verdictWords[verdict]) + "  " + Escape(name) + "\n"
	for _, paragraph := range paragraphs {
		if paragraph != "" {
			text += p.terminal.wrap(indent, Escape(paragraph))
		}
	}
	p.conclude(text)
}

// Summary prints how many calls survived, and then the counts of verdicts and outcomes.
func (p *Printer) Summary(report *Report) {
	t := report.tally()
	lines := phrases{report.headline(t), fmt.Sprintf("%s under the %s rules: %s", plural(t.total, "scenario"), p.rules, t.verdictText())}
	lines.add("Outcomes:", t.outcomeText(outcomeOrder))
	lines.add("", t.unobservedText())
	if t.total > 1 {
		lines.add("Failed:", firstFew(t.failed))
	}
	lines.add("", report.gatedText(t))
	if t.proposalOnly > 0 {
		lines = append(lines, fmt.Sprintf("Failing the proposal but not the standard: %d. %s", t.proposalOnly, proposalCaveat))
	}
	lines.add("", report.warning(t))
	text := "\n"
	for _, line := range lines {
		text += p.terminal.wrap("", line)
	}
	p.conclude(text)
}

// warning says why a run without a failure or a doubt still proves nothing.
func (r *Report) warning(t tally) string {
	switch {
	case r.Interrupted:
		return "The run was interrupted: these are the scenarios that it reached."
	case len(r.MissingShards) > 0:
		return "The run is incomplete. These shards are missing: " + firstFew(r.MissingShards) + "."
	case t.total == t.verdicts[judge.Skipped]:
		return "No scenario ran."
	default:
		return ""
	}
}

// conclude ends the progress line for good and prints text in its place.
func (p *Printer) conclude(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.progress.heading = ""
	p.print(text)
}
