// Package smf is the combined SMF and PGW-C instances. Each knows only its own sessions,
// which is how a request sent to the wrong one comes to be answered with #54.
package smf

import (
	"container/list"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/network/udm"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
)

// Cluster is every SMF of every PLMN. They share the address pools and the user plane.
type Cluster struct {
	plan      *settings.Network
	udm       *udm.UDM
	upf       *upf.UPF
	trace     *trace.Recorder
	pool      *pool
	ordinary  list.List // the sessions that are not for an emergency, oldest first
	instances map[instanceID]*SMF
	byName    map[string]*SMF
}

type instanceID struct {
	plmn   ident.PLMN
	number int
}

// SMF is one instance.
type SMF struct {
	cluster  *Cluster
	name     string
	sessions map[udm.Owner][]*Session
}

// New returns the SMFs of a network. They are for code on the loop.
func New(network *settings.Network, subscribers *udm.UDM, userPlane *upf.UPF, recorder *trace.Recorder) *Cluster {
	return &Cluster{
		plan: network, udm: subscribers, upf: userPlane, trace: recorder, pool: newPool(network),
		instances: map[instanceID]*SMF{}, byName: map[string]*SMF{},
	}
}

// Own is the SMF that a PLMN's AMF or MME picks when nothing points to another.
func (c *Cluster) Own(plmn ident.PLMN, system ident.System) *SMF {
	id := instanceID{plmn, 1}
	if operator := c.plan.PLMN(plmn); operator != nil && system == ident.EPS {
		id.number = max(operator.SMFs, 1)
	}
	instance := c.instances[id]
	if instance == nil {
		instance = &SMF{c, fmt.Sprintf("SMF %s/%d", plmn, id.number), map[udm.Owner][]*Session{}}
		c.instances[id], c.byName[instance.name] = instance, instance
	}
	return instance
}

// Named is the SMF that a record of the UDM names.
func (c *Cluster) Named(name string) *SMF { return c.byName[name] }

// Sessions is how many sessions hold an address.
func (c *Cluster) Sessions() int { return c.pool.used() }

// Party is the instance's name in traces.
func (s *SMF) Party() trace.Party { return trace.Party(s.name) }
