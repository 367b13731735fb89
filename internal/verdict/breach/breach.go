// Package breach says which clause a network breaks by the way it refuses a request. It serves the
// faults of this core and the captures of others alike.
package breach

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
)

// Refusal is a network's answer, with what matters of the request.
type Refusal struct {
	System ident.System
	// Kind is RegistrationReject, ServiceReject, SessionReject or NotForwarded.
	Kind trace.Kind
	// Cause is a 5GSM or ESM cause in a SessionReject, and otherwise a 5GMM or EMM cause.
	Cause       uint8
	Unprotected bool
	// Which optional IEs it has.
	T3346, BackOff, ReAttempt bool

	Emergency bool // the request is for emergency services
	Update    bool // the request continues a registration
}

// Breach is the clause that the refusal breaks, and how. It is empty if there is none.
func (r Refusal) Breach() string {
	session := r.Kind == trace.SessionReject
	switch {
	case r.Kind == trace.NotForwarded:
		return r.notForwardedBreach()
	case session && cause.SM(r.Cause).Name(r.System) == "":
		return r.breaks(r.bySystem("9.11.4.2", "9.9.4.4"), undefined)
	case session && r.System == ident.EPS:
		return r.pdnBreach()
	case session:
		return r.pduSessionBreach()
	case cause.MM(r.Cause).Name(r.System) == "":
		return r.breaks(r.bySystem("9.11.3.2", "9.9.3.9"), undefined)
	default:
		return r.mobilityBreach()
	}
}

func (r Refusal) causeIn(numbers ...uint8) bool { return slices.Contains(numbers, r.Cause) }

func (r Refusal) bySystem(fiveGS, eps string) string {
	if r.System == ident.EPS {
		return eps
	}
	return fiveGS
}

// breaks words a breach. The format's one verb is the cause.
func (r Refusal) breaks(clause, format string) string {
	return r.bySystem("TS 24.501 ", "TS 24.301 ") + clause + ": " + fmt.Sprintf(format, fmt.Sprint("#", r.Cause))
}

func (r Refusal) mobilityBreach() string {
	congestion := cause.MM(r.Cause) == cause.Congestion
	switch {
	case r.Unprotected && r.needsProtection():
		return r.breaks("4.4.4.2", "cause %s needs integrity protection, and the UE discards it without")
	case congestion && r.Emergency:
		return r.breaks("5.3.9", "a request for emergency services should not be rejected with %s")
	case congestion && !r.T3346:
		return r.breaks(r.rejectClause(), "a reject with %s shall carry T3346")
	default:
		return ""
	}
}

func (r Refusal) needsProtection() bool {
	if r.System == ident.EPS {
		return r.causeIn(25, 78)
	}
	return r.causeIn(76, 78) || r.Kind == trace.RegistrationReject && r.causeIn(81, 82)
}

// rejectClause is the procedure's "not accepted by the network".
func (r Refusal) rejectClause() string {
	switch {
	case r.Kind == trace.ServiceReject:
		return "5.6.1.5"
	case r.Update:
		return r.bySystem("5.5.1.3.5", "5.5.3.2.5")
	default:
		return "5.5.1.2.5"
	}
}

const (
	undefined          = "cause %s is not defined"
	noBackOff          = "cause %s goes without a back-off timer"
	noEmergencyBackOff = "cause %s shall not carry a back-off timer for an emergency request"
	noReAttempt        = "cause %s goes without a Re-attempt indicator"
	loneReAttempt      = "with cause %s a Re-attempt indicator needs a back-off timer"
)

func (r Refusal) pduSessionBreach() string {
	switch {
	case r.BackOff && r.Emergency && r.causeIn(26, 67, 69):
		return r.breaks("6.4.1.4.1", noEmergencyBackOff)
	case r.ReAttempt && r.causeIn(26, 28, 39, 46, 54, 67, 68, 69):
		return r.breaks("8.3.3.6", noReAttempt)
	case r.BackOff && r.causeIn(28, 39, 46, 50, 51, 54, 57, 58, 61, 68, 86):
		return r.breaks("8.3.3.2", noBackOff)
	case r.ReAttempt && !r.BackOff && !r.causeIn(50, 51, 57, 58, 61):
		return r.breaks("8.3.3.6", loneReAttempt)
	default:
		return ""
	}
}

func (r Refusal) pdnBreach() string {
	switch {
	case r.BackOff && r.Emergency && r.causeIn(26):
		return r.breaks("6.5.1.4.1", noEmergencyBackOff)
	case r.BackOff && r.causeIn(28, 50, 51, 54, 57, 58, 61, 65):
		return r.breaks("8.3.19.3", noBackOff)
	case r.ReAttempt && r.causeIn(26, 54, 65): // the last two, since they cannot have the back-off that it needs
		return r.breaks("8.3.19.4", noReAttempt)
	case r.ReAttempt && !r.BackOff && !r.causeIn(28, 50, 51, 57, 58, 61, 66):
		return r.breaks("8.3.19.4", loneReAttempt)
	default:
		return ""
	}
}

func (r Refusal) notForwardedBreach() string {
	congestion := r.causeIn(22, 67, 69)
	switch {
	case !congestion && !r.causeIn(28, 65, 78, 79, 90, 91, 92):
		return r.breaks("5.4.5.3.2", "no case returns a 5GSM message with cause %s")
	case r.Emergency && (congestion || r.causeIn(65)):
		return r.breaks("5.4.5.2.4", "the control behind cause %s does not apply to an emergency request")
	case congestion && !r.BackOff:
		return r.breaks("5.4.5.3.2", "cause %s shall carry a back-off timer")
	case !congestion && r.BackOff && !r.causeIn(91):
		return r.breaks("5.4.5.3.2", noBackOff)
	default:
		return ""
	}
}
