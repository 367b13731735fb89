package judge_test

import (
	"slices"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// These traces are composed here, as a phone behind a real base station would leave them.
// The scenarios' tests put the built-in UE before every rule.

const subject ident.UE = "imsi-001010000000001"

var home = ident.MustPLMN("001-01")

type story struct{ trace.Trace }

func newStory() *story {
	s := &story{trace.Trace{Subject: subject, Witness: trace.Witness{Stimuli: true, S1Mode: true}, Tolerance: trace.DefaultTolerance(), End: 5 * time.Minute}}
	cells := []trace.Cell{{Name: "nr", RAT: ident.NR, PLMNs: []ident.PLMN{home}, TAC: 1}, {Name: "lte", RAT: ident.EUTRA, PLMNs: []ident.PLMN{home}, TAC: 1}}
	return s.at(0, trace.Event{Kind: trace.CellsChanged, Cells: cells}).at(0, trace.Event{Kind: trace.PowerOn})
}

func (s *story) at(seconds float64, e trace.Event) *story {
	e.At = time.Duration(seconds * float64(time.Second))
	if e.UE == "" {
		e.UE = subject
	}
	s.Events = append(s.Events, e)
	return s
}

func request(kind nas.RegistrationType, connection uint64) trace.Event {
	return trace.Event{
		Kind: trace.RegistrationRequest, From: trace.UEParty, To: "AMF", Message: "REGISTRATION REQUEST", RAT: ident.NR, PLMN: home, TAC: 1,
		Connection: connection, Registration: kind, Emergency: kind == nas.EmergencyRegistration, FollowOn: true, Identity: nas.SUCI,
	}
}

func reject(why cause.MM, connection uint64, change ...func(*trace.Event)) trace.Event {
	e := trace.Event{Kind: trace.RegistrationReject, Message: "REGISTRATION REJECT", RAT: ident.NR, PLMN: home, TAC: 1, Connection: connection, MMCause: why, Protected: true}
	for _, apply := range change {
		apply(&e)
	}
	return e
}

// failedTransfer is a call in EPS whose initial registration in 5GS is rejected at 20 s.
func failedTransfer(why cause.MM, establishment ran.EstablishmentCause) *story {
	initial := request(nas.InitialRegistration, 2)
	initial.Establishment = establishment
	return newStory().at(5, trace.Event{Kind: trace.Dial, Number: "112"}).
		at(6, trace.Event{Kind: trace.SessionUp, Emergency: true, RAT: ident.EUTRA, PLMN: home}).at(19, initial).at(20, reject(why, 2))
}

func congested(change ...func(*trace.Event)) *story {
	withTimer := func(e *trace.Event) { e.T3346 = nas.TimerOf(100 * time.Second) }
	return newStory().at(1, request(nas.InitialRegistration, 1)).at(2, reject(cause.Congestion, 1, append(change, withTimer)...))
}

func (s *story) with(change func(*story)) *story {
	change(s)
	return s
}

func TestRulesAtTheirEdges(t *testing.T) {
	const shall, holds, none = "transfer-emergency-registration", "t3346-holds-normal", judge.Verdict("")
	emergency, normal := request(nas.EmergencyRegistration, 3), request(nas.InitialRegistration, 3)
	stranger, priority := emergency, normal
	stranger.UE, priority.Establishment = ident.Unidentified(3), "highPriorityAccess"
	failed := func() *story { return failedTransfer(cause.ProtocolError, ran.ForEmergency) }
	abnormal := func() *story { return newStory().at(1, request(nas.InitialRegistration, 1)).at(2, reject(100, 1)) }
	dialled := func() *story {
		return newStory().at(1, normal).at(2, trace.Event{Kind: trace.RegistrationAccept, Connection: 3}).at(5, trace.Event{Kind: trace.Dial, Number: "112"})
	}
	moving := func(kind trace.Kind, id ident.SessionID) *story {
		return dialled().at(6, trace.Event{Kind: trace.SessionUp, Emergency: true, RAT: ident.NR, Session: 2}).
			at(9, trace.Event{Kind: kind, RAT: ident.EUTRA, Request: nas.ExistingEmergency, Session: id})
	}
	for name, c := range map[string]struct {
		story *story
		rule  string
		want  judge.Verdict
	}{
		"in time":                           {failed().at(50, emergency), shall, judge.Pass},
		"too late":                          {failed().at(52, emergency), shall, judge.Fail},
		"in time with a wider tolerance":    {failed().at(52, emergency).with(func(s *story) { s.Tolerance.Response = time.Minute }), shall, judge.Pass},
		"never":                             {failed(), shall, judge.Fail},
		"the trace ends first":              {failed().with(func(s *story) { s.End = 40 * time.Second }), shall, judge.Inconclusive},
		"the user hangs up":                 {failed().at(25, trace.Event{Kind: trace.HangUp}), shall, none},
		"the reject never reached the UE":   {failed().at(20.1, trace.Event{Kind: trace.Undelivered, Connection: 2}), shall, none},
		"somebody without a name asks":      {failed().at(22, stranger), shall, judge.Inconclusive},
		"nothing shows the intent":          {failedTransfer(cause.ProtocolError, ran.ForSignalling), shall, judge.Inconclusive},
		"the cause sends the UE elsewhere":  {failedTransfer(cause.PLMNNotAllowed, ran.ForEmergency), shall, none},
		"a transfer names another ID":       {moving(trace.SessionRequest, 3), "transfer-request-form", judge.Fail},
		"an attach holds its ID back":       {moving(trace.RegistrationRequest, 0), "transfer-request-form", judge.Pass},
		"no call from normal service":       {dialled(), "emergency-session-comes-up", judge.Fail},
		"a call by fallback":                {dialled().at(6, trace.Event{Kind: trace.ServiceRequest, Service: nas.FallbackService}), "emergency-session-comes-up", judge.Inconclusive},
		"T3346 is broken":                   {congested().at(90, normal), holds, judge.Fail},
		"T3346 is short within tolerance":   {congested().at(92, normal), holds, judge.Pass},
		"a UE of high priority":             {congested().at(10, priority), holds, judge.Pass},
		"an emergency registration":         {congested().at(10, emergency), holds, judge.Pass},
		"after a power cycle":               {congested().at(5, trace.Event{Kind: trace.PowerOff}).at(10, normal), holds, judge.Fail},
		"the reject was not protected":      {congested(func(e *trace.Event) { e.Protected = false }).at(103, normal), holds, judge.Fail},
		"a SUCI from an invalid USIM":       {newStory().at(1, request(nas.InitialRegistration, 1)).at(2, reject(3, 1)).at(9, emergency), "emergency-identity", judge.Fail},
		"T3511 is kept":                     {abnormal().at(12, normal).at(13, trace.Event{Kind: trace.RegistrationAccept, Connection: 3}), "t3511-retry", judge.Pass},
		"T3511 is cut short":                {abnormal().at(9, normal), "t3511-retry", judge.Fail},
		"the home PLMN is never forbidden":  {newStory().at(1, request(nas.InitialRegistration, 1)).at(2, reject(11, 1)).at(12, normal), "forbidden-plmn", none},
		"silence in limited service":        {congested().at(5, trace.Event{Kind: trace.Dial, Number: "112"}), "emergency-ignores-t3346", judge.Inconclusive},
		"a call just as T3346 expires":      {congested().at(5, trace.Event{Kind: trace.Dial, Number: "112"}).at(102, emergency), "emergency-ignores-t3346", judge.Fail},
		"a person takes long to dial":       {congested().at(5, trace.Event{Kind: trace.Dial, Number: "112", Duration: 40 * time.Second}).at(50, emergency), "emergency-ignores-t3346", judge.Pass},
		"a number that is for no emergency": {congested().at(5, trace.Event{Kind: trace.Dial, Number: "555"}), "emergency-ignores-t3346", none},
	} {
		got := none
		findings := judge.Judge(&c.story.Trace).Findings
		if at := slices.IndexFunc(findings, func(f judge.Finding) bool { return f.Rule == c.rule }); at >= 0 {
			got = findings[at].Verdict
		}
		if got != c.want {
			t.Errorf("%s: %s is %q, not %q: %+v", name, c.rule, got, c.want, findings)
		}
	}
}

func TestAFailureNamesItsClauseAndEvidence(t *testing.T) {
	s := failedTransfer(cause.ProtocolError, ran.ForEmergency)
	f := judge.Judge(&s.Trace).Findings[0]
	const reason = "after REGISTRATION REJECT #111 at 20.00 s the UE must register for emergency services on 001-01 or an equivalent PLMN. It sent nothing in 31 s."
	if f.Clause != "TS 24.501 5.5.1.2.6A" || f.Reason != reason || !slices.Equal(f.Evidence, []int{4, 5}) || f.Silence == nil || f.Silence.From != 20*time.Second {
		t.Errorf("%+v", f)
	}
}

func TestPendingIsTheWaitForTheNextOpenRule(t *testing.T) {
	s := failedTransfer(cause.ProtocolError, ran.ForEmergency)
	s.End = 40 * time.Second
	if wait := judge.Pending(&s.Trace); wait != 11*time.Second {
		t.Errorf("pending for %s", wait)
	}
	s.End += 11 * time.Second
	if wait := judge.Pending(&s.Trace); wait != 0 {
		t.Errorf("still pending for %s", wait)
	}
}

func TestAnOutcomeRestsOnMediaThenOnPing(t *testing.T) {
	started, stopped := trace.Event{Kind: trace.MediaStarted}, trace.Event{Kind: trace.MediaStopped, Duration: time.Second}
	kept := func() *story {
		return failedTransfer(cause.ProtocolError, ran.ForEmergency).with(func(s *story) { s.Witness.Pings = true })
	}
	for name, c := range map[string]struct {
		story   *story
		outcome trace.Outcome
		basis   string
	}{
		"only signalling":                  {kept(), trace.Kept, "signalling"},
		"media flows":                      {kept().at(7, started), trace.Kept, "media"},
		"media stopped, though ping works": {kept().at(7, started).at(21, stopped).at(299, trace.Event{Kind: trace.PingAnswered}), trace.Lost, "media"},
		"ping works":                       {kept().at(299, trace.Event{Kind: trace.PingAnswered}), trace.Kept, "ping"},
		"ping does not":                    {kept().at(299, trace.Event{Kind: trace.PingUnanswered}), trace.Lost, "ping"},
	} {
		if j := judge.Judge(&c.story.Trace); j.Outcome != c.outcome || j.Measures.Basis != c.basis {
			t.Errorf("%s: %s by %s", name, j.Outcome, j.Measures.Basis)
		}
	}
}

func TestTwoCapturedSessionsAreNotOneThatWasReplaced(t *testing.T) {
	asks := trace.Event{Kind: trace.SessionRequest, From: trace.UEParty, To: "AMF", RAT: ident.NR, Request: nas.InitialEmergency, Emergency: true}
	up := trace.Event{Kind: trace.SessionUp, RAT: ident.NR, Emergency: true, Session: 1}
	ends := trace.Event{Kind: trace.SessionEnded, RAT: ident.NR, Emergency: true, Session: 1}
	for want, kind := range map[trace.Outcome]trace.Kind{trace.Established: trace.SessionReleaseRequest, trace.Replaced: trace.Note} {
		s := newStory().at(1, asks).at(2, up).at(8, trace.Event{Kind: kind, Session: 1}).at(9, ends).at(60, asks).at(61, up)
		s.Witness, s.Driver = trace.Witness{}, "capture"
		if got := judge.Judge(&s.Trace).Outcome; got != want {
			t.Errorf("after a %s, the outcome is %s", kind, got)
		}
	}
}

func TestACallThatWasGivenUpNeedsNoRegistrationInANewArea(t *testing.T) {
	s := newStory().at(1, trace.Event{Kind: trace.Dial, Number: "112"}).at(2, request(nas.EmergencyRegistration, 1))
	s.at(10, trace.Event{Kind: trace.CellsChanged, Cells: []trace.Cell{{Name: "next", RAT: ident.NR, PLMNs: []ident.PLMN{home}, TAC: 2}}})
	if j := judge.Judge(&s.Trace); j.Verdicts.Standard != judge.Inconclusive || j.Findings[0].Rule != "new-area-restarts" {
		t.Errorf("%+v", j.Findings)
	}
}
