package interop_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

const (
	// shards is how many guests run at once. Each takes about an eighth of a core while it waits.
	shards = 6
	// tries is how often a scenario is played while a busy machine spoils it.
	tries = 4
	// namesVariable hands the scenarios to the guests. Set by hand, it chooses some.
	namesVariable = "INTEROP_NAMES"
)

// played is a result and UERANSIM's own account of it. A cell of a sweep that passed has no log.
type played struct {
	report.Result
	Log string
}

func (p played) says(text string) bool {
	return slices.ContainsFunc(p.Findings, func(f judge.Finding) bool { return strings.Contains(f.Reason, text) })
}

// overloaded includes a race in nr-ue: when it is slow it camps before it has chosen a PLMN, and stays in limited service.
func (p played) overloaded() bool {
	stuck := strings.Contains(p.Log, "Selected plmn[") && strings.Contains(p.Log, "category[ACCEPTABLE]") &&
		!strings.Contains(p.Log, "Sending Initial Registration")
	return stuck || p.says("overloaded machine") || p.says("did not start") || p.says("is still running after")
}

// playInShards has "run" or "sweep" play scenarios with UERANSIM, and checks each result against its log.
func (l *lab) playInShards(verb string, list func() []string) {
	if os.Getenv(namesVariable) == "" {
		l.Setenv(namesVariable, strings.Join(list(), " "))
	}
	names := strings.Fields(os.Getenv(namesVariable))
	var running sync.WaitGroup
	for shard := range shards {
		running.Go(func() {
			l.Run(fmt.Sprint("shard", shard), func(t *testing.T) {
				l := l.in(t)
				if !l.isolated() {
					return
				}
				var share []string
				for i := shard; i < len(names); i += shards {
					share = append(share, names[i])
				}
				// Without guests the shards share nr-cli's table of UEs, so each needs its own name there.
				for _, result := range l.playUntilClean(verb, fmt.Sprint("00101000000000", shard+1), share) {
					checkAgainstLog(l, result)
				}
			})
		})
	}
	running.Wait()
}

func (l *lab) playUntilClean(verb, imsi string, names []string) (results []played) {
	for try := 1; len(names) > 0; try++ {
		var again []string
		for _, result := range l.play(verb, imsi, names, filepath.Join(l.dir, fmt.Sprint("try", try))) {
			if result.overloaded() && try < tries {
				again = append(again, result.Scenario)
			} else {
				results = append(results, result)
			}
		}
		names = again
	}
	return results
}

func (l *lab) play(verb, imsi string, names []string, out string) []played {
	console, err := os.Create(out + ".log")
	l.must(err)
	command := exec.CommandContext(l.Context(), l.corestub, append([]string{verb, "--ue", "ueransim", "--out", out}, names...)...)
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), "CORESTUB_UE_IMSI="+imsi), console, console
	ended := command.Run()
	l.must(console.Close())
	var r report.Report
	l.must(json.Unmarshal([]byte(l.read(out, "report.json")), &r))
	if r.Interrupted || command.ProcessState.ExitCode() != r.ExitStatus() {
		l.Fatalf("corestub %s: %v; see %s", verb, ended, console.Name())
	}
	results := resultsOf(&r, out)
	if len(results) != len(names) {
		l.Fatalf("%s has %d results of %d", out, len(results), len(names))
	}
	return results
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
