package replay

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// refusal is a request that a network did not serve, and the fault that does the same.
type refusal struct {
	request *trace.Event
	fault   fault.Fault
	// afresh is set if the UE was registered or switched off since the refusal before.
	afresh bool
}

// refusalsOf lists them in order. It keeps nothing that names the UE, the operator or the place.
func refusalsOf(t *trace.Trace) (refusals []refusal) {
	var events []*trace.Event
	for i := range t.Events {
		if t.Events[i].UE == t.Subject {
			events = append(events, &t.Events[i])
		}
	}
	afresh := false
	for i, e := range events {
		afresh = afresh || e.Kind == trace.RegistrationAccept || e.Kind == trace.DeregistrationRequest
		if f, isRequest := faultOn(e); isRequest && fillIn(&f, e, events[i+1:], t.End) {
			refusals, afresh = append(refusals, refusal{e, f, afresh}), false
		}
	}
	return refusals
}

// faultOn is a fault that waits for a request like this one, and does nothing yet.
func faultOn(e *trace.Event) (f fault.Fault, isRequest bool) {
	f.Times = 1
	eps := e.RAT == ident.EUTRA
	switch {
	case e.Kind == trace.RegistrationRequest:
		f.On, f.Match.Registration = fault.Registration, e.Registration
		if eps && e.Registration.IsUpdate() {
			f.On = fault.TrackingAreaUpdate
		} else if eps {
			f.On, f.Match.Request = fault.Attach, e.Request
		}
	case e.Kind == trace.ServiceRequest:
		f.On, f.Match.System = fault.ServiceRequest, e.RAT.System()
	case e.Kind == trace.SessionRequest && eps:
		f.On, f.Match.Request = fault.PDNConnectivity, e.Request
	case e.Kind == trace.SessionRequest:
		f.On, f.Match.Request = fault.PDUSession, e.Request
	case e.Kind != trace.SIPRequest || e.SIP == nil || e.SIP.Repeat || !e.Emergency || e.From != trace.UEParty:
	case e.SIP.Method == "REGISTER":
		f.On, f.Match.Emergency = fault.SIPRegister, new(true)
	case e.SIP.Method == "INVITE":
		f.On, f.Match.Emergency = fault.SIPInvite, new(true)
	}
	return f, f.On != ""
}

// leastSilence is a little less than the shortest timer with which a UE guards such a request.
func leastSilence(request *trace.Event) time.Duration {
	if request.Kind == trace.RegistrationRequest {
		return 12 * time.Second
	}
	return 4 * time.Second
}

// fillIn makes the fault do what the network did with a request. It reports false if that was to serve it, or is not known.
func fillIn(f *fault.Fault, request *trace.Event, later []*trace.Event, end time.Duration) bool {
	networksTurn := true
	silentUntil := func(at time.Duration) bool {
		f.Do = fault.Drop
		return networksTurn && at-request.At >= leastSilence(request)
	}
	for _, e := range later {
		switch onConnection := request.SIP == nil && e.Connection == request.Connection; {
		case e.Kind == trace.Gap && (e.SIP == nil || request.SIP != nil):
			return silentUntil(e.At)
		case answers(e, request):
			return refuseAs(f, e)
		case e.Kind == request.Kind && (e.SIP == nil && e.Request == request.Request || e.SIP != nil && !e.SIP.Repeat && e.Message == request.Message):
			if e.Kind != trace.SessionRequest || e.PTI == request.PTI { // sessions are asked for side by side
				return silentUntil(e.At)
			}
		case onConnection && e.Kind == trace.ConnectionReleased:
			if silentUntil(e.At) {
				return true
			}
			f.Do = fault.Release
			return networksTurn && e.Side == trace.ByNetwork
		case onConnection && request.Kind != trace.SessionRequest && e.Message != "":
			networksTurn = e.From == trace.UEParty
		}
	}
	return silentUntil(end)
}

func answers(e, request *trace.Event) bool {
	switch e.Kind {
	case trace.RegistrationAccept, trace.RegistrationReject, trace.ServiceAccept, trace.ServiceReject, trace.AuthenticationReject:
		return request.Kind != trace.SessionRequest && request.SIP == nil && e.Connection == request.Connection
	case trace.SessionAccept, trace.SessionReject:
		return request.Kind == trace.SessionRequest && e.RAT == request.RAT && e.PTI == request.PTI
	case trace.NotForwarded:
		return request.Kind == trace.SessionRequest && e.RAT == request.RAT && e.Session == request.Session
	case trace.SIPResponse, trace.TransportError:
		if request.SIP == nil || e.SIP == nil || e.SIP.Status == 100 {
			return false
		}
		return e.SIP.CallID == request.SIP.CallID && e.SIP.CSeq == request.SIP.CSeq && (e.SIP.Status == 0 || e.SIP.Status >= 200 || e.SIP.Status == 180)
	default:
		return false
	}
}

// refuseAs reports false if the answer is no refusal.
func refuseAs(f *fault.Fault, answer *trace.Event) bool {
	f.Do = fault.Reject
	switch {
	case answer.Kind == trace.TransportError:
		f.Do = fault.TransportError
	case !answer.IsRefusal():
		return false
	case answer.Kind == trace.SIPResponse:
		f.Cause.Number = uint16(answer.SIP.Status)
	case answer.Kind == trace.NotForwarded:
		f.Do, f.Cause.Number, f.BackOff = fault.NotForwarded, uint16(answer.MMCause), answer.BackOff
	case answer.SMCause != 0:
		if f.On == fault.Attach { // the attach failed for its PDN connection
			f.On, f.Match.Registration = fault.PDNConnectivity, nas.RegistrationType("")
		}
		f.Cause.Number, f.BackOff, f.ReAttempt = uint16(answer.SMCause), answer.BackOff, answer.ReAttempt
	default:
		f.Cause.Number, f.T3346, f.T3502 = uint16(answer.MMCause), answer.T3346, answer.T3502
		if answer.Kind == trace.AuthenticationReject {
			f.Do = fault.RejectAuthentication
		}
		if !answer.Protected {
			f.When = fault.BeforeSecurity
		}
	}
	return true
}
