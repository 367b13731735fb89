// Package report writes results for people and for scripts.
package report

import (
	"cmp"
	"slices"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// Format is the version of report.json.
const Format = 1

// Report is the results of one run.
type Report struct {
	Format  int           `json:"format"`
	Version string        `json:"version"` // of corestub
	Started time.Time     `json:"started"`
	Driver  string        `json:"driver"`
	Label   string        `json:"label,omitempty"` // the user's name for the device and its firmware
	Rules   judge.RuleSet `json:"rules"`
	// FailOn is the outcomes that fail the run, whatever their verdicts.
	FailOn      []trace.Outcome `json:"fail-on,omitempty"`
	Seed        uint64          `json:"seed"`
	Interrupted bool            `json:"interrupted,omitempty"`
	// Setup lets a run be resumed.
	Setup *Setup `json:"setup,omitempty"`
	// Shard is the part of a run that this is; MissingShards the parts that were not there when it was joined.
	Shard         Shard    `json:"shard,omitzero"`
	MissingShards []string `json:"missing-shards,omitempty"`
	// Summary is for scripts: Write works it out, and nothing here reads it.
	Summary *Summary `json:"summary,omitempty"`
	Results []Result `json:"results"`
	Sweep   *Sweep   `json:"sweep,omitempty"`
}

// Result is what became of one scenario.
type Result struct {
	Scenario string        `json:"scenario"`
	Title    string        `json:"title,omitempty"`
	Covers   []string      `json:"covers,omitempty"`
	Verdict  judge.Verdict `json:"verdict"`          // under the report's Rules
	Reason   string        `json:"reason,omitempty"` // why it was skipped
	Digest   string        `json:"digest,omitempty"` // of the scenario as it was played
	// UsersOwn marks a scenario that is not the catalogue's: the run fails if it misses the outcome that it expects.
	UsersOwn bool `json:"users-own,omitempty"`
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

// unobserved reports whether a finding passed only because the duty cannot be seen from the network.
func unobserved(finding judge.Finding) bool { return finding.Observed != nil && !*finding.Observed }

// unobservedRules names the rules of such findings.
func (r *Result) unobservedRules(rules judge.RuleSet) []string {
	var names []string
	for _, finding := range r.Findings {
		if unobserved(finding) && counts(finding, rules) {
			names = appendNew(names, finding.Rule)
		}
	}
	return names
}

// gates reports whether a result's outcome is one of FailOn.
func (r *Report) gates(result *Result) bool { return slices.Contains(r.FailOn, result.Outcome) }

// ueName is "Pixel 8, build 42 (adb)", or the driver alone.
func (r *Report) ueName() string {
	if r.Label != "" && r.Driver != "" {
		return r.Label + " (" + r.Driver + ")"
	}
	return cmp.Or(r.Label, r.Driver)
}

// missedOutcome reports whether a scenario of the user's own ended otherwise than it expects, without failing a rule.
func (r *Result) missedOutcome() bool {
	missed := func(finding judge.Finding) bool { return finding.Rule == judge.ExpectationFinding }
	return r.UsersOwn && r.Verdict != judge.Fail && slices.ContainsFunc(r.Findings, missed)
}
