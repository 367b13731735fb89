package fault

import (
	"cmp"

	"corestub/internal/verdict/breach"
	"corestub/internal/verdict/trace"
)

// Violation is the clause that the network breaks by doing this to this request, and how. It is empty if there is none.
func (f *Fault) Violation(request Request) string {
	facts := &request.Facts
	refusal := breach.Refusal{
		System: cmp.Or(f.On.System(), facts.System), Kind: trace.RegistrationReject,
		Cause: uint8(f.Cause.Number), Unprotected: f.When == BeforeSecurity,
		T3346: f.T3346.Present, BackOff: f.BackOff.Present, ReAttempt: f.ReAttempt != nil,
		Emergency: facts.Emergency != nil && *facts.Emergency || facts.Request.IsEmergency(),
		Update:    f.On == TrackingAreaUpdate || facts.Registration.IsUpdate(),
	}
	switch {
	case f.Do == NotForwarded:
		refusal.Kind = trace.NotForwarded
	case f.Do == Accept:
		return f.amendmentViolation(facts)
	case f.Do != Reject || f.On.IsSIP() || refusal.System == "":
		return ""
	case f.On.in(sessions):
		refusal.Kind = trace.SessionReject
	case f.On == ServiceRequest:
		refusal.Kind = trace.ServiceReject
	}
	return refusal.Breach()
}
