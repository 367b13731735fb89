package scenarios_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

var update = flag.Bool("update", false, "rewrite the generated tables of the docs")

// requireTable holds the table between a document's markers to what the code gives today.
func requireTable(t *testing.T, document string, rows [][]string) {
	t.Helper()
	const begin, end = "<!-- generated: go test ./scenarios -update -->\n", "<!-- end -->"
	path := filepath.Join(testlab.Root(), document)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	head, rest, _ := strings.Cut(strings.ReplaceAll(string(text), "\r\n", "\n"), begin)
	old, tail, found := strings.Cut(rest, end)
	table := ""
	for _, row := range slices.Insert(rows, 1, slices.Repeat([]string{"---"}, len(rows[0]))) {
		table += "| " + strings.Join(row, " | ") + " |\n"
	}
	switch {
	case !found:
		t.Fatalf("%s has no markers for its table", document)
	case *update:
		if err := os.WriteFile(path, []byte(head+begin+table+end+tail), 0o644); err != nil {
			t.Fatal(err)
		}
	case old != table:
		t.Errorf("%s is out of date: run go test ./scenarios -update", document)
	}
}

func code(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "`" + strings.Join(names, "`, `") + "`"
}

func TestEveryRequirementIsCoveredAndDocumented(t *testing.T) {
	requirements, err := os.ReadFile("testdata/requirements.tsv")
	if err != nil {
		t.Fatal(err)
	}
	rows, ids := [][]string{{"ID", "Situation", "Clause", "Scenarios"}}, []string{}
	for line := range strings.Lines(string(requirements)) {
		row := strings.Split(strings.TrimSpace(line), "\t")
		var names, rules []string
		for _, s := range catalogue(t) {
			if slices.Contains(s.Covers, row[0]) {
				names, rules = append(names, s.Name), append(rules, s.Expect.Rules...)
			}
		}
		if len(rules) == 0 {
			t.Errorf("no scenario puts a rule to work for %s", row[0])
		}
		rows, ids = append(rows, append(row, strconv.Itoa(len(names)))), append(ids, row[0])
	}
	for _, s := range catalogue(t) {
		if len(s.Covers) == 0 || slices.ContainsFunc(s.Covers, func(id string) bool { return !slices.Contains(ids, id) }) {
			t.Errorf("%s covers %v", s.Name, s.Covers)
		}
		if err := s.CheckRules(judge.Names()); err != nil {
			t.Error(err)
		}
	}
	requireTable(t, "docs/coverage.md", rows)
}

func TestEveryFailureDuringTheCallIsCoveredInEachSystemThatHasIt(t *testing.T) {
	only5GS := []string{"K5", "K7", "K8", "K11"}
	for n := 1; n <= 14; n++ {
		id, systems := fmt.Sprint("K", n), map[ident.System]bool{}
		for _, s := range catalogue(t, id) {
			// The call is made, or meets its failure, in the best cell of the last change.
			var best string
			for _, step := range s.Steps {
				if len(step.Cells) > 0 {
					best = step.Cells[0]
				}
			}
			systems[s.Cell(best).RAT.System()] = true
		}
		if !systems[ident.FiveGS] || !systems[ident.EPS] && !slices.Contains(only5GS, id) {
			t.Errorf("%s is covered only in %v", id, systems)
		}
	}
}

func TestEveryRuleIsDocumented(t *testing.T) {
	rows := [][]string{{"Rule", "Set", "Demands", "Clause", "Needs", "Flawed UE (`builtin:…`)"}}
	for _, rule := range judge.Rules() {
		var flaws []string
		for _, d := range builtin.All() {
			if slices.Contains(d.Breaks, rule.Name) {
				flaws = append(flaws, strings.TrimPrefix(d.Name, "builtin:"))
			}
		}
		rows = append(rows, []string{code([]string{rule.Name}), string(rule.Set), rule.Summary, rule.Clause, needs(t, rule.Name).String(), code(flaws)})
	}
	requireTable(t, "docs/rules.md", rows)
}

func TestTheFourProblemsEndAsDocumented(t *testing.T) {
	problems := []struct{ problem, scenario, outcome string }{
		{"1. Wrong SMF, record late", "transfer-wrong-smf-late", "transferred"},
		{"1. Wrong SMF, record missing at one PLMN", "transfer-wrong-smf-one-plmn", "transferred"},
		{"1. Wrong SMF, record lost", "transfer-wrong-smf-lost", "kept"},
		{"2. Routing failure, once", "transfer-not-forwarded", "transferred"},
		{"2. Routing failure, stale context", "transfer-stale-routing-context", "kept"},
		{"2. Congestion, twice", "transfer-congestion-22", "transferred"},
		{"3. Abnormal cause #36, once", "transfer-abnormal-cause", "transferred"},
		{"4. Normal cause #26, once", "transfer-normal-cause", "transferred"},
		{"4. Normal cause #26, always", "transfer-always-rejected", "kept"},
	}
	rows := [][]string{{"Problem", "Scenario", "`builtin:phone`", "Standard, proposal", "`builtin:minimal`", "Standard, proposal"}}
	for _, p := range problems {
		run := func(ue string) report.Result { return play(t, batch(t, ue, 1), catalogue(t, p.scenario))[0] }
		sound, phone, minimal := run("builtin"), run("builtin:phone"), run("builtin:minimal")
		if string(sound.Outcome) != p.outcome || sound.Measures.Basis != "media" {
			t.Errorf("%s: builtin ends %s, going by %s", p.scenario, sound.Outcome, sound.Measures.Basis)
		}
		if phone.Outcome != "kept" && phone.Outcome != "transferred" || phone.Measures.Basis != "media" {
			t.Errorf("%s: the phone ends %s, going by %s", p.scenario, phone.Outcome, phone.Measures.Basis)
		}
		minimal.Measures.MediaGap = nil // it finds a cell in no time, so its gaps say nothing
		if minimal.Verdicts != (judge.Verdicts{Standard: judge.Pass, Proposal: judge.Fail}) || minimal.Outcome != "lost" && minimal.Outcome != "replaced" {
			t.Errorf("%s: minimal ends %s with %v", p.scenario, minimal.Outcome, minimal.Verdicts)
		}
		rows = append(rows, slices.Concat([]string{p.problem, code([]string{p.scenario})}, describe(&phone), describe(&minimal)))
	}
	requireTable(t, "docs/concepts.md", rows)
}

func describe(result *report.Result) []string {
	outcome, m := string(result.Outcome), result.Measures
	if m.MediaGap != nil && result.Outcome != "lost" {
		outcome += fmt.Sprintf(", media gap %.1f s", m.MediaGap.Round(100*time.Millisecond).Seconds())
	}
	if m.CallBackTried {
		outcome += map[bool]string{true: ", call-back answered", false: ", call-back failed"}[*m.CallBack]
	}
	return []string{outcome, fmt.Sprintf("%s, %s", result.Verdicts.Standard, result.Verdicts.Proposal)}
}

func TestMinimalMissesAnActualCallBackAfterAnAbnormalCause(t *testing.T) {
	result := play(t, batch(t, "builtin:minimal", 1), catalogue(t, "transfer-abnormal-cause"))[0]
	if m := result.Measures; !m.CallBackTried || *m.CallBack || !hasFinding(&result, "call-back-reachable", judge.Fail) {
		t.Errorf("%+v%s", m, objections(&result))
	}
}
