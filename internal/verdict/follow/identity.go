package follow

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
)

// ue is a device, as far as it can be told from others.
type ue struct {
	sameAs *ue // set once it has turned out to be one that was seen before

	imsi ident.IMSI
	pei  ident.PEI
	// alias names a UE that has shown neither.
	alias ident.UE

	latest               *connection
	registered           []ident.RAT
	attachedForEmergency bool
	security             security
	sessions             []*session
	// asked is its session requests that have no answer yet.
	asked []*trace.Event
	ims   imsClient
}

// name is empty for a UE that has shown no identity at all.
func (u *ue) name() ident.UE {
	switch {
	case u.imsi != "":
		return u.imsi.UE()
	case u.pei != "":
		return u.pei.UE()
	default:
		return u.alias
	}
}

// canBe reports whether nothing shows two UEs to be different.
func (u *ue) canBe(other *ue) bool { return u.imsi == "" || other.imsi == "" || u.imsi == other.imsi }

// absorb makes a UE one with a later sighting of it.
func (u *ue) absorb(later *ue) {
	if later == u {
		return
	}
	later.sameAs = u
	u.imsi, u.pei, u.alias = cmp.Or(u.imsi, later.imsi), cmp.Or(later.pei, u.pei), cmp.Or(u.alias, later.alias)
	u.latest = cmp.Or(later.latest, u.latest)
	u.sessions, u.asked = append(u.sessions, later.sessions...), append(u.asked, later.asked...)
	u.registered = append(u.registered, later.registered...)
	u.security.absorb(&later.security)
}

// identities finds UEs by what they have shown.
type identities struct {
	byIMSI      map[ident.IMSI]*ue
	byEquipment map[ident.UE]*connection
	// shared is the IMEIs that more than one UE has shown, as simulated ones do.
	shared  map[ident.UE]bool
	bySUCI  map[string]*connection
	byGUTI  map[ident.GUTI]*connection
	bySTMSI map[sTMSI]*connection
}

// sTMSI is as much of a GUTI as every message has that names a UE by it.
type sTMSI struct {
	system ident.System
	code   uint8
	tmsi   ident.TMSI
}

func sTMSIOf(system ident.System, guti ident.GUTI) sTMSI {
	return sTMSI{system, uint8(guti.Node), guti.TMSI}
}

func newIdentities() identities {
	return identities{
		byIMSI: map[ident.IMSI]*ue{}, byEquipment: map[ident.UE]*connection{}, shared: map[ident.UE]bool{},
		bySUCI: map[string]*connection{}, byGUTI: map[ident.GUTI]*connection{}, bySTMSI: map[sTMSI]*connection{},
	}
}

// shows takes an identity that the UE gives.
func (c *connection) shows(identity nas.Identity) {
	switch identity.Type {
	case nas.IMSI:
		c.showsIMSI(identity.IMSI)
	case nas.SUCI:
		c.showsSUCI(identity.SUCI)
	case nas.GUTI:
		c.showsGUTI(identity.GUTI)
	case nas.IMEI, nas.IMEISV:
		c.showsEquipment(identity.PEI)
	}
}

func (c *connection) showsIMSI(imsi ident.IMSI) {
	c.named = true
	known := c.identities.byIMSI[imsi]
	if known == nil {
		known = &ue{imsi: imsi}
		c.identities.byIMSI[imsi] = known
	}
	for known.sameAs != nil {
		known = known.sameAs
	}
	if c.owner().canBe(known) {
		known.absorb(c.owner())
	}
	c.ue = known
}

// showsSUCI links requests even by a SUCI that stays concealed, since a UE repeats it while T3519 runs.
func (c *connection) showsSUCI(suci ident.SUCI) {
	if imsi, err := aka.Reveal(suci, c.HomeKeys); err == nil {
		c.showsIMSI(imsi)
		return
	}
	c.continues(c.identities.bySUCI[string(suci.Output)])
	c.identities.bySUCI[string(suci.Output)] = c
	c.owner().security.concealed = true
}

func (c *connection) showsGUTI(guti ident.GUTI) {
	if guti.TMSI == 0 || guti.TMSI == math.MaxUint32 { // what UEs send that have none
		return
	}
	c.continues(c.holderOf(guti))
	c.holds(guti)
}

func (c *connection) holderOf(guti ident.GUTI) *connection {
	// A GUTI that is mapped from the other system's has the same bits (TS 23.003 2.10.2).
	if holder := c.identities.byGUTI[guti]; holder != nil {
		return holder
	}
	return c.identities.bySTMSI[sTMSIOf(c.system(), guti)]
}

// holds notes a GUTI as this UE's, from now on and whoever had it before.
func (c *connection) holds(guti ident.GUTI) {
	c.identities.bySTMSI[sTMSIOf(c.system(), guti)] = c
	if !guti.PLMN.IsZero() {
		c.identities.byGUTI[guti] = c
		c.noteNamed(guti.PLMN)
	}
	u := c.owner()
	u.alias = cmp.Or(u.alias, ident.UE(fmt.Sprintf("tmsi-%08x", uint32(guti.TMSI))))
}

func (f *follower) noteNamed(plmn ident.PLMN) {
	const most = 1024
	if len(f.namedPLMNs) < most && !slices.Contains(f.namedPLMNs, plmn) {
		f.namedPLMNs = append(f.namedPLMNs, plmn)
	}
}

// continues takes the connection to be of the same UE as an earlier one, which may be nil.
func (c *connection) continues(earlier *connection) {
	if earlier == nil {
		return
	}
	switch known := earlier.owner(); {
	case c.owner().canBe(known):
		known.absorb(c.owner())
	case !c.named:
		c.ue = known
	}
}

func (c *connection) showsEquipment(pei ident.PEI) {
	if pei == "" {
		return
	}
	equipment := pei.UE()
	if earlier := c.identities.byEquipment[equipment]; earlier != nil && earlier.owner() != c.owner() {
		other := earlier.owner()
		connectedTwice := other.latest != nil && !other.latest.released && other.latest.rat == c.rat && c.owner().security.concealed
		if connectedTwice || !other.canBe(c.owner()) {
			c.identities.shared[equipment] = true
		}
		if !c.identities.shared[equipment] {
			other.absorb(c.owner())
		}
	}
	c.identities.byEquipment[equipment], c.owner().pei = c, pei
}
