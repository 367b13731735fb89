// Package report writes results for people and for scripts.
package report

import (
	"cmp"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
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
	Sweep       *Sweep        `json:"sweep,omitempty"`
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
	// TraceFile is where Write put the trace, beside the report.
	TraceFile string `json:"trace-file,omitempty"`

	onlyCell bool // made from a cell of the sweep
}

// complete fills in what a result may leave out but scripts rely on.
func (r Result) complete(rules judge.RuleSet) Result {
	r.Verdict = cmp.Or(r.Verdict, r.Verdicts.Under(rules), judge.Inconclusive)
	if r.Verdicts == (judge.Verdicts{}) {
		r.Verdicts = judge.Verdicts{Standard: r.Verdict, Proposal: r.Verdict}
	}
	if r.Findings == nil {
		r.Findings = []judge.Finding{}
	}
	return r
}

func (r *Report) rules() judge.RuleSet { return cmp.Or(r.Rules, judge.Standard) }

// everything is the results, and one for each cell of the sweep that has none.
func (r *Report) everything() []Result {
	results := make([]Result, len(r.Results))
	known := make(map[string]bool, len(results))
	for i := range r.Results {
		results[i] = r.Results[i].complete(r.rules())
		known[results[i].Scenario] = true
	}
	for _, cell := range r.Sweep.cells() {
		if !known[cell.name()] {
			results = append(results, cell.result().complete(r.rules()))
		}
	}
	return results
}

// counts reports whether a finding bears on the verdict under a rule set.
func counts(finding judge.Finding, rules judge.RuleSet) bool {
	return finding.Set != judge.Proposal || rules == judge.Proposal
}
