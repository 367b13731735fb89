package station

import (
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// modifyBearers follows tunnels that move within a base station, or to its secondary node (TS 38.413 8.2.5, TS 36.413 8.2.4).
func (c *Conn) modifyBearers(indication *ran.BearerModifyIndication) {
	held, confirm := c.listener.Bearers(), &ran.BearerModifyConfirm{}
	var moved []ran.MovedBearer
	for _, bearer := range indication.Bearers {
		answer := ran.MovedBearer{ID: bearer.ID, Flows: bearer.Flows}
		switch at := indexOf(held, bearer.ID); {
		case at < 0:
			answer.Failure = ran.UnknownBearer
			c.listener.Discard(fmt.Sprintf("bearer %d cannot be moved: it is not set up", bearer.ID))
		case bearer.Split:
			answer.Failure = ran.Unspecified
			c.listener.Unserved(fmt.Sprintf("PDU session %d cannot be split over several tunnels", bearer.ID))
		default:
			answer.Tunnel, moved = held[at].Uplink, append(moved, bearer)
		}
		confirm.Bearers = append(confirm.Bearers, answer)
	}
	c.transmit(confirm)
	for _, bearer := range moved {
		c.listener.BearerMoved(bearer.ID, bearer.Tunnel)
	}
}

// switchPath gives this base station a UE that it has taken over by Xn or X2 (8.4.4 of TS 38.413 and TS 36.413).
func (s *Station) switchPath(request *ran.PathSwitchRequest) {
	name := s.server.Codec.Name(request)
	conn := s.server.connectionOfUE(request.Core)
	if conn == nil || conn.released || conn.RAT() != s.node.RAT {
		s.note(trace.Discarded, fmt.Sprintf("%s: %s", name, ran.UnknownCoreID))
		s.refusePath(request, ran.UnknownCoreID)
		return
	}
	answer, held := &ran.PathSwitchAcknowledge{}, conn.listener.Bearers()
	for _, bearer := range request.Bearers {
		if indexOf(held, bearer.ID) >= 0 {
			answer.Switched = append(answer.Switched, bearer.ID)
		} else {
			answer.Released = append(answer.Released, ran.BearerResult{ID: bearer.ID, Failure: ran.UnknownBearer})
		}
	}
	if len(answer.Switched) == 0 {
		conn.listener.Unserved(name + " is refused: it names no bearer that is set up")
		s.refusePath(request, ran.UnknownBearer)
		return
	}
	conn.dismissTarget(ran.HandoverCancelled)
	if stale := s.byRAN[request.RAN]; stale != nil && stale != conn {
		stale.drop(trace.ByRAN, ran.InconsistentIDs, false)
	}
	conn.leave()
	conn.enter(s, request.IDs)
	conn.locate(request.Location)

	context := conn.listener.NextContext()
	answer.NextHop, answer.Slices = context.NextHop, context.Slices
	if !s.sameAlgorithms(request.Algorithms, context.Algorithms) {
		answer.Algorithms = &context.Algorithms // TS 33.501 6.7.3.1, TS 33.401 7.2.4.2.2
	}
	conn.transmit(answer)
	conn.arrive(request, request.Bearers)
}

func (s *Station) refusePath(request *ran.PathSwitchRequest, cause ran.Cause) {
	failure := &ran.PathSwitchFailure{IDs: request.IDs, Cause: cause}
	for _, bearer := range request.Bearers {
		failure.Bearers = append(failure.Bearers, bearer.ID)
	}
	s.send(failure, s.streamOf(idsOf(request)))
}

// sameAlgorithms compares algorithms 1 to 3: the RAN's lists have no bit for algorithm 0, and may lack the spare ones.
func (s *Station) sameAlgorithms(a, b ran.Algorithms) bool {
	const defined = 0x70
	count := len(a)
	if s.server.Codec.System() == ident.EPS {
		count = 2
	}
	return slices.EqualFunc(a[:count], b[:count], func(x, y uint8) bool { return x&defined == y&defined })
}

// arrive ends a handover. A bearer that the new base station does not have is lost.
func (c *Conn) arrive(by ran.Message, bearers []ran.MovedBearer) {
	c.listener.HandedOver(c.station.server.Codec.Name(by), c.station.label())
	c.sendHeld()
	var lost, withoutVoice []ran.BearerID
	for _, held := range c.listener.Bearers() {
		at := slices.IndexFunc(bearers, func(bearer ran.MovedBearer) bool { return bearer.ID == held.ID && bearer.Failure == "" })
		if at < 0 {
			lost = append(lost, held.ID)
			continue
		}
		c.listener.BearerMoved(held.ID, bearers[at].Tunnel)
		if held.Voice != 0 && !slices.Contains(bearers[at].Flows, ran.VoiceQFI) {
			withoutVoice = append(withoutVoice, held.ID)
		}
	}
	c.listener.VoiceLost(withoutVoice)
	c.listener.BearersLost(lost)
}

func indexOf(bearers []ran.Bearer, id ran.BearerID) int {
	return slices.IndexFunc(bearers, func(bearer ran.Bearer) bool { return bearer.ID == id })
}

// relayConfiguration passes on what one base station asks or tells another (TS 38.413 8.8, TS 36.413 8.15).
func (s *Station) relayConfiguration(transfer *ran.UplinkConfigurationTransfer) {
	if target := s.server.stationOf(transfer.Target.Node); target != nil {
		target.send(&ran.DownlinkConfigurationTransfer{Container: transfer.Container}, 0)
	} else {
		s.note(trace.Discarded, s.server.Codec.Name(transfer)+": "+notConnected(transfer.Target.Node))
	}
}

func notConnected(node ran.Node) string {
	return fmt.Sprintf("base station %d of %s is not connected", node.ID, node.PLMN)
}
