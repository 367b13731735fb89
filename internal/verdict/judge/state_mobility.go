package judge

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
)

// mobilityState is the UE's registrations, and the lists that their accepts gave it.
type mobilityState struct {
	registrations perRAT[registration]
	// registering is the request of a registration that is not complete yet.
	registering *event
	equivalent  *event // the accept with the list of equivalent PLMNs
	numbers     *event // the accept with the local emergency numbers
}

type registration struct {
	kind    registrationKind
	accept  *event // that gave it this kind
	request *event // the last one since switch-on
	epsOnly bool   // attached without the CS domain
}

type registrationKind int

const (
	// notKnownRegistered covers both a UE that is de-registered and one of which the trace does not say.
	notKnownRegistered registrationKind = iota
	registeredNormally
	registeredForEmergency
)

func (s *state) followMobility(e *event) {
	r := s.registrations.of(e.RAT)
	switch e.Kind {
	case trace.PowerOff, trace.PowerOn:
		// The local emergency numbers go at switch-off (TS 24.501 5.3.12); the equivalent PLMNs stay (annex C).
		s.registrations, s.registering, s.numbers = perRAT[registration]{}, nil, nil
	case trace.RegistrationRequest:
		if !e.Registration.IsUpdate() {
			*r = registration{epsOnly: e.EPSOnly}
		}
		r.request, s.registering = e, e
	case trace.RegistrationAccept:
		s.accepted(r, e)
	case trace.RegistrationComplete, trace.ConnectionReleased:
		s.registering = nil
	case trace.RegistrationReject, trace.AuthenticationReject, trace.Deregistered:
		r.kind, s.registering = notKnownRegistered, nil
	case trace.ServiceReject:
		if endsNormalService(e) {
			r.kind = notKnownRegistered
		}
	case trace.DeregistrationRequest:
		r.kind = notKnownRegistered
	}
	if deletesEquivalentPLMNs(e) {
		s.equivalent = nil
	}
}

func (s *state) accepted(r *registration, accept *event) {
	staysAsItIs := r.request != nil && r.request.Registration.IsUpdate() && r.kind == registeredForEmergency
	switch {
	case staysAsItIs && (accept.Emergency || accept.RAT == ident.EUTRA):
		// A TAU leaves a UE attached for emergency bearer services (TS 24.301 3.1); its accept has no such flag.
	case staysAsItIs:
		r.kind = notKnownRegistered
	case accept.Emergency, r.request != nil && r.request.Emergency && !r.request.Registration.IsUpdate():
		r.kind, r.accept = registeredForEmergency, accept // TS 24.501 5.5.1.2.4, 5.5.1.3.4
	default:
		r.kind, r.accept = registeredNormally, accept
	}
	// Each accept replaces the list, or deletes it if it has none (TS 24.501 5.5.1.2.4, TS 24.301 5.5.1.2.4).
	s.equivalent = accept
	// An accept without numbers keeps those of the same country (TS 24.501 5.3.12, TS 24.301 5.3.7).
	if len(accept.Numbers) > 0 || s.numbers != nil && s.numbers.PLMN.MCC() != accept.PLMN.MCC() {
		s.numbers = accept
	}
}

// endsNormalService reports whether the cause of a refusal de-registers the UE or leaves it in limited service
// (TS 24.501 5.5.1.3.5, 5.6.1.5; TS 24.301 5.5.3.2.5, 5.6.1.5).
func endsNormalService(refusal *event) bool {
	why := refusal.MMCause
	return why != cause.Congestion && slices.Contains(treated[refusal.system()], why) || slices.Contains(registerAfresh, why)
}

// deletesEquivalentPLMNs takes in every cause that may (TS 24.501 5.5.1.2.5, TS 24.301 5.5.1.2.5).
func deletesEquivalentPLMNs(e *event) bool {
	sparing := []cause.MM{cause.AreaNotAllowed, cause.NoSuitableCells}
	return carriesMMCause(e) && !slices.Contains(registerAfresh, e.MMCause) && !slices.Contains(sparing, e.MMCause) && endsNormalService(e)
}

func carriesMMCause(e *event) bool {
	return e.Kind == trace.RegistrationReject || e.Kind == trace.ServiceReject || e.Kind == trace.DeregistrationRequest && !e.fromUE()
}

// equivalentTo is a PLMN and those that the UE holds equivalent to it.
func (s *state) equivalentTo(plmn ident.PLMN) []ident.PLMN {
	if accept := s.equivalent; accept != nil && (accept.PLMN == plmn || slices.Contains(accept.Equivalent, plmn)) {
		return append([]ident.PLMN{accept.PLMN}, accept.Equivalent...)
	}
	return []ident.PLMN{plmn}
}

// isLocalNumber holds only while the UE hears a PLMN of the country that gave the number.
func (s *state) isLocalNumber(number string) bool {
	if s.numbers == nil || !slices.Contains(s.numbers.Numbers, number) {
		return false
	}
	abroad := func(plmn ident.PLMN) bool { return plmn.MCC() != s.numbers.PLMN.MCC() }
	cells := s.heard()
	return len(cells) == 0 || !slices.ContainsFunc(cells[0].PLMNs, abroad)
}

// registered is the UE's registration where it was last heard.
func (s *state) registered() *registration { return s.registrations.of(s.rat) }
