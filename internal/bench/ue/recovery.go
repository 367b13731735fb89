package ue

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/verdict/trace"
)

// The bugs in keeping a connection.
const (
	StaysIdleInCall          FlawName = "stays-idle-in-call"
	RecoversWithoutUserPlane FlawName = "recovers-without-user-plane"
	MissesNewArea            FlawName = "misses-new-area"
)

func recoveryFlaws() []Flaw {
	flaw := func(name FlawName, summary, breaks string) Flaw {
		return Flaw{Name: name, Summary: summary, Breaks: []string{breaks}, Behaviour: Behaviour{Flaw: name}}
	}
	return []Flaw{
		flaw(StaysIdleInCall, "does not come back when it loses its connection in a call", "connection-recovered"),
		flaw(RecoversWithoutUserPlane, "comes back from a radio link failure without asking for its user plane", "connection-recovered"),
		flaw(MissesNewArea, "does not update after a handover to another tracking area", "update-after-handover"),
	}
}

// Link is the connection that carries the emergency session, or else any that the UE has. It is nil while the UE is idle.
func (u *UE) Link() *radio.Link {
	if u.emergency != nil && u.emergency.leg.link != nil {
		return u.emergency.leg.link
	}
	for i := range u.legs {
		if link := u.legs[i].link; link != nil {
			return link
		}
	}
	return nil
}

// Cells is what the UE hears, best first.
func (u *UE) Cells() []trace.Cell { return u.cells }

// Neighbour is the best other cell that the link can be handed over to; empty if there is none.
func (u *UE) Neighbour(link *radio.Link) string {
	here := u.legs[slices.IndexFunc(u.legs[:], func(l leg) bool { return l.link == link })].linkAt
	return u.best(func(p place) bool {
		return p.cell != here.cell && p.network() == here.network() && p.rat != ident.N3IWF
	}).cell
}

// LinkFailed implements radio.Listener. In a call the UE has data pending, and asks for service. Without
// any it updates its registration (TS 24.501 5.6.1.1 j, 5.5.1.3.2 f; TS 24.301 5.6.1.1 b, 5.5.3.2.2 i).
func (l *leg) LinkFailed() {
	u := l.ue
	if l.rat != ident.N3IWF {
		u.tuned = ""
		l.outsideAreas = l.outsideAreas || l.registered && u.call == nil && u.busy == nil
	}
	l.Released()
}

// HandedOver implements radio.Listener. The UE takes the new cell for the best, and updates if that is in another area.
func (l *leg) HandedOver(cell string) {
	u := l.ue
	at := u.best(func(p place) bool { return p.cell == cell && p.PLMN == l.linkAt.PLMN })
	if !at.exists() {
		l.loseCell()
		u.reconsider()
		return
	}
	others := slices.DeleteFunc(slices.Clone(u.cells), func(other trace.Cell) bool { return other.Name == cell })
	u.cells = slices.Insert(others, 0, *u.cell(at))
	if l.linkAt, u.tuned = at, cell; l.registeredAt(at) || u.has(MissesNewArea) {
		l.at = at
	}
	u.reconsider()
}
