package judge

import (
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// formRules are about what a request for an emergency carries.
func formRules() []Rule {
	return []Rule{
		newRule(Standard, "emergency-request-form", clauses{"TS 24.501 5.5.1.2.2, 6.4.1.2", "TS 24.301 6.5.1.2"},
			"An emergency request is marked as one, names no DNN, slice or APN, and does not ask for a second emergency session.", requestForm),
		newRule(Standard, "emergency-identity", clauses{"TS 24.501 5.5.1.2.2", "TS 24.301 5.5.1.2.2"},
			"A UE gives its IMEI in an emergency registration when it has no valid USIM, and only then.", emergencyIdentity),
		newRule(Standard, "emergency-only-sessions", clauses{"TS 24.501 6.4.1.2", "TS 24.301 6.5.1.1"},
			"A UE that is registered for emergency services asks for no other session.", emergencyOnly),
	}
}

func requestForm(v *view) []finding {
	requests := v.all(func(e *event) bool { return isRequest(e) && (e.Request.IsEmergency() || isEmergencyRegistration(e)) })
	return each(requests, func(e *event) []finding {
		for _, check := range []func(*event) []finding{v.namesNetwork, registrationForm, v.accessForm, v.secondSession} {
			if breach := check(e); breach != nil {
				return breach
			}
		}
		return one(pass(name(e)+" has the form of an emergency request.", e))
	})
}

// namesNetwork lets a transfer to EPS name "sos", which TS 38.523-1 table 11.4.10a.3.3-2 expects.
func (v *view) namesNetwork(request *event) []finding {
	if !request.Request.IsEmergency() {
		return nil
	}
	if request.Slice != nil {
		return one(fail(fmt.Sprintf("the emergency request in %s must name no S-NSSAI. It names %s.", name(request), request.Slice), request))
	}
	naming := request
	if request.DNN == "" && request.Kind == trace.RegistrationRequest {
		// An attach may leave its APN to the ESM INFORMATION RESPONSE.
		naming = v.nextBy(request, request.attempt.latest, func(e *event) bool {
			return e.fromUE() && e.Kind == trace.OtherNAS && e.DNN != "" && e.before.procedure == request.attempt
		})
	}
	if naming == nil || naming.DNN == "" {
		return nil
	}
	if asksForTransfer(request) && request.system() == ident.EPS && namesEmergencyAPN(naming) {
		return nil
	}
	reason := fmt.Sprintf("the emergency request in %s must name no %s. It names %q", name(request), bySystem(request, "DNN", "APN"), naming.DNN)
	if naming != request {
		reason += ", in " + name(naming)
	}
	return one(fail(reason+".", request, naming))
}

func namesEmergencyAPN(e *event) bool {
	label, _, _ := strings.Cut(e.DNN, ".")
	return strings.EqualFold(label, "sos") || e.before.session != nil && strings.EqualFold(e.DNN, e.before.session.DNN)
}

func registrationForm(e *event) []finding {
	switch {
	case !isEmergencyRegistration(e):
		return nil
	case e.system() == ident.FiveGS && !e.FollowOn:
		return one(fail(name(e)+` must have "Follow-on request pending" set. It has not.`, e))
	case e.system() == ident.EPS && e.Request != "" && !e.Request.IsEmergency():
		return one(fail(fmt.Sprintf("%s must carry an emergency PDN request. Its request type is %q.", name(e), e.Request), e))
	default:
		return nil
	}
}

// accessForm is about the message with which the UE left idle mode for a request.
func (v *view) accessForm(request *event) []finding {
	opening := request.connection.first
	if opening != request && !v.servesOnly(opening, request) || !opening.opensConnection() || hasPriority(opening) {
		return nil
	}
	var f finding
	switch {
	case opening.system() == ident.FiveGS && (opening.Service == nas.DataService || opening.Service == nas.SignallingService):
		f = fail(fmt.Sprintf(`%s, for an emergency session, must have the service type "emergency services". It has %q.`, name(opening), opening.Service), request, opening)
		f.Clause = "TS 24.501 5.6.1.2.1"
	case strings.HasPrefix(string(opening.Establishment), "mo-") && opening.RAT != ident.N3IWF:
		f = fail(fmt.Sprintf(`the connection for %s must have the establishment cause "emergency". It has %q.`, name(request), opening.Establishment), request, opening)
		f.Clause = bySystem(opening, "TS 24.501 4.5.6", "TS 24.301 D.1")
	default:
		return nil
	}
	return one(f)
}

// servesOnly reports whether a service request was made for an emergency request, and for nothing else that the UE
// happened to send: it follows the dial, and that request follows its accept at once.
func (v *view) servesOnly(opening, request *event) bool {
	a := opening.attempt
	if a == nil || opening.Kind != trace.ServiceRequest || a.dial == nil || a.dial.Duration > v.Tolerance.Latency {
		return false
	}
	atOnce := a.how == accepted && request.At <= a.latest && request.before.procedure == a
	return atOnce && v.between(a.dial, request, either(is(trace.Connect, trace.Paged, trace.SIPRequest), answersPaging)) == nil
}

// secondSession needs the UE to have stayed connected. An idle UE may release a session locally, and tell the network later.
func (v *view) secondSession(request *event) []finding {
	session := request.before.session
	if !asksForNewSession(request) || request.Kind != trace.SessionRequest || session == nil || request.before.sessionDoubt != nil {
		return nil
	}
	sameID := request.Session != 0 && request.Session == session.Session
	if session.RAT != request.RAT || sameID || request.At < session.At+v.Tolerance.Latency {
		return nil
	}
	mayHaveReleased := func(e *event) bool {
		signalling := e.Kind == trace.OtherNAS && (e.SMCause != 0 || strings.Contains(e.Message, "STATUS"))
		return signalling || is(trace.ConnectionReleased, trace.SessionReleaseRequest, trace.RegistrationRequest, trace.Undelivered, trace.Acted)(e)
	}
	if v.between(session, request, mayHaveReleased) != nil {
		return nil
	}
	f := fail(fmt.Sprintf("a UE that has an emergency session, here from %s, must not ask for another. It sent %s.", seconds(session.At), name(request)), session, request)
	f.Clause = bySystem(request, "TS 24.501 6.4.1.2", "TS 24.301 6.5.1.1")
	return one(f)
}

func emergencyIdentity(v *view) []finding {
	return each(v.all(isEmergencyRegistration), func(e *event) []finding {
		s, bySubscription := e.before, e.Identity != nas.IMEI && e.Identity != nas.IMEISV
		invalid := slices.IndexFunc(s.denied(), func(d *denial) bool { return d.kind == invalidUSIM && d.start.system() == e.system() })
		switch {
		case bySubscription && invalid >= 0 && v.Witness.Stimuli:
			// Such a UE has neither a valid GUTI nor a valid SUCI or IMSI (the notes of 5.5.2.2.1 in both).
			refusal := s.denied()[invalid].start
			reason := fmt.Sprintf("%s made the USIM invalid, so the UE must give its IMEI. %s gives a %s.", name(refusal), name(e), e.Identity)
			return one(fail(reason, refusal, e))
		case bySubscription:
			return one(pass(fmt.Sprintf("%s gives a %s.", name(e), e.Identity), e))
		case v.Witness.NoUSIM || s.usimDoubt != nil:
			return one(pass(name(e)+" gives the IMEI, and the UE has no valid USIM.", e))
		case !v.Witness.Stimuli || s.usimShown == nil:
			// Only a registration with the USIM shows that it is in and unlocked.
			return nil
		default:
			return one(fail(fmt.Sprintf("a UE with a valid USIM must give a subscriber's identity. %s gives the IMEI.", name(e)), s.usimShown, e))
		}
	})
}

func emergencyOnly(v *view) []finding {
	return each(v.events, func(start *event) []finding {
		forEmergency := func(s *state) bool { return s.registrations.of(start.RAT).kind == registeredForEmergency }
		if forEmergency(start.before) || !forEmergency(start.after) {
			return nil
		}
		return v.forbid(ban{
			demand:   fmt.Sprintf("after %s for emergency services the UE must not ask for an ordinary session", name(start)),
			evidence: []*event{start}, watch: start.At, lifted: func(e *event) bool { return !forEmergency(e.after) },
			banned: func(e *event) bool {
				ordinary := e.Request == nas.InitialRequest || e.Request == nas.ExistingSession
				return e.Kind == trace.SessionRequest && e.RAT == start.RAT && ordinary
			},
		})
	})
}
