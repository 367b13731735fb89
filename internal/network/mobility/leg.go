package mobility

import (
	"slices"
	"strconv"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

const (
	// reachableMargin is what the mobile reachable and implicit de-registration timers add to the periodic one (TS 24.501 5.3.7).
	reachableMargin = 8 * time.Minute
	// nonThreeGPPGrace is four minutes above the default non-3GPP de-registration timer.
	nonThreeGPPGrace = 58 * time.Minute
	pagingPeriod     = 2 * time.Second // T3513 and T3413
	pagingTries      = 3
)

// Leg is a UE's presence on one access of one system.
type Leg struct {
	*Registration
	RAT        ident.RAT
	TAI        ident.TAI
	Registered bool
	// EmergencyOnly is set for a UE that is registered for emergency services.
	EmergencyOnly bool
	Slices        []ident.Slice
	Routes        []*Route

	serviceArea *nas.ServiceArea
	conn        *Conn
	unreachable *clock.Timer
	paging      Guard
	whenReached func(reached bool)
}

// Conn is the leg's signalling connection; nil while it is idle.
func (l *Leg) Conn() *Conn { return l.conn }

// Clear ends the leg's sessions and its registration, without signalling.
func (l *Leg) Clear(side trace.Side, why string) {
	wasRegistered := l.Registered
	l.Registered, l.EmergencyOnly, l.serviceArea, l.whenReached = false, false, nil, nil
	for _, route := range slices.Clone(l.Routes) {
		route.End(side, why)
	}
	if l.conn != nil {
		l.conn.dropDelayed()
	}
	l.paging.Stop()
	l.unreachable.Stop()
	if wasRegistered {
		event := l.event(trace.Deregistered)
		event.Side, event.Detail = side, why
		l.node.Trace.Record(&event)
	}
	l.UE.forgetWhenIdle()
}

// Reach pages the UE if it is idle. Then, which may be nil, runs once it is connected or paging has failed.
func (l *Leg) Reach(then func(reached bool)) {
	if then != nil {
		l.whenReached = then
	}
	switch {
	case l.conn != nil:
		l.resume(true)
	case !l.Registered || l.RAT == ident.N3IWF:
		l.resume(false)
	case !l.paging.Running():
		l.paging.Start(l.node.Loop, pagingPeriod, pagingTries, l.page, func() { l.resume(false) })
	}
}

// page also tries the previous identity while the UE has not confirmed the new one (TS 24.501 5.5.1.3.8, TS 24.301 5.5.3.2.7).
func (l *Leg) page() {
	imsi, _ := strconv.ParseUint(string(l.UE.IMSI), 10, 64)
	paged := false
	for _, guti := range []ident.GUTI{l.oldGUTI, l.GUTI} {
		if guti.TMSI != 0 {
			paged = l.node.Stations.Page(&ran.Paging{GUTI: guti, Index: uint16(imsi % 1024), Areas: []ident.TAI{l.TAI}})
		}
	}
	if paged {
		event := l.event(trace.Paged)
		event.To, event.Message = trace.UEParty, "PAGING"
		l.node.Trace.Record(&event)
	}
}

// Reached ends a procedure of the UE's with what waited for it.
func (l *Leg) Reached() {
	if l.resume(l.conn != nil); l.conn != nil && !l.conn.guard.Running() {
		l.conn.activateWanted()
	}
}

func (l *Leg) resume(reached bool) {
	if then := l.whenReached; then != nil {
		l.whenReached = nil
		then(reached)
	}
}

// goIdle follows the end of the leg's connection.
func (l *Leg) goIdle() {
	l.conn = nil
	l.resume(false)
	for _, route := range slices.Clone(l.Routes) {
		route.lostConnection()
	}
	if grace := l.grace(); l.Registered && grace > 0 {
		l.unreachable = l.node.Loop.After(grace, func() { l.Clear(trace.ByNetwork, "the UE stayed away for too long") })
	}
	l.UE.forgetWhenIdle()
}

// grace is how long an idle UE stays registered (TS 24.501 5.3.7, TS 24.301 5.3.5); 0 is for ever.
func (l *Leg) grace() time.Duration {
	switch periodic := l.node.Plan.Timers.Periodic; {
	case l.RAT == ident.N3IWF:
		return nonThreeGPPGrace
	case !periodic.Runs():
		return 0
	case l.EmergencyOnly:
		return periodic.Value
	default:
		return periodic.Value + reachableMargin
	}
}

func (l *Leg) event(kind trace.Kind) trace.Event {
	return trace.Event{Kind: kind, UE: l.UE.Owner.UE, From: l.node.party(l.TAI.PLMN), RAT: l.RAT, PLMN: l.TAI.PLMN, TAC: l.TAI.TAC}
}
