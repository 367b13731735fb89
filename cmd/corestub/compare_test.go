package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"corestub/internal/verdict/report"
)

// reportFolder holds a report of one scenario, with no more keys than scripts may rely on.
func reportFolder(t *testing.T, standard, proposal, outcome string) string {
	t.Helper()
	dir := t.TempDir()
	text := `{"format": 1, "results": [{"scenario": "transfer", "verdict": "` + standard + `",
		"verdicts": {"standard": "` + standard + `", "proposal": "` + proposal + `"}, "outcome": "` + outcome + `", "findings": []}]}`
	if err := os.WriteFile(filepath.Join(dir, report.JSONFile), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestCompareExitStatus(t *testing.T) {
	good, bad := reportFolder(t, "pass", "pass", "transferred"), reportFolder(t, "fail", "fail", "lost")
	belowProposal := reportFolder(t, "pass", "fail", "transferred")
	for name, test := range map[string]struct {
		args   []string
		status int
		says   string
	}{
		"the same":           {[]string{good, filepath.Join(good, report.JSONFile)}, 0, "no change"},
		"worse":              {[]string{good, bad}, 1, "REGRESSION  transfer\n      verdict: pass -> fail\n      outcome: transferred -> lost\n"},
		"better":             {[]string{bad, good}, 0, "0 regressions, 1 improvement"},
		"proposal aside":     {[]string{good, belowProposal}, 0, "proposal verdict: pass -> fail"},
		"proposal decides":   {[]string{good, belowProposal, "--rules", "proposal"}, 1, "under the proposal rules: 1 regression"},
		"no longer proven":   {[]string{good, reportFolder(t, "inconclusive", "inconclusive", "")}, 3, "UNPROVEN  transfer"},
		"nothing in common":  {[]string{good, reportFolder(t, "skipped", "skipped", "")}, 3, "nothing was compared"},
		"one report":         {[]string{good}, 2, "needs two reports"},
		"no report":          {[]string{good, t.TempDir()}, 2, report.JSONFile},
		"an unknown verdict": {[]string{good, reportFolder(t, "fine", "pass", "")}, 2, `report.json:1: the verdict "fine"`},
		"an unknown set":     {[]string{good, good, "--rules", "mine"}, 2, "standard or proposal"},
	} {
		got := corestub(t, append([]string{"compare"}, test.args...)...)
		if got.status != test.status || !strings.Contains(got.out+got.errOut, test.says) {
			t.Errorf("%s: want status %d and %q, got %+v", name, test.status, test.says, got)
		}
	}
}

func TestCompareAsJSON(t *testing.T) {
	got := corestub(t, "compare", "--json", reportFolder(t, "pass", "pass", "kept"), reportFolder(t, "pass", "pass", "lost"))
	var comparison report.Comparison
	if err := json.Unmarshal([]byte(got.out), &comparison); err != nil || got.status != 1 || len(comparison.Changes) != 1 {
		t.Fatalf("got %+v: %v", got, err)
	}
	want := report.Difference{What: "outcome", Old: "kept", New: "lost", Kind: report.Regression}
	if differences := comparison.Changes[0].Differences; len(differences) != 1 || differences[0] != want {
		t.Errorf("got %+v", differences)
	}
}
