package main

import (
	"strings"
	"testing"
)

func TestCheckPrintsWhatEachKindOfFileMeans(t *testing.T) {
	const key = "00112233445566778899aabbccddeeff"
	got := corestub(t, "check", "../../examples/faults.yaml", "../../examples/scenario.yaml", savedFile(t, "empty.yaml", ""),
		savedFile(t, "user_db.csv", "a,mil,001010000000011,"+key+",opc,"+key+",8000,0,7,dynamic"))
	if got.status != 0 || got.errOut != "" || strings.Contains(got.out, key) {
		t.Fatalf("got %+v", got)
	}
	for _, want := range []string{
		"faults.yaml: valid configuration\n", "reject #26 (Insufficient resources)", "n2: 127.0.0.5:38412",
		"scenario.yaml: valid scenario file\n", "The driver needs: nr, e-utra, transfer, change-cells",
		"empty.yaml: valid configuration, but empty", "user_db.csv: valid subscriber file\n", "001010000000011  milenage with opc, amf 8000, sqn 0x0",
	} {
		if !strings.Contains(got.out, want) {
			t.Errorf("%q is missing from\n%s", want, got.out)
		}
	}
}

func TestCheckReportsEveryBadFile(t *testing.T) {
	got := corestub(t, "check", "--quiet",
		savedFile(t, "comment.yaml", "faults:\n- on: attach\n  do: reject\n  cause: #11\n"),
		"../../examples/lab.yaml",
		savedFile(t, "rule.yaml", "steps: [power-on]\nexpect: {rules: [no-such-rule]}\n"),
		"absent.yaml")
	lines := strings.Split(strings.TrimSpace(got.errOut), "\n")
	if got.status != 2 || got.out != "" || len(lines) != 3 {
		t.Fatalf("got %+v", got)
	}
	for i, want := range []string{"comment.yaml:4: faults[0].cause: YAML takes #11 for a comment", "rule.yaml:2: expect.rules[0]: ", "absent.yaml: "} {
		if !strings.Contains(lines[i], want) {
			t.Errorf("got %q, want %q", lines[i], want)
		}
	}
}

func TestCheckNeedsAFile(t *testing.T) {
	if got := corestub(t, "check"); got.status != 2 {
		t.Errorf("got %+v", got)
	}
}
