package station

import (
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// setupWait is how long an association may hold a place without a successful setup.
const setupWait = 5 * time.Minute

// setUp serves NG Setup and S1 Setup, which also erase what the base station had before (TS 38.413 8.7.1.1).
func (s *Station) setUp(request *ran.SetupRequest, encoded []byte) {
	s.goDown("set up again")
	if s.refusal(request.Areas) == ran.UnknownPLMN {
		request = s.inOtherDigitOrder(request, encoded)
	}
	s.node, s.name, s.areas = request.Node, request.Name, request.Areas
	if cause := s.refusal(request.Areas); cause != "" {
		s.noteRefusal(fmt.Sprintf("setup refused with %s: it offers %s", cause, describeAreas(request.Areas)))
		s.send(&ran.SetupFailure{Cause: cause}, 0)
		if !s.setupDeadline.Running() {
			s.setupDeadline = s.server.Loop.After(setupWait, s.association.Close)
		}
		return
	}
	if old := s.server.stationOf(s.node); old != nil {
		// It has restarted, and its old association may take minutes to time out.
		old.remove("its node ID was set up again from " + s.association.Remote().String())
		old.association.Close()
	}
	s.ready = true
	s.setupDeadline.Stop()
	response := &ran.SetupResponse{Name: "corestub", Node: s.server.Node, Slices: s.server.Plan.Slices}
	for _, tai := range s.servedAreas(s.areas) {
		if !slices.Contains(response.PLMNs, tai.PLMN) {
			response.PLMNs = append(response.PLMNs, tai.PLMN)
		}
	}
	s.note(trace.StationUp, describeAreas(s.areas))
	s.send(response, 0)
	if s.server.overloaded {
		s.send(&ran.OverloadStart{}, 0)
	}
}

// noteRefusal records the areas that were offered as cells, from which a diagnosis tells a wrong PLMN from a wrong TAC.
func (s *Station) noteRefusal(detail string) {
	event := &trace.Event{Kind: trace.Discarded, RAT: s.node.RAT, PLMN: s.node.PLMN, Detail: s.label() + ": " + detail}
	for _, area := range s.areas[:min(len(s.areas), 8)] {
		event.Cells = append(event.Cells, trace.Cell{Name: "offered", RAT: s.node.RAT, PLMNs: area.PLMNs, TAC: area.TAC})
	}
	s.server.Trace.Record(event)
}

// inOtherDigitOrder serves the base stations that pack a three-digit MNC the other way.
func (s *Station) inOtherDigitOrder(request *ran.SetupRequest, encoded []byte) *ran.SetupRequest {
	for _, order := range []ident.DigitOrder{ident.NASOrder, ident.RANOrder} {
		codec := s.server.Codec.WithDigitOrder(order)
		message, _ := codec.Decode(encoded)
		if reread, ok := message.(*ran.SetupRequest); ok && len(s.servedAreas(reread.Areas)) > 0 {
			s.codec.Store(&codec)
			return reread
		}
	}
	return request
}

func (s *Station) updateConfiguration(update *ran.ConfigurationUpdate) {
	if len(update.Areas) > 0 {
		if cause := s.refusal(update.Areas); cause != "" {
			s.note(trace.Discarded, fmt.Sprintf("configuration update refused with %s", cause))
			s.send(&ran.ConfigurationUpdateFailure{Cause: cause}, 0)
			return
		}
		s.areas = update.Areas
	}
	if update.Name != "" {
		s.name = update.Name
	}
	s.send(&ran.ConfigurationUpdateAcknowledge{}, 0)
}

func (s *Station) refusal(areas []ran.Area) ran.Cause {
	if len(s.servedAreas(areas)) == 0 {
		return ran.UnknownPLMN
	}
	offered := func(slice ident.Slice) bool { return slices.Contains(s.server.Plan.Slices, slice) }
	hasSlice := func(area ran.Area) bool {
		return slices.ContainsFunc(area.PLMNs, func(plmn ident.PLMN) bool {
			return s.server.Serves(ident.TAI{PLMN: plmn, TAC: area.TAC}) && slices.ContainsFunc(area.SlicesOf(plmn), offered)
		})
	}
	if s.server.Codec.System() == ident.FiveGS && !slices.ContainsFunc(areas, hasSlice) {
		return ran.SliceNotSupported
	}
	return ""
}

func (s *Station) servedAreas(areas []ran.Area) []ident.TAI {
	var served []ident.TAI
	for _, area := range areas {
		for _, plmn := range area.PLMNs {
			if tai := (ident.TAI{PLMN: plmn, TAC: area.TAC}); s.server.Serves(tai) {
				served = append(served, tai)
			}
		}
	}
	return served
}

func describeAreas(areas []ran.Area) string {
	text := ""
	for i, area := range areas[:min(len(areas), 8)] {
		if i > 0 {
			text += "; "
		}
		text += fmt.Sprintf("TAC %d of %v", area.TAC, area.PLMNs)
		if len(area.Slices) > 0 {
			text += fmt.Sprintf(" with slices %v", area.Slices[:min(len(area.Slices), 8)])
		}
	}
	return text
}
