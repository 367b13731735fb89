package report

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func written(t testing.TB, r *Report) (dir string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "new", "folder")
	if err := r.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func contents(t testing.TB, path ...string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func filesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestJSONHasTheShapeThatScriptsRelyOn(t *testing.T) {
	var got struct {
		Format  int
		Results []map[string]json.RawMessage
	}
	if err := json.Unmarshal(contents(t, written(t, sampleReport()), JSONFile), &got); err != nil || got.Format != 1 || len(got.Results) != 4 {
		t.Fatalf("got %+v: %v", got, err)
	}
	for _, result := range got.Results {
		for key, opening := range map[string]string{"scenario": `"`, "verdict": `"`, "verdicts": "{", "outcome": `"`, "findings": "["} {
			if !strings.HasPrefix(string(result[key]), opening) {
				t.Errorf("%s of %s is %s", key, result["scenario"], result[key])
			}
		}
		if result["trace"] != nil || strings.Contains(string(result["verdicts"]), `""`) {
			t.Errorf("%s has a trace or an empty verdict", result["scenario"])
		}
	}
	if text := contents(t, written(t, &Report{}), JSONFile); !strings.Contains(string(text), `"results": []`) {
		t.Errorf("an empty report is %s", text)
	}
}

func TestAReportComesBackWithItsTraces(t *testing.T) {
	r := sampleReport()
	r.Sweep = sampleSweep()
	dir := written(t, r)
	if !reflect.DeepEqual(r.Results, sampleReport().Results) {
		t.Error("Write changed the report")
	}
	if want := []string{"fine.trace.json", JUnitFile, HTMLFile, JSONFile, "silent.trace.json"}; !slices.Equal(filesIn(dir), want) {
		t.Errorf("the folder has %v", filesIn(dir))
	}
	if got, err := Read(dir); err != nil || !reflect.DeepEqual(got, r.forSaving()) {
		t.Errorf("got %+v: %v", got, err)
	}
	if err := os.Remove(filepath.Join(dir, "fine.trace.json")); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(dir); err != nil || got.Results[0].Trace != nil || got.Results[3].Trace == nil {
		t.Errorf("with a trace missing: %v", err)
	}
}

func TestEachTraceGetsAFileOfItsOwnInTheFolder(t *testing.T) {
	dir := written(t, reportOf(passedResult("../up", ""), passedResult("twin", ""), passedResult("Twin", "")))
	if want := []string{"_up.trace.json", JUnitFile, HTMLFile, JSONFile, "twin.trace.json", "twin_2.trace.json"}; !slices.Equal(filesIn(dir), want) {
		t.Errorf("the folder has %v", filesIn(dir))
	}
}

func TestAFailedWriteNamesTheFileAndLeavesNoReport(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, HTMLFile), 0o700); err != nil {
		t.Fatal(err)
	}
	err := sampleReport().Write(dir)
	if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+filepath.Join(dir, HTMLFile)) || slices.Contains(filesIn(dir), JSONFile) {
		t.Errorf("got %v and %v", err, filesIn(dir))
	}
	if err := sampleReport().Write(filepath.Join(dir, JUnitFile)); err == nil || !strings.Contains(err.Error(), "cannot make the folder") {
		t.Errorf("with a file for a folder: %v", err)
	}
}

func TestJUnit(t *testing.T) {
	r := sampleReport()
	r.Interrupted = true
	r.Results[1].Reason = "<b>&\x00]]>"
	var got junitSuites
	if err := xml.Unmarshal(contents(t, written(t, r), JUnitFile), &got); err != nil {
		t.Fatal(err)
	}
	if got.junitCounts != (junitCounts{Tests: 5, Failures: 1, Errors: 2}) || got.Suite.Skipped != 1 {
		t.Fatalf("got %+v", got)
	}
	cases := got.Suite.Cases
	if cases[0].Failure != nil || cases[1].Skipped.Message != `<b>&\x00]]>` || cases[2].Error.Type != "bench" || cases[4].Error == nil {
		t.Errorf("got %+v", cases)
	}
	if failure := cases[3].Failure; failure.Type != "must-retry" || !strings.Contains(failure.Message, "5.5.1.2.6A") || !strings.Contains(failure.Text, "REJECT #22") {
		t.Errorf("got %+v", failure)
	}
}

func TestExitStatus(t *testing.T) {
	fine := passedResult("fine", trace.Lost)
	fine.Verdicts.Proposal = judge.Fail
	for name, test := range map[string]struct {
		report *Report
		want   int
	}{
		"passed or skipped":      {reportOf(fine, skippedResult()), 0},
		"a failure outweighs":    {sampleReport(), 1},
		"inconclusive":           {reportOf(fine, doubtfulResult()), 3},
		"all skipped":            {reportOf(skippedResult()), 3},
		"empty":                  {reportOf(), 3},
		"interrupted":            {&Report{Interrupted: true, Results: []Result{fine}}, 3},
		"a failed cell":          {&Report{Sweep: sampleSweep()}, 1},
		"cells by the standard":  {&Report{Sweep: &Sweep{sampleSweep().Cells[:2]}}, 0},
		"cells by the proposal":  {&Report{Sweep: &Sweep{sampleSweep().Cells[:2]}, Rules: judge.Proposal}, 1},
		"a result of no verdict": {reportOf(fine, Result{Scenario: "blank"}), 3},
	} {
		if got := test.report.ExitStatus(); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}

// largeReport has 200 scenarios of 300 events.
func largeReport() *Report {
	r := reportOf()
	for i := range 200 {
		result := silentResult()
		result.Scenario, result.Trace.Events = fmt.Sprint("scenario-", i), slices.Repeat(result.Trace.Events[:5], 60)
		r.Results = append(r.Results, result)
	}
	return r
}

func BenchmarkWrite(b *testing.B) {
	r, dir := largeReport(), b.TempDir()
	for b.Loop() {
		if err := r.Write(dir); err != nil {
			b.Fatal(err)
		}
	}
}
