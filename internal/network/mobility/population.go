package mobility

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/udm"
)

// retention is how long a de-registered UE's identities and keys are kept for its return.
const retention = time.Hour

// admitUE finds or makes an owner's UE. At the limit it takes the place of one that has left,
// and failing that starts overload control. It then returns nil, except to an emergency caller while their reserve lasts.
func (n *Node) admitUE(owner udm.Owner, emergency bool) *UE {
	if ue := n.ues[owner]; ue != nil {
		return ue
	}
	for len(n.ues) >= n.Limits.UEs && n.retained.Len() > 0 {
		departed, _ := n.retained.Front().Value.(*UE)
		departed.forget()
	}
	if excess := len(n.ues) - n.Limits.UEs; excess >= 0 {
		n.Stations.SetOverload(true)
		if !emergency || excess >= n.Limits.EmergencyReserve() {
			return nil
		}
	}
	ue := &UE{Owner: owner, core: n.Core}
	n.ues[owner] = ue
	return ue
}

// EndOverloadIfRoom stops overload control once another UE would be admitted.
func (c *Core) EndOverloadIfRoom() {
	if len(c.ues)-c.retained.Len() < c.Limits.UEs {
		for _, node := range c.nodes {
			node.Stations.SetOverload(false)
		}
	}
}

// forgetWhenIdle starts the retention time of a UE that is neither registered nor connected.
func (u *UE) forgetWhenIdle() {
	u.keep()
	if !slices.ContainsFunc(u.Legs(), func(leg *Leg) bool { return leg.Registered || leg.conn != nil }) {
		u.expiry, u.retained = u.core.Loop.After(retention, u.forget), u.core.retained.PushBack(u)
		u.core.EndOverloadIfRoom()
	}
}

// keep ends the retention time.
func (u *UE) keep() {
	u.expiry.Stop()
	if u.retained != nil {
		u.core.retained.Remove(u.retained)
		u.retained = nil
	}
}

func (u *UE) forget() {
	u.keep()
	for _, registration := range u.registrations {
		if registration != nil {
			delete(u.core.byTMSI, registration.GUTI.TMSI)
			delete(u.core.byTMSI, registration.oldGUTI.TMSI)
			registration.security = nil // a lingering connection may still point here
		}
	}
	u.disownPEI()
	delete(u.core.ues, u.Owner)
}

func (u *UE) setPEI(pei ident.PEI) {
	if pei == "" {
		return
	}
	if pei != u.PEI {
		u.disownPEI()
	}
	if u.PEI = pei; u.Owner.Authenticated {
		u.core.users[pei.UE()] = u.Owner.UE
	}
}

func (u *UE) disownPEI() {
	if u.Owner.Authenticated && u.PEI != "" && u.core.users[u.PEI.UE()] == u.Owner.UE {
		delete(u.core.users, u.PEI.UE())
	}
}
