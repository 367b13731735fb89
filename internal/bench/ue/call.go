package ue

import (
	"maps"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// alwaysEmergency is the numbers of TS 22.101 10.1.1 that every UE knows, with a USIM or without.
var alwaysEmergency = []string{"112", "911"}

// call is an emergency call that the user wants, from dialling to hanging up.
type call struct {
	wantsSession bool
	// emergencyOnly is set once the UE has turned to registering for emergency services.
	emergencyOnly  bool
	pinned         place     // where that has to be
	tried          []network // with an emergency registration
	reported       bool
	pause          *clock.Timer // before the next try at a session or a transfer
	reconnectPause *clock.Timer // before the next try at the leg that has the session
	move           *transfer
	refusedBy      []network // where the session would not go, as long as the cells stay the same
}

func (c *call) hasSession() {
	c.pause.Stop()
	next := call{refusedBy: c.refusedBy}
	if c.move != nil {
		next.refusedBy = slices.AppendSeq(next.refusedBy, maps.Keys(c.move.failed))
	}
	*c = next
}

func (c *call) cellsChanged() {
	c.move, c.pinned, c.tried, c.refusedBy = nil, place{}, nil, nil
	c.pause.Stop()
	c.reconnectPause.Stop()
}

// Dial starts a call. Only an emergency number leads to any signalling.
func (u *UE) Dial(number string) {
	if !u.on || u.call != nil || !u.isEmergencyNumber(number) || u.has(NeedsNormalService) && !u.State().Registered {
		return
	}
	u.makeWayForCall()
	u.call = &call{wantsSession: u.emergency == nil}
	if p := u.busy; p != nil && p.registration == nil && p.session != nil {
		u.abort()
	}
	if u.ims != nil {
		u.ims.Dial(number, true)
	}
	if u.emergency != nil {
		u.offerToIMS(u.emergency)
	}
	u.reconsider()
}

func (u *UE) isEmergencyNumber(number string) bool {
	local := slices.ContainsFunc(u.memory.numbers, func(n nas.EmergencyNumber) bool { return n.Number == number })
	return slices.Contains(alwaysEmergency, number) || local && !u.has(IgnoresLocalNumbers)
}

// HangUp ends the call.
func (u *UE) HangUp() { u.endCall() }

func (u *UE) endCall() {
	if u.call == nil {
		return
	}
	u.call.pause.Stop()
	u.call = nil
	if u.busy != nil && u.busy.forCall {
		u.abort()
	}
	if u.ims != nil {
		if u.keeping.Stop(); u.ims.InCall() && u.Behaviour.KeepsEmergencySession > 0 {
			u.keeping = u.after(u.Behaviour.KeepsEmergencySession, nil)
		}
		u.ims.HangUp()
		u.hangingUp = u.after(byeWait, nil)
	}
	u.reconsider()
}

func (u *UE) dropCall(why string) {
	u.report(trace.CallDropped, "", why)
	u.endCall()
}

// releaseEmergencySession follows the end of a call.
func (u *UE) releaseEmergencySession() {
	s := u.emergency
	switch l := s.leg; {
	case u.hangingUp.Running():
	case l.connectedAt(l.at) && (!l.isEPS() || len(l.sessions()) > 1):
		l.release(s)
	case l.isEPS() && len(l.sessions()) == 1:
		u.endEmergencyRegistration(l)
	default:
		u.dropSession(s)
		u.reconsider()
	}
}

// inform tells the upper layers of a failure. It is up to them whether the call goes on.
func (u *UE) inform(procedure procedureName, why failure) {
	if !u.has(HidesFailures) {
		u.report(trace.FailureReport, "", string(procedure)+" "+string(why.how))
	}
}

// giveUp leaves a new call to domain selection.
func (u *UE) giveUp(procedure procedureName, why failure) {
	u.inform(procedure, why)
	u.dropCall("it could not be set up")
}
