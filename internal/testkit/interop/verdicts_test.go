package interop_test

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func TestUERANSIMCatalogue(t *testing.T) {
	l := newLab(t, ueransimDir)
	l.playInShards("run", func() (names []string) {
		var catalogue []struct{ Name string }
		l.must(json.Unmarshal([]byte(l.run(l.corestub, "list", "scenarios", "--json")), &catalogue))
		for _, s := range catalogue {
			names = append(names, s.Name)
		}
		return names
	})
}

// sweepPatterns has all that UERANSIM can be brought to.
var sweepPatterns = []string{"5gs-call-session-*", "5gs-call-not-forwarded-*"}

func TestUERANSIMSweep(t *testing.T) {
	l := newLab(t, ueransimDir)
	l.playInShards("sweep", func() (names []string) {
		for line := range strings.Lines(l.run(append([]string{l.corestub, "sweep", "--list"}, sweepPatterns...)...)) {
			names = append(names, strings.Fields(line)[0])
		}
		return names
	})
}

// explanation ties what a finding says to the lines of UERANSIM's log that bear it out.
// docs/interop.md names the source file behind each.
type explanation struct {
	verdict      judge.Verdict
	finding, log string
}

var explanations = []explanation{
	{judge.Fail, "of T3346 after", `(?s)\[CONGESTION\].*NAS timer\[3346\] expired`},
	{judge.Inconclusive, "the UE must de-register", "De-registration could not be triggered"},
}

func (e explanation) covers(p played, f judge.Finding) bool {
	return f.Verdict == e.verdict && strings.Contains(f.Reason, e.finding) && regexp.MustCompile(e.log).MatchString(p.Log)
}

// checkAgainstLog fails on any result that UERANSIM's own log does not bear out.
func checkAgainstLog(l *lab, p played) {
	explained := func(f judge.Finding) bool {
		return slices.ContainsFunc(explanations, func(e explanation) bool { return e.covers(p, f) })
	}
	switch p.Verdict {
	case judge.Skipped:
		if !strings.Contains(p.Reason, "driver lacks") && !strings.Contains(p.Reason, "driver cannot") {
			l.Errorf("%s was skipped for %q", p.Scenario, p.Reason)
		}
		return
	case judge.Inconclusive:
		if !slices.ContainsFunc(p.Findings, explained) {
			l.Errorf("%s: the log does not explain %+v", p.Scenario, p.Findings)
		}
	default:
		checkOutcome(l, p)
	}
	for _, f := range p.Findings {
		if f.Verdict == judge.Fail && !explained(f) {
			l.Errorf("%s: the log does not bear out %s: %s", p.Scenario, f.Rule, f.Reason)
		}
	}
	l.Log(p.Scenario, p.Verdict, p.Outcome)
}

// checkOutcome takes a cell that kept no log for one without a session: UERANSIM never asks again by itself.
func checkOutcome(l *lab, p played) {
	_, afterDialling, _ := strings.Cut(p.Log, "--emergency")
	if strings.Contains(afterDialling, sessionIsUp) != (p.Outcome == trace.Established) {
		l.Errorf("%s: the log contradicts the outcome %q", p.Scenario, p.Outcome)
	}
}
