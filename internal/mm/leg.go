package mm

import (
	"slices"
	"strconv"
	"time"

	"corestub/internal/clock"
	"corestub/internal/ident"
	"corestub/internal/ran"
	"corestub/internal/trace"
)

const (
	// reachableMargin is what the mobile reachable and implicit de-registration timers add to the periodic one (TS 24.501 5.3.7).
	reachableMargin = 8 * time.Minute
	pagingPeriod    = 2 * time.Second // T3513 and T3413
	pagingTries     = 3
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

	conn        *Conn
	unreachable *clock.Timer
	paging      Guard
	whenReached func()
}

// Conn is the leg's signalling connection; nil while it is idle.
func (l *Leg) Conn() *Conn { return l.conn }

// Clear ends the leg's sessions and its registration, without signalling.
func (l *Leg) Clear(side trace.Side, why string) {
	wasRegistered := l.Registered
	l.Registered, l.EmergencyOnly, l.whenReached = false, false, nil
	for _, route := range slices.Clone(l.Routes) {
		route.End(side, why)
	}
	l.paging.Stop()
	l.unreachable.Stop()
	if wasRegistered {
		event := l.event(trace.Deregistered)
		event.Side, event.Detail = side, why
		l.node.Trace.Record(event)
	}
	l.UE.forgetWhenIdle()
}

// Reach runs then once the UE is connected, paging it if need be. With a nil then it only pages.
func (l *Leg) Reach(then func()) {
	if l.conn != nil {
		if then != nil {
			then()
		}
		return
	}
	if then != nil {
		l.whenReached = then
	}
	if !l.paging.Running() && l.Registered && l.RAT != ident.N3IWF {
		l.paging.Start(l.node.Loop, pagingPeriod, pagingTries, l.page, func() { l.whenReached = nil })
	}
}

func (l *Leg) page() {
	imsi, _ := strconv.ParseUint(string(l.UE.IMSI), 10, 64)
	if l.node.Stations.Page(&ran.Paging{GUTI: l.GUTI, Index: uint16(imsi % 1024), Areas: []ident.TAI{l.TAI}}) {
		event := l.event(trace.Paged)
		event.To, event.Message = trace.UEParty, "PAGING"
		l.node.Trace.Record(event)
	}
}

// Reached runs what waited for the UE to answer paging.
func (l *Leg) Reached() {
	if then := l.whenReached; then != nil {
		l.whenReached = nil
		then()
	}
}

// goIdle follows the end of the leg's connection.
func (l *Leg) goIdle() {
	l.conn = nil
	for _, route := range slices.Clone(l.Routes) {
		route.lostConnection()
	}
	if periodic := l.node.Plan.Timers.Periodic; l.Registered && periodic.Runs() {
		l.unreachable = l.node.Loop.After(periodic.Value+reachableMargin, func() {
			l.Clear(trace.ByNetwork, "the UE missed its periodic update")
		})
	}
	l.UE.forgetWhenIdle()
}

func (l *Leg) event(kind trace.Kind) *trace.Event {
	return &trace.Event{Kind: kind, UE: l.UE.Owner.UE, From: l.node.party(l.TAI.PLMN), RAT: l.RAT, PLMN: l.TAI.PLMN, TAC: l.TAI.TAC}
}
