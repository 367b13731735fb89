package station

import (
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"sync/atomic"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

// Station is a gNB, an eNB or an N3IWF.
type Station struct {
	server      *Server
	association transport.Association
	codec       atomic.Pointer[ran.Codec] // also read by the association's goroutine

	ready, closed bool
	setupDeadline *clock.Timer
	resets        []*clock.Timer // that are not acknowledged yet, oldest first
	node          ran.Node
	name          string
	areas         []ran.Area

	byCore map[ran.CoreID]*Conn
	byRAN  map[ran.RANID]*Conn
}

// Info describes a base station.
type Info struct {
	Name        string
	Node        ran.Node
	Address     netip.AddrPort
	Areas       []ran.Area
	Connections int
}

// Info describes the base station.
func (s *Station) Info() Info {
	return Info{s.name, s.node, s.association.Remote(), s.areas, len(s.byCore)}
}

// Receive decodes on the association's goroutine, and leaves the rest to the loop.
func (s *Station) Receive(received transport.Message) {
	message, err := (*s.codec.Load()).Decode(received.Data)
	s.server.Loop.Post(func() {
		if s.closed {
			return
		}
		if s.server.Capture != nil {
			// Any PPID is accepted, and captured as the right one so that the frame decodes.
			s.server.received = s.packet(s.association.Remote(), s.association.Local(), received.Stream, received.Data)
			s.server.received.Clear = s.server.deciphered[:0]
			defer s.server.captureReceived()
		}
		if err != nil {
			s.refuse(err)
			return
		}
		if notice := message.Notice(); notice != nil {
			s.note(trace.Note, s.server.Codec.Name(message)+": some of its IEs are not understood, and were ignored")
			s.write(notice, s.streamOf(idsOf(message)))
		}
		s.handle(message, received.Data)
	})
}

// Closed ends every connection of the base station.
func (s *Station) Closed(reason error) {
	s.server.Loop.Post(func() { s.remove(fmt.Sprint("association closed: ", reason)) })
}

func (s *Station) remove(why string) {
	s.closed = true
	s.setupDeadline.Stop()
	s.server.stations = slices.DeleteFunc(s.server.stations, func(other *Station) bool { return other == s })
	s.goDown(why)
}

// Reset ends every connection, and tells the base station to do the same.
func (s *Station) Reset() {
	s.dropAll(trace.ByNetwork, ran.Intervention)
	s.send(&ran.Reset{Cause: ran.Intervention}, 0)
}

func (s *Station) goDown(why string) {
	if s.ready {
		s.ready = false
		s.note(trace.StationDown, why)
	}
	s.dropAll(trace.ByRAN, ran.Unspecified)
}

func (s *Station) dropAll(side trace.Side, cause ran.Cause) {
	for _, id := range slices.Sorted(maps.Keys(s.byCore)) {
		if conn := s.byCore[id]; conn != nil {
			conn.drop(side, cause, true)
		}
	}
}

func (s *Station) refuse(err error) {
	s.server.Trace.Record(&trace.Event{Kind: trace.Undecodable, Message: s.server.layer, RAT: s.node.RAT, Detail: s.label() + ": " + err.Error()})
	failure, ok := errors.AsType[*ran.DecodeError](err)
	if !ok {
		return
	}
	if listener := s.listenerOf(failure.IDs); listener != nil {
		listener.Unserved("a message from the base station is refused: " + err.Error())
	}
	if failure.Answer != nil {
		s.write(failure.Answer, s.streamOf(failure.IDs))
	}
}

func (s *Station) send(message ran.Message, stream uint16, clear ...capture.Clear) {
	codec := *s.codec.Load()
	data, err := codec.Encode(message)
	if err != nil {
		s.note(trace.Spoiled, fmt.Sprintf("cannot encode %s: %v", codec.Name(message), err))
		return
	}
	s.write(data, stream, clear...)
}

func (s *Station) write(data []byte, stream uint16, clear ...capture.Clear) {
	if s.closed {
		return
	}
	if s.server.Capture != nil {
		s.server.captureReceived()
		packet := s.packet(s.association.Local(), s.association.Remote(), stream, data)
		packet.Clear = clear
		s.server.Capture.Capture(packet)
	}
	// A failed send closes the association, and Closed reports that.
	_ = s.association.Send(transport.Message{Stream: stream, PPID: s.server.ppid, Data: data})
}

func (s *Station) packet(from, to netip.AddrPort, stream uint16, data []byte) capture.Packet {
	return capture.Packet{At: s.server.Loop.Now(), From: from, To: to, PPID: s.server.ppid, Stream: stream, Data: data}
}

func (s *Station) label() string {
	if s.name == "" {
		return s.association.Remote().String()
	}
	return s.name + " at " + s.association.Remote().String()
}

func (s *Station) note(kind trace.Kind, detail string) {
	s.server.Trace.Record(&trace.Event{Kind: kind, RAT: s.node.RAT, PLMN: s.node.PLMN, Detail: s.label() + ": " + detail})
}

func (s *Station) serves(tai ident.TAI) bool {
	return slices.ContainsFunc(s.areas, func(area ran.Area) bool {
		return area.TAC == tai.TAC && slices.Contains(area.PLMNs, tai.PLMN)
	})
}
