package judge

import (
	"fmt"
	"regexp"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

var (
	emergencyURN = regexp.MustCompile(`(?i)(^|<)urn:service:sos($|[.>;])`)
	// The forms of TS 23.003 13.8, TS 24.229 7.2A.4 and RFC 3261 10.2.2.
	instanceID   = regexp.MustCompile(`(?i)\+sip\.instance\s*=`)
	imeiInstance = regexp.MustCompile(`(?i)\+sip\.instance\s*=\s*"?<?urn:gsma:imei:\d`)
	cellIdentity = regexp.MustCompile(`(?i)(cell-id|cgi)-3gpp\s*=\s*"?[0-9a-f]`)
	dialogTag    = regexp.MustCompile(`(?i);\s*tag\s*=[^>]*$`)
	expiresNow   = regexp.MustCompile(`(?i);\s*expires\s*=\s*0+\s*($|[;,])`)
)

// showsForm is the finding on a message that has the form demanded, or else the defect named.
func showsForm(demand string, e *event, defect string) []finding {
	if defect != "" {
		return one(fail(fmt.Sprintf("%s. The %s %s.", demand, sipName(e), defect), e))
	}
	return one(pass(fmt.Sprintf("%s. The %s does.", demand, sipName(e)), e))
}

// sessionOf is the start of the session that a SIP message or media came through; nil if the trace does not have it.
func (v *view) sessionOf(e *event) *event {
	if !e.Address.IsValid() {
		return nil
	}
	// The UE may use a session a moment before the core knows that it is up.
	there := func(other *event) bool { return other.Address == e.Address }
	if start := latestAmong(v.sessions, e, there); start != nil {
		return start
	}
	for _, start := range v.sessions[placeAmong(v.sessions, e):] {
		if start.At > e.At+v.Tolerance.Latency {
			break
		}
		if there(start) {
			return start
		}
	}
	return nil
}

// onCell reports whether a message came through a session on 3GPP access, to which TS 23.167 annex H applies.
func (v *view) onCell(e *event) bool {
	session := v.sessionOf(e)
	return session != nil && (session.RAT == ident.NR || session.RAT == ident.EUTRA)
}

// knowsEmergency reports whether the UE must have known a request to be for an emergency.
func (v *view) knowsEmergency(e *event) bool {
	session, dial := v.sessionOf(e), v.lastMarked(e, anyDial)
	return session != nil && session.Emergency || dial != nil && v.isEmergencyDial(dial) ||
		emergencyRegister(e) || emergencyURN.MatchString(e.SIP.URI)
}

func callsServiceURN(v *view) []finding {
	return each(v.all(emergencyInvite), func(e *event) []finding {
		const demand = "an emergency call must go to urn:service:sos or one of its sub-services"
		switch to, known := e.SIP.Header("To"); {
		case !v.knowsEmergency(e):
			return nil
		case !emergencyURN.MatchString(e.SIP.URI):
			return showsForm(demand, e, fmt.Sprintf("goes to %q", e.SIP.URI))
		case known && !emergencyURN.MatchString(to):
			return showsForm(demand, e, fmt.Sprintf("has %q in To", to))
		default:
			return showsForm(demand, e, "")
		}
	})
}

func usesEmergencySession(v *view) []finding {
	return each(v.all(either(emergencyRegister, emergencyInvite)), func(e *event) []finding {
		const demand = "the signalling of an emergency call must use the emergency session"
		accept := v.last(e, is(trace.RegistrationAccept))
		switch {
		case !v.onCell(e) || !v.knowsEmergency(e) || accept == nil || accept.NoEmergency:
			return nil
		case v.sessionOf(e).Emergency:
			return showsForm(demand, e, "")
		default:
			return showsForm(demand, e, fmt.Sprintf("came from %s, the address of an ordinary session", e.Address))
		}
	})
}

func givesLocation(v *view) []finding {
	sightings := v.firstSightings()
	return each(v.all(emergencyInvite), func(e *event) []finding {
		const demand = "an emergency call must name the UE's cell, and let any location that it carries be used for routing"
		access, known := e.SIP.Header("P-Access-Network-Info")
		routing, routingKnown := e.SIP.Header("Geolocation-Routing")
		switch {
		case !known || !v.onCell(e) || !v.knowsEmergency(e):
			return nil
		case access == "":
			return showsForm(demand, e, "has no P-Access-Network-Info")
		case !cellIdentity.MatchString(access):
			return showsForm(demand, e, fmt.Sprintf("has no cell identity in %q", access))
		case header(e, "Geolocation") != "" && routingKnown && !strings.EqualFold(routing, "yes"):
			return showsForm(demand, e, `has Geolocation without "Geolocation-Routing: yes"`)
		default:
			return v.showsOwnCell(demand, e, sightings)
		}
	})
}

func isAnonymous(from string) bool { return strings.Contains(strings.ToLower(from), "anonymous") }

func marksAnonymousCall(v *view, r *round) []finding {
	return each(r.where(emergencyInvite), func(x *exchange) []finding {
		const demand = `a call without a registration must say "Anonymous" in From, and name the equipment in Contact`
		e := x.request
		from, fromKnown := e.SIP.Header("From")
		contact, contactKnown := e.SIP.Header("Contact")
		switch {
		case !v.isUnregistered(r, e):
			return nil
		case fromKnown && !isAnonymous(from):
			return showsForm(demand, e, fmt.Sprintf("is from %q", from))
		case contactKnown && !instanceID.MatchString(contact):
			return showsForm(demand, e, "has no +sip.instance")
		case contactKnown && v.onCell(e) && !imeiInstance.MatchString(contact):
			return showsForm(demand, e, "has a +sip.instance that is no IMEI")
		case !fromKnown || !contactKnown:
			return one(unobserved(fmt.Sprintf("%s. The trace does not have those headers of the %s.", demand, sipName(e)), e))
		default:
			return showsForm(demand, e, "")
		}
	})
}

// namesCaller is about the INVITE that follows a prompt registration. After a late one, or a failed call, the UE may start afresh without it.
func namesCaller(v *view, r *round) []finding {
	return each(r.where(emergencyRegister), func(x *exchange) []finding {
		if x.status()/100 != 2 || !v.isPrompt(x) || v.mayHaveMissed(r, x) {
			return nil
		}
		e := v.between(x.final, r.end, either(emergencyRegister, emergencyInvite))
		if e == nil || !emergencyInvite(e) || pcscfOf(e) != pcscfOf(x.request) || v.between(r.start, e, emergencyInvite) != nil {
			return nil
		}
		const demand = "a call after an emergency registration must have the registered identity in From"
		switch from, known := e.SIP.Header("From"); {
		case !known:
			return nil
		case isAnonymous(from) && !isAnonymous(header(x.request, "From")):
			return showsForm(demand, e, fmt.Sprintf("is from %q", from))
		default:
			return v.showsRegisteredIdentity(demand, x, e)
		}
	})
}

// afterRegistration bans a request for as long as the session of an emergency registration lasts.
func afterRegistration(what string, banned test) func(*view) []finding {
	return func(v *view) []finding {
		ends, requests := v.all(is(trace.SessionEnded)), v.all(func(e *event) bool { return e.SIP != nil && banned(e) })
		return each(v.all(func(e *event) bool { return e.Emergency && grantsRegistration(e) }), func(registration *event) []finding {
			demand := fmt.Sprintf("after its emergency registration, with %s, the UE must not %s", sipName(registration), what)
			there := func(e *event) bool { return e.Address == registration.Address }
			ended, e := nextAmong(ends, registration, there), nextAmong(requests, registration, there)
			if e == nil || ended != nil && ended.order < e.order {
				return one(pass(demand+". It did not.", registration))
			}
			// A client that has an ordinary registration at the same address may mean that one.
			if v.last(e, func(e *event) bool { return grantsRegistration(e) && !e.Emergency && there(e) }) != nil {
				return nil
			}
			return one(fail(fmt.Sprintf("%s. It sent %s.", demand, sipName(e)), registration, e))
		})
	}
}

func subscribesToRegEvent(e *event) bool {
	event, _, _ := strings.Cut(header(e, "Event"), ";")
	return sends("SUBSCRIBE")(e) && strings.EqualFold(strings.TrimSpace(event), "reg")
}

func deregisters(e *event) bool {
	contact := header(e, "Contact")
	byHeader := header(e, "Expires") == "0" && contact != "" && !strings.Contains(strings.ToLower(contact), "expires")
	return sends("REGISTER")(e) && (byHeader || expiresNow.MatchString(contact))
}
