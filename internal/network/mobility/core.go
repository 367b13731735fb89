// Package mobility is what the AMF and the MME share: each UE's state across both systems, NAS security,
// the common procedures, and the way from a session request to an SMF. It is for code on the loop.
package mobility

import (
	"cmp"
	"container/list"
	"maps"
	"math/rand/v2"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/network/station"
	"corestub/internal/network/udm"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
	"corestub/smf"
)

// Options is what the AMF and the MME work with.
type Options struct {
	Loop    *clock.Loop
	Random  *rand.Rand
	Plan    *settings.Network
	Limits  *settings.Limits
	UDM     *udm.UDM
	SMFs    *smf.Cluster
	Faults  *fault.Set
	Trace   *trace.Recorder
	Capture capture.Sink // may be nil
	// Stranger, if set, is the name for a UE that shows a PEI which no subscriber is known to use.
	Stranger ident.UE
}

// Core owns every UE's state.
type Core struct {
	Options
	ues         map[udm.Owner]*UE
	byTMSI      map[ident.TMSI]*Registration
	users       map[ident.UE]ident.UE // who was last seen using a piece of equipment
	introduced  map[ident.UE]ident.UE // whose it is said to be
	retained    list.List             // the UEs that are neither registered nor connected, longest first
	nodes       []*Node
	connections uint64
}

// NewCore returns a core without UEs.
func NewCore(options Options) *Core {
	return &Core{
		Options: options, ues: map[udm.Owner]*UE{}, byTMSI: map[ident.TMSI]*Registration{},
		users: map[ident.UE]ident.UE{}, introduced: map[ident.UE]ident.UE{},
	}
}

// Introduce says that a piece of equipment is a subscriber's, so that both are traced under one name.
func (c *Core) Introduce(pei ident.PEI, user ident.UE) { c.introduced[pei.UE()] = user }

// UEs lists the UEs by name.
func (c *Core) UEs() []*UE {
	return slices.SortedFunc(maps.Values(c.ues), func(a, b *UE) int { return cmp.Compare(a.Owner.UE, b.Owner.UE) })
}

// Count is the number of UEs that the core remembers, and of temporary identities that it has given them.
func (c *Core) Count() (ues, identities int) { return len(c.ues), len(c.byTMSI) }

// Legs lists the registered legs of whoever goes by a name.
func (c *Core) Legs(name ident.UE) []*Leg {
	var legs []*Leg
	for _, authenticated := range []bool{true, false} {
		if ue := c.ues[udm.Owner{UE: name, Authenticated: authenticated}]; ue != nil {
			legs = append(legs, ue.Legs()...)
		}
	}
	return slices.DeleteFunc(legs, func(leg *Leg) bool { return !leg.Registered })
}

// Procedures is what differs between the AMF and the MME.
type Procedures interface {
	// Handle gets the messages that are not part of a common procedure, and reports whether it knew what to do.
	Handle(*Conn, nas.Message) bool
}

// Node is the AMF or the MME, of every PLMN.
type Node struct {
	*Core
	Stations   *station.Server
	codec      nas.Codec
	system     ident.System
	id         ident.NodeID
	procedures Procedures
	parties    map[ident.PLMN]trace.Party
}

// NewNode returns the node of the system that the codecs speak.
func (c *Core) NewNode(id ident.NodeID, ranCodec ran.Codec, nasCodec nas.Codec, procedures Procedures) *Node {
	node := &Node{Core: c, codec: nasCodec, system: nasCodec.System(), id: id, procedures: procedures, parties: map[ident.PLMN]trace.Party{}}
	node.Stations = station.NewServer(station.Options{
		Loop: c.Loop, Codec: ranCodec, Plan: c.Plan, Limits: c.Limits, Node: id, Trace: c.Trace, Capture: c.Capture, Open: node.open,
	})
	c.nodes = append(c.nodes, node)
	return node
}

func (n *Node) party(plmn ident.PLMN) trace.Party {
	party, known := n.parties[plmn]
	if !known {
		party = trace.Party(bySystem(n.system, "AMF ", "MME ") + plmn.String())
		if n.Plan.PLMN(plmn) != nil {
			n.parties[plmn] = party
		}
	}
	return party
}

func bySystem[T any](system ident.System, fiveGS, eps T) T {
	if system == ident.EPS {
		return eps
	}
	return fiveGS
}

// Forget drops all that the core holds of whoever goes by a name, without telling the UE.
func (c *Core) Forget(name ident.UE) {
	for _, authenticated := range []bool{true, false} {
		ue := c.ues[udm.Owner{UE: name, Authenticated: authenticated}]
		if ue == nil {
			continue
		}
		for _, leg := range ue.Legs() {
			leg.Clear(trace.ByNetwork, "the core was told to forget the UE")
			if leg.conn != nil {
				leg.conn.RAN.Release(ran.NormalRelease)
			}
		}
		ue.forget()
	}
	c.Faults.Forget(name)
}
