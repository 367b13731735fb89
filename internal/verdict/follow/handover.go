package follow

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// pathSwitched follows a handover over Xn or X2. The request has the core's ID of the link at the source.
func (s *station) pathSwitched(m *ran.PathSwitchRequest) {
	var source *link
	for _, other := range s.stations {
		l := other.byCore[m.Core]
		if other.system == s.system && l != nil && !l.left && (source == nil || source.number < l.number) {
			source = l
		}
	}
	if source == nil || source.released {
		s.link(m.IDs).arrive(m.Location, m.Bearers)
		return
	}
	source.station.forget(source)
	s.attach(source.connection, m.RAN)
	s.link(m.IDs).arrive(m.Location, m.Bearers)
}

// handoverRequested finds the source by the container that the core passes on unchanged. Where the
// capture has only the target, or the source is in the other system, the tunnels may still show the UE.
func (s *station) handoverRequested(m *ran.HandoverRequest) {
	target := &link{station: s, ids: ran.IDs{Core: m.Core}, hasCoreID: true, source: s.handovers[string(m.Container)]}
	delete(s.handovers, string(m.Container))
	if target.source != nil {
		// Until the UE arrives, the end of this link is not that of the connection.
		target.connection, target.left = target.source.connection, true
	} else {
		target.connection = s.open(ident.RATOf(s.system, ident.ThreeGPP))
		target.resumes = true
		target.recogniseBy(m.Bearers)
	}
	for _, bearer := range m.Bearers {
		target.noteTunnel(bearer.Uplink, bearer.ID, nas.Uplink)
	}
	s.byCore[m.Core] = target
}

func (s *station) handoverAcknowledged(m *ran.HandoverAcknowledge) {
	if target := s.byCore[m.Core]; target != nil {
		target.ids.RAN, s.byRAN[m.RAN] = m.RAN, target
	}
	s.link(m.IDs).arrive(ran.Location{}, m.Bearers)
}

func (l *link) handedOver(location ran.Location) {
	if l.source != nil {
		l.source.left, l.source = true, nil
	}
	l.left = false
	l.locate(location)
}

// arrive takes the base station's ends of the tunnels, and the UE's place if it is there already.
func (l *link) arrive(location ran.Location, bearers []ran.MovedBearer) {
	if location != (ran.Location{}) {
		l.locate(location)
	}
	for _, bearer := range bearers {
		l.noteTunnel(bearer.Tunnel, bearer.ID, nas.Downlink)
	}
}
