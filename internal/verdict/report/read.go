package report

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// Read opens a report.json, or the one in a folder, with those of its traces that are still beside it.
func Read(path string) (*Report, error) {
	path = jsonIn(path)
	report, err := ReadResults(path)
	if err != nil {
		return nil, err
	}
	for i := range report.Results {
		result := &report.Results[i]
		if name := result.TraceFile; !filepath.IsLocal(name) || filepath.Base(name) != name {
			continue
		}
		result.Trace, err = ReadTrace(filepath.Join(filepath.Dir(path), result.TraceFile))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return report, nil
}

// ReadResults is Read without the traces.
func ReadResults(path string) (*Report, error) {
	file, err := openJSON(jsonIn(path))
	if err != nil {
		return nil, err
	}
	return parseReport(file)
}

// ReadTrace opens a saved trace.
func ReadTrace(path string) (*trace.Trace, error) {
	file, err := openJSON(path)
	if err != nil {
		return nil, err
	}
	return parseTrace(file)
}

func jsonIn(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, JSONFile)
	}
	return path
}

func parseReport(file *jsonFile) (*Report, error) {
	report, err := decode(file, "report", "results", Format, checkReport)
	if err != nil {
		return nil, err
	}
	report.Rules = report.rules()
	for i := range report.Results {
		result := &report.Results[i]
		if result.Scenario == "" || result.Verdict == "" && result.Verdicts.Under(report.Rules) == "" {
			return nil, file.errorAt(file.element("results", i), "a result needs a scenario and a verdict")
		}
		*result = result.complete(report.Rules)
	}
	return report, nil
}

func parseTrace(file *jsonFile) (*trace.Trace, error) {
	t, err := decode(file, "trace", "events", trace.Format, func(*trace.Trace) error { return nil })
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(t.Events, func(e trace.Event) bool { return e.Kind == "" }); at >= 0 {
		return nil, file.errorAt(file.element("events", at), "an event needs a kind")
	}
	return t, nil
}

// checkReport refuses words that would be counted as nothing.
func checkReport(report *Report) error {
	problems := []error{oneOf("rule set", report.Rules, []judge.RuleSet{judge.Standard, judge.Proposal})}
	if report.Shard.Count > maxShards {
		problems = append(problems, fmt.Errorf("a run has at most %d shards", maxShards))
	}
	check := func(outcome trace.Outcome, verdicts ...judge.Verdict) {
		problems = append(problems, oneOf("outcome", outcome, outcomeOrder))
		for _, verdict := range verdicts {
			problems = append(problems, oneOf("verdict", verdict, verdictOrder))
		}
	}
	for _, result := range report.Results {
		check(result.Outcome, result.Verdict, result.Verdicts.Standard, result.Verdicts.Proposal)
		for _, finding := range result.Findings {
			check("", finding.Verdict)
		}
	}
	for _, cell := range report.Sweep.cells() {
		check(cell.Outcome, cell.Verdicts.Standard, cell.Verdicts.Proposal)
	}
	return cmp.Or(problems...)
}

func oneOf[T ~string](what string, word T, known []T) error {
	if word == "" || slices.Contains(known, word) {
		return nil
	}
	return fmt.Errorf("the %s %q is none of %v", what, word, known)
}
