package mobility

import (
	"container/list"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/udm"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

// UE is one device, in both systems. It exists only once NAS security has been set up with it.
type UE struct {
	Owner udm.Owner
	IMSI  ident.IMSI
	PEI   ident.PEI

	core          *Core
	voiceRefused  bool
	registrations [2]*Registration
	expiry        *clock.Timer
	retained      *list.Element
}

// Registration is a UE's identity and keys in one system. In 5GS both accesses share them.
type Registration struct {
	UE   *UE
	GUTI ident.GUTI

	node       *Node
	oldGUTI    ident.GUTI // valid until the UE confirms the new one
	security   *nassec.Context
	keyPLMN    ident.PLMN // the serving network that the keys are bound to
	capability nas.SecurityCapability
	legs       [2]*Leg

	capability5GS        ident.Octets // EPS: the UE additional security capability, which a security mode command replays
	failedAuthentication bool         // the UE has refused a challenge since these keys were taken into use
}

// Legs lists the UE's legs, registered or not.
func (u *UE) Legs() []*Leg {
	var legs []*Leg
	for _, registration := range u.registrations {
		if registration != nil {
			legs = append(legs, registration.legs[:]...)
		}
	}
	return slices.DeleteFunc(legs, func(leg *Leg) bool { return leg == nil })
}

func (u *UE) leg(node *Node, access ident.Access) *Leg {
	slot := &u.registrations[bySystem(node.system, 0, 1)]
	if *slot == nil {
		*slot = &Registration{UE: u, node: node}
	}
	return (*slot).leg(access)
}

func (r *Registration) leg(access ident.Access) *Leg {
	slot := &r.legs[access.Index()]
	if *slot == nil {
		*slot = &Leg{Registration: r, RAT: ident.RATOf(r.node.system, access)}
	}
	return *slot
}

// NewGUTI allocates an identity in a PLMN. The one that the UE last confirmed stays valid until it confirms this one.
func (r *Registration) NewGUTI(plmn ident.PLMN) *ident.GUTI {
	core := r.node.Core
	if r.oldGUTI.TMSI == 0 {
		r.oldGUTI = r.GUTI
	} else {
		delete(core.byTMSI, r.GUTI.TMSI)
	}
	guti := ident.GUTI{PLMN: plmn, Node: r.node.id}
	for guti.TMSI == 0 || core.byTMSI[guti.TMSI] != nil {
		// The top bits of an M-TMSI are 11 so that it maps to a P-TMSI (TS 23.003 2.8.2.1); all ones is reserved.
		guti.TMSI = ident.TMSI(0xc0000000 | core.Random.Uint32N(0x3fffffff))
	}
	r.GUTI, core.byTMSI[guti.TMSI] = guti, r
	return &guti
}

// ConfirmGUTI frees the previous identity.
func (r *Registration) ConfirmGUTI() {
	delete(r.node.byTMSI, r.oldGUTI.TMSI)
	r.oldGUTI = ident.GUTI{}
}

// resolve finds who has a GUTI or an S-TMSI, in whichever system it was allocated.
func (c *Core) resolve(guti ident.GUTI) *Registration {
	registration := c.byTMSI[guti.TMSI]
	if registration == nil || uint8(guti.Node) != uint8(registration.node.id) {
		return nil
	}
	if guti.PLMN.IsZero() || guti == registration.GUTI || guti == registration.oldGUTI {
		return registration
	}
	return nil
}
