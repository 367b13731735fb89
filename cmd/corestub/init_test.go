package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"corestub/config"
)

func answering(t *testing.T, answers string, args ...string) invocation {
	t.Helper()
	var out, errOut strings.Builder
	status := execute(t.Context(), args, strings.NewReader(answers), &out, &errOut)
	return invocation{status, out.String(), errOut.String()}
}

func TestInitAsksWhatTheLabHas(t *testing.T) {
	file := filepath.Join(t.TempDir(), "bench.yaml")
	answers := []string{"nokia", "adb", `R5 "x": #1`, "srsenb, srsran-project,ueransim", "192.0.2.10", "testdata/sim-vendor.csv", "", "", "0x10", "yes"}
	requireStatus(t, answering(t, strings.Join(answers, "\n"), "init", "--config", file), 0,
		"nokia", "mme_addr = 192.0.2.10", "tac = 0x0010;", `plmn: "99970"`, "mcc: '999'", "tac: 17", "shielded box")
	cfg, err := config.Load(file, nil)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(cfg.UE.Driver, cfg.UE.ADB.Serial, cfg.UE.IMSI, cfg.S1, cfg.Bench.Shielded, len(cfg.Bench.Cells), cfg.MainPLMN())
	if want := "adb R5 \"x\": #1 999700000012345 192.0.2.10:36412 true 3 999-70\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	requireStatus(t, corestub(t, "init", "--config", file), 2, "exists already")
}

func TestADeviceDoesNotRunUntilItIsSaidToBeShielded(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "bench.yaml")
	requireStatus(t, corestub(t, "init", "--config", file, "--device", "at", "--port", filepath.Join(dir, "no-port")), 0, "NOT shielded")
	t.Setenv("CORESTUB_BENCH_SHIELDED", "true")
	for _, command := range []string{"run", "doctor"} {
		requireStatus(t, corestub(t, command, "--config", file), 2, "bench.shielded: true")
	}
}

func TestInitRefusesWhatCannotWork(t *testing.T) {
	for want, flags := range map[string][]string{
		"--subscriber-file": {"--imsi", "901700000000001"}, "not a TAC": {"--tac", "0"}, "too large": {"--tac", "70000"},
		"does not go with": {"--device", "adb", "--port", "x"}, "srsenb": {"--base-station", "srsnb"},
	} {
		requireStatus(t, corestub(t, append([]string{"init", "--config", filepath.Join(t.TempDir(), "b.yaml")}, flags...)...), 2, want)
	}
}

// unattended is the flags of a core on addresses of its own, to which nothing connects.
func unattended(args ...string) []string {
	return append(args, "--transport", "udp", "--n2", "127.0.0.1:0", "--s1", "127.0.0.1:0", "--user-plane", fmt.Sprintf("127.%d.%d.2", 2+rand.N(250), rand.N(250)))
}

func TestAManualRunSaysWhatToConnectAndWhatToSet(t *testing.T) {
	t.Setenv("CORESTUB_TOLERANCE_RESPONSE", "20ms")
	got := answering(t, "\n\n\n", unattended("run", "emergency-session", "transfer-to-5gs", "--ue", "manual", "--config", "testdata/own-sim-99970.yaml")...)
	requireStatus(t, got, 3, "A gNB connects to 127.0.0.1", "in vain. No base station has connected", "bench.cells", "ue.manual.abilities",
		"IMSI 999700000012345", "nr, PLMN 999-70", "can play 1 of 2 scenarios. Expect about")
	t.Setenv("CORESTUB_PLMNS", "001-01")
	requireStatus(t, corestub(t, unattended("run", "emergency-session", "--ue", "manual", "--config", "testdata/own-sim-99970.yaml")...), 3, "will roam on 001-01")
}

func TestDoctorStopsAtTheFirstStepThatFails(t *testing.T) {
	got := corestub(t, unattended("doctor", "--wait", "50ms")...)
	if requireStatus(t, got, 1, "PASS  transport", "FAIL  base station", "modprobe sctp"); strings.Contains(got.out, "keys") {
		t.Error(got.out)
	}
}

func TestACallThatNeverComesUpHasAnOutcome(t *testing.T) {
	requireStatus(t, corestub(t, "run", "testdata/await-call.yaml", "--ue", "builtin:minimal"), 0, "outcome: not-established")
}
