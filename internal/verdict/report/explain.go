package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// paragraph is a piece of a result's explanation. Its text is escaped.
type paragraph struct {
	text     string
	evidence bool // an event below its finding: indented, and never wrapped
}

// explain says why a result is what it is, for the terminal and for JUnit.
func explain(result *Result, rules judge.RuleSet, verbose bool) []paragraph {
	var paragraphs []paragraph
	say := func(format string, args ...any) {
		paragraphs = append(paragraphs, paragraph{text: Escape(fmt.Sprintf(format, args...))})
	}
	if result.Reason != "" {
		say("%s", result.Reason)
	}
	var aside []string
	for _, finding := range result.Findings {
		switch {
		case verbose && unobserved(finding):
			say("not observed %s", findingText(finding))
		case verbose && finding.Verdict == judge.Pass:
			say("pass %s", findingText(finding))
		case finding.Verdict == judge.Pass:
		case counts(finding, rules) || verbose:
			say("%s%s", doubtPrefix(finding), findingText(finding))
			paragraphs = append(paragraphs, evidenceOf(result, finding)...)
		case finding.Verdict == judge.Fail:
			aside = appendNew(aside, finding.Rule)
		}
	}
	if unseen := result.unobservedRules(rules); len(unseen) > 0 && !verbose {
		say("not observed: %s", list(unseen))
	}
	if len(aside) > 0 {
		say("would fail the proposal: %s", list(aside))
	}
	for _, clause := range result.Violations {
		if result.Trace != nil && result.Trace.Driver == trace.FromCapture {
			say("the network broke the specification: %s", clause)
		} else {
			say("the network broke the specification on purpose: %s", clause)
		}
	}
	for _, note := range result.Notes {
		say("note: %s", note)
	}
	return paragraphs
}

func doubtPrefix(finding judge.Finding) string {
	if finding.Verdict == judge.Inconclusive && finding.Rule != judge.BenchFinding {
		return "undecided "
	}
	return ""
}

// findingText is "[rule] standard, TS 24.501 5.5.1.2.6A: reason".
func findingText(finding judge.Finding) string {
	switch {
	case finding.Rule == judge.BenchFinding && finding.Set == judge.Proposal:
		return "no verdict under the proposal: " + finding.Reason
	case finding.Rule == judge.BenchFinding:
		return "no verdict: " + finding.Reason
	}
	var source phrases
	source.add("", string(finding.Set))
	source.add("", finding.Clause)
	return fmt.Sprintf("[%s] %s: %s", finding.Rule, list(source), finding.Reason)
}

func evidenceOf(result *Result, finding judge.Finding) []paragraph {
	var lines []paragraph
	for _, index := range finding.Evidence {
		if result.Trace != nil && index >= 0 && index < len(result.Trace.Events) {
			lines = append(lines, paragraph{Line(&result.Trace.Events[index]), true})
		}
	}
	if window := finding.Silence; window != nil {
		lines = append(lines, paragraph{fmt.Sprintf("%9s  what the rule demands did not come from here until %s", seconds(window.From), seconds(window.To)), true})
	}
	return lines
}

// timing is a measured time with its name.
type timing struct {
	name  string
	value *time.Duration
}

func timings(m *judge.Measures) []timing {
	return []timing{
		{"time to session", m.TimeToSession}, {"interruption", m.Interruption}, {"media gap", m.MediaGap},
		{"emerg-reg", m.EmergReg}, {"emerg-request", m.EmergRequest},
	}
}

// attemptsText is "2 on 001-01 nr, 1 on 001-02 nr".
func attemptsText(m *judge.Measures) string {
	var parts []string
	for _, attempts := range m.Attempts {
		parts = append(parts, fmt.Sprintf("%d on %s %s", attempts.Count, attempts.PLMN, attempts.RAT))
	}
	return list(parts)
}

func callBackText(m *judge.Measures) string {
	switch {
	case m.CallBack == nil:
		return ""
	case *m.CallBack:
		return "possible"
	default:
		return "impossible"
	}
}

// measuresText is every measure that was taken, on one line.
func measuresText(m *judge.Measures) string {
	var p phrases
	for _, t := range timings(m) {
		if t.value != nil {
			p.add(t.name, seconds(*t.value))
		}
	}
	p.add("call-back", callBackText(m))
	p.add("attempts", attemptsText(m))
	if m.Caller != nil {
		p.add("the call carried", m.Caller.String())
	}
	return Escape(list(p))
}

func list(parts []string) string { return strings.Join(parts, ", ") }

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}
