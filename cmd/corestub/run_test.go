package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"corestub/internal/bench/sweep"
	"corestub/internal/verdict/report"
)

func requireStatus(t *testing.T, got invocation, status int, parts ...string) {
	t.Helper()
	if got.status != status {
		t.Fatalf("exit status %d, not %d:\n%s%s", got.status, status, got.out, got.errOut)
	}
	for _, part := range parts {
		if !strings.Contains(got.out+got.errOut, part) {
			t.Errorf("the output lacks %q:\n%s%s", part, got.out, got.errOut)
		}
	}
}

func savedFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRunExitStatus(t *testing.T) {
	neverFires := savedFile(t, "mine.yaml", "faults: [{on: service-request, do: drop}]\nsteps: [power-on, await: registered]\n")
	requireStatus(t, corestub(t, "run", "wrong-smf"), 0, "PASS  transfer-wrong-smf-late")
	requireStatus(t, corestub(t, "run", "T1", "--ue", "builtin:minimal"), 0, "replaced")
	requireStatus(t, corestub(t, "run", "T1", "--ue", "builtin:minimal", "--rules", "proposal"), 1, "transfer-keeps-call")
	requireStatus(t, corestub(t, "run", "R7", "--ue", "builtin:skips-emergency-registration"), 1,
		"transfer-emergency-registration", "TS 24.501 5.5.1.2.6A", "REGISTRATION REJECT #111")
	requireStatus(t, corestub(t, "run", neverFires), 3, "never fired")
	requireStatus(t, corestub(t, "run", "transfer-wrong-smf-lat"), 2, "transfer-wrong-smf-late")
	requireStatus(t, corestub(t, "run", "--ue", "nokia"), 2, "list ues")
	requireStatus(t, corestub(t, "run", "--rules", "strict"), 2, "standard or proposal")
	requireStatus(t, corestub(t, "run", "T1", "--out", filepath.Join(neverFires, "results")), 2, "--out")
}

func TestRunWritesItsFilesAndJudgeAgreesWithThem(t *testing.T) {
	dir, again := t.TempDir(), t.TempDir()
	requireStatus(t, corestub(t, "run", "T1", "T6", "--ue", "builtin:minimal", "--out", dir), 0)
	for _, name := range []string{"report.json", "junit.xml", "report.html", "transfer-wrong-smf-late.pcapng"} {
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Size() == 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
	oneTrace := filepath.Join(dir, "transfer-wrong-smf-late.trace.json")
	requireStatus(t, corestub(t, "judge", oneTrace), 0, "replaced")
	requireStatus(t, corestub(t, "judge", oneTrace, "--rules", "proposal"), 1, "transfer-keeps-call")
	requireStatus(t, corestub(t, "judge", dir, "--out", again), 0, "2 passed")
	requireStatus(t, corestub(t, "compare", dir, again), 0)
	requireStatus(t, corestub(t, "judge", savedFile(t, "broken.json", "{\"format\": 1,\n\"events\": 5}")), 2, "broken.json:2")
}

func TestListGivesArraysOfNamedObjects(t *testing.T) {
	for kind, key := range map[string]string{"scenarios": "covers", "rules": "clause", "ues": "breaks"} {
		var listed []map[string]json.RawMessage
		if err := json.Unmarshal([]byte(corestub(t, "list", kind, "--json").out), &listed); err != nil || len(listed) == 0 {
			t.Fatalf("%s: %v", kind, err)
		}
		if last := listed[len(listed)-1]; last["name"] == nil || last[key] == nil {
			t.Errorf("%s: %s", kind, last)
		}
	}
	requireStatus(t, corestub(t, "list", "faults"), 2, "scenarios, rules or ues")
}

func TestASweepCellRunsFromItsFile(t *testing.T) {
	written := corestub(t, "sweep", "--scenario", "5gs-transfer-session-54-back-off")
	requireStatus(t, written, 0, "back-off")
	requireStatus(t, corestub(t, "run", savedFile(t, "cell.yaml", written.out), "--ue", "builtin:minimal", "-v"), 0, "REJECT #54", "outcome: replaced")
	requireStatus(t, corestub(t, "sweep", "--scenario", "5gs-*"), 2, "one case")
}

// interrupter cancels on the first line of progress.
type interrupter struct{ cancel func() }

func (i interrupter) Write(text []byte) (int, error) {
	i.cancel()
	return len(text), nil
}

func TestASweepGoesOnAfterAnInterruption(t *testing.T) {
	dir := t.TempDir()
	args := []string{"sweep", "5gs-transfer-session-*", "--ue", "builtin:minimal", "--out", dir}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	status := execute(ctx, args, strings.NewReader(""), &out, interrupter{cancel})
	part, err := report.Read(filepath.Join(dir, "report.json"))
	if err != nil || status != 3 || !part.Interrupted || len(part.Sweep.Cells) == 0 {
		t.Fatalf("status %d, %v:\n%s", status, err, &out)
	}
	journal, err := os.OpenFile(filepath.Join(dir, sweep.JournalName), os.O_APPEND|os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	_, _ = journal.WriteString(`{"of":"a line that a kill cut sh`)
	_ = journal.Close()
	requireStatus(t, corestub(t, "sweep", "--out", dir), 2, "unfinished sweep of builtin:minimal")
	resumed := corestub(t, args...)
	requireStatus(t, resumed, 0, "#54 PDU session does not exist")
	whole, err := report.Read(filepath.Join(dir, "report.json"))
	if err != nil || whole.Interrupted || len(whole.Sweep.Cells) <= len(part.Sweep.Cells) || strings.HasPrefix(resumed.errOut, "1 of") {
		t.Errorf("%v; it went on with %s", err, resumed.errOut)
	}
}

func TestAnInterruptedRunReportsWhatFinished(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	status := execute(ctx, []string{"run", "--out", dir}, strings.NewReader(""), interrupter{cancel}, interrupter{cancel})
	part, err := report.Read(filepath.Join(dir, "report.json"))
	if err != nil || status != 3 || !part.Interrupted || len(part.Results) == 0 || part.Results[0].Verdict != "pass" {
		t.Fatalf("status %d, %v: %+v", status, err, part)
	}
}
