package interop_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func TestUERANSIMCatalogue(t *testing.T) {
	newLab(t, ueransimDir).playWithUERANSIM("run")
}

func TestUERANSIMSweep(t *testing.T) {
	newLab(t, ueransimDir).playWithUERANSIM("sweep", "5gs-call-session-*", "5gs-call-not-forwarded-*")
}

const spinsInNonAllowedArea = `(?s)NON-ALLOWED-SERVICE.*Registration could not be triggered`

// defects has, for each rule that UERANSIM fails, the lines of its log that bear that out.
// docs/ueransim.md names the source file behind each.
var defects = map[string]string{
	"t3346-holds-normal":             `(?s)\[CONGESTION\].*(NAS timer\[3346\] expired|Sending Service Request)`,
	"invalid-usim":                   `(?s)USIM is invalid.*T3511-EXPIRY`,
	"switch-off-during-registration": "De-registration could not be triggered",
	"other-sessions-released":        "Network failing the authentication check",
	"call-updates-area":              `Acceptable cell selection failed.*ftai \[1\]`,
	"session-command-answered":       "Unhandled NAS SM message received: 203",
	"emergency-session-comes-up":     spinsInNonAllowedArea,
	"call-in-non-allowed-area":       spinsInNonAllowedArea,
}

// checkAgainstLogs fails on any verdict that UERANSIM's own log does not bear out, and on too few verdicts.
func checkAgainstLogs(l *lab, results []played) {
	results = slices.DeleteFunc(results, func(p played) bool { return p.Verdict == judge.Skipped })
	inconclusive := 0
	for _, p := range results {
		l.Log(p.Scenario, p.Verdict, p.Outcome)
		if p.Verdict == judge.Inconclusive {
			inconclusive++
			continue
		}
		checkOutcome(l, p)
		for _, f := range p.Findings {
			pattern, known := defects[f.Rule]
			if f.Verdict == judge.Fail && (!known || !regexp.MustCompile(pattern).MatchString(p.Log)) {
				l.Errorf("%s: the log does not bear out %s: %s", p.Scenario, f.Rule, f.Reason)
			}
		}
	}
	if len(results) == 0 || inconclusive*20 > len(results) {
		l.Errorf("%d of %d results are inconclusive", inconclusive, len(results))
	}
}

// checkOutcome takes a cell that kept no log for one without a session: UERANSIM never asks again by itself.
func checkOutcome(l *lab, p played) {
	_, afterDialling, _ := strings.Cut(p.Log, "--emergency")
	if cameUp := p.Outcome != "" && p.Outcome != trace.NotEstablished; strings.Contains(afterDialling, sessionIsUp) != cameUp {
		l.Errorf("%s: the log contradicts the outcome %q", p.Scenario, p.Outcome)
	}
}
