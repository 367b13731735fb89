package scenarios_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"corestub/internal/bench/scenario"
)

// emergencyCases is every case of TS 38.523-1 11.1.7 and 11.4 and of TS 34.229-5 clause 10 that is not void.
var emergencyCases = map[string]string{
	"38.523-1": "11.1.7 11.4.1 11.4.1a 11.4.2 11.4.3 11.4.4 11.4.5 11.4.6 11.4.7 11.4.8 11.4.9 11.4.10a 11.4.11 11.4.12 11.4.13 11.4.14 11.4.15",
	"34.229-5": "10.1 10.2 10.3 10.4 10.6 10.9 10.10 10.12 10.13 10.14",
}

func TestEveryTestCaseHasAScenarioOrAReason(t *testing.T) {
	table, err := os.ReadFile("testdata/conformance.tsv")
	if err != nil {
		t.Fatal(err)
	}
	rows, ids := [][]string{{"Case", "Subject", "Coverage", "Scenarios", "What differs, or why not"}}, []string{}
	for line := range strings.Lines(string(table)) {
		row := append(strings.Split(strings.TrimSpace(line), "\t"), "")
		id, subject, coverage, reason := row[0], row[1], row[2], row[3]
		chosen, err := scenario.Match(catalogue(t), id)
		switch {
		case !slices.Contains([]string{"covered", "partly covered", "out of reach"}, coverage):
			t.Errorf("%s is %q", id, coverage)
		case (coverage == "out of reach") != (err != nil):
			t.Errorf("%s is %s, and chooses %d scenarios: %v", id, coverage, len(chosen), err)
		case coverage != "covered" && reason == "":
			t.Errorf("%s is %s for no reason", id, coverage)
		}
		rows, ids = append(rows, []string{code([]string{id}), subject, coverage, code(namesOf(chosen)), reason}), append(ids, id)
	}
	for spec, clauses := range emergencyCases {
		for clause := range strings.FieldsSeq(clauses) {
			if !slices.Contains(ids, spec+":"+clause) {
				t.Errorf("the table lacks %s:%s", spec, clause)
			}
		}
	}
	for _, s := range catalogue(t) {
		if slices.ContainsFunc(s.Cases, func(id string) bool { return !slices.Contains(ids, id) }) {
			t.Errorf("%s stages %v, which the table lacks", s.Name, s.Cases)
		}
	}
	requireTable(t, "docs/conformance.md", rows)
}

func TestATestCaseChoosesItsOwnScenariosAlone(t *testing.T) {
	for _, word := range []string{"38.523-1:11.4.1", "TS38.523-1:11.4.1", "ts 38.523-1:11.4.1"} {
		if got := namesOf(catalogue(t, word)); !slices.Equal(got, []string{"in-call-same-ksi"}) {
			t.Errorf("%s chooses %v", word, got)
		}
	}
	if clause := namesOf(catalogue(t, "38.523-1:11.4")); !slices.Contains(clause, "transfer-to-5gs") || slices.Contains(clause, "fallback") {
		t.Errorf("clause 11.4 chooses %v", clause)
	}
	if _, err := scenario.Select(catalogue(t), []string{"38.523-1:11.4.15"}); err == nil || !strings.Contains(err.Error(), "conformance.md") {
		t.Errorf("a case that is out of reach gives %v", err)
	}
}

func namesOf(chosen []*scenario.Scenario) (names []string) {
	for _, s := range chosen {
		names = append(names, s.Name)
	}
	return names
}
