package radio

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
	"corestub/ngap"
	"corestub/s1ap"
)

// maxRANID is the range of an eNB UE S1AP ID, which is the narrower one.
const maxRANID = 1<<24 - 1

type station struct {
	ran         *RAN
	cell        trace.Cell
	id          uint32
	codec       ran.Codec
	ppid        transport.PPID
	association transport.Association

	ready, closed bool
	failure       error
	off           bool // it has restarted, and another takes its place
	links         map[ran.RANID]*Link
	lastID        ran.RANID
}

func newStation(r *RAN, cell trace.Cell, id uint32) *station {
	s := &station{ran: r, cell: cell, id: id, codec: ngap.Codec(), ppid: transport.NGAP, links: map[ran.RANID]*Link{}}
	if cell.RAT == ident.EUTRA {
		s.codec, s.ppid = s1ap.Codec(), transport.S1AP
	}
	return s
}

func (s *station) node() ran.Node { return ran.Node{RAT: s.cell.RAT, PLMN: s.cell.PLMNs[0], ID: s.id} }

func (s *station) newID() ran.RANID {
	for s.lastID = s.lastID%maxRANID + 1; s.links[s.lastID] != nil; {
		s.lastID = s.lastID%maxRANID + 1
	}
	return s.lastID
}

func (s *station) stream(id ran.RANID) uint16 {
	if streams := min(s.association.Streams(), maxStreams); streams > 1 {
		return 1 + uint16(id%ran.RANID(streams-1))
	}
	return 0
}

func (s *station) requestSetup() {
	s.send(&ran.SetupRequest{
		Node: s.node(), Name: s.cell.Name,
		Areas: []ran.Area{{TAC: s.cell.TAC, PLMNs: s.cell.PLMNs, Slices: s.ran.Slices}},
	}, 0)
}

func (s *station) send(message ran.Message, stream uint16) {
	data, err := s.codec.Encode(message)
	if err != nil {
		s.failure = fmt.Errorf("cannot encode %s: %w", s.codec.Name(message), err)
		return
	}
	// A failed send closes the association, and Closed reports that.
	_ = s.association.Send(transport.Message{Stream: stream, PPID: s.ppid, Data: data})
}

// Receive implements transport.Receiver.
func (s *station) Receive(received transport.Message) {
	message, err := s.codec.Decode(received.Data)
	s.ran.Loop.Post(func() {
		if err != nil {
			s.failure = fmt.Errorf("the core sent what does not decode: %w", err)
		} else if !s.off {
			s.handle(message)
		}
	})
}

// Closed implements transport.Receiver.
func (s *station) Closed(reason error) {
	s.ran.Loop.Post(func() {
		s.ready, s.closed = false, true
		if s.failure == nil {
			s.failure = errors.Join(errors.New("the association ended"), reason)
		}
		s.dropLinks()
	})
}

func (s *station) handle(message ran.Message) {
	switch m := message.(type) {
	case *ran.SetupResponse:
		s.ready = true
	case *ran.SetupFailure:
		s.failure = fmt.Errorf("the core refused the setup with %s", m.Cause)
	case *ran.HandoverRequest:
		s.admit(m)
	case *ran.Reset:
		s.forget(m.Connections)
		s.send(&ran.ResetAcknowledge{Connections: m.Connections}, 0)
	case *ran.Paging:
		if paged := s.ran.camping[m.GUTI.TMSI]; paged != nil {
			paged(s.cell.Name)
		}
	case *ran.ErrorIndication:
		if m.RAN != nil && s.links[*m.RAN] != nil {
			s.links[*m.RAN].drop()
		}
	case ran.UEMessage:
		if link := s.links[m.Connection().RAN]; link != nil {
			link.handle(m)
		}
	}
}

func (s *station) dropLinks() {
	for _, id := range slices.Sorted(maps.Keys(s.links)) {
		if link := s.links[id]; link != nil {
			link.drop()
		}
	}
}

// Location is what a cell broadcasts of itself.
func (r *RAN) Location(cell string, plmn ident.PLMN) ran.Location {
	return r.stations[cell].location(plmn)
}

func (s *station) location(plmn ident.PLMN) ran.Location {
	if s.cell.RAT == ident.N3IWF {
		return ran.Location{Address: s.association.Local()}
	}
	return ran.Location{TAI: ident.TAI{PLMN: plmn, TAC: s.cell.TAC}, Cell: uint64(s.id)<<8 | 1}
}
