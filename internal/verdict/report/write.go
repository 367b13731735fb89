package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/sync/errgroup"

	"corestub/internal/base/atomicfile"
	"corestub/internal/verdict/trace"
)

// The files of a report.
const (
	JSONFile  = "report.json"
	JUnitFile = "junit.xml"
	HTMLFile  = "report.html"

	traceSuffix = ".trace.json"
)

// Write puts the report's files into a folder, which it makes if need be. Each file is replaced atomically,
// and report.json last, so that whatever it names is there. The report itself is not changed.
func (r *Report) Write(dir string) error { return r.write(dir, map[string]*trace.Trace{}) }

// write passes over the traces that are written already, and adds the others to them.
func (r *Report) write(dir string, written map[string]*trace.Trace) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder for the report: %w", err)
	}
	saved := r.forSaving()
	if err := saved.writeTraces(dir, written); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(dir, JUnitFile), saved.writeJUnit); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(dir, HTMLFile), saved.WriteHTML); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, JSONFile), saved.writeJSON)
}

// forSaving is a copy with nothing left out, and a file of its own for each trace.
func (r *Report) forSaving() *Report {
	saved := *r
	saved.Format, saved.Rules, saved.Results = Format, r.rules(), make([]Result, len(r.Results))
	saved.Summary = new(r.tally().Summary)
	taken := map[string]bool{}
	for i := range r.Results {
		result := r.Results[i].complete(saved.Rules)
		result.TraceFile = ""
		if result.Trace != nil {
			result.TraceFile = freeName(result.Scenario, taken) + traceSuffix
		}
		saved.Results[i] = result
	}
	return &saved
}

var unsafeInName = regexp.MustCompile(`[^a-z0-9_-]+`)

// freeName keeps a scenario's name from reaching outside the folder, or another scenario's file.
func freeName(scenario string, taken map[string]bool) string {
	const longest = 200
	base := unsafeInName.ReplaceAllString(strings.ToLower(scenario), "_")
	base = base[:min(len(base), longest)]
	name := base
	for n := 2; name == "" || taken[name]; n++ {
		name = fmt.Sprintf("%s_%d", base, n)
	}
	taken[name] = true
	return name
}

// writeTraces writes several at a time, since most of the time goes on waiting for the disk.
func (r *Report) writeTraces(dir string, written map[string]*trace.Trace) error {
	var group errgroup.Group
	group.SetLimit(8)
	for i := range r.Results {
		if result := &r.Results[i]; result.Trace != nil && written[result.TraceFile] != result.Trace {
			group.Go(func() error {
				return atomicfile.Write(filepath.Join(dir, result.TraceFile), func(out io.Writer) error { return WriteTrace(out, result.Trace) })
			})
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, result := range r.Results {
		written[result.TraceFile] = result.Trace
	}
	return nil
}

func (r *Report) writeJSON(out io.Writer) error {
	bare := *r
	bare.Results = make([]Result, len(r.Results))
	for i, result := range r.Results {
		result.Trace = nil
		bare.Results[i] = result
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(&bare)
}

// WriteTrace writes what ReadTrace reads, with one event on each line for grep and diff.
func WriteTrace(out io.Writer, t *trace.Trace) error {
	head := struct {
		trace.Trace
		Events []trace.Event `json:"events,omitempty"` // hides the trace's own
	}{Trace: *t}
	head.Format = trace.Format
	text, err := json.MarshalIndent(&head, "", "  ")
	if err != nil {
		return err
	}
	text = append(bytes.TrimSuffix(text, []byte("\n}")), ",\n  \"events\": ["...)
	for i := range t.Events {
		event, err := json.Marshal(&t.Events[i])
		if err != nil {
			return err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(text, "\n    "...), event...)
	}
	_, err = out.Write(append(text, "\n  ]\n}\n"...))
	return err
}
