package scenarios_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func TestThePhoneFailsNothingAndPassesNineInTen(t *testing.T) {
	scenarios := catalogue(t)
	if testing.Short() {
		scenarios = catalogue(t, "ims-call-*", "emergency-*-twice", "transfer-to-5gs", "transfer-to-eps")
	}
	passed := 0
	for _, result := range play(t, batch(t, "builtin:phone", 1), scenarios) {
		switch result.Verdicts.Proposal {
		case judge.Pass:
			passed++
		case judge.Fail:
			t.Errorf("%s:%s", result.Scenario, objections(&result))
		default:
			t.Logf("%s: %s%s", result.Scenario, result.Verdicts.Proposal, objections(&result))
		}
	}
	if t.Logf("%d of %d passed", passed, len(scenarios)); passed*10 < len(scenarios)*9 {
		t.Error("that is fewer than nine in ten")
	}
}

func TestThePhoneIsDemandingSlowAndSilent(t *testing.T) {
	result := play(t, batch(t, "builtin:phone", 1), catalogue(t, "transfer-to-5gs"))[0]
	has := func(wanted func(trace.Event) bool) bool { return slices.ContainsFunc(result.Trace.Events, wanted) }
	for _, method := range []string{"REGISTER", "SUBSCRIBE", "INVITE", "PRACK", "UPDATE"} {
		if !has(func(e trace.Event) bool {
			return e.SIP != nil && e.SIP.Method == method && e.SIP.Status == 200 && e.SIP.IPsec && e.SIP.PCSCF.Is6()
		}) {
			t.Errorf("no %s succeeded under IPsec and IPv6", method)
		}
	}
	for _, dnn := range []string{"ims", "internet"} {
		if !has(func(e trace.Event) bool { return e.Kind == trace.SessionUp && e.DNN == dnn }) {
			t.Errorf("it has no %s session", dnn)
		}
	}
	if !has(func(e trace.Event) bool { return e.Kind == trace.CallUp }) || has(func(e trace.Event) bool { return e.Kind == trace.FailureReport }) {
		t.Error("it does not report just the state of its call")
	}
	if gap := result.Measures.MediaGap; result.Outcome != trace.Transferred || gap == nil || gap.Seconds() < 3 {
		t.Errorf("the outcome is %s, with the gap %v", result.Outcome, gap)
	}
}

func TestThePhonesCallerIsMeasuredInARunAndInItsCapture(t *testing.T) {
	run := playCaptured(t, "builtin:phone", catalogue(t, "transfer-to-5gs"))[0]
	caller := run.Measures.Caller
	if caller == nil || caller.Identity == "" || caller.IMEI == "" || !strings.HasPrefix(caller.Access, "3GPP-E-UTRAN") {
		t.Fatalf("the caller is %+v", caller)
	}
	read, err := follow.Read(bytes.NewReader(run.capture), withKeys(t))
	if err != nil {
		t.Fatal(err)
	}
	if got := judge.Judge(read.UEs[0].Trace).Measures.Caller; got == nil || *got != *caller {
		t.Errorf("the capture has the caller %+v, and the run %+v", got, caller)
	}
}
