package station

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/ran"
)

const (
	// releaseWait is how long a base station has to confirm a release.
	releaseWait = 5 * time.Second
	// leastConnections leaves a small limits.ues room for the connections that are being refused or released.
	leastConnections = 64
)

// Conn is a UE's signalling connection.
type Conn struct {
	station  *Station
	listener Listener
	ids      ran.IDs
	stream   uint16
	released bool
	expiry   *clock.Timer

	handover *handover
	held     []heldMessage // sent during the handover
	returned []heldMessage // sent before it, and not delivered
	// standsInFor is set, in place of listener, at the end of a handover that the UE is not at.
	standsInFor *Conn
	unanswered  bool // a target has not given its RAN ID yet

	TAI   ident.TAI
	STMSI *ident.GUTI // as the UE gave it to the base station
	// Establishment is why the UE asked the base station for the connection.
	Establishment ran.EstablishmentCause
}

func (s *Station) open(initial *ran.InitialUEMessage) {
	if stale := s.byRAN[initial.RAN]; stale != nil {
		stale.drop(trace.ByRAN, ran.InconsistentIDs, false)
	}
	limit := max(2*s.server.Limits.UEs, leastConnections)
	if initial.Establishment == ran.ForEmergency {
		limit += 2 * s.server.Limits.EmergencyReserve()
	}
	if s.server.connections >= limit {
		s.note(trace.Discarded, fmt.Sprintf("connection refused: %d are open, the most that limits.ues allows", limit))
		ids := idsOf(initial)
		s.send(&ran.ErrorIndication{PartialIDs: ids, Cause: ran.Overloaded}, s.streamOf(ids))
		return
	}
	conn := &Conn{STMSI: initial.STMSI, Establishment: initial.Establishment}
	conn.enter(s, ran.IDs{Core: s.server.newCoreID(), RAN: initial.RAN})
	conn.locate(initial.Location)
	s.server.connections++
	conn.listener = s.server.Open(conn)
	conn.listener.NAS(initial.NAS)
}

// enter puts the connection among those of a base station.
func (c *Conn) enter(s *Station, ids ran.IDs) {
	c.station, c.ids, c.stream = s, ids, s.streamOf(ran.PartialIDs{RAN: &ids.RAN})
	s.byCore[ids.Core], s.byRAN[ids.RAN] = c, c
}

func (c *Conn) leave() {
	delete(c.station.byCore, c.ids.Core)
	if c.station.byRAN[c.ids.RAN] == c {
		delete(c.station.byRAN, c.ids.RAN)
	}
}

// locate takes the base station's first tracking area where a message names none.
func (c *Conn) locate(location ran.Location) {
	s := c.station
	if c.TAI = location.TAI; s.node.RAT == ident.N3IWF || c.TAI.PLMN.IsZero() {
		if areas := s.servedAreas(s.areas); len(areas) > 0 {
			c.TAI = areas[0]
		}
	}
}

func (c *Conn) handle(message ran.UEMessage) {
	if c.standsInFor != nil {
		c.handleStandIn(message)
		return
	}
	switch m := message.(type) {
	case *ran.UplinkNAS:
		if !m.Location.TAI.PLMN.IsZero() && c.RAT() != ident.N3IWF {
			c.TAI = m.Location.TAI
		}
		c.listener.NAS(m.NAS)
	case *ran.ReleaseComplete:
		c.drop(trace.ByRAN, ran.Unspecified, false)
	default:
		if !c.released {
			c.handleWhileOpen(message)
		}
	}
}

func (c *Conn) handleWhileOpen(message ran.UEMessage) {
	switch m := message.(type) {
	case *ran.ContextSetupResponse:
		c.listener.BearersSetUp(m.Bearers)
	case *ran.BearerSetupResponse:
		c.listener.BearersSetUp(m.Bearers)
	case *ran.BearersLost:
		c.listener.VoiceLost(m.Voice)
		c.listener.BearersLost(m.Bearers)
	case *ran.BearerModifyResponse:
		c.listener.BearersModified(m.Bearers)
	case *ran.NASNonDelivery:
		c.undelivered(m)
	case *ran.BearerModifyIndication:
		c.modifyBearers(m)
	case *ran.HandoverRequired:
		c.prepareHandover(m)
	case *ran.HandoverCancel:
		c.cancelHandover(m.Cause)
	case *ran.UplinkStatusTransfer:
		c.relayStatus(m)
	case *ran.HandoverNotify:
		c.listener.Discard("HANDOVER NOTIFY: the UE is with this base station already")
	case *ran.ContextSetupFailure:
		c.listener.Undelivered(m.Cause)
		c.release(trace.ByRAN, ran.UnspecifiedNAS)
	case *ran.ReleaseRequest:
		c.releaseOnRequest(m.Cause)
	case *ran.ContextModificationResult:
		if m.Cause != "" {
			c.station.note(trace.Note, "the emergency fallback failed: "+string(m.Cause))
		}
	case *ran.BearerReleaseResponse, *ran.CapabilityInfo:
	default:
		c.station.outOfPlace(message, "a core does not receive it")
	}
}

func (c *Conn) releaseOnRequest(cause ran.Cause) {
	switch cause {
	case ran.RadioLinkLost:
		c.release(trace.ByUE, cause)
	case ran.UserInactivity:
		c.release(trace.ByRAN, cause)
	default:
		c.release(trace.ByRAN, ran.NormalRelease)
	}
}

// RAT is the kind of base station that the connection goes through.
func (c *Conn) RAT() ident.RAT { return c.station.node.RAT }

// Released reports whether the connection has ended or is ending.
func (c *Conn) Released() bool { return c.released }

// Area is what the base station said of the connection's tracking area.
func (c *Conn) Area() ran.Area {
	at := slices.IndexFunc(c.station.areas, func(area ran.Area) bool {
		return area.TAC == c.TAI.TAC && slices.Contains(area.PLMNs, c.TAI.PLMN)
	})
	if at < 0 {
		return ran.Area{}
	}
	return c.station.areas[at]
}

// Send addresses a message to the connection. Clear lets a capture show the NAS messages in it.
// During a handover the message waits for its outcome.
func (c *Conn) Send(message ran.UEMessage, clear ...capture.Clear) {
	if c.handover != nil {
		c.hold(message, clear)
		return
	}
	c.returned = nil // a later NAS COUNT makes them useless
	c.transmit(message, clear...)
}

func (c *Conn) transmit(message ran.UEMessage, clear ...capture.Clear) {
	if !c.released {
		*message.Connection() = c.ids
		c.station.send(message, c.stream, clear...)
	}
}

// Deciphered lets a capture show a NAS message of the PDU that is being handled.
func (c *Conn) Deciphered(clear capture.Clear) {
	if received := &c.station.server.received; received.Data != nil {
		received.Clear = append(received.Clear, clear)
	}
}

// Release ends the connection.
func (c *Conn) Release(cause ran.Cause) { c.release(trace.ByNetwork, cause) }

func (c *Conn) release(side trace.Side, cause ran.Cause) {
	if c.released {
		return
	}
	if c.handover != nil {
		c.dismissTarget(ran.HandoverCancelled)
		c.sendHeld()
	}
	c.transmit(&ran.ReleaseCommand{Cause: cause})
	c.expiry = c.station.server.Loop.After(releaseWait, c.forget)
	c.end(side, cause, false)
}

// drop ends the connection without telling the base station.
func (c *Conn) drop(side trace.Side, cause ran.Cause, stationLost bool) {
	c.forget()
	if !c.released {
		c.end(side, cause, stationLost)
	}
}

func (c *Conn) end(side trace.Side, cause ran.Cause, stationLost bool) {
	c.released = true
	switch {
	case c.isTarget():
		c.standsInFor.failHandover(ran.FailureInTarget)
	case c.standsInFor == nil:
		c.dismissTarget(ran.HandoverCancelled)
		c.listener.Released(side, cause, stationLost)
	}
}

func (c *Conn) forget() {
	c.expiry.Stop()
	c.leave()
	c.station.server.connections--
}
