package ue

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/ims"
)

// radioLinkFailure is how long a base station takes to miss a UE that has turned to another cell.
const radioLinkFailure = 2 * time.Second

// Phone behaves as commercial phones are known to, and breaks no rule.
func Phone() Behaviour {
	return Behaviour{
		IMS: ims.Phone(), CellSearch: 3 * time.Second, IPv6: true, AlwaysOnline: true, TransferWait: 10 * time.Second,
		KeepsEmergencySession: 5 * time.Minute,
	}
}

// tunedTo reports whether the UE can use a cell without searching for it. Non-3GPP access has a radio of its own.
func (u *UE) tunedTo(at place) bool {
	return u.Behaviour.CellSearch == 0 || at.rat == ident.N3IWF || u.tuned == at.cell
}

// search leaves the cell that the UE is on, and with it the connection, and finds another.
// What the UE meant to do there is dropped if it has had reason to think again.
func (u *UE) search(at place, then func()) {
	for _, l := range []*leg{u.leg(ident.NR), u.leg(ident.EUTRA)} {
		if l.link != nil {
			l.link.Fade(radioLinkFailure)
			l.idle()
		}
	}
	call, cells := u.call, u.cellChanges
	u.tuned = ""
	u.searching = u.after(u.Behaviour.CellSearch, func() {
		if u.hears(at) {
			u.tuned = at.cell
		}
		if u.call == call && u.cellChanges == cells && u.busy == nil {
			then()
		}
	})
}

// keepsEmergencySession reports whether the session of a call that is over stays for a second one.
// It does not where it would keep the UE from normal service.
func (u *UE) keepsEmergencySession() bool {
	if u.emergency == nil || !u.keeping.Running() {
		return false
	}
	return !u.emergency.leg.emergencyOnly || !u.best(u.suitable).exists()
}
