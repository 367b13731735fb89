// Package judge reads a trace and says whether the UE behaved, and what became of its emergency session.
// It knows neither the core nor the built-in UE.
package judge

import (
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// Verdict is the answer of a rule, of a rule set or of a run.
type Verdict string

// The verdicts. The judge never gives Skipped.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
	Skipped      Verdict = "skipped"
)

// RuleSet is where a rule comes from.
type RuleSet string

// The rule sets.
const (
	// Standard is what the published specifications require.
	Standard RuleSet = "standard"
	// Proposal is what 3GPP contributions ask for on top of that. Some of it was never adopted.
	Proposal RuleSet = "proposal"
)

// Verdicts is the verdict under each rule set. The proposal includes the standard.
type Verdicts struct {
	Standard Verdict `json:"standard"`
	Proposal Verdict `json:"proposal"`
}

// Under is the verdict of one rule set.
func (v Verdicts) Under(set RuleSet) Verdict {
	if set == Proposal {
		return v.Proposal
	}
	return v.Standard
}

// Judgement is all that the judge says of a trace.
type Judgement struct {
	Verdicts Verdicts      `json:"verdicts"`
	Outcome  trace.Outcome `json:"outcome"`
	// Findings has failures first, then doubts, then the rules that applied and passed.
	Findings []Finding `json:"findings"`
	Measures Measures  `json:"measures,omitzero"`
	// Violations lists the clauses that the network broke by injecting its faults.
	Violations []string `json:"network-violations,omitempty"`
}

// Finding is what one rule made of one occasion.
type Finding struct {
	Rule    string  `json:"rule"`
	Set     RuleSet `json:"set"`
	Verdict Verdict `json:"verdict"`
	Clause  string  `json:"clause"`
	Reason  string  `json:"reason"`
	// Observed is false on a finding that passed only because the duty cannot be seen, and nil otherwise.
	Observed *bool `json:"observed,omitempty"`
	// Evidence indexes the trace's events: first what set the rule off, last the offending message if there is one.
	Evidence []int `json:"evidence,omitempty"`
	// Silence is when the UE should have acted and did not.
	Silence *Window `json:"silence,omitempty"`
}

// Window is a stretch of a trace.
type Window struct {
	From time.Duration `json:"from"`
	To   time.Duration `json:"to"`
}

// Measures are the figures that go with an outcome. What was not measured is nil or empty. JSON has nanoseconds.
type Measures struct {
	TimeToSession *time.Duration `json:"time-to-session,omitempty"`
	// Interruption is from the first request for a transfer, or the loss of the session, to the session on the new access.
	Interruption *time.Duration `json:"interruption,omitempty"`
	MediaGap     *time.Duration `json:"media-gap,omitempty"` // the longest
	EmergReg     *time.Duration `json:"emerg-reg,omitempty"`
	EmergRequest *time.Duration `json:"emerg-request,omitempty"`
	Attempts     []Attempts     `json:"attempts,omitempty"`
	// CallBack is whether a PSAP could reach the UE; CallBackTried says that a call-back showed it, not the signalling.
	CallBack      *bool      `json:"call-back,omitempty"`
	CallBackTried bool       `json:"call-back-tried,omitempty"`
	Address       netip.Addr `json:"address,omitzero"` // of the emergency session at the end
	// Basis is what shows that a session is alive or dead: "media", "ping" or "signalling".
	Basis string `json:"basis,omitempty"`
	// Caller is what the last call that was answered told the PSAP.
	Caller *trace.Caller `json:"caller,omitempty"`
}

// Attempts counts a UE's requests for emergency service in one PLMN and on one kind of base station.
type Attempts struct {
	PLMN  ident.PLMN `json:"plmn"`
	RAT   ident.RAT  `json:"rat"`
	Count int        `json:"count"`
}
