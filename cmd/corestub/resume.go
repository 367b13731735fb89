package main

import (
	"errors"
	"fmt"
	"io/fs"

	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

// decidedEarlier is the results in a folder that a run need not play again: those with a verdict,
// of scenarios that have not changed since. The report takes over the earlier one's label and start.
func decidedEarlier(dir string, now *report.Report, chosen []*scenario.Scenario) (map[string]report.Result, error) {
	decided := map[string]report.Result{}
	earlier, err := report.Read(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return decided, nil
	}
	if err != nil {
		return nil, fmt.Errorf("--resume: %w", err)
	}
	if err := now.CheckResumable(earlier); err != nil {
		return nil, fmt.Errorf("--resume: %s holds another run: %w; leave out --resume, or choose another --out", dir, err)
	}
	now.Label, now.Started = earlier.Label, earlier.Started
	digests := map[string]string{}
	for _, s := range chosen {
		digests[s.Name] = s.Digest()
	}
	for _, result := range earlier.Results {
		hasVerdict := result.Verdict == judge.Pass || result.Verdict == judge.Fail
		if hasVerdict && result.Trace != nil && result.Digest != "" && result.Digest == digests[result.Scenario] {
			decided[result.Scenario] = result
		}
	}
	return decided, nil
}
