package judge_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// Each trace in testdata/cases shows a UE that is not ours, and index.tsv has its model-labelled verdicts.
func TestSavedTracesGetAnAcceptableVerdict(t *testing.T) {
	index, err := os.ReadFile("testdata/cases/index.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		row := strings.Split(line, "\t")
		file, rule, acceptable := row[0], row[1], strings.Fields(row[3])
		var saved trace.Trace
		text, err := os.ReadFile(filepath.Join("testdata/cases", file))
		if err == nil {
			err = json.Unmarshal(text, &saved)
		}
		if err != nil {
			t.Fatal(err)
		}
		judgement := judge.Judge(&saved)
		verdict := judgement.Verdicts.Standard
		byItsRule := verdict != judge.Fail || slices.ContainsFunc(judgement.Findings, func(f judge.Finding) bool { return f.Rule == rule && f.Verdict == judge.Fail })
		if !slices.Contains(acceptable, string(verdict)) || !byItsRule {
			t.Errorf("%s is %s, not %v by %s: %+v", file, verdict, acceptable, rule, judgement.Findings)
		}
	}
}
