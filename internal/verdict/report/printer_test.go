package report

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s\nquoted, got %q", got, want, got)
	}
}

func TestARunIsPrinted(t *testing.T) {
	var out strings.Builder
	r, printer := sampleReport(), NewPrinter(&out, judge.Standard, false)
	for i := range r.Results {
		printer.Start(i+1, len(r.Results), r.Results[i].Scenario)
		printer.Event(&rejectedTrace().Events[1])
		printer.Result(&r.Results[i])
	}
	printer.Summary(r)
	wantText(t, out.String(), `PASS  fine   outcome: established
SKIP  needs-ims
      the UE has no IMS client
INCONCLUSIVE  doubtful
      no verdict: the fault never fired.
FAIL  silent   outcome: lost
      [must-retry] standard, TS 24.501 5.5.1.2.6A: it sent nothing in 30 s.
          2.410 s  AMF 001-01 -> UE  REGISTRATION REJECT #22 (Congestion), T3346 30s  [fault busy]
          2.410 s  what the rule demands did not come from here until 32.410 s
      would fail the proposal: stays-away
      the network broke the specification on purpose: TS 24.501 5.5.1.2.5

builtin: 1 of 2 emergency calls survived (1 lost)
4 scenarios under the standard rules: 1 passed, 1 failed, 1 inconclusive, 1 skipped
Outcomes: 1 established, 1 lost
Failed: silent
`)
}

func TestProposalFindingsAreGivenInFullUnderTheProposal(t *testing.T) {
	var out strings.Builder
	result, printer := silentResult(), NewPrinter(&out, judge.Proposal, false)
	result.Verdicts.Standard, result.Findings[1].Evidence = judge.Pass, []int{-1, 10, 99}
	printer.Result(&result)
	printer.Summary(reportOf(result))
	for _, want := range []string{"[stays-away] proposal, a paper: it came back.\n         40.000 s  UE -> AMF", "never adopted"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is not in\n%s", want, &out)
		}
	}
}

func TestVerbosePrintsEventsPassesAndMeasures(t *testing.T) {
	var out strings.Builder
	result, printer := passedResult("fine", trace.Kept), NewPrinter(&out, judge.Standard, true)
	result.Findings = silentResult().Findings[2:]
	printer.Start(1, 2, "fine")
	printer.Event(&result.Trace.Events[0])
	printer.Result(&result)
	wantText(t, out.String(), `[1/2] fine
        0.000 s  dial, number 112
PASS  fine   outcome: kept
      pass [asks-well] standard, TS 24.501 5.5.1.2.2: it did.
      measured: time to session 2.000 s
`)
}

func TestLine(t *testing.T) {
	events := rejectedTrace().Events
	for want, event := range map[string]trace.Event{
		"1.000 s  UE -> AMF 001-01  REGISTRATION REQUEST, emergency": events[1],
		"2.410 s  AMF 001-01  fault busy: reject #22, T3346 30s":     events[2],
		"4.000 s  UE -> P-CSCF 1  REGISTER, retransmitted":           events[5],
		"0.000 s  cells, none": {Kind: trace.CellsChanged},
		`0.000 s  station up: gNB é\x1b[2J\r\nPASS\u009b\u202e\xff`:    {Kind: trace.StationUp, Detail: "gNB é\x1b[2J\r\nPASS\u009b\u202e\xff"},
		"0.000 s  UE  uplink lost (REGISTRATION COMPLETE)":             {Kind: trace.UplinkLost, From: trace.UEParty, Message: "REGISTRATION COMPLETE"},
		"0.000 s  nas #19 (ESM failure) #250, re-attempt nowhere else": {Kind: trace.OtherNAS, RAT: ident.EUTRA, MMCause: 19, SMCause: 250, ReAttempt: &nas.ReAttempt{}},
	} {
		wantText(t, strings.TrimSpace(Line(&event)), want)
	}
}

func TestProgressShowsTheLatestEventAndThenMakesWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		result, printer := skippedResult(), NewPrinter(&out, judge.Standard, false)
		printer.terminal = terminal{width: 30}
		events, wipe := rejectedTrace().Events, func(n int) string { return "\r" + strings.Repeat(" ", n) + "\r" }
		printer.Start(1, 2, "a")
		printer.Event(&events[0])
		printer.Event(&events[1])
		time.Sleep(time.Second)
		printer.Event(&events[2])
		printer.Result(&result)
		time.Sleep(time.Second)
		printer.Start(2, 2, "b")
		_, _ = printer.Aside(&out).Write([]byte("Dial now: "))
		printer.Event(&events[0])
		time.Sleep(time.Second)
		wantText(t, out.String(), "[1/2] a"+wipe(7)+"[1/2] a  1.000 s  UE -> AM..."+wipe(29)+
			"SKIP  needs-ims\n      the UE has no IMS\n      client\n[2/2] b"+wipe(7)+"Dial now: ")
	})
}

func TestTheSweepIsPrintedAsMaps(t *testing.T) {
	var out strings.Builder
	NewPrinter(&out, judge.Standard, false).Sweep(sampleSweep())
	wantText(t, out.String(), `
5GS: registration
   1  registration, transfer, reject
   2  registration, transfer, reject with back-off
                                                1  2
  #22 Congestion                                R* L!
  #26 Non-5G authentication unacceptable        T

5GS: session
   1  session, transfer, reject
                                                1
  #26 Insufficient resources                    .?

`+outcomeLegend+"\n"+verdictLegend+"\n")
}

func TestTheHeadlineNamesTheUEAndCountsTheCalls(t *testing.T) {
	r := reportOf(passedResult("a", trace.Kept), passedResult("b", trace.Replaced), passedResult("c", trace.Lost), passedResult("d", ""))
	r.Label = "modem\x1b 1.2"
	var out strings.Builder
	NewPrinter(&out, judge.Standard, false).Summary(r)
	const want = `modem\x1b 1.2 (builtin): 1 of 3 emergency calls survived (1 replaced, 1 lost)`
	wantText(t, strings.Split(out.String(), "\n")[1], want)
	if page := contents(t, written(t, r), HTMLFile); !strings.Contains(string(page), "<h1>"+want) {
		t.Error("the page has another headline")
	}
}

func TestAnOutcomeOfFailOnFailsTheRunEverywhere(t *testing.T) {
	r := reportOf(passedResult("a", trace.Kept), passedResult("b", trace.Lost))
	if r.FailOn = []trace.Outcome{trace.Replaced}; r.ExitStatus() != 0 {
		t.Error("an outcome that did not occur fails the run")
	}
	if r.FailOn = []trace.Outcome{trace.Replaced, trace.Lost}; r.ExitStatus() != 1 {
		t.Error("the lost call does not fail the run")
	}
	requireInFiles(t, r, map[string]string{JUnitFile: `failures="1"`, HTMLFile: "Failed by --fail-on replaced,lost: b", JSONFile: `"fail-on"`})
}

func TestWhatWasNotObservedIsMarkedAndCountedApart(t *testing.T) {
	result := passedResult("a", trace.Kept)
	result.Findings = []judge.Finding{silentResult().Findings[2], {Rule: "tells-user", Set: judge.Standard, Verdict: judge.Pass, Observed: new(false)}}
	for verbose, want := range map[bool]string{false: "not observed: tells-user\n", true: "not observed [tells-user]"} {
		var out strings.Builder
		printer := NewPrinter(&out, judge.Standard, verbose)
		printer.Result(&result)
		printer.Summary(reportOf(result))
		if !strings.Contains(out.String(), want) || !strings.Contains(out.String(), "1 observed, 1 not observed") {
			t.Errorf("got\n%s", &out)
		}
	}
	requireInFiles(t, reportOf(result), map[string]string{
		JUnitFile: `name="checks-not-observed" value="1"`, HTMLFile: ">1 not observed<", JSONFile: `"checks-not-observed": 1`,
	})
}

func requireInFiles(t *testing.T, r *Report, wanted map[string]string) {
	t.Helper()
	dir := written(t, r)
	for file, want := range wanted {
		if !strings.Contains(string(contents(t, dir, file)), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
}
