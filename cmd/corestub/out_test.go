package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"corestub/internal/verdict/report"
)

func readReport(t *testing.T, dir string) *report.Report {
	t.Helper()
	r, err := report.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range r.Results {
		if _, err := os.Stat(filepath.Join(dir, result.Capture)); result.Verdict != "skipped" && (err != nil || result.Capture == "" || result.Trace == nil) {
			t.Fatalf("%s lacks the evidence of %s", dir, result.Scenario)
		}
	}
	return r
}

func earlierRuns(dir string) []string {
	runs, _ := filepath.Glob(filepath.Join(dir, report.EarlierFolder, "*"))
	return runs
}

func contentOf(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// interrupted runs a command until its first output.
func interrupted(t *testing.T, args ...string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if status := execute(ctx, args, strings.NewReader(""), interrupter{cancel}, interrupter{cancel}); status != 3 {
		t.Fatalf("the interrupted %v has status %d", args, status)
	}
}

func TestNothingInOutIsLost(t *testing.T) {
	const late = "transfer-wrong-smf-late"
	dir := t.TempDir()
	requireStatus(t, corestub(t, "run", late, "emergency-session", "--ue", "builtin:minimal", "--out", dir), 0)
	firstCapture := contentOf(t, dir, late+".pcapng")
	requireStatus(t, corestub(t, "run", late, "--out", dir), 0, "earlier results are kept")
	requireStatus(t, corestub(t, "sweep", "5gs-transfer-session-54", "--out", dir), 0)
	if err := os.WriteFile(filepath.Join(dir, "of-a-killed-run.pcapng"), []byte("packets"), 0o600); err != nil {
		t.Fatal(err)
	}
	requireStatus(t, corestub(t, "judge", filepath.Join(dir, late+".trace.json"), "--out", dir), 0)
	runs := earlierRuns(dir)
	if len(runs) != 3 {
		t.Fatalf("kept %v", runs)
	}
	if first := readReport(t, runs[0]); len(first.Results) != 2 || first.Results[0].Trace.Driver != "builtin:minimal" {
		t.Errorf("the first run is now %+v", first)
	}
	if contentOf(t, runs[0], late+".pcapng") != firstCapture || contentOf(t, runs[1], late+".pcapng") == firstCapture {
		t.Error("a capture was written over")
	}
	if len(readReport(t, runs[2]).Sweep.Cells) != 1 || contentOf(t, runs[2], "of-a-killed-run.pcapng") != "packets" {
		t.Error("the sweep, or what a killed run left, is gone")
	}
}

func TestTwoRunsCannotShareAFolder(t *testing.T) {
	dir := t.TempDir()
	folder, err := report.OpenFolder(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"run", "sweep"} {
		requireStatus(t, corestub(t, command, "--out", dir), 2, "another run is writing")
	}
	folder.Close()
	requireStatus(t, corestub(t, "run", "emergency-session", "--out", dir), 0)
}

func TestARunIsResumed(t *testing.T) {
	dir, whole := t.TempDir(), t.TempDir()
	args := []string{"run", "transfer-*", "--out", dir}
	interrupted(t, append(args, "--label", "build 7")...)
	part := readReport(t, dir)
	if !part.Interrupted || len(part.Results) == 0 {
		t.Fatalf("got %+v", part)
	}
	for _, other := range [][]string{{"--ue", "builtin:minimal"}, {"--config", "testdata/other-usim.yaml"}, {"--label", "build 8"}, {"--shard", "1/2"}} {
		requireStatus(t, corestub(t, slices.Concat(args, other, []string{"--resume"})...), 2, "holds another run")
	}
	resumed := corestub(t, append(args, "--resume")...)
	if requireStatus(t, resumed, 0, "build 7 (builtin): "); strings.Contains(resumed.out, "  "+part.Results[0].Scenario+" ") {
		t.Errorf("%s was played again", part.Results[0].Scenario)
	}
	requireStatus(t, corestub(t, "run", "transfer-*", "--out", whole, "--resume"), 0)
	requireStatus(t, corestub(t, "compare", whole, dir), 0, "no change")
	requireStatus(t, corestub(t, "compare", whole, earlierRuns(dir)[0]), 3, "did not finish")
	requireStatus(t, corestub(t, "compare", earlierRuns(dir)[0], whole), 3, "did not finish")
	requireStatus(t, corestub(t, "run", "--resume"), 2, "--out")
}

func TestResumingPlaysAScenarioThatHasChanged(t *testing.T) {
	dir, steps := t.TempDir(), "name: mine\nsteps: [power-on, {await: registered}, dial, {await: call}]\n"
	requireStatus(t, corestub(t, "run", savedFile(t, "a.yaml", steps), "--out", dir), 0)
	requireStatus(t, corestub(t, "run", savedFile(t, "a.yaml", steps), "--out", dir, "--resume"), 0, "1 of the 1 scenarios have")
	requireStatus(t, corestub(t, "run", savedFile(t, "a.yaml", strings.Replace(steps, "dial", "dial: 911", 1)), "--out", dir, "--resume"), 0, "PASS  mine")
}

func TestJudgeJoinsShards(t *testing.T) {
	whole, joined, other := t.TempDir(), t.TempDir(), t.TempDir()
	var parts []string
	for _, shard := range []string{"1/3", "2/3", "3/3"} {
		parts = append(parts, t.TempDir())
		requireStatus(t, corestub(t, "run", "wrong-smf", "--shard", shard, "--label", "build 7", "--out", parts[len(parts)-1]), 0)
	}
	requireStatus(t, corestub(t, "run", "wrong-smf", "--out", whole), 0)
	requireStatus(t, corestub(t, append([]string{"judge", "--out", joined}, parts...)...), 0, "build 7 (builtin): ")
	requireStatus(t, corestub(t, "compare", whole, joined), 0, "no change")
	readReport(t, joined)
	requireStatus(t, corestub(t, "judge", parts[0], parts[2]), 3, "missing: 2/3")
	requireStatus(t, corestub(t, "judge", parts[0], parts[0]), 2, "twice")
	requireStatus(t, corestub(t, "run", "emergency-session*", "--shard", "2/3", "--out", other), 0)
	requireStatus(t, corestub(t, "judge", parts[0], other, parts[2]), 2, "same scenarios")
	for _, bad := range []string{"0/3", "4/3", "1", "a/b"} {
		requireStatus(t, corestub(t, "run", "--shard", bad), 2, "such as 2/5")
	}
}

func TestASweepIsNotResumedOnAnotherBench(t *testing.T) {
	args := []string{"sweep", "5gs-transfer-session-*", "--out", t.TempDir()}
	interrupted(t, args...)
	requireStatus(t, corestub(t, append(args, "--config", "testdata/other-usim.yaml")...), 2, "IMSI", "--fresh")
	requireStatus(t, corestub(t, append(args, "--config", savedFile(t, "slow.yaml", "tolerance: {response: 10s}"))...), 2, "tolerance")
}

func TestASweepKeepsEvidenceOfEveryCallThatWasLost(t *testing.T) {
	dir := t.TempDir()
	requireStatus(t, corestub(t, "sweep", "5gs-transfer-*-1?", "--ue", "builtin:minimal", "--out", dir, "--fail-on", "lost,replaced"), 1)
	r := readReport(t, dir)
	for _, cell := range r.Sweep.Cells {
		kept := slices.ContainsFunc(r.Results, func(result report.Result) bool { return result.Scenario == cell.Scenario })
		if !report.Survived(cell.Outcome) && !kept {
			t.Errorf("%s is %s, without evidence", cell.Scenario, cell.Outcome)
		}
	}
}
