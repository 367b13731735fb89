package coretest

import (
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

var foreign = ident.MustPLMN("262-02")

func TestSetupNamesThePLMNsThatBothServe(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		s.send(s.setupRequest(foreign, visited, home))
		equal(l, "PLMNs", next[*ran.SetupResponse](s).PLMNs, []ident.PLMN{visited, home})
		l.last(trace.StationUp, "TAC 1")
	})
}

func TestSetupFailsForAnUnknownPLMNAndThePlaceIsFreed(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		s.send(s.setupRequest(foreign))
		equal(l, "cause", next[*ran.SetupFailure](s).Cause, ran.UnknownPLMN)
		l.last(trace.Discarded, "262-02")
		equal(l, "connections", l.connections(), 0)

		u.disconnect()
		u.send(u.request(nas.InitialRegistration))
		equal(l, "cause", next[*ran.ErrorIndication](s).Cause, ran.WrongState)
		l.wait(6 * time.Minute)
		require(l, s.closed, "an association without setup is closed")
	})
}

func TestConfigurationUpdateChangesWherePagingGoes(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		other := l.station(s.rat)
		u := s.online()
		u.goIdle()

		other.send(&ran.ConfigurationUpdate{Areas: []ran.Area{{TAC: 1, PLMNs: []ident.PLMN{foreign}, Slices: l.config.Slices}}})
		equal(l, "cause", next[*ran.ConfigurationUpdateFailure](other).Cause, ran.UnknownPLMN)
		s.send(&ran.ConfigurationUpdate{Areas: []ran.Area{{TAC: 2, PLMNs: []ident.PLMN{home}, Slices: l.config.Slices}}})
		next[*ran.ConfigurationUpdateAcknowledge](s)

		must(l, l.core.Page(u.imsi.UE()))
		l.wait(time.Minute)
		equal(l, "pagings in the old area", len(other.inbox), 3)
		equal(l, "TMSI", next[*ran.Paging](other).GUTI.TMSI, u.guti.TMSI)
		equal(l, "pagings in the new area", len(s.inbox), 0)
	})
}

func TestResetOfOneConnectionThenOfAll(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		first, second := s.online(), s.online()
		s.send(&ran.Reset{Cause: ran.Intervention, Connections: []ran.PartialIDs{{RAN: &first.ids.RAN}}})
		equal(l, "acknowledged", len(next[*ran.ResetAcknowledge](s).Connections), 1)
		equal(l, "connections", l.connections(), 1)

		s.send(&ran.Reset{Cause: ran.Intervention})
		next[*ran.ResetAcknowledge](s)
		equal(l, "connections", l.connections(), 0)

		second.disconnect()
		second.requestService(attachSession)
		second.served(1)
		l.requireSessions(2)
	})
}

func TestTheCoreResetsABaseStation(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		pick(s, l.core.AMF, l.core.MME).Stations.Stations()[0].Reset()
		l.settle()
		next[*ran.Reset](s)
		s.send(&ran.ResetAcknowledge{})
		require(l, l.connections() == 0 && u.registered() && len(s.inbox) == 0, "the UE is idle and registered")
	})
}

func TestWrongIDsGetAnErrorIndication(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		s.send(&ran.ReleaseRequest{IDs: ran.IDs{Core: 999, RAN: 999}, Cause: ran.UserInactivity})
		equal(l, "cause", next[*ran.ErrorIndication](s).Cause, ran.UnknownCoreID)
		equal(l, "connections", l.connections(), 1)

		s.send(&ran.ReleaseRequest{IDs: ran.IDs{Core: u.ids.Core, RAN: 999}, Cause: ran.UserInactivity})
		equal(l, "cause", next[*ran.ErrorIndication](s).Cause, ran.InconsistentIDs)
		equal(l, "connections", l.connections(), 0)
	})
}

func TestAnErrorIndicationIsNeverAnswered(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		s.send(&ran.ErrorIndication{Cause: ran.Unspecified})
		equal(l, "connections", l.connections(), 1)
		s.send(&ran.ErrorIndication{PartialIDs: ran.PartialIDs{Core: &u.ids.Core}, Cause: ran.UnknownCoreID})
		equal(l, "connections", l.connections(), 0)
		equal(l, "answers", len(s.inbox), 0)
	})
}

func TestAnUnreadablePDUGetsAnErrorIndication(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		s.write(s.encode(s.setupRequest())[:9])
		l.settle()
		equal(l, "cause", next[*ran.ErrorIndication](s).Cause, ran.TransferSyntaxError)
		equal(l, "layer", l.last(trace.Undecodable, "").Message, pick(s, "ngap", "s1ap"))
		s.online()
	})
}

func TestAnUnknownIEMarkedNotifyIsReportedAndTheMessageServed(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		const lengthAt, countAt = 3, 6
		unknown := []byte{0x7f, 0xff, 0x80, 1, 0}
		pdu := append(s.encode(&ran.ConfigurationUpdate{Name: "mast"}), unknown...)
		pdu[lengthAt] += byte(len(unknown))
		pdu[countAt]++
		s.write(pdu)
		l.settle()
		equal(l, "cause", next[*ran.ErrorIndication](s).Cause, ran.SyntaxErrorNotify)
		next[*ran.ConfigurationUpdateAcknowledge](s)
	})
}

func TestASharedCellServesEachPLMNAsItself(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		shared := l.station(s.rat, home, visited, foreign)
		accept := shared.ue().register(nas.InitialRegistration)
		equal(l, "equivalent PLMNs", accept.Equivalent, []ident.PLMN{visited})
		equal(l, "the cell's PLMNs", l.last(trace.RegistrationRequest, "").Shared, []ident.PLMN{home, visited, foreign})

		shared.tai.PLMN = visited
		accept = shared.ue().register(nas.InitialRegistration)
		equal(l, "areas", accept.Areas, []ident.TAI{shared.tai})
		equal(l, "the GUTI's PLMN", accept.GUTI.PLMN, visited)

		u := shared.ue()
		shared.tai.PLMN = foreign
		u.send(u.request(nas.InitialRegistration))
		u.rejected(cause.PLMNNotAllowed)

		shared.tai = ident.TAI{PLMN: home, TAC: 9}
		u.send(u.request(nas.InitialRegistration))
		u.rejected(cause.NoSuitableCells)
	}, "plmns: [{id: 001-01, tacs: [1], equivalent: [999-70]}, 999-70]")
}

func TestAUEThatTurnsUpElsewhereLosesItsOldConnection(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		moved := u.at(l.station(s.rat))
		moved.requestService(attachSession)
		moved.served(1)
		require(l, !u.connected, "the old connection is released")
		l.requireSessions(1)
	})
}
