package judge_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// requireSoundJudgement holds for any trace at all, since "corestub judge" reads files that people may have edited.
func requireSoundJudgement(t *testing.T, saved *trace.Trace) {
	t.Helper()
	judge.Pending(saved)
	for _, f := range judge.Judge(saved).Findings {
		if f.Reason == "" || slices.ContainsFunc(f.Evidence, func(index int) bool { return index < 0 || index >= len(saved.Events) }) {
			t.Fatalf("%+v", f)
		}
	}
}

func FuzzJudge(f *testing.F) {
	for _, s := range []*story{failedTransfer(cause.ProtocolError, ran.ForEmergency), congested()} {
		text, _ := json.Marshal(s.Trace)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var saved trace.Trace
		if json.Unmarshal(text, &saved) == nil {
			requireSoundJudgement(t, &saved)
		}
	})
}

func pick[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

func TestEventsInAnyOrderAreJudged(t *testing.T) {
	kinds := []trace.Kind{
		trace.RegistrationRequest, trace.RegistrationRequest, trace.RegistrationAccept, trace.RegistrationComplete, trace.RegistrationReject,
		trace.RegistrationReject, trace.AuthenticationReject, trace.ServiceRequest, trace.ServiceReject, trace.DeregistrationRequest,
		trace.SessionRequest, trace.SessionReject, trace.NotForwarded, trace.ConnectionReleased, trace.SessionUp, trace.SessionMoved,
		trace.SessionEnded, trace.FaultFired, trace.SIPRequest, trace.SIPResponse, trace.TransportError, trace.CallAnswered, trace.CallEnded,
		trace.MediaStopped, trace.CallBackFailed, trace.PowerOn, trace.PowerOff, trace.Dial, trace.HangUp, trace.Connect, trace.CellsChanged,
		trace.UplinkLost, trace.FailureReport, trace.IMSGaveUp,
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		s := newStory()
		s.Witness = trace.Witness{Stimuli: pick(random, true, false), Reports: pick(random, true, false), IMS: pick(random, true, false), S1Mode: true}
		for step := range 40 {
			e := request(pick(random, nas.InitialRegistration, nas.EmergencyRegistration, nas.MobilityRegistration), pick[uint64](random, 1, 1, 2))
			e.Kind, e.RAT, e.Number = pick(random, kinds...), pick(random, e.RAT, "e-utra"), "112"
			e.Request = pick(random, "", nas.ExistingSession, nas.InitialEmergency, nas.ExistingEmergency)
			e.MMCause, e.Protected, e.T3346 = pick[cause.MM](random, 0, 5, 11, 19, 22, 100, 111), true, nas.TimerOf(time.Minute)
			e.Cells, e.ReAttempt = s.Events[0].Cells[:random.IntN(3)], pick(random, nil, &nas.ReAttempt{EquivalentPLMN: true})
			e.Fault = pick(random, nil, &trace.Fault{})
			e.SIP = pick(random, nil, &trace.SIP{Method: pick(random, "REGISTER", "INVITE"), Status: pick(random, 0, 200, 401, 503)})
			s.at(float64(step)*3, e)
		}
		requireSoundJudgement(t, &s.Trace)
	}
}
