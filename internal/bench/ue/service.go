package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

var establishmentCauses = map[nas.ServiceType]ran.EstablishmentCause{
	nas.SignallingService: ran.ForSignalling, nas.DataService: ran.ForData,
	nas.TerminatingService: ran.ForPaging, nas.EmergencyService: ran.ForEmergency, nas.FallbackService: ran.ForEmergency,
}

// requestService runs TS 24.501 5.6.1 or TS 24.301 5.6.1, and asks for the user plane of every session.
func (l *leg) requestService(at place, kind nas.ServiceType, failed func(failure)) {
	u := l.ue
	if !u.tunedTo(at) {
		u.search(at, func() { l.requestService(at, kind, failed) })
		return
	}
	p := &procedure{leg: l, forCall: kind == nas.EmergencyService || kind == nas.FallbackService}
	p.failed = func(why failure) {
		l.serviceFailed(at, why)
		if failed != nil {
			failed(why)
		}
	}
	p.answer = func(message nas.Message, protected bool) bool {
		switch m := message.(type) {
		case *nas.ServiceAccept:
			u.succeed()
			l.synchronise(m.Active)
		case *nas.ServiceReject:
			if m.Cause == cause.Congestion {
				l.backOff(m.T3346, protected, at)
			}
			l.expectRelease()
			u.fail(l, failure{how: rejected, mm: m.Cause})
		default:
			return false
		}
		return true
	}
	if l.system.security == nil {
		l.leave()
		u.reconsider()
		return
	}
	l.at = at
	if l.isEPS() {
		p.bearersUp = func() { l.secure = true; u.succeed() }
		u.begin(p, t3417)
		l.disconnect()
		l.openWith(at, establishmentCauses[kind], l.system.security.ShortServiceRequest())
		return
	}
	u.begin(p, t3517)
	stmsi := ident.GUTI{Node: l.system.guti.Node, TMSI: l.system.guti.TMSI}
	request := &nas.ServiceRequest{Type: kind, KSI: l.system.ksi(), STMSI: stmsi, Active: l.activeSessions()}
	if kind != nas.FallbackService && !u.has(RecoversWithoutUserPlane) {
		request.UplinkData = l.pendingData()
	}
	if kind == nas.EmergencyService && u.has(CallsAsData) {
		kind, request.Type = nas.DataService, nas.DataService
	}
	l.open(at, establishmentCauses[kind], request)
}

func (l *leg) serviceFailed(at place, why failure) {
	if why.how == timedOut {
		l.disconnect()
	}
	if !l.obeyWhileRegistered(why.mm) && !l.obey(why.mm, at) && !l.ue.congested(at) {
		// The specs let the UE try again at once; a pause keeps it from spinning.
		l.system.failedAt = at.area
		l.system.retry.Stop()
		l.system.retry = l.ue.after(t3511, nil)
	}
}

// paged answers paging in a cell where the UE is registered and idle.
func (u *UE) paged(cell string) {
	at := u.best(func(p place) bool { return p.cell == cell && u.leg(p.rat).registeredAt(p) })
	if u.on && u.busy == nil && at.exists() && u.tunedTo(at) && u.leg(at.rat).link == nil {
		u.memory.t3346.Stop() // TS 24.501 5.6.2.2.1
		u.leg(at.rat).requestService(at, nas.TerminatingService, nil)
	}
}
