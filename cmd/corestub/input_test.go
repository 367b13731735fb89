package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestVariablesAreHonouredOrWarnedOf(t *testing.T) {
	t.Setenv("CORESTUB_UE_DRIVER", "builtin:minimal")
	for _, name := range []string{"UE", "RULES", "LOG_LEVL", "UE_EXEC_DIAL", "USER_PLANE", "XYZZY"} {
		t.Setenv("CORESTUB_"+name, "x")
	}
	got := corestub(t, "run", "emergency-session")
	requireStatus(t, got, 0, "\nbuiltin:minimal: 1 of 1 emergency call survived",
		"CORESTUB_UE is ignored: did you mean CORESTUB_UE_DRIVER?", "CORESTUB_RULES is ignored: use the flag --rules",
		"did you mean CORESTUB_LOG_LEVEL?", "ue.exec.dial comes from the configuration file", "CORESTUB_USER_PLANE_ADDRESS?", "CORESTUB_XYZZY is ignored")
	if strings.Contains(got.errOut, "CORESTUB_UE_DRIVER is ignored") {
		t.Error(got.errOut)
	}
}

func TestARunSaysThatItIgnoresConfiguredFaults(t *testing.T) {
	requireStatus(t, corestub(t, "run", "emergency-session", "--config", "testdata/configured-fault.yaml"), 0, "faults are ignored", "established")
}

func TestFailOnGatesOnOutcomes(t *testing.T) {
	args := []string{"run", "T1", "--ue", "builtin:minimal", "--fail-on"}
	requireStatus(t, corestub(t, append(args, "not-established")...), 0)
	requireStatus(t, corestub(t, append(args, "lost,replaced")...), 1, "Failed by --fail-on lost,replaced: ")
	requireStatus(t, corestub(t, append(args, "lots")...), 2, "lost")
}

func TestAnOwnScenarioThatMissesItsOutcomeFailsTheRun(t *testing.T) {
	dir := t.TempDir()
	file := savedFile(t, "mine.yaml", "steps: [power-on, {await: registered}, dial, {await: call}]\nexpect: {outcomes: [lost]}\n")
	requireStatus(t, corestub(t, "run", file, "--out", dir), 1)
	requireStatus(t, corestub(t, "judge", dir), 1)
	requireStatus(t, corestub(t, "judge", filepath.Join(dir, "mine.trace.json")), 1)
}

func TestALongVirtualRunStopsWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	var out strings.Builder
	if status := execute(ctx, []string{"run", "testdata/long-waits.yaml"}, nil, &out, io.Discard); status != 3 || strings.Contains(out.String(), "PASS") {
		t.Errorf("status %d:\n%s", status, &out)
	}
}

func TestVendorsFilesAreChecked(t *testing.T) {
	for file, want := range map[string]string{
		"sim-vendor.csv":   "999700000012346  milenage with opc, amf 8000",
		"column-order.csv": "001010123456789  xor with opc, amf 9001, sqn 0x1234",
		"imsi-ki-opc.csv":  "999700000012345  milenage with opc",
		"ki.yaml":          "999700000012345",
	} {
		requireStatus(t, corestub(t, "check", filepath.Join("testdata", file)), 0, want)
	}
}

func TestScenariosRunByAnyPlainNameAndFromAFolder(t *testing.T) {
	requireStatus(t, corestub(t, "run", "testdata/underscore-name.yaml"), 0, "PASS  tc_01")
	dir := t.TempDir()
	for name, text := range map[string]string{
		"a.yaml": "name: TC 11.4.1\nsteps: [power-on, dial]", "deeper/b.yml": "steps: [power-on, dial]", "lab.yaml": "log: {level: warn}", ".git/c.yaml": "steps: 1",
	} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil || os.WriteFile(path, []byte(text), 0o600) != nil {
			t.Fatal("cannot write", path)
		}
	}
	requireStatus(t, corestub(t, "run", dir), 0, "PASS  tc-11.4.1", "PASS  b ", "2 scenarios")
	requireStatus(t, corestub(t, "check", dir), 0, "b.yml: valid scenario", "lab.yaml: valid configuration")
	requireStatus(t, corestub(t, "run", t.TempDir()), 2, "no .yaml file")
	requireStatus(t, corestub(t, "run", filepath.Dir(savedFile(t, "broken.yaml", "steps: [dial"))), 2, "broken.yaml:")
	requireStatus(t, corestub(t, "run", savedFile(t, "x.yaml", "name: ../x\nsteps: [power-on]")), 2, "not a name")
}

func TestMillionsOfItemsAreRefusedBeforeTheyAreDecoded(t *testing.T) {
	for key, item := range map[string]string{"events": "{},", "results": "0,"} {
		file := savedFile(t, "large.json", `{"format": 1, "`+key+`": [`+strings.Repeat(item, 600_000)+"{}]}")
		requireStatus(t, corestub(t, "judge", file), 2, "large.json:1: too many items")
		requireStatus(t, corestub(t, "compare", file, file), 2, "large.json:1: too many items")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestOutputThatCannotBeWrittenIsAnError(t *testing.T) {
	dir := t.TempDir()
	for _, args := range [][]string{{"run", "emergency-session", "--out", dir}, {"judge", dir}, {"compare", dir, dir}, {"list"}} {
		var errOut strings.Builder
		if status := execute(t.Context(), args, nil, fullDisk{}, &errOut); status != 2 || !strings.Contains(errOut.String(), syscall.ENOSPC.Error()) {
			t.Errorf("%v: status %d, %s", args, status, &errOut)
		}
	}
}
