package main

import (
	"encoding/json"
	"slices"
	"testing"
)

func listed(t *testing.T, args ...string) (scenarios []listedScenario) {
	t.Helper()
	got := corestub(t, append([]string{"list", "scenarios", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(got.out), &scenarios); err != nil || scenarios == nil {
		t.Fatalf("%v: %+v", err, got)
	}
	return scenarios
}

func TestListWhatADriverCanPlay(t *testing.T) {
	t.Setenv("UERANSIM_DIR", t.TempDir())
	all, playable, explained := listed(t), listed(t, "--ue", "ueransim"), listed(t, "--ue", "ueransim", "--verbose")
	if len(playable) == 0 || len(playable) >= len(all) || len(explained) != len(all) {
		t.Fatalf("%d scenarios, %d playable, %d with --verbose", len(all), len(playable), len(explained))
	}
	for _, s := range explained {
		plays := slices.ContainsFunc(playable, func(p listedScenario) bool { return p.Name == s.Name })
		if plays != (s.Skipped == "") {
			t.Errorf("%s: listed %t, skipped for %q", s.Name, plays, s.Skipped)
		}
	}
	if transfers := listed(t, "T1", "--ue", "ueransim"); len(transfers) > 0 {
		t.Errorf("UERANSIM is said to play %v", transfers)
	}
	requireStatus(t, corestub(t, "list", "scenarios", "T1", "--ue", "ueransim", "-v"), 0, "skipped: the ueransim driver lacks: e-utra")
	requireStatus(t, corestub(t, "list", "--ue", "nokia"), 2, "list ues")
	requireStatus(t, corestub(t, "list", "rules", "--ue", "manual"), 2, "--ue goes with scenarios")
}

func TestListTakesADriversAbilitiesFromTheConfiguration(t *testing.T) {
	file := savedFile(t, "bench.yaml", "ue: {manual: {abilities: [e-utra]}}\n")
	if got := listed(t, "emergency-session", "--ue", "manual", "--config", file); len(got) > 0 {
		t.Errorf("a UE without NR is said to play %v", got)
	}
	if got := listed(t, "emergency-session", "--ue", "manual"); len(got) == 0 {
		t.Error("the default abilities include NR")
	}
}

func TestParallelNeedsADriverWithSeveralUEs(t *testing.T) {
	requireStatus(t, corestub(t, "run", "T1", "--ue", "manual", "--parallel", "2"), 2, "--parallel 2: the manual driver has one UE")
	requireStatus(t, corestub(t, "run", "T1", "--parallel", "2"), 0)
}
