package ue

import (
	"slices"
	"time"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// How long a UE waits for the network after refusing a challenge. T3420, which EPS starts after #21, is as long as T3520.
const (
	t3520 = 15 * time.Second
	t3418 = 20 * time.Second
)

// refuseChallenge follows TS 24.501 5.4.1.3.7 and TS 24.301 5.4.2.7 for a UE that has an emergency session.
func (l *leg) refuseChallenge(failure *nas.AuthenticationFailure) {
	l.send(failure)
	wait := t3520
	if l.isEPS() && failure.Cause != cause.SynchFailure {
		wait = t3418
	}
	if l.hasEmergencySession() {
		l.refusal = l.ue.after(wait, l.networkStayedSilent)
	}
}

func (l *leg) hasEmergencySession() bool { return l.ue.emergency != nil && l.ue.emergency.leg == l }

func (l *leg) networkStayedSilent() {
	u := l.ue
	switch {
	case !l.hasEmergencySession():
	case u.has(BarsCellInCall):
		u.SetCells(slices.DeleteFunc(slices.Clone(u.cells), func(cell trace.Cell) bool { return cell.Name == l.linkAt.cell }))
	default:
		l.emergencyOnly = true
	}
}

// ordinarySessions is the sessions here other than the emergency one.
func (l *leg) ordinarySessions() []*session {
	return slices.DeleteFunc(l.sessions(), func(s *session) bool { return s == l.ue.emergency })
}

// releasesOrdinarySession asks for the release of one, if the UE has come to count as registered for emergency services.
func (l *leg) releasesOrdinarySession() bool {
	others := l.ordinarySessions()
	if !l.emergencyOnly || len(others) == 0 || l.ue.has(KeepsOtherSessions) || l.ue.has(DataWhileEmergencyRegistered) {
		return false
	}
	l.release(others[0])
	return true
}
