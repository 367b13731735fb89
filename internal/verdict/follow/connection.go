package follow

import (
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/nasevent"
	"corestub/internal/verdict/trace"
)

// connection is a signalling connection. Events and temporary identities belong to it, and not to a UE,
// because whose it is may turn out otherwise than it first seemed.
type connection struct {
	*follower
	number uint64
	rat    ident.RAT
	area   ident.TAI // zero while it is unknown
	radio  nasevent.Radio

	ue *ue // nil until something asks for it
	// named is set once the UE has given its IMSI here, which counts for more than any temporary identity.
	named bool

	// pending is the registration or service request that has no answer yet.
	pending *trace.Event
	// resumes is set if the connection was opened to go on with sessions that exist.
	resumes bool
	// secured is set once a protected message has come down.
	secured  bool
	released bool
	last     moment // of its latest NAS message
}

// moment is a place in the order of events, and its time.
type moment struct {
	place int
	at    time.Duration
}

func (f *follower) open(rat ident.RAT) *connection {
	f.connections++
	f.records++
	return &connection{follower: f, number: f.connections, rat: rat}
}

func (c *connection) system() ident.System { return c.rat.System() }

// owner is the UE that the connection is now taken to be of.
func (c *connection) owner() *ue {
	if c.ue == nil {
		c.ue = &ue{}
	}
	for c.ue.sameAs != nil {
		c.ue = c.ue.sameAs
	}
	return c.ue
}

// event is something that the core node did or saw here.
func (c *connection) event(kind trace.Kind) *trace.Event {
	return &trace.Event{
		Kind: kind, From: node(c.system(), c.area.PLMN), RAT: c.rat, PLMN: c.area.PLMN, TAC: c.area.TAC, Connection: c.number,
	}
}

func node(system ident.System, plmn ident.PLMN) trace.Party {
	name := "AMF "
	if system == ident.EPS {
		name = "MME "
	}
	return trace.Party(strings.TrimSpace(name + plmn.String()))
}

func (c *connection) record(event *trace.Event) { c.add(entry{event: event, of: c}) }

func (c *connection) remark(kind trace.Kind, detail string) {
	event := c.event(kind)
	event.Detail = detail
	c.record(event)
}

func (c *connection) release(side trace.Side, why string) {
	if !c.released {
		event := c.event(trace.ConnectionReleased)
		event.Side, event.Detail, c.released = side, why, true
		c.record(event)
	}
}

// served records the success of an EPS service request, if one is pending.
func (c *connection) served() {
	if c.rat == ident.EUTRA && c.pending != nil && c.pending.Kind == trace.ServiceRequest {
		event := c.event(trace.ServiceAccept)
		nasevent.ServedWithoutAccept(event)
		c.pending, c.secured = nil, true
		c.record(event)
	}
}
