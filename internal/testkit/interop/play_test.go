package interop_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

// namesVariable chooses some scenarios or cells.
const namesVariable = "INTEROP_NAMES"

// played is a result and UERANSIM's own account of it. A cell of a sweep that passed has no log.
type played struct {
	report.Result
	Log string
}

// playWithUERANSIM has "run" or "sweep" play in one command, and checks each result against UERANSIM's log.
func (l *lab) playWithUERANSIM(verb string, names ...string) {
	if !l.isolated() {
		return
	}
	if chosen := strings.Fields(os.Getenv(namesVariable)); len(chosen) > 0 {
		names = chosen
	}
	out := filepath.Join(l.dir, "results")
	console, err := os.Create(out + ".log")
	l.must(err)
	command := exec.CommandContext(l.Context(), l.corestub, append([]string{verb, "--ue", "ueransim", "--parallel", "4", "--out", out}, names...)...)
	command.Stdout, command.Stderr = console, console
	ended := command.Run()
	l.must(console.Close())
	var r report.Report
	l.must(json.Unmarshal([]byte(l.read(out, "report.json")), &r))
	if r.Interrupted || command.ProcessState.ExitCode() != r.ExitStatus() {
		l.Fatalf("corestub %s: %v; see %s", verb, ended, console.Name())
	}
	checkAgainstLogs(l, resultsOf(&r, out))
}

func resultsOf(r *report.Report, out string) (results []played) {
	for _, result := range r.Results {
		log, _ := os.ReadFile(filepath.Join(out, result.Scenario+".ue.log")) // none if skipped
		results = append(results, played{result, string(log)})
	}
	if r.Sweep == nil {
		return results
	}
	for _, cell := range r.Sweep.Cells {
		if !slices.ContainsFunc(results, func(p played) bool { return p.Scenario == cell.Scenario }) {
			judgement := judge.Judgement{Verdicts: cell.Verdicts, Outcome: cell.Outcome}
			results = append(results, played{Result: report.Result{Scenario: cell.Scenario, Verdict: cell.Verdicts.Standard, Judgement: judgement}})
		}
	}
	return results
}
