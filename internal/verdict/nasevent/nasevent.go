// Package nasevent maps NAS messages to the events of a trace. The core and the reader of captures both
// use it, so that a capture of a run gives the events of that run's trace.
package nasevent

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// Radio is what the base station says of the connection that carries a message.
type Radio struct {
	Establishment ran.EstablishmentCause
	PLMNs         []ident.PLMN // all that the cell serves
}

// Describe gives an event its kind and what the message says. The event must have its RAT already.
func Describe(event *trace.Event, message nas.Message, radio Radio) {
	event.Kind = trace.OtherNAS
	if session, ok := message.(nas.SessionMessage); ok {
		describeSession(event, session)
	} else {
		describeMobility(event, message)
	}
	if event.Kind == trace.ServiceRequest {
		event.Establishment = radio.Establishment
		byType := event.Service == nas.EmergencyService || event.Service == nas.FallbackService
		event.Emergency = event.Emergency || byType || event.Establishment == ran.ForEmergency
	}
	if event.Kind == trace.RegistrationRequest {
		event.Establishment = radio.Establishment
		if len(radio.PLMNs) > 1 {
			event.Shared = radio.PLMNs
		}
	}
}

// DescribeCarried is Describe for the 5GSM message in a transport. A request first takes over what the
// transport says of it, which in EPS is part of the request itself.
func DescribeCarried(event *trace.Event, message nas.Message, transport *nas.Transport) {
	if request, ok := message.(*nas.SessionRequest); ok {
		request.Request, request.DNN = transport.Request, transport.DNN
	}
	Describe(event, message, Radio{})
	event.Slice = transport.Slice
}

// ServedWithoutAccept describes the success of an EPS service request, which has no message of its own.
func ServedWithoutAccept(event *trace.Event) {
	event.Kind, event.To, event.Message, event.Protected = trace.ServiceAccept, trace.UEParty, "(radio bearers set up)", true
}

func describeMobility(event *trace.Event, message nas.Message) {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		if m.Session != nil {
			describeSession(event, m.Session)
		}
		event.Kind, event.Registration, event.Identity, event.FollowOn = trace.RegistrationRequest, m.Type, m.Identity.Type, m.FollowOn
		event.Emergency = m.Type == nas.EmergencyRegistration
		event.Active, event.UplinkData = m.Active, m.UplinkData
		event.EPSOnly = event.RAT == ident.EUTRA && m.Type == nas.InitialRegistration && !m.Combined
		event.Moving = inOtherSystem(m, event.RAT.System())
	case *nas.RegistrationAccept:
		if m.Session != nil {
			describeSession(event, m.Session)
		}
		event.Kind, event.Equivalent, event.T3447 = trace.RegistrationAccept, m.Equivalent, m.T3447
		event.Emergency, event.WithoutN26, event.NoEmergency = m.Emergency, m.Features.WithoutN26, !m.Features.Emergency
		event.Areas, event.ServiceArea, event.Periodic, event.Active = m.Areas, m.ServiceArea, m.Periodic, m.Active
		event.NoVoice, event.Fallback = !m.Features.Voice, m.Features.EmergencyFallback
		event.MMCause = m.Cause
		for _, number := range m.EmergencyNumbers {
			event.Numbers = append(event.Numbers, number.Number)
		}
	case *nas.RegistrationComplete:
		if refusal, ok := m.Session.(*nas.BearerReject); ok {
			event.SMCause = refusal.Cause
		}
		event.Kind = trace.RegistrationComplete
	case *nas.RegistrationReject:
		if m.Session != nil {
			describeSession(event, m.Session)
		}
		event.Kind, event.MMCause, event.T3346, event.T3502 = trace.RegistrationReject, m.Cause, m.T3346, m.T3502
	case *nas.ServiceRequest:
		event.Kind, event.Service, event.Emergency = trace.ServiceRequest, m.Type, m.Emergency
		event.Active, event.UplinkData = m.Active, m.UplinkData
	case *nas.ServiceAccept:
		event.Kind = trace.ServiceAccept
	case *nas.ServiceReject:
		event.Kind, event.MMCause, event.T3346 = trace.ServiceReject, m.Cause, m.T3346
	case *nas.DeregistrationRequest:
		event.Kind, event.MMCause, event.Reregister = trace.DeregistrationRequest, m.Cause, m.Reregister
	case *nas.DeregistrationAccept:
		event.Kind = trace.DeregistrationAccept
	case *nas.Transport:
		if m.Cause != 0 {
			event.Kind, event.Session, event.MMCause, event.BackOff = trace.NotForwarded, m.Session, m.Cause, m.BackOff
		}
	default:
		describeCommon(event, message)
	}
}

func describeCommon(event *trace.Event, message nas.Message) {
	switch m := message.(type) {
	case *nas.AuthenticationReject:
		event.Kind = trace.AuthenticationReject
	case *nas.AuthenticationFailure:
		event.Kind, event.MMCause = trace.AuthenticationFailure, m.Cause
	case *nas.IdentityRequest:
		event.Identity = m.Type
	case *nas.IdentityResponse:
		event.Identity = m.Identity.Type
	case *nas.SecurityModeCommand:
		event.Detail = algorithmNames[m.Algorithms.Ciphering&3][m.Algorithms.Integrity&3]
		event.Kind, event.NullIntegrity = trace.SecurityModeCommand, m.Algorithms.Integrity == 0
	case *nas.SecurityModeComplete:
		event.Kind = trace.SecurityModeComplete
	case *nas.ConfigurationUpdate:
		event.Kind, event.Areas, event.ServiceArea = trace.ConfigurationUpdate, m.Areas, m.ServiceArea
		event.RegisterAgain, event.Emergency = m.Reregister, m.Emergency
	case *nas.ConfigurationComplete:
		event.Kind = trace.ConfigurationComplete
	case *nas.SecurityModeReject:
		event.Kind, event.MMCause = trace.SecurityModeReject, m.Cause
	case *nas.Status:
		event.MMCause = m.Cause
	}
}

// DescribeWhole adds to the event of a SECURITY MODE COMPLETE the IEs that a 5GS UE without keys kept out of its
// request (TS 24.501 4.4.6). Whole is the initial message in it, or nil.
func DescribeWhole(event *trace.Event, whole nas.Message) {
	request, ok := whole.(*nas.RegistrationRequest)
	if ok && event.Kind == trace.SecurityModeComplete && event.RAT.System() == ident.FiveGS {
		event.Active, event.UplinkData = request.Active, request.UplinkData
	}
}

var algorithmNames = func() (names [4][4]string) {
	for ciphering := range names {
		for integrity := range names {
			names[ciphering][integrity] = fmt.Sprintf("ciphering %d, integrity %d", ciphering, integrity)
		}
	}
	return names
}()

// inOtherSystem reports whether the request's UE status says that the UE is registered in the other system.
func inOtherSystem(request *nas.RegistrationRequest, system ident.System) bool {
	switch {
	case request.Status == nil:
		return false
	case system == ident.EPS:
		return request.Status.In5GS
	}
	return request.Status.InEPS
}
