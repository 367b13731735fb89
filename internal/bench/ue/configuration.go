package ue

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// configuration is what the last accept, and any configuration update since, told the UE of its registration.
type configuration struct {
	features    nas.Features
	serviceArea *nas.ServiceArea
	// outsideAreas is set while the TAI list lacks the area that the UE is in, or it has to update for another reason.
	outsideAreas bool
	// registerAgain is a request that waits for the end of the emergency session.
	registerAgain bool
}

// configured follows TS 24.501 5.4.4.3 and TS 24.301 5.4.1.3.
func (l *leg) configured(command *nas.ConfigurationUpdate) {
	if command.Acknowledge || l.isEPS() {
		l.send(&nas.ConfigurationComplete{})
	}
	if command.GUTI != nil {
		l.setGUTI(*command.GUTI)
	}
	if command.Areas != nil {
		l.outsideAreas = !slices.Contains(command.Areas, l.at.TAI)
	}
	if command.ServiceArea != nil {
		l.serviceArea = command.ServiceArea
	}
	if command.Emergency {
		l.leftWithEmergencyOnly()
	}
	l.registerAgain = l.registerAgain || command.Reregister
	l.registerAgainIfDue()
}

func (l *leg) registerAgainIfDue() {
	if l.registerAgain && (!l.hasEmergencySession() || l.ue.has(RegistersAgainInCall)) {
		l.registerAgain, l.outsideAreas = false, true
		l.disconnect()
	}
}

// takeConfiguration is the part of an accept that matters in a call (TS 24.501 5.5.1.3.4, TS 24.301 5.5.3.2.4).
func (l *leg) takeConfiguration(accept *nas.RegistrationAccept) {
	u := l.ue
	l.configuration = configuration{features: accept.Features, serviceArea: accept.ServiceArea}
	if accept.Emergency && l.hasEmergencySession() {
		l.leftWithEmergencyOnly()
	}
	if u.emergency == nil || u.has(DropsForbiddenEquivalent) {
		u.memory.equivalent = slices.DeleteFunc(u.memory.equivalent, func(plmn ident.PLMN) bool {
			return plmn != l.at.PLMN && slices.ContainsFunc(u.memory.forbiddenPLMNs, func(n network) bool { return n.plmn == plmn })
		})
	}
	if !accept.Features.Voice && l.hasEmergencySession() && u.has(LeavesWithoutVoice) {
		l.deregister()
	}
}

// leftWithEmergencyOnly releases the other sessions locally.
func (l *leg) leftWithEmergencyOnly() {
	u := l.ue
	if l.emergencyOnly = true; u.has(KeepsOtherSessions) {
		return
	}
	for _, s := range l.ordinarySessions() {
		u.dropSession(s)
	}
	if u.has(DropsAllWhenEmergencyOnly) && l.hasEmergencySession() && u.call != nil {
		u.dropCall("it is registered for emergency services only")
	}
}

// noteLastBearer follows the end of another PDN connection (TS 24.301 5.5.3.2.4, 6.4.4.3).
func (l *leg) noteLastBearer() {
	if l.isEPS() && l.hasEmergencySession() && len(l.sessions()) == 1 {
		l.leftWithEmergencyOnly()
	}
}

// restricted reports whether the UE is in a non-allowed area (TS 24.501 5.3.5.2).
func (l *leg) restricted() bool {
	return !l.serviceArea.Allows(l.at.TAI) && !l.ue.has(IgnoresServiceArea)
}

// pendingData is the uplink data status: every session, but in a non-allowed area the emergency one alone.
func (l *leg) pendingData() *nas.IDSet {
	var pending nas.IDSet
	for _, s := range l.sessions() {
		if s == l.ue.emergency || !l.restricted() {
			pending.Add(uint8(s.bearer))
		}
	}
	if pending == 0 {
		return nil
	}
	return &pending
}

// obeyConfiguration does what had to wait for the end of the emergency session. A voice-centric UE keeps off a
// system without IMS voice (TS 24.501 4.3.2, TS 24.301 4.3.2.4).
func (u *UE) obeyConfiguration() {
	for i := range u.legs {
		l := &u.legs[i]
		l.registerAgainIfDue()
		noVoice := l.registered && !l.features.Voice && !l.emergencyOnly && !u.WithoutIMS
		if noVoice && !l.hasEmergencySession() && !slices.Contains(u.memory.closedRATs, l.rat) {
			u.memory.closedRATs = append(u.memory.closedRATs, l.rat)
		}
	}
}

// mappedSessions is the PDU session status of a UE that comes from EPS (TS 24.501 5.5.1.3.2).
func (u *UE) mappedSessions() *nas.IDSet {
	var mapped nas.IDSet
	for _, s := range u.leg(ident.EUTRA).sessions() {
		mapped.Add(uint8(s.id))
	}
	return &mapped
}

// holdsUpdateInCall is true only for the flaws that keep a UE in a call from updating.
func (u *UE) holdsUpdateInCall(at place) bool {
	return u.has(UpdateWaitsForT3346) && u.congested(at) || u.has(AvoidsForbiddenAreaInCall) && !u.suitable(at) ||
		u.has(UpdatesOnceInCall) && u.system(at.rat.System()).failedAt == at.area
}
