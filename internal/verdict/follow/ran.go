package follow

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
	"corestub/ngap"
	"corestub/s1ap"
)

var ranCodecs = map[ident.System]ran.Codec{ident.FiveGS: ngap.Codec(), ident.EPS: s1ap.Codec()}

// Signalling implements dissect.Sink.
func (f *follower) Signalling(frame dissect.Frame, s *dissect.Signalling) {
	f.advance(frame)
	at := f.station(s.System, s.Association)
	message, err := ranCodecs[s.System].Decode(s.Data)
	if failure, ok := errors.AsType[*ran.DecodeError](err); ok {
		f.unreadSignalling++
		if l := at.find(failure.IDs); l != nil {
			l.remark(trace.Gap, "a message of the base station or the core cannot be read: "+trace.Printable(err.Error()))
		}
		return
	}
	plain := hints(s.Plain)
	switch m := message.(type) {
	case *ran.SetupRequest:
		at.releaseAll("the base station started again")
		at.areas = m.Areas
	case *ran.ConfigurationUpdate:
		if len(m.Areas) > 0 {
			at.areas = m.Areas
		}
	case *ran.Reset:
		at.reset(m.Connections)
	case *ran.Paging:
		f.paged(s.System, m.GUTI)
	case *ran.InitialUEMessage:
		at.initial(m, &plain)
	case *ran.ReleaseCommand:
		at.releaseCommanded(m)
	case *ran.ReleaseComplete:
		if l := at.find(ran.PartialIDs{Core: &m.Core, RAN: &m.RAN}); l != nil {
			l.end(cmp.Or(l.requestedRelease, ran.Unspecified))
			at.forget(l)
		}
	case *ran.PathSwitchRequest:
		at.pathSwitched(m)
	case *ran.HandoverRequest:
		at.handoverRequested(m)
	case *ran.HandoverAcknowledge:
		at.handoverAcknowledged(m)
	case ran.UEMessage:
		at.link(*m.Connection()).take(m, &plain)
	}
}

// Missed implements dissect.Sink.
func (f *follower) Missed(frame dissect.Frame, association dissect.Association) {
	f.advance(frame)
	for _, at := range f.stationsOf(association) {
		for _, l := range at.links() {
			if !l.released && !l.inGap {
				l.inGap = true
				l.remark(trace.Gap, "the capture lacks a message between the base station and the core")
			}
		}
	}
}

// Closed implements dissect.Sink.
func (f *follower) Closed(frame dissect.Frame, association dissect.Association) {
	f.advance(frame)
	for _, at := range f.stationsOf(association) {
		at.releaseAll("the base station lost the core")
	}
}

func (f *follower) paged(system ident.System, guti ident.GUTI) {
	if c := f.identities.bySTMSI[sTMSIOf(system, guti)]; c != nil {
		event := c.event(trace.Paged)
		event.To, event.Message, event.Connection = trace.UEParty, "PAGING", 0
		c.record(event)
	}
}

// station is a base station's interface to one core node.
type station struct {
	*follower
	system ident.System
	areas  []ran.Area
	byRAN  map[ran.RANID]*link
	byCore map[ran.CoreID]*link
}

type stationKey struct {
	system      ident.System
	association dissect.Association
}

func (f *follower) station(system ident.System, association dissect.Association) *station {
	key := stationKey{system, association}
	if f.stations[key] == nil {
		f.stations[key] = &station{follower: f, system: system, byRAN: map[ran.RANID]*link{}, byCore: map[ran.CoreID]*link{}}
		f.records++
	}
	return f.stations[key]
}

func (f *follower) stationsOf(association dissect.Association) (stations []*station) {
	for _, system := range []ident.System{ident.FiveGS, ident.EPS} {
		if at := f.stations[stationKey{system, association}]; at != nil {
			stations = append(stations, at)
		}
	}
	return stations
}

// links is in the order of their opening.
func (s *station) links() []*link {
	return slices.SortedFunc(maps.Values(s.byRAN), func(a, b *link) int { return cmp.Compare(a.number, b.number) })
}

func (s *station) find(ids ran.PartialIDs) *link {
	if ids.Core != nil && s.byCore[*ids.Core] != nil {
		return s.byCore[*ids.Core]
	}
	if ids.RAN != nil {
		return s.byRAN[*ids.RAN]
	}
	return nil
}

// link finds the link of a message. It makes one for a connection that was opened before the capture began.
func (s *station) link(ids ran.IDs) *link {
	l := s.byRAN[ids.RAN]
	if l == nil || l.hasCoreID && l.ids.Core != ids.Core && l.released {
		l = s.attach(s.open(ident.RATOf(s.system, ident.ThreeGPP)), ids.RAN)
	}
	if l.hasCoreID && l.ids.Core != ids.Core && s.byCore[l.ids.Core] == l {
		delete(s.byCore, l.ids.Core)
	}
	l.ids.Core, l.hasCoreID, s.byCore[ids.Core] = ids.Core, true, l
	return l
}

func (s *station) attach(c *connection, id ran.RANID) *link {
	if old := s.byRAN[id]; old != nil {
		s.forget(old)
	}
	l := &link{connection: c, station: s, ids: ran.IDs{RAN: id}}
	s.byRAN[id] = l
	return l
}

func (s *station) forget(l *link) {
	if s.byRAN[l.ids.RAN] == l {
		delete(s.byRAN, l.ids.RAN)
	}
	if s.byCore[l.ids.Core] == l {
		delete(s.byCore, l.ids.Core)
	}
}

func (s *station) initial(m *ran.InitialUEMessage, plain *hints) {
	l := s.attach(s.open(ident.RATOf(s.system, ident.ThreeGPP)), m.RAN)
	l.radio.Establishment = m.Establishment
	l.locate(m.Location)
	l.hear(pdu{wire: m.NAS, direction: nas.Uplink, hints: plain, sTMSI: m.STMSI})
}

func (s *station) releaseCommanded(m *ran.ReleaseCommand) {
	ids := ran.PartialIDs{Core: &m.Core, RAN: &m.RAN}
	if l := s.byRAN[m.RAN]; m.RAN == 0 && l != nil && l.hasCoreID { // the command may have named the core's ID alone
		ids.RAN = nil
	}
	if l := s.find(ids); l != nil {
		l.end(m.Cause)
	}
}

func (s *station) reset(connections []ran.PartialIDs) {
	const why = "the interface was reset"
	if len(connections) == 0 {
		s.releaseAll(why)
	}
	for _, ids := range connections {
		if l := s.find(ids); l != nil {
			l.release(trace.ByRAN, why)
			s.forget(l)
		}
	}
}

func (s *station) releaseAll(why string) {
	for _, l := range s.links() {
		if !l.left {
			l.release(trace.ByRAN, why)
		}
		s.forget(l)
	}
}
