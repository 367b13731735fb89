package judge

import (
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// callState is the user's emergency call and the session that carries it. A session may outlast its call:
// no clause makes the UE release it.
type callState struct {
	// dial is the call that the user wants, until it has a session.
	dial *event
	// session is where the emergency session came up or last moved to, for as long as the network holds it.
	session *event
	// call is the same event, for as long as a call uses that session.
	call *event
	// sessionDoubt is why the UE may have released the session locally, without the network's knowing.
	sessionDoubt *event
}

func sessionArrives(e *event) bool {
	return e.Emergency && (e.Kind == trace.SessionUp || e.Kind == trace.SessionMoved)
}

func asksForNewSession(e *event) bool { return isRequest(e) && e.Request == nas.InitialEmergency }

func asksForTransfer(e *event) bool { return isRequest(e) && e.Request == nas.ExistingEmergency }

var callEnds = is(trace.HangUp, trace.PowerOff, trace.IMSGaveUp, trace.CallDropped)

func (s *state) followCall(e *event) {
	switch {
	case e.Kind == trace.Dial && s.call == nil:
		s.dial = e
	case sessionArrives(e):
		s.callState = callState{session: e, call: e}
	case e.Kind == trace.CallAnswered && e.Emergency && s.session != nil:
		s.dial, s.call = nil, s.session
	case e.Kind == trace.PowerOff:
		s.callState = callState{}
	case callEnds(e):
		s.dial, s.call = nil, nil
	case s.session == nil:
	case e.Kind == trace.SessionEnded && e.Emergency && sameSession(e, s.session):
		s.session, s.call, s.sessionDoubt = nil, nil, nil
	case asksForNewSession(e):
		s.call, s.sessionDoubt = nil, e
	case showsSessionHeld(e):
		s.sessionDoubt = nil
	case mayReleaseLocally(e):
		s.sessionDoubt = e
	}
}

func sameSession(a, b *event) bool { return a.Session == b.Session || a.Session == 0 || b.Session == 0 }

var showsSessionHeld = either(asksForTransfer, is(trace.PingAnswered, trace.MediaStarted))

// mayReleaseLocally is a refusal that de-registers the UE. In single-registration mode it does so in both
// systems (TS 24.501 5.5.1.3.5, 5.6.1.5), and the sessions go with the registration.
func mayReleaseLocally(e *event) bool {
	return carriesMMCause(e) && endsNormalService(e) || e.Kind == trace.AuthenticationReject
}
