package judge

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
)

// serviceState is where the network has denied the UE normal service: its USIM's validity and its forbidden lists.
type serviceState struct {
	denials *denials
	// usimShown is a request since switch-on that only a UE with a valid USIM makes.
	usimShown *event
	// usimDoubt is a refusal since switch-on after which the UE may hold its USIM invalid.
	usimDoubt *event
	// discouragement is a message after which the UE may look elsewhere for an emergency call.
	discouragement *event
}

// denial is one thing that a refusal leaves behind in the UE.
type denial struct {
	kind  denialKind
	start *event
}

// denials is never changed, only replaced.
type denials struct{ list []*denial }

type denialKind int

const (
	noSUPI denialKind = iota + 1
	invalidUSIM
	forbiddenPLMN
	// forbiddenForPackets is the list "forbidden PLMNs for GPRS service".
	forbiddenForPackets
	forbiddenArea
)

// denialLifetime is the least after which a UE may forget one by itself (TS 24.008 4.1.1.6, TS 24.501 5.3.13).
const denialLifetime = 12 * time.Hour

// denialsByCause is the same for a registration, an update, a service request and a de-registration
// (TS 24.501 5.5.1.2.5, 5.5.1.3.5, 5.5.2.3.2, 5.6.1.5; TS 24.301 5.5.1.2.5, 5.5.2.3.2, 5.5.3.2.5, 5.6.1.5).
var denialsByCause = map[ident.System]map[cause.MM]denialKind{
	ident.FiveGS: {
		3: invalidUSIM, 6: invalidUSIM, 7: invalidUSIM,
		11: forbiddenPLMN, 73: forbiddenPLMN,
		12: forbiddenArea, 13: forbiddenArea, 15: forbiddenArea,
	},
	ident.EPS: {
		3: invalidUSIM, 6: invalidUSIM, 7: invalidUSIM, 8: invalidUSIM,
		11: forbiddenPLMN, 35: forbiddenPLMN, 14: forbiddenForPackets,
		12: forbiddenArea, 13: forbiddenArea, 15: forbiddenArea,
	},
}

func (s *state) followService(v *view, e *event) {
	switch {
	case e.Kind == trace.PowerOff, e.Kind == trace.PowerOn:
		// Only the forbidden PLMNs outlast switch-off (TS 24.501 5.3.13, 5.3.20.2, 5.5.1.2.5; TS 24.008 4.7.1.4).
		s.lift(func(d *denial) bool { return d.kind != forbiddenPLMN })
		s.usimShown, s.usimDoubt, s.discouragement = nil, nil, nil
	case e.Kind == trace.RegistrationRequest && !e.Emergency && !e.Registration.IsUpdate():
		s.usimShown = e
	case e.Kind == trace.RegistrationAccept && s.registrations.of(e.RAT).kind == registeredNormally && s.session == nil:
		s.lift(func(d *denial) bool { return d.covers(e) || d.isListedIn(e) })
		s.discouragement = nil
	case e.Kind == trace.ConfigurationUpdate, e.Kind == trace.RegistrationAccept && !e.Emergency:
		s.lift(func(d *denial) bool { return d.isListedIn(e) })
	}
	if mayInvalidateUSIM(e) {
		s.usimDoubt = e
	}
	if discourages(e) {
		s.discouragement = e
	}
	if refusal := v.obeyed(e); refusal != nil && refusal.Protected {
		s.deny(v, refusal)
	}
}

// obeyed is the refusal that the UE has to act on from this event, if any. A de-registration counts once the UE
// has accepted it, and its cause only if it asks for no new registration (TS 24.501 5.5.2.3.2).
func (v *view) obeyed(e *event) *event {
	if e.Kind == trace.DeregistrationAccept && e.fromUE() {
		if request := e.earlierOnConnection(is(trace.DeregistrationRequest)); request != nil && !request.Reregister {
			return request
		}
	}
	if a := e.before.procedure; a != nil && a.end == e && a.how == rejected && a.request.Kind != trace.SessionRequest {
		return e
	}
	return nil
}

// deny is for protected refusals alone: the others bind a UE only in part (TS 24.501 5.3.20.2, TS 24.301 5.3.7b).
func (s *state) deny(v *view, refusal *event) {
	kind := denialsByCause[refusal.system()][refusal.MMCause]
	switch {
	case refusal.Kind == trace.AuthenticationReject && !s.procedure.request.Emergency && s.session == nil:
		kind = invalidUSIM // TS 24.501 5.4.1.3.5, TS 24.301 5.4.2.5
	case refusal.MMCause == cause.PEINotAccepted && refusal.Kind == trace.RegistrationReject && isEmergencyRegistration(s.procedure.request):
		kind = noSUPI // TS 24.501 5.5.1.2.6, TS 24.301 5.5.1.2.5A
	case kind == 0:
		return
	case kind == forbiddenPLMN && v.isHome(refusal.PLMN), kind == forbiddenForPackets && v.isHome(refusal.PLMN):
		return // TS 23.122 3.1
	case kind == forbiddenArea && refusal.RAT == ident.N3IWF:
		return // TS 24.501 5.3.13
	}
	s.lift(func(d *denial) bool { return d.kind == kind && d.start.sameArea(refusal) })
	s.denials = &denials{append(slices.Clone(s.denied()), &denial{kind, refusal})}
}

func (s *state) denied() []*denial {
	if s.denials == nil {
		return nil
	}
	return s.denials.list
}

func (s *state) lift(ends func(*denial) bool) {
	if slices.ContainsFunc(s.denied(), ends) {
		s.denials = &denials{slices.DeleteFunc(slices.Clone(s.denied()), ends)}
	}
}

// covers reports whether the denial holds where an event took place.
func (d *denial) covers(e *event) bool {
	refusal := d.start
	sameSystem := e.system() == refusal.system()
	bothOver3GPP := e.RAT != ident.N3IWF && refusal.RAT != ident.N3IWF
	switch d.kind {
	case noSUPI:
		return sameSystem
	case invalidUSIM:
		// The other system handles the same cause, but for #8, which 5GS does not have.
		return sameSystem || bothOver3GPP && refusal.MMCause != cause.AllServicesNotAllowed
	case forbiddenPLMN, forbiddenForPackets:
		// Both systems share the lists for 3GPP access (TS 24.501 5.3.13A).
		return e.PLMN == refusal.PLMN && (sameSystem || bothOver3GPP)
	default:
		return e.sameArea(refusal)
	}
}

// isListedIn reports whether a TAI list takes the area off the forbidden lists (TS 24.501 5.3.13, TS 24.301 5.3.2).
func (d *denial) isListedIn(e *event) bool {
	return d.kind == forbiddenArea && d.start.RAT == e.RAT && slices.Contains(e.Areas, d.start.area())
}

// isDenied reports whether the UE may not ask for normal service in a PLMN of a cell.
func (s *state) isDenied(cell trace.Cell, plmn ident.PLMN) bool {
	there := &event{Event: &trace.Event{RAT: cell.RAT, PLMN: plmn, TAC: cell.TAC}}
	return slices.ContainsFunc(s.denied(), func(d *denial) bool { return d.covers(there) })
}

func mayInvalidateUSIM(e *event) bool {
	invalidating := denialsByCause[ident.EPS][e.MMCause] == invalidUSIM || e.MMCause == cause.PEINotAccepted
	return e.Kind == trace.AuthenticationReject || carriesMMCause(e) && invalidating
}

// discourages is an accept without emergency services, or a reject after which a UE may disable the system or leave it.
func discourages(e *event) bool {
	_, denies := denialsByCause[ident.FiveGS][e.MMCause]
	harmless := denies && e.MMCause != cause.NetworkNotAuthorized || e.MMCause == cause.Congestion
	return e.NoEmergency || e.Kind == trace.RegistrationReject && !harmless
}
