package station

import (
	"cmp"
	"fmt"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

func (s *Station) handle(message ran.Message, encoded []byte) {
	switch m := message.(type) {
	case *ran.SetupRequest:
		s.setUp(m, encoded)
		return
	case *ran.ErrorIndication:
		s.errorIndicated(m)
		return
	}
	if !s.ready {
		s.outOfPlace(message, "it came before setup")
		return
	}
	switch m := message.(type) {
	case *ran.ConfigurationUpdate:
		s.updateConfiguration(m)
	case *ran.Reset:
		s.resetByPeer(m)
	case *ran.ResetAcknowledge:
		s.resetAcknowledged()
	case *ran.InitialUEMessage:
		s.open(m)
	case *ran.PathSwitchRequest:
		s.switchPath(m)
	case *ran.HandoverAcknowledge:
		s.targetAdmitted(m)
	case *ran.HandoverFailure:
		s.targetRefused(m)
	case *ran.UplinkConfigurationTransfer:
		s.relayConfiguration(m)
	case *ran.Unserved:
		s.unserved(m)
	case ran.UEMessage:
		if conn := s.connectionOf(m); conn != nil {
			conn.handle(m)
		}
	default:
		s.outOfPlace(message, "a core does not receive it")
	}
}

// unserved tells a refusal, which can disturb a call, from a report that asks for nothing.
func (s *Station) unserved(message *ran.Unserved) {
	what := message.Name + " is not served"
	if listener := s.listenerOf(message.PartialIDs); listener != nil && message.Answer != nil {
		listener.Unserved(what)
	} else {
		s.discard(message.PartialIDs, what)
	}
	if message.Answer != nil {
		s.write(message.Answer, s.streamOf(message.PartialIDs))
	}
}

// discard records under the UE's name if the IDs tell it.
func (s *Station) discard(ids ran.PartialIDs, what string) {
	if listener := s.listenerOf(ids); listener != nil {
		listener.Discard(what)
	} else {
		s.note(trace.Discarded, what)
	}
}

// listenerOf finds whom a message is about, even if the UE's connection is at another base station.
func (s *Station) listenerOf(ids ran.PartialIDs) Listener {
	conn := s.find(ids)
	if ids.Core != nil {
		conn = s.server.connectionOf(*ids.Core)
	}
	if conn == nil {
		return nil
	}
	return cmp.Or(conn.standsInFor, conn).listener
}

func (s *Station) outOfPlace(message ran.Message, why string) {
	ids := idsOf(message)
	s.discard(ids, s.server.Codec.Name(message)+": "+why)
	s.send(&ran.ErrorIndication{PartialIDs: ids, Cause: ran.WrongState}, s.streamOf(ids))
}

// idsOf is the connection that a message belongs to, if any.
func idsOf(message ran.Message) ran.PartialIDs {
	switch m := message.(type) {
	case *ran.InitialUEMessage:
		return ran.PartialIDs{RAN: &m.RAN}
	case ran.UEMessage:
		return ran.PartialIDs{Core: &m.Connection().Core, RAN: &m.Connection().RAN}
	default:
		return ran.PartialIDs{}
	}
}

// connectionOf answers wrong IDs as TS 38.413 10.6 and TS 36.413 10.6 say.
func (s *Station) connectionOf(message ran.UEMessage) *Conn {
	ids := message.Connection()
	conn := s.byCore[ids.Core]
	if conn != nil && conn.ids.RAN == ids.RAN {
		return conn
	}
	cause := ran.UnknownCoreID
	if conn != nil {
		cause = ran.InconsistentIDs
		conn.drop(trace.ByRAN, cause, true)
	}
	if _, last := message.(*ran.ReleaseComplete); !last {
		s.note(trace.Discarded, fmt.Sprintf("%s: %s", s.server.Codec.Name(message), cause))
		both := idsOf(message)
		s.send(&ran.ErrorIndication{PartialIDs: both, Cause: cause}, s.streamOf(both))
	}
	return nil
}

func (s *Station) errorIndicated(indication *ran.ErrorIndication) {
	s.note(trace.Note, "ERROR INDICATION: "+string(indication.Cause))
	conn := s.find(indication.PartialIDs)
	if conn != nil && (indication.Cause == ran.UnknownCoreID || indication.Cause == ran.InconsistentIDs) {
		conn.drop(trace.ByRAN, indication.Cause, false)
	}
}

func (s *Station) resetByPeer(reset *ran.Reset) {
	s.note(trace.Note, "reset: "+string(reset.Cause))
	if len(reset.Connections) == 0 {
		s.dropAll(trace.ByRAN, reset.Cause)
	}
	for _, ids := range reset.Connections {
		if conn := s.find(ids); conn != nil {
			conn.drop(trace.ByRAN, reset.Cause, true)
		}
	}
	s.send(&ran.ResetAcknowledge{Connections: reset.Connections}, 0)
}

func (s *Station) find(ids ran.PartialIDs) *Conn {
	switch {
	case ids.Core != nil:
		return s.byCore[*ids.Core]
	case ids.RAN != nil:
		return s.byRAN[*ids.RAN]
	default:
		return nil
	}
}

// streamOf keeps each UE on one of the non-zero streams that were negotiated (TS 38.412 7).
func (s *Station) streamOf(ids ran.PartialIDs) uint16 {
	streams := s.association.Streams()
	if ids.RAN == nil || streams < 2 {
		return 0
	}
	return 1 + uint16(*ids.RAN%ran.RANID(streams-1))
}
