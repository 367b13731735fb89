package nasevent

import (
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

func describeSession(event *trace.Event, message nas.SessionMessage) {
	event.Session, event.PTI = message.SessionHeader().Session, message.SessionHeader().PTI
	switch m := message.(type) {
	case *nas.SessionRequest:
		event.Kind, event.Request, event.DNN, event.Session = trace.SessionRequest, m.Request, m.DNN, max(m.Session, m.Options.Session)
		event.Emergency = m.Request.IsEmergency()
	case *nas.InformationResponse:
		event.DNN = m.DNN
	case *nas.SessionAccept:
		event.Kind, event.Address, event.DNN, event.PCSCFs, event.SMCause = trace.SessionAccept, m.IPv4, m.DNN, m.Options.PCSCF, m.Cause
	case *nas.SessionReject:
		event.Kind, event.SMCause, event.BackOff, event.ReAttempt = trace.SessionReject, m.Cause, m.BackOff, m.ReAttempt
	case *nas.ReleaseRequest:
		event.Kind, event.SMCause = trace.SessionReleaseRequest, m.Cause
	case *nas.ReleaseReject:
		event.SMCause = m.Cause
	case *nas.ReleaseComplete:
		event.SMCause = m.Cause
	case *nas.ModificationRequest:
		event.SMCause = m.Cause
	case *nas.ModificationReject:
		event.SMCause = m.Cause
	case *nas.ReleaseCommand:
		event.SMCause = m.Cause
	case *nas.BearerReject:
		event.SMCause = m.Cause
	case *nas.DedicatedReject:
		event.SMCause = m.Cause
	case *nas.ModificationCommandReject:
		event.SMCause = m.Cause
	case *nas.SessionStatus:
		event.SMCause = m.Cause
	}
}
