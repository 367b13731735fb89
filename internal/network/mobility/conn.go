package mobility

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/station"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

const (
	// RetryPeriod is T3550, T3560, T3570 and T3522, and their EPS counterparts.
	RetryPeriod = 6 * time.Second
	// linger lets a UE that reacts to a reject at once do so on the connection that it has.
	linger = 250 * time.Millisecond
	// abandonedWait ends a connection that a fault left unanswered, well after every timer of the UE.
	abandonedWait = 2 * time.Minute
)

// Conn is a signalling connection. It touches no UE's state until it has proved whose it is, and gets a Leg.
type Conn struct {
	Node *Node
	RAN  *station.Conn
	Leg  *Leg

	number uint64
	claim  claim
	unsent []trace.Event // waiting for the UE's name

	security  *nassec.Context // in use; from then on, what it does not verify is discarded
	proposed  *nassec.Context // by a SECURITY MODE COMMAND
	closed    *Registration   // whose keys were in use until Close
	announced bool            // a protected message has gone to the UE
	verified  bool            // of the message being handled
	initial   []byte          // the unverified request that opened the procedure, for HashMME
	replayed  nas.Message     // the whole of that, if the message being handled carries it
	ranKey    [32]byte
	hops      nassec.HopChain // from the key that the first base station got
	inContext bool            // the base station has a context for the UE
	bearers   nas.IDSet       // that the base station has, or has been asked for

	guard     Guard
	abandoned Guard
	admitting *nas.RegistrationRequest // as it came, until security is up
	delayed   []*Establishment         // session requests that a fault holds
	expect    func(nas.Message) bool
	amendment fault.Amendment // what a fault changes in the accept that is due
	hold      time.Duration   // how long a fault keeps the connection after the reject that is due
	injected  *trace.Fault    // marks the next message sent
}

// claim is who a UE says it is.
type claim struct {
	name ident.UE
	imsi ident.IMSI
	pei  ident.PEI
	// concealed is set for a SUCI that no configured home network key reveals.
	concealed bool
}

func (c claim) given() bool { return c.imsi != "" || c.pei != "" }

func (n *Node) open(conn *station.Conn) station.Listener {
	n.connections++
	return &Conn{Node: n, RAN: conn, number: n.connections}
}

// Access is the access that the connection uses.
func (c *Conn) Access() ident.Access { return c.RAN.RAT().Access() }

// Ask sends a message until answer accepts a reply. If none comes, the connection is released.
func (c *Conn) Ask(period time.Duration, send func(), answer func(nas.Message) bool) {
	c.AskOr(period, Transmissions, send, func() { c.RAN.Release(ran.UnspecifiedNAS) }, answer)
}

// AskOr is Ask with another number of tries, and another way to give up.
func (c *Conn) AskOr(period time.Duration, tries int, send, giveUp func(), answer func(nas.Message) bool) {
	c.expect = answer
	c.guard.Start(c.Node.Loop, period, tries, send, func() {
		c.Note("the UE did not answer; the procedure is aborted")
		giveUp()
	})
}

// InContext reports whether the base station has been given the UE's context.
func (c *Conn) InContext() bool { return c.inContext }

// ReleaseIfUnused ends a connection that was opened for an update alone, unless the UE at once finds another use for it.
func (c *Conn) ReleaseIfUnused() {
	if c.guard.Running() || c.bearers != 0 {
		return
	}
	c.guard.Wait(c.Node.Loop, linger, func() {
		c.Abort()
		if !c.activateWanted() {
			c.RAN.Release(ran.NormalRelease)
		}
	})
	c.expect = func(nas.Message) bool {
		c.Abort()
		return false
	}
}

// Abort ends the procedure in progress.
func (c *Conn) Abort() {
	c.guard.Stop()
	c.expect, c.proposed = nil, nil
}

// Close ends the procedure, and the connection unless the UE starts another on it at once.
func (c *Conn) Close(cause ran.Cause) {
	c.Abort()
	if c.Leg != nil {
		c.closed = c.Leg.Registration
	}
	c.unbind()
	c.security, c.announced, c.admitting = nil, false, nil
	c.guard.Wait(c.Node.Loop, max(linger, c.hold), func() { c.RAN.Release(cause) })
	c.hold = 0
}

// bind makes the connection the leg's, in place of any other.
func (c *Conn) bind(leg *Leg) {
	if c.Leg != leg {
		c.unbind()
	}
	if old := leg.conn; old != nil && old != c {
		old.RAN.Release(ran.NormalRelease)
	}
	c.Leg, leg.conn = leg, c
	leg.unreachable.Stop()
	leg.paging.Stop()
	leg.UE.keep()
	if !leg.Registered {
		leg.TAI = c.RAN.TAI
	}
}

func (c *Conn) unbind() {
	if leg := c.Leg; leg != nil {
		c.Leg = nil
		c.dropDelayed()
		leg.goIdle()
	}
}

// Released implements station.Listener.
func (c *Conn) Released(side trace.Side, cause ran.Cause, stationLost bool) {
	c.Abort()
	c.abandoned.Stop()
	if stationLost {
		c.record(new(c.event(trace.StationDown)))
	}
	event := c.event(trace.ConnectionReleased)
	event.Side, event.Detail, event.Fault, c.injected = side, string(cause), c.injected, nil
	c.record(&event)
	if c.claim.name == "" {
		c.name(ident.Unidentified(c.number))
	}
	c.unbind()
}

// Undelivered implements station.Listener.
func (c *Conn) Undelivered(cause ran.Cause) {
	event := c.event(trace.Undelivered)
	event.Detail = string(cause)
	c.record(&event)
}
