package report

import (
	"fmt"
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const amf trace.Party = "AMF 001-01"

var (
	home   = ident.MustPLMN("001-01")
	passes = judge.Verdicts{Standard: judge.Pass, Proposal: judge.Pass}
	fails  = judge.Verdicts{Standard: judge.Fail, Proposal: judge.Fail}
)

// rejectedTrace has a reject at index 3, a run of SIP retransmissions from 5, and a last request at 10.
func rejectedTrace() *trace.Trace {
	busy := &trace.Fault{Name: "busy", On: "registration", Do: "reject", Summary: "reject #22, T3346 30s"}
	request := trace.Event{
		At: time.Second, Kind: trace.RegistrationRequest, From: trace.UEParty, To: amf, Message: "REGISTRATION REQUEST",
		RAT: ident.NR, PLMN: home, Registration: nas.EmergencyRegistration, Emergency: true,
	}
	events := []trace.Event{
		{Kind: trace.Dial, Number: "112"},
		request,
		{At: 2410 * time.Millisecond, Kind: trace.FaultFired, From: amf, Fault: busy},
		{
			At: 2410 * time.Millisecond, Kind: trace.RegistrationReject, From: amf, To: trace.UEParty, Message: "REGISTRATION REJECT",
			RAT: ident.NR, PLMN: home, MMCause: cause.Congestion, T3346: nas.TimerOf(30 * time.Second), Fault: busy,
		},
	}
	for i := range 6 {
		events = append(events, trace.Event{
			At: time.Duration(3+i) * time.Second, Kind: trace.SIPRequest, From: trace.UEParty, To: "P-CSCF 1", Message: "REGISTER",
			SIP: &trace.SIP{Method: "REGISTER", CallID: "a", CSeq: 1, PCSCF: netip.MustParseAddr("10.0.0.1"), Repeat: i > 0},
		})
	}
	request.At = 40 * time.Second
	return &trace.Trace{Format: trace.Format, End: time.Minute, Tolerance: trace.DefaultTolerance(), Events: append(events, request)}
}

func silentResult() Result {
	return Result{Scenario: "silent", Verdict: judge.Fail, Trace: rejectedTrace(), Judgement: judge.Judgement{
		Verdicts: fails, Outcome: trace.Lost, Violations: []string{"TS 24.501 5.5.1.2.5"},
		Findings: []judge.Finding{
			{
				Rule: "must-retry", Set: judge.Standard, Verdict: judge.Fail, Clause: "TS 24.501 5.5.1.2.6A", Reason: "it sent nothing in 30 s.",
				Evidence: []int{3}, Silence: &judge.Window{From: 2410 * time.Millisecond, To: 32410 * time.Millisecond},
			},
			{Rule: "stays-away", Set: judge.Proposal, Verdict: judge.Fail, Clause: "a paper", Reason: "it came back.", Evidence: []int{3, 10}},
			{Rule: "asks-well", Set: judge.Standard, Verdict: judge.Pass, Clause: "TS 24.501 5.5.1.2.2", Reason: "it did.", Evidence: []int{1}},
		},
	}}
}

func passedResult(name string, outcome trace.Outcome) Result {
	return Result{Scenario: name, Verdict: judge.Pass, Trace: rejectedTrace(), Judgement: judge.Judgement{
		Verdicts: passes, Outcome: outcome, Measures: judge.Measures{TimeToSession: new(2 * time.Second)},
	}}
}

func doubtfulResult() Result {
	return Result{Scenario: "doubtful", Verdict: judge.Inconclusive, Judgement: judge.Judgement{
		Verdicts: judge.Verdicts{Standard: judge.Inconclusive, Proposal: judge.Inconclusive},
		Findings: []judge.Finding{{Rule: judge.BenchFinding, Set: judge.Standard, Verdict: judge.Inconclusive, Reason: "the fault never fired."}},
	}}
}

func skippedResult() Result {
	return Result{Scenario: "needs-ims", Verdict: judge.Skipped, Reason: "the UE has no IMS client"}
}

func reportOf(results ...Result) *Report {
	return &Report{Format: Format, Driver: "builtin", Rules: judge.Standard, Results: results}
}

func sampleReport() *Report {
	return reportOf(passedResult("fine", trace.Established), skippedResult(), doubtfulResult(), silentResult())
}

func sampleSweep() *Sweep {
	cell := func(procedure string, number uint16, name string, backOff bool, verdicts judge.Verdicts, outcome trace.Outcome) SweepCell {
		return SweepCell{
			System: ident.FiveGS, Procedure: procedure, Situation: Transfer, Action: "reject", BackOff: backOff, Cause: number, CauseName: name,
			Scenario: fmt.Sprintf("%s-%d-%t", procedure, number, backOff), Verdicts: verdicts, Outcome: outcome,
		}
	}
	return &Sweep{Cells: []SweepCell{
		cell("registration", 26, "Non-5G authentication unacceptable", false, passes, trace.Transferred),
		cell("registration", 22, "Congestion", false, judge.Verdicts{Standard: judge.Pass, Proposal: judge.Fail}, trace.Replaced),
		cell("registration", 22, "Congestion", true, fails, trace.Lost),
		cell("session", 26, "Insufficient resources", false, doubtfulResult().Verdicts, ""),
	}}
}
