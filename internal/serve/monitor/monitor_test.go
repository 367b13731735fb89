package monitor

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func requireResult(t *testing.T, r *Result, state State, verdict judge.Verdict, outcome trace.Outcome) {
	t.Helper()
	if r.State != state || r.Verdict != verdict || r.Outcome != outcome {
		t.Fatalf("got %s, %q, %q; want %s, %q, %q\n%+v", r.State, r.Verdict, r.Outcome, state, verdict, outcome, r.Findings)
	}
}

func TestWithoutADriverTheOutcomeIsTheSameAndNoFailureIsNew(t *testing.T) {
	words := []string{}
	if testing.Short() {
		words = []string{"transfer-to-eps*"}
	}
	for _, scripted := range slices.Concat(play(t, "builtin", words...), play(t, "builtin:minimal", words...)) {
		name, b := scripted.Trace.Driver+", "+scripted.Scenario, newBench()
		events := seenByNetwork(scripted)
		b.feed(someone, events)
		b.wait(scripted.Trace.End - b.now + time.Minute)
		results := b.Results.List()
		for _, r := range results {
			for _, rules := range []judge.RuleSet{judge.Standard, judge.Proposal} {
				if r.Verdicts.Under(rules) == judge.Fail && scripted.Verdicts.Under(rules) != judge.Fail {
					t.Errorf("%s: %+v", name, r.Findings[0])
				}
			}
		}
		want := scripted.Outcome
		if want == trace.Lost && !slices.ContainsFunc(events, func(e trace.Event) bool { return isTrouble(&e) }) {
			want = trace.Established // a UE that drops its call unprovoked seems to hang up
		}
		if slices.ContainsFunc(events, func(e trace.Event) bool { return opens(&e) }) && (len(results) == 0 || results[0].Outcome != want) {
			t.Errorf("%s: the outcome is not %q", name, want)
		}
		if counted := b.sum("outcomes_"); counted != float64(len(results)) {
			t.Errorf("%s: %d results are counted as %v", name, len(results), counted)
		}
	}
}

func TestABreachThatANetworkCanSeeFails(t *testing.T) {
	events := withoutIMS(t)
	events[slices.IndexFunc(events, func(e trace.Event) bool { return e.Kind == trace.SessionRequest })].DNN = "sos"
	b := newBench()
	b.feed(someone, events)
	b.wait(2 * time.Second)
	r := b.only(t)
	requireResult(t, r, Judged, judge.Fail, trace.Established)
	if evidence := r.Trace.Events[r.Findings[0].Evidence[0]]; evidence.DNN != "sos" || r.Trace.Events[0].Kind != trace.RegistrationAccept {
		t.Errorf("the evidence is %+v, and the trace begins with %s", evidence, r.Trace.Events[0].Kind)
	}
}

func TestALaterLossChangesTheResultAndIsCountedOnce(t *testing.T) {
	b := newBench()
	b.feed(someone, withoutIMS(t))
	b.wait(time.Hour)
	requireResult(t, b.only(t), Judged, judge.Pass, trace.Established)
	if b.sum("outcomes_ongoing", `"established"`) != 1 || b.sum("outcomes_total") != 0 {
		t.Error("a session that is up is not ongoing")
	}
	b.feed(someone, ends(trace.ByNetwork))
	b.wait(time.Minute)
	requireResult(t, b.only(t), Final, judge.Pass, trace.Lost)
	got := []float64{
		b.sum("outcomes_ongoing"), b.sum("outcomes_total"), b.sum("outcomes_total", `"lost"`),
		b.sum("time_to_session_seconds_count"), b.sum("rule_verdicts_total", "emergency-request-form"), b.sum("verdicts_total", `"standard"`),
	}
	if !slices.Equal(got, []float64{0, 1, 1, 1, 1, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestARetryBelongsToItsAttemptAndTheNextCallDoesNot(t *testing.T) {
	b := newBench()
	rejected := eventsOf(t, "builtin", "emergency-session-rejected")
	b.feed(someone, rejected[:slices.IndexFunc(rejected, func(e trace.Event) bool { return e.Kind == trace.SessionReject })+1])
	b.wait(20 * time.Second)
	requireResult(t, b.only(t), Judged, judge.Pass, trace.NotEstablished)
	b.feed(someone, withoutIMS(t))
	b.wait(5 * time.Second)
	first := b.only(t)
	if requireResult(t, first, Judged, judge.Pass, trace.Established); first.Fault != "pdu-session-establishment: reject #26" {
		t.Errorf("the fault is %q", first.Fault)
	}
	b.feed(someone, slices.Concat(ends(trace.ByUE), withoutIMS(t), ends(trace.ByUE)))
	if results := b.Results.List(); len(results) != 2 || results[0].Fault != "" || results[0].State != Final || results[1].State != Final {
		t.Errorf("got %+v", results)
	}
}

func TestHangingUpLongAfterAFailedTransferIsNoLoss(t *testing.T) {
	b := newBench()
	b.feed(someone, eventsOf(t, "builtin", "transfer-always-rejected"))
	b.wait(5 * time.Minute)
	requireResult(t, b.only(t), Judged, judge.Pass, trace.Kept)
	b.feed(someone, ends(trace.ByUE))
	r := b.only(t)
	if requireResult(t, r, Final, judge.Pass, trace.Kept); !reflect.DeepEqual(judge.Judge(r.Trace), r.Judgement) {
		t.Error("the trace does not give the result's verdict")
	}
}

func TestAnUpdateWithTheEmergencyCauseIsNoAttempt(t *testing.T) {
	b := newBench()
	b.feed(someone, []trace.Event{
		{Kind: trace.ServiceRequest, UE: someone, From: trace.UEParty, To: "AMF", Emergency: true}, {Kind: trace.ServiceAccept, UE: someone},
	})
	if b.wait(time.Minute); len(b.Results.List()) != 0 || len(b.ues) != 0 {
		t.Errorf("got %d results and %d UEs", len(b.Results.List()), len(b.ues))
	}
}

func TestWhateverIsDroppedMakesTheVerdictInconclusive(t *testing.T) {
	session := withoutIMS(t)
	unanswered := session[:slices.IndexFunc(session, func(e trace.Event) bool { return e.Kind == trace.SessionRequest })+1]
	for reason, happen := range map[string]func(*bench){
		"some were dropped": func(b *bench) {
			b.feed(someone, session)
			b.wait(time.Minute)
			b.Gap(b.now)
		},
		"limit of 2000 events": func(b *bench) {
			b.feed(someone, slices.Concat(session, slices.Repeat([]trace.Event{{Kind: trace.Note, UE: someone}}, 3000)))
		},
		"limits.trace-events": func(b *bench) {
			b.OpenEvents = 3
			b.feed(someone, unanswered)
			b.feed("imsi-001010000000002", unanswered)
		},
	} {
		b := newBench()
		happen(b)
		r := b.only(t)
		requireResult(t, r, Final, judge.Inconclusive, "")
		if !strings.Contains(r.Findings[0].Reason, reason) || b.sum("dropped_total", `"attempts"`) != 1 || b.sum("outcomes_") != 1 {
			t.Errorf("%s: got %+v", reason, r.Findings)
		}
	}
}

func TestATransferOfAnUnseenSessionIsInconclusive(t *testing.T) {
	events := eventsOf(t, "builtin", "transfer-to-eps")
	b := newBench()
	b.feed(someone, events[slices.IndexFunc(events, func(e trace.Event) bool { return e.RAT == ident.EUTRA }):])
	requireResult(t, b.only(t), Final, judge.Inconclusive, "")
}

func TestLosingABaseStationVoidsOnlyWhatWasUndecided(t *testing.T) {
	for quiet, want := range map[time.Duration]judge.Verdict{0: judge.Inconclusive, time.Minute: judge.Pass} {
		b := newBench()
		b.feed(someone, withoutIMS(t))
		b.wait(quiet)
		b.feed(someone, []trace.Event{{Kind: trace.StationDown, UE: someone}})
		if r := b.only(t); r.Verdict != want || r.State != Final {
			t.Errorf("after %s: got %s, %s", quiet, r.State, r.Verdict)
		}
	}
}

func TestPackingLosesOnlySIPHeaders(t *testing.T) {
	var p packer
	for _, event := range eventsOf(t, "builtin", "transfer-hint-equivalent") {
		got := p.pack(&event).unpack(event.UE)
		if event.SIP != nil {
			event.SIP.Headers = event.SIP.JudgedHeaders()
		}
		if !reflect.DeepEqual(got, event) {
			t.Errorf("got %+v, want %+v", got, event)
		}
	}
}

func heapInUse() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestHeldSessionsTakeLittleRoomAndLeaveNothing(t *testing.T) {
	const ues = 5000
	b, session := newBench(), withoutIMS(t)
	b.Results, b.OpenEvents = NewResults(10, 1000, b.Metrics), 1000
	name := func(i int) ident.UE { return ident.UE(fmt.Sprint("imsi-00101", 1_000_000_000+i)) }
	before := heapInUse()
	for i := range ues {
		b.feed(name(i), session)
	}
	b.wait(2 * time.Second)
	each := (heapInUse() - before) / ues
	if t.Logf("%d bytes for each UE", each); each > 1024 || b.sum("outcomes_ongoing", `"established"`) != ues || len(b.Results.List()) != 10 {
		t.Errorf("%d bytes for each of %v UEs", each, b.sum("outcomes_ongoing"))
	}
	for i := range ues {
		b.feed(name(i), append(ends(trace.ByUE), trace.Event{Kind: trace.Deregistered, UE: someone, RAT: ident.NR}))
	}
	if len(b.ues) != 0 || b.openEvents != 0 || b.open.Len() != 0 || b.sum("outcomes_total", `"established"`) != ues {
		t.Errorf("%d UEs and %d events are left", len(b.ues), b.openEvents)
	}
}

// BenchmarkCycle is what the metrics and the live judge add to a registration, a session, its release and a de-registration.
func TestAResultThatWasReadKeepsItsEventsAfterItIsDropped(t *testing.T) {
	b, call := newBench(), slices.Concat(withoutIMS(t), ends(trace.ByUE))
	b.Results = NewResults(1, 1000, b.Metrics)
	b.feed(someone, call)
	read := b.only(t)
	want := slices.Clone(read.Trace.Events)
	for i := range 5 {
		b.feed(ident.UE(fmt.Sprint("imsi-00101000000010", i)), call)
	}
	if len(b.Results.spare) == 0 || !reflect.DeepEqual(read.Trace.Events, want) {
		t.Errorf("with %d spare rooms, it has become %+v", len(b.Results.spare), read.Trace.Events)
	}
}

func BenchmarkCycle(t *testing.B) {
	b := newBench()
	cycle := slices.Concat(withoutIMS(t), ends(trace.ByUE), []trace.Event{{Kind: trace.Deregistered, UE: someone, RAT: ident.NR}})
	t.ReportAllocs()
	for t.Loop() {
		for i := range cycle {
			b.Metrics.Observe(&cycle[i])
			b.Observe(&cycle[i])
		}
	}
}
