package nasie

import (
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// The Refusals that both systems use. The protocol error causes, #95 to #111, are the same in all four protocols.

// Status is 5GMM STATUS or EMM STATUS.
func Status(_ nas.Header, why cause.SM) nas.Message { return &nas.Status{Cause: cause.MM(why)} }

// SessionStatus is 5GSM STATUS or ESM STATUS.
func SessionStatus(header nas.Header, why cause.SM) nas.Message {
	return &nas.SessionStatus{Header: header, Cause: why}
}

// RejectRegistration follows TS 24.501 5.5.1.2.8 b and TS 24.301 5.5.1.2.7 b.
func RejectRegistration(_ nas.Header, why cause.SM) nas.Message {
	return &nas.RegistrationReject{Cause: cause.MM(why)}
}

// RejectService follows TS 24.501 5.6.1.8 b and TS 24.301 5.6.1.7 b.
func RejectService(_ nas.Header, why cause.SM) nas.Message {
	return &nas.ServiceReject{Cause: cause.MM(why)}
}

// RejectSession follows 7.5.3.
func RejectSession(header nas.Header, why cause.SM) nas.Message {
	return &nas.SessionReject{Header: header, Cause: why}
}

// RejectRelease follows 7.5.3.
func RejectRelease(header nas.Header, why cause.SM) nas.Message {
	return &nas.ReleaseReject{Header: header, Cause: why}
}

// RejectModification ends the procedure with the cause that its clause has for an option that the network lacks.
func RejectModification(header nas.Header, why cause.SM) nas.Message {
	return &nas.ModificationReject{Header: header, Cause: Unsupported(why)}
}

// Unsupported turns "message type not implemented" into the cause of a reject, and leaves other causes.
func Unsupported(why cause.SM) cause.SM {
	if why == cause.UnknownSessionMessage {
		return cause.OptionNotSupported
	}
	return why
}

// The PTIs that start no procedure (TS 24.007 11.2.3.1a).
const (
	UnassignedPTI nas.PTI = 0
	ReservedPTI   nas.PTI = 255
)
