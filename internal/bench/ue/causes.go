package ue

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// obey does what TS 24.501 5.5.1.2.5 and TS 24.301 5.5.1.2.5 ask for a cause, and reports false for one that they leave
// to the abnormal cases. The clauses for updates and service requests differ only in detail.
func (l *leg) obey(why cause.MM, at place) bool {
	u, m := l.ue, &l.ue.memory
	if why.Name(l.system.id) == "" {
		return false
	}
	switch why {
	case cause.IllegalUE, cause.IllegalME, cause.ServicesNotAllowed, cause.AllServicesNotAllowed:
		l.invalidate(!u.has(IgnoresIllegalUE))
		if why != cause.AllServicesNotAllowed && l.rat != ident.N3IWF && !u.has(TrustsUSIMInOtherSystem) {
			u.system(l.system.id.Other()).invalid = l.system.invalid
		}
	case cause.PLMNNotAllowed, cause.EPSNotAllowedInPLMN, cause.ServiceNotAuthorized, cause.SevereNetworkFailure, cause.NetworkNotAuthorized:
		l.forbidPLMN(at)
	case cause.AreaNotAllowed, cause.RoamingNotAllowedInArea, cause.NoSuitableCells, cause.NoSlicesAvailable:
		if u.has(ForgetsForbiddenArea) {
			return false
		}
		m.forbiddenAreas = append(m.forbiddenAreas, at.area)
	case cause.N1ModeNotAllowed:
		m.closedRATs = append(m.closedRATs, ident.NR, ident.N3IWF)
	case cause.NonThreeGPPNotAllowed:
		if l.rat != ident.N3IWF {
			return false
		}
		m.closedRATs = append(m.closedRATs, ident.N3IWF)
	default:
		return false
	}
	l.system.attempts = 0
	l.deregisterLocally()
	l.forgetIdentity()
	return !u.has(IgnoresIllegalUE) && !u.has(ForgetsForbiddenPLMN)
}

func (l *leg) invalidate(invalid bool) {
	l.system.invalid = invalid
	l.deregisterLocally()
	l.forgetIdentity()
}

// forbidPLMN never lists the home PLMN (TS 23.122 3.1); there the UE keeps off the tracking area.
func (l *leg) forbidPLMN(at place) {
	u, m := l.ue, &l.ue.memory
	m.equivalent = nil
	switch {
	case u.has(ForgetsForbiddenPLMN):
	case u.Card != nil && at.PLMN == u.Card.Home:
		m.forbiddenAreas = append(m.forbiddenAreas, at.area)
	default:
		m.forbiddenPLMNs = append(m.forbiddenPLMNs, at.network())
		if !l.isEPS() && l.protected {
			m.forbiddenPLMNs = append(m.forbiddenPLMNs, network{ident.NR, at.PLMN}, network{ident.N3IWF, at.PLMN})
		}
	}
}

// backOff starts T3346.
func (l *leg) backOff(t3346 nas.Timer, protected bool, at place) {
	u := l.ue
	if !t3346.Runs() || u.has(IgnoresT3346) {
		return
	}
	if !protected {
		t3346.Value = leastT3346 + time.Duration(u.Random.Int64N(int64(mostT3346-leastT3346)))
	}
	u.memory.t3346.Stop()
	u.memory.t3346, u.memory.congested = u.after(t3346.Value, nil), u.equivalentTo(at.PLMN)
}

// registrationFailed is what follows any failed registration, attach or TAU, whatever it was for.
func (l *leg) registrationFailed(r *registration, why failure) {
	if why.how == timedOut && !l.keepsLinkAtTimeout(r) {
		l.disconnect()
	}
	switch {
	case why.how == refused && l.system.invalid:
	case why.mm == cause.PEINotAccepted && r.emergency():
		l.invalidate(!l.ue.has(IgnoresCause5))
	case why.mm == cause.Congestion && l.ue.congested(r.at):
		l.system.attempts = 0
	case r.kind.IsUpdate() && l.obeyWhileRegistered(why.mm):
	case !l.obey(why.mm, r.at):
		l.abnormal(r, why)
	}
}

// keepsLinkAtTimeout follows TS 24.501 5.5.1.2.7 c. EPS has no such exception.
func (l *leg) keepsLinkAtTimeout(r *registration) bool {
	return !l.isEPS() && !r.kind.IsUpdate() && (r.emergency() || r.purpose == nas.ExistingEmergency) && !l.ue.has(ReleasesAtT3510)
}

// obeyWhileRegistered takes the causes after which the UE registers afresh (TS 24.501 5.5.1.3.5, 5.6.1.5).
func (l *leg) obeyWhileRegistered(why cause.MM) bool {
	if why != cause.IdentityNotDerived && why != cause.ImplicitlyDeregistered && (why != cause.NoBearerActive || !l.isEPS()) {
		return false
	}
	l.deregisterLocally()
	if why == cause.IdentityNotDerived {
		l.forgetIdentity()
	}
	return true
}

// abnormal counts an attempt and starts T3511 or T3502 (TS 24.501 5.5.1.2.7, TS 24.301 5.5.1.2.6).
func (l *leg) abnormal(r *registration, why failure) {
	u, s := l.ue, l.system
	if s.failedAt != r.at.area {
		s.attempts, s.failedAt = 0, r.at.area
	}
	exempt := r.emergency() || r.purpose == nas.ExistingEmergency || l.isEPS() && r.purpose != ""
	switch {
	case endsAttempts(why.mm) && (!exempt || u.has(CountsEmergencyFailures)):
		s.attempts = maxAttempts
	case r.purpose == "" || u.has(IncrementsForEmergency):
		s.attempts++
	}
	switch {
	case s.attempts >= maxAttempts && !u.has(NoT3502):
		s.retry = u.after(s.t3502, func() { s.attempts = 0 })
		if !l.registered {
			l.forgetIdentity()
		}
	case u.has(HastyRetry):
		s.retry = u.after(t3511/5, nil)
	case !r.emergency():
		s.retry = u.after(t3511, nil)
	}
}

func endsAttempts(why cause.MM) bool {
	switch why {
	case cause.SemanticallyIncorrect, cause.InvalidMandatory, cause.UnknownMessageType, cause.UnknownIE, cause.ProtocolError:
		return true
	default:
		return false
	}
}

// holdsBack reports whether T3511 or T3502 keeps the UE from a normal registration there.
func (s *system) holdsBack(p place) bool { return s.retry.Running() && s.failedAt == p.area }
