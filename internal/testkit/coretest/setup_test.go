package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/action"
	"corestub/internal/testkit/rantest"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// sharedCell has slice 1 in 001-01, and slice 2 in 999-70.
const sharedCell = "0015002d000003001b00090000f11050000000010066001400000000011000f1100000000899f907000000100015400140"

func TestEachPLMNOfASharedCellHasItsOwnSlices(t *testing.T) {
	for _, configured := range []string{"slices: [1, 2]", "slices: [1]"} {
		s := newLab(t, configured).dial(ident.NR)
		s.writeHex(sharedCell)
		next[*ran.SetupResponse](s)
		for plmn, slice := range map[ident.PLMN]ident.Slice{home: {SST: 1}, visited: {SST: 2}} {
			s.tai.PLMN = plmn
			u := s.ue()
			if accept := u.register(nas.InitialRegistration); len(s.config.Slices) > 1 {
				equal(t, "allowed slices", accept.Slices, []ident.Slice{slice})
			}
			u.establish(u.sessionRequest(1, nas.InitialEmergency))
			equal(t, "the emergency session's slice", lastRadio[*ran.BearerSetupRequest](u).Bearers[0].Slice, slice)
		}
	}
}

func TestASliceOfAPLMNThatIsNotServedDoesNotCount(t *testing.T) {
	s := newLab(t, "plmns: [001-01]", "slices: [2]").dial(ident.NR)
	s.writeHex(sharedCell)
	equal(t, "cause", next[*ran.SetupFailure](s).Cause, ran.SliceNotSupported)
}

func TestABaseStationThatComesBackReplacesItself(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, _ := s.inEmergency()
		request, again := s.setupRequest(), l.dial(s.rat)
		again.send(request)
		next[*ran.SetupResponse](again)
		require(l, s.closed, "the old association is closed")
		equal(l, "base stations", len(pick(s, l.core.AMF, l.core.MME).Stations.Stations()), 1)
		equal(l, "connections", l.connections(), 0)
		equal(l, "the event's UE", l.last(trace.StationDown, "").UE, u.imsi.UE())

		l.core.Probe(u.imsi.UE(), func(bool) {})
		l.settle()
		equal(l, "paged", next[*ran.Paging](again).GUTI.TMSI, u.guti.TMSI)
	})
}

func TestOnlyTheSameNodeReplacesABaseStation(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		request := s.setupRequest()
		// Number 1 again: as a gNB ID of 22 bits, or as a home eNB ID.
		otherForm := pick(s, rantest.Setting(27, rantest.Hex(l, "0000f11000000004")), rantest.Setting(59, rantest.Hex(l, "0000f1104000000010")))
		namesake := l.dial(s.rat)
		namesake.write(rantest.Edited(l, s.codec, request, otherForm))
		l.settle()
		next[*ran.SetupResponse](namesake)

		refused := l.dial(s.rat)
		request.Areas[0].PLMNs = []ident.PLMN{foreign}
		refused.send(request)
		next[*ran.SetupFailure](refused)
		stations := pick(s, l.core.AMF, l.core.MME).Stations.Stations()
		equal(l, "base stations", len(stations), 2)
		equal(l, "the second one's number", stations[1].Info().Node.ID, 1)
	})
}

func TestAResetThatTheBaseStationIgnoresIsTheBenchsFault(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		first, second := s.online(), s.online()
		must(l, l.core.Act(first.imsi.UE(), action.Named(trace.Reset), "ue"))
		l.settle()
		named := next[*ran.Reset](s).Connections
		equal(l, "named", named, []ran.PartialIDs{{Core: &first.ids.Core, RAN: &first.ids.RAN}})
		s.send(&ran.ResetAcknowledge{Connections: named})
		l.wait(time.Minute)
		equal(l, "connections", l.connections(), 1)
		equal(l, "complaints", len(l.traced(trace.Unserved)), 0)

		must(l, l.core.Act(second.imsi.UE(), action.Named(trace.Reset), "all"))
		l.wait(time.Minute)
		equal(l, "UE", l.last(trace.Unserved, "did not acknowledge").UE, second.imsi.UE())
		equal(l, "losses of the base station", len(l.traced(trace.StationDown)), 0)
	})
}

func TestALargeRadioCapabilityIsTaken(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, id := s.inEmergency()
		s.send(&ran.CapabilityInfo{IDs: u.ids, Capability: make([]byte, 16291)})
		equal(l, "complaints", len(s.inbox)+len(l.traced(trace.Undecodable)), 0)
		u.requireDownlink(u.firstTunnel(id))
	})
}
