package runner

import (
	"slices"
	"strings"

	"corestub/internal/bench/diagnosis"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/station"
	"corestub/internal/verdict/trace"
)

// maxAside bounds each list of events that is kept only to explain why a UE did not register.
const maxAside = 32

// keepAside drops the oldest event once the list is full.
func keepAside(events []*trace.Event, event *trace.Event) []*trace.Event {
	if len(events) == maxAside {
		events = slices.Delete(events, 0, 1)
	}
	return append(events, new(*event))
}

// Evidence is what the core knows of its base stations, for a diagnosis. It is for code on the loop.
func (h *Host) Evidence(cell *trace.Cell) *diagnosis.Evidence {
	e := &diagnosis.Evidence{Config: h.base, Transport: h.Network.Name(), N2: h.Core.N2, S1: h.Core.S1, Cell: cell, Events: slices.Clone(h.refusals)}
	for _, s := range slices.Concat(h.Core.AMF.Stations.Stations(), h.Core.MME.Stations.Stations()) {
		e.Stations = append(e.Stations, s.Info())
	}
	return e
}

func (h *Host) hasStation(cell trace.Cell) bool {
	serves := func(s *station.Station) bool { return diagnosis.Serves(s.Info(), cell) }
	return slices.ContainsFunc(h.Core.AMF.Stations.Stations(), serves) || slices.ContainsFunc(h.Core.MME.Stations.Stations(), serves)
}

// diagnose is what follows a sentence about a wait in vain, if that is a real UE's first and no fault explains it.
func (p *play) diagnose(cell *trace.Cell) (sentences string) {
	if p.traits.InProcess || p.traits.Witness.IMSOnly {
		return ""
	}
	p.loop.Do(func() {
		e := p.host.Evidence(cell)
		if cell == nil && p.traits.Cells != nil && len(p.steering.onAir) > 0 {
			e.Cell = &p.steering.onAir[0]
		}
		e.Events = append(e.Events, p.strangers...)
		for i, event := range p.trace.Events {
			if cell == nil && (event.Kind == trace.FaultFired || event.Kind == trace.RegistrationAccept) {
				return
			}
			e.Events = append(e.Events, &p.trace.Events[i])
		}
		if obstacle := diagnosis.FirstObstacle(e); obstacle != "" && (cell != nil || p.expectsRegistration()) {
			sentences = ". " + strings.TrimRight(obstacle, ". ")
		}
	})
	return sentences
}

func (p *play) expectsRegistration() bool {
	return p.scenario.USIM != scenario.NoUSIM && p.scenario.USIM != scenario.WrongKey
}
