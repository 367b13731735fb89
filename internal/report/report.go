// Package report writes results for people and for scripts.
package report

import (
	"time"

	"corestub/internal/judge"
	"corestub/internal/trace"
)

// Format is the version of report.json.
const Format = 1

// Report is the results of one run.
type Report struct {
	Format      int           `json:"format"`
	Version     string        `json:"version"` // of corestub
	Started     time.Time     `json:"started"`
	Driver      string        `json:"driver"`
	Rules       judge.RuleSet `json:"rules"`
	Seed        uint64        `json:"seed"`
	Interrupted bool          `json:"interrupted,omitempty"`
	Results     []Result      `json:"results"`
}

// Result is what became of one scenario.
type Result struct {
	Scenario string        `json:"scenario"`
	Title    string        `json:"title,omitempty"`
	Covers   []string      `json:"covers,omitempty"`
	Verdict  judge.Verdict `json:"verdict"`          // under the report's Rules
	Reason   string        `json:"reason,omitempty"` // why it was skipped
	judge.Judgement
	// Notes is what the reader should know of the bench, such as that the UE could not be reset.
	Notes   []string     `json:"notes,omitempty"`
	Capture string       `json:"capture,omitempty"` // the name of a file beside the report
	Trace   *trace.Trace `json:"trace,omitempty"`   // nil if skipped
}
