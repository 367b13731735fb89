package station

import (
	"slices"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/ran"
)

const (
	// handoverWait is how long a target has to answer, and then the UE to reach it.
	handoverWait = 10 * time.Second
	// maxHeld bounds the messages that wait for the end of a handover.
	maxHeld = 64
)

// handover is one by N2 or S1 that is under way (8.4 of TS 38.413 and TS 36.413).
type handover struct {
	target   *Conn
	admitted []ran.MovedBearer // nil until the source has been commanded
	deadline *clock.Timer
}

// heldMessage waits until it is clear which base station has the UE.
type heldMessage struct {
	message ran.UEMessage
	clear   []capture.Clear
}

// prepareHandover serves HANDOVER REQUIRED.
func (c *Conn) prepareHandover(required *ran.HandoverRequired) {
	server := c.station.server
	station, bearers := server.stationOf(required.Target.Node), c.listener.Bearers()
	if server.Codec.System() == ident.FiveGS {
		bearers = slices.DeleteFunc(bearers, func(bearer ran.Bearer) bool { return !slices.Contains(required.Bearers, bearer.ID) })
	}
	refuse := func(cause ran.Cause, why string) {
		c.listener.Unserved("HANDOVER REQUIRED is refused: " + why)
		c.transmit(&ran.HandoverPreparationFailure{Cause: cause})
	}
	switch {
	case c.handover != nil:
		refuse(ran.WrongState, "another handover is under way")
	case station == nil:
		refuse(ran.UnknownTarget, notConnected(required.Target.Node))
	case station.node.RAT != c.RAT() || c.RAT() == ident.N3IWF:
		refuse(ran.HandoverNotAllowed, "there is no handover to or from non-3GPP access")
	case len(bearers) == 0:
		refuse(ran.UnknownBearer, "no bearer is set up")
	default:
		target := &Conn{station: station, ids: ran.IDs{Core: server.newCoreID()}, standsInFor: c, unanswered: true}
		station.byCore[target.ids.Core] = target
		server.connections++
		c.handover = &handover{target: target}
		c.awaitTarget()
		context := c.listener.NextContext()
		station.send(&ran.HandoverRequest{
			Core: target.ids.Core, Cause: required.Cause, Bearers: bearers, Container: required.Container,
			Algorithms: context.Algorithms, NextHop: context.NextHop, Slices: context.Slices, PLMN: c.TAI.PLMN, Node: server.Node,
		}, station.streamOf(ran.PartialIDs{RAN: &c.ids.RAN}))
	}
}

func (c *Conn) awaitTarget() {
	c.handover.deadline.Stop()
	c.handover.deadline = c.station.server.Loop.After(handoverWait, func() { c.failHandover(ran.FailureInTarget) })
}

// targetAdmitted serves HANDOVER REQUEST ACKNOWLEDGE, which gives the connection at the target its RAN ID.
func (s *Station) targetAdmitted(answer *ran.HandoverAcknowledge) {
	target := s.byCore[answer.Core]
	if target == nil || !target.unanswered || target.released {
		// Nobody waits for it any more, and the target must not keep what it has reserved.
		s.note(trace.Discarded, s.server.Codec.Name(answer)+": no handover is being prepared")
		if target == nil {
			s.send(&ran.ReleaseCommand{IDs: answer.IDs, Cause: ran.HandoverCancelled}, s.streamOf(idsOf(answer)))
		}
		return
	}
	if stale := s.byRAN[answer.RAN]; stale != nil {
		stale.drop(trace.ByRAN, ran.InconsistentIDs, false)
	}
	if target.released { // the stale connection was its source
		return
	}
	target.unanswered = false
	target.enter(s, answer.IDs)
	target.standsInFor.commandHandover(answer)
}

// commandHandover passes on the target's own forwarding tunnels: base stations on one bench reach each other.
func (c *Conn) commandHandover(answer *ran.HandoverAcknowledge) {
	if !slices.ContainsFunc(answer.Bearers, func(bearer ran.MovedBearer) bool { return bearer.Failure == "" }) {
		c.failHandover(ran.FailureInTarget)
		return
	}
	c.handover.admitted = answer.Bearers
	c.awaitTarget()
	command := &ran.HandoverCommand{Container: answer.Container}
	for _, bearer := range answer.Bearers {
		if bearer.Failure != "" || bearer.Forwarding.Offered() {
			command.Bearers = append(command.Bearers, bearer)
		}
	}
	c.transmit(command)
}

// targetRefused serves HANDOVER FAILURE.
func (s *Station) targetRefused(failure *ran.HandoverFailure) {
	if target := s.byCore[failure.Core]; target != nil && target.unanswered && target.isTarget() {
		target.standsInFor.failHandover(failure.Cause)
	}
}

// cancelHandover serves HANDOVER CANCEL, which is acknowledged even if there is nothing left to cancel.
func (c *Conn) cancelHandover(cause ran.Cause) {
	c.transmit(&ran.HandoverCancelAcknowledge{})
	if c.handover != nil {
		c.listener.HandoverFailed(cause)
		c.dismissTarget(ran.HandoverCancelled)
		c.sendHeld()
	}
}

// failHandover leaves the UE with its source.
func (c *Conn) failHandover(cause ran.Cause) {
	if c.handover.admitted == nil {
		c.transmit(&ran.HandoverPreparationFailure{Cause: cause})
	}
	c.listener.HandoverFailed(cause)
	c.dismissTarget(ran.HandoverCancelled)
	c.sendHeld()
}

// dismissTarget ends the handover, if there is one, and the connection at the base station that the UE is not with.
func (c *Conn) dismissTarget(cause ran.Cause) {
	h := c.handover
	if h == nil {
		return
	}
	c.handover = nil
	h.deadline.Stop()
	switch {
	case h.target.released:
	case h.target.unanswered:
		h.target.drop(trace.ByNetwork, cause, false)
	default:
		h.target.Release(cause)
	}
}

// isTarget reports whether the connection is the one that its UE is being handed over to.
func (c *Conn) isTarget() bool {
	return c.standsInFor != nil && c.standsInFor.handover != nil && c.standsInFor.handover.target == c
}

// handleStandIn serves the target of a handover until the UE arrives, and the source from then on.
func (c *Conn) handleStandIn(message ran.UEMessage) {
	ue := c.standsInFor
	switch m := message.(type) {
	case *ran.HandoverNotify:
		if c.isTarget() && !c.unanswered {
			ue.completeHandover(m)
		}
	case *ran.ReleaseComplete:
		c.drop(trace.ByRAN, ran.Unspecified, false)
	case *ran.ReleaseRequest:
		c.Release(m.Cause)
	case *ran.UplinkNAS:
		if !ue.released {
			ue.listener.NAS(m.NAS)
		}
	case *ran.NASNonDelivery:
		ue.Send(&ran.DownlinkNAS{NAS: m.NAS})
	case *ran.UplinkStatusTransfer: // overtaken by the target's HANDOVER NOTIFY
		ue.Send(&ran.DownlinkStatusTransfer{Container: m.Container})
	}
}

// completeHandover makes the two connections change places, so that the UE's own lives on at the target.
func (c *Conn) completeHandover(notify *ran.HandoverNotify) {
	other, admitted := c.handover.target, c.handover.admitted
	source, sourceIDs := c.station, c.ids
	c.leave()
	other.leave()
	c.enter(other.station, other.ids)
	other.enter(source, sourceIDs)
	c.locate(notify.Location)
	c.dismissTarget(ran.SuccessfulHandover)
	c.arrive(notify, admitted)
}

func (c *Conn) relayStatus(status *ran.UplinkStatusTransfer) {
	if c.handover != nil && c.handover.admitted != nil {
		c.handover.target.transmit(&ran.DownlinkStatusTransfer{Container: status.Container})
	}
}

// undelivered keeps a NAS message that a handover got in the way of, to send it again afterwards (TS 23.401 5.5.1.1.1).
func (c *Conn) undelivered(report *ran.NASNonDelivery) {
	c.listener.Undelivered(report.Cause)
	inHandover := c.handover != nil || report.Cause == ran.DuringHandover || report.Cause == ran.DuringDirectHandover
	if inHandover && len(report.NAS) > 0 && len(c.returned) < maxHeld {
		c.returned = append(c.returned, heldMessage{message: &ran.DownlinkNAS{NAS: report.NAS}})
	}
}

func (c *Conn) hold(message ran.UEMessage, clear []capture.Clear) {
	if c.held = append(c.held, heldMessage{message, clear}); len(c.held) > maxHeld {
		c.failHandover(ran.Overloaded)
	}
}

func (c *Conn) sendHeld() {
	waiting := slices.Concat(c.returned, c.held)
	c.returned, c.held = nil, nil
	for _, held := range waiting {
		c.transmit(held.message, held.clear...)
	}
}
