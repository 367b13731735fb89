package fault

import (
	"cmp"
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

// Violation is the clause that the network breaks by doing this to this request, and how. It is empty if there is none.
func (f *Fault) Violation(request Request) string {
	facts := &request.Facts
	system := cmp.Or(f.On.System(), facts.System)
	emergency := facts.Emergency != nil && *facts.Emergency || facts.Request.IsEmergency()
	switch {
	case f.Do == NotForwarded:
		return f.notForwardedViolation(emergency)
	case f.Do == Accept:
		return f.amendmentViolation(facts)
	case f.Do != Reject || f.On.IsSIP() || system == "":
		return ""
	case f.causeName(system, f.Cause.Number) == "":
		return f.undefinedCause(system)
	case f.On == PDUSession:
		return f.pduSessionViolation(emergency)
	case f.On == PDNConnectivity:
		return f.pdnViolation(emergency)
	default:
		return f.mobilityViolation(system, facts, emergency)
	}
}

func (f *Fault) causeIn(numbers ...uint16) bool { return slices.Contains(numbers, f.Cause.Number) }

// breaks words a violation. The format's one verb is the cause.
func (f *Fault) breaks(system ident.System, clause, format string) string {
	return bySystem(system, "TS 24.501 ", "TS 24.301 ") + clause + ": " + fmt.Sprintf(format, f.causeText())
}

func (f *Fault) undefinedCause(system ident.System) string {
	clause := bySystem(system, "9.11.3.2", "9.9.3.9")
	if f.sendsSMCause() {
		clause = bySystem(system, "9.11.4.2", "9.9.4.4")
	}
	return f.breaks(system, clause, "cause %s is not defined")
}

func (f *Fault) mobilityViolation(system ident.System, facts *Match, emergency bool) string {
	congestion := f.causeIn(uint16(cause.Congestion))
	switch {
	case f.When == BeforeSecurity && f.needsProtection(system):
		return f.breaks(system, "4.4.4.2", "cause %s needs integrity protection, and the UE discards it without")
	case congestion && emergency:
		return f.breaks(system, "5.3.9", "a request for emergency services should not be rejected with %s")
	case congestion && !f.T3346.Present:
		return f.breaks(system, f.rejectClause(facts), "a reject with %s shall carry T3346")
	default:
		return ""
	}
}

func (f *Fault) needsProtection(system ident.System) bool {
	if system == ident.EPS {
		return f.causeIn(25, 78)
	}
	return f.causeIn(76, 78) || f.On == Registration && f.causeIn(81, 82)
}

// rejectClause is the procedure's "not accepted by the network".
func (f *Fault) rejectClause(facts *Match) string {
	switch {
	case f.On == ServiceRequest:
		return "5.6.1.5"
	case f.On == TrackingAreaUpdate:
		return "5.5.3.2.5"
	case facts.Registration.IsUpdate():
		return "5.5.1.3.5"
	default:
		return "5.5.1.2.5"
	}
}

const (
	noBackOff          = "cause %s goes without a back-off timer"
	noEmergencyBackOff = "cause %s shall not carry a back-off timer for an emergency request"
	noReAttempt        = "cause %s goes without a Re-attempt indicator"
	loneReAttempt      = "with cause %s a Re-attempt indicator needs a back-off timer"
)

func (f *Fault) pduSessionViolation(emergency bool) string {
	switch {
	case f.BackOff.Present && emergency && f.causeIn(26, 67, 69):
		return f.breaks(ident.FiveGS, "6.4.1.4.1", noEmergencyBackOff)
	case f.ReAttempt != nil && f.causeIn(26, 28, 39, 46, 54, 67, 68, 69):
		return f.breaks(ident.FiveGS, "8.3.3.6", noReAttempt)
	case f.BackOff.Present && f.causeIn(28, 39, 46, 50, 51, 54, 57, 58, 61, 68, 86):
		return f.breaks(ident.FiveGS, "8.3.3.2", noBackOff)
	case f.ReAttempt != nil && !f.BackOff.Present && !f.causeIn(50, 51, 57, 58, 61):
		return f.breaks(ident.FiveGS, "8.3.3.6", loneReAttempt)
	default:
		return ""
	}
}

func (f *Fault) pdnViolation(emergency bool) string {
	switch {
	case f.BackOff.Present && emergency && f.causeIn(26):
		return f.breaks(ident.EPS, "6.5.1.4.1", noEmergencyBackOff)
	case f.BackOff.Present && f.causeIn(28, 50, 51, 54, 57, 58, 61, 65):
		return f.breaks(ident.EPS, "8.3.19.3", noBackOff)
	case f.ReAttempt != nil && f.causeIn(26, 54, 65): // the last two, since they cannot have the back-off that it needs
		return f.breaks(ident.EPS, "8.3.19.4", noReAttempt)
	case f.ReAttempt != nil && !f.BackOff.Present && !f.causeIn(28, 50, 51, 57, 58, 61, 66):
		return f.breaks(ident.EPS, "8.3.19.4", loneReAttempt)
	default:
		return ""
	}
}

func (f *Fault) notForwardedViolation(emergency bool) string {
	congestion := f.causeIn(22, 67, 69)
	switch {
	case !congestion && !f.causeIn(28, 65, 78, 79, 90, 91, 92):
		return f.breaks(ident.FiveGS, "5.4.5.3.2", "no case returns a 5GSM message with cause %s")
	case emergency && (congestion || f.causeIn(65)):
		return f.breaks(ident.FiveGS, "5.4.5.2.4", "the control behind cause %s does not apply to an emergency request")
	case congestion && !f.BackOff.Present:
		return f.breaks(ident.FiveGS, "5.4.5.3.2", "cause %s shall carry a back-off timer")
	case !congestion && f.BackOff.Present && !f.causeIn(91):
		return f.breaks(ident.FiveGS, "5.4.5.3.2", noBackOff)
	default:
		return ""
	}
}
