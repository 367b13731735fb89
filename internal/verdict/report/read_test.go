package report

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func fileWith(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBadTracesNameFileLineAndCause(t *testing.T) {
	const head = "{\"format\": 1,\n\"events\": [\n{\"kind\": \"dial\"},\n"
	for text, want := range map[string]string{
		"":                               "x.json:1: not a corestub trace in JSON",
		"[]":                             `x.json:1: not a corestub trace: it has no "format"`,
		`{"format": 1, "results": []}`:   `x.json:1: not a corestub trace: it has no "events"`,
		`{"format": 2, "events": "?"}`:   "x.json: the trace has format 2 and this corestub reads up to 1",
		head + `{"kind": "di`:            "x.json:4: not a corestub trace in JSON: unexpected end",
		head + "{kind}\n]}":              "x.json:4: not a corestub trace in JSON: invalid character 'k'",
		head + `{"at": "2s"}]}`:          `x.json:4: "events.at" cannot be this string`,
		head + `{"mm-cause": 300}]}`:     `x.json:4: "events.mm-cause" cannot be this number 300`,
		head + "{\n\"plmn\": \"1-1\"}]}": `x.json:5: MCC "1" is not three digits`,
		head + `{"at": 1}]}`:             "x.json:4: an event needs a kind",
	} {
		if _, err := ReadTrace(fileWith(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %q, got %v", text, want, err)
		}
	}
}

func TestBadReportsNameFileLineAndCause(t *testing.T) {
	const head = "{\"format\": 1,\n\"results\": [\n"
	for text, want := range map[string]string{
		`{"format": 2}`:                                                      "x.json: the report has format 2",
		`{"format": 1, "events": []}`:                                        `x.json:1: not a corestub report: it has no "results"`,
		head + `{"scenario": "a"}]}`:                                         "x.json:3: a result needs a scenario and a verdict",
		head + "{\"scenario\": \"a\",\n\"verdict\": \"ok\"}]}":               `x.json:4: the verdict "ok"`,
		head + "],\n\"sweep\": {\"cells\": [\n{\"outcome\": \"\\u001b\"}]}}": `x.json:5: the outcome "\x1b"`,
	} {
		if _, err := Read(fileWith(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %q, got %v", text, want, err)
		}
	}
}

func TestReadAllowsForWindowsAndForNewKeys(t *testing.T) {
	const text = "{\"format\": 1, \"new\": {},\r\n\"results\": [{\"scenario\": \"a\", \"verdict\": \"pass\", \"newer\": 1}]}"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, form := range []string{text, "\ufeff" + text, wide} {
		if r, err := Read(fileWith(t, form)); err != nil || r.ExitStatus() != 0 {
			t.Errorf("%q: %v", form, err)
		}
	}
}

func TestReadStaysInTheReportsFolder(t *testing.T) {
	dir := written(t, sampleReport())
	inner := filepath.Join(dir, "inner")
	if err := os.Mkdir(inner, 0o700); err != nil {
		t.Fatal(err)
	}
	text := `{"format": 1, "results": [{"scenario": "a", "verdict": "pass", "trace-file": "../fine.trace.json"}]}`
	if err := os.WriteFile(filepath.Join(inner, JSONFile), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if r, err := Read(inner); err != nil || r.Results[0].Trace != nil {
		t.Errorf("the trace was loaded, or %v", err)
	}
}

// Whatever is read must also be shown without a panic, and without steering the terminal.
func FuzzRead(f *testing.F) {
	r := sampleReport()
	r.Sweep, r.Results[3].Trace.Events = sampleSweep(), r.Results[3].Trace.Events[:5]
	dir := written(f, r)
	f.Add(contents(f, dir, JSONFile))
	f.Add(contents(f, dir, "silent.trace.json"))
	f.Fuzz(func(t *testing.T, text []byte) {
		var out strings.Builder
		file, printer := &jsonFile{"x.json", text}, NewPrinter(&out, "", true)
		if saved, err := parseTrace(file); err == nil {
			for i := range saved.Events {
				printer.Event(&saved.Events[i])
			}
		}
		if got, err := parseReport(file); err == nil {
			for i := range got.Results {
				printer.Result(&got.Results[i])
			}
			printer.Sweep(got.Sweep)
			printer.Summary(got)
			printer.Comparison(Compare(r, got, ""))
			if err := got.writeJUnit(io.Discard); err != nil {
				t.Error(err)
			}
			if self := Compare(got, got, ""); len(self.Changes) > 0 {
				t.Errorf("it differs from itself: %+v", self)
			}
		}
		if strings.ContainsAny(out.String(), "\x1b\r\x00\u009b") {
			t.Errorf("printed %q", &out)
		}
	})
}
