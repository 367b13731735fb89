package coretest

// Ordinary input that has broken other cores in the field: transport, identities and security.

import (
	"net/netip"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

func TestAnyPPIDIsTakenAndTheRightOneSent(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		s.online()
		for _, frame := range s.frames {
			equal(l, "PPID", frame.PPID, pick[transport.PPID](s, 60, 18))
		}
	})
}

// narrow is an association that negotiated few streams.
type narrow struct {
	transport.Association
	streams uint16
}

func (n narrow) Streams() uint16 { return n.streams }

func TestEachUEKeepsOneNegotiatedStreamAndTheRestUsesStreamZero(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		for _, streams := range []uint16{1, 2, 3} {
			server := pick(s, l.core.AMF, l.core.MME).Stations
			listener, err := l.network.Listen(netip.AddrPortFrom(stationAddress, streams), func(association transport.Association) transport.Receiver {
				return server.Accept(narrow{association, streams})
			})
			must(l, err)
			l.core.N2, l.core.S1 = listener.Local(), listener.Local()
			s := l.station(s.rat)
			for range 4 {
				u := s.online()
				u.goIdle()
				must(l, l.core.Page(u.imsi.UE()))
			}
			streamOf := map[ran.RANID]uint16{}
			for _, frame := range s.frames {
				message, _ := s.codec.Decode(frame.Data)
				forUE, ok := message.(ran.UEMessage)
				require(l, frame.Stream < streams && (frame.Stream != 0) == (ok && streams > 1), "the stream suits "+s.codec.Name(message))
				if ok {
					before := streamOf[forUE.Connection().RAN]
					require(l, before == 0 || before == frame.Stream, "a UE keeps its stream")
					streamOf[forUE.Connection().RAN] = frame.Stream
				}
			}
			next[*ran.Paging](s)
		}
	})
}

func TestAThreeDigitMNCInEitherOrder(t *testing.T) {
	plmn := ident.MustPLMN("311-280")
	for _, rat := range []ident.RAT{ident.NR, ident.EUTRA} {
		for _, order := range []ident.DigitOrder{ident.NASOrder, ident.RANOrder} {
			s := newLab(t, "plmns: [311-280]").dial(rat)
			s.codec = s.codec.WithDigitOrder(order)
			s.send(s.setupRequest(plmn))
			equal(t, "PLMNs", next[*ran.SetupResponse](s).PLMNs, []ident.PLMN{plmn})
			equal(t, "the GUTI's PLMN", s.ue().register(nas.InitialRegistration).GUTI.PLMN, plmn)
		}
	}
}

func TestAUsedSIMIsResynchronisedOnce(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.ue()
		u.usim.SQN = 0xfedcba987640
		u.send(u.request(nas.InitialRegistration))
		u.authenticate()
		u.authenticate()
		u.completeSecurity()
		u.complete()

		u.goIdle()
		*u.memory = memory{}
		u.send(u.request(nas.InitialRegistration))
		u.authenticate()
		u.completeSecurity()
		require(l, u.usim.SQN > 0xfedcba987640, "the sequence number went on from the SIM's")
	})
}

func TestAnUnknownGUTIIsIdentifiedAndTheOlderContextDropped(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		for _, tmsi := range []ident.TMSI{0, 0x12345678} {
			u.goIdle()
			u.guti.TMSI = tmsi
			u.send(u.request(nas.MobilityRegistration))
			u.rejected(cause.IdentityNotDerived)
			u.send(u.request(nas.InitialRegistration))
			u.identify()
			u.authenticate()
			u.completeSecurity()
			u.complete()
			l.requireSessions(pick(s, 0, 1))
		}
	})
}

func TestAContainerUnderLostKeysIsAskedForAgain(t *testing.T) {
	l := newLab(t, "slices: [1, 2]")
	u := l.station(ident.NR).online()
	l.restart()
	u = u.at(l.station(ident.NR))
	whole, request := u.request(nas.InitialRegistration), u.request(nas.InitialRegistration)
	whole.Slices = []ident.Slice{{SST: 2}}
	request.Container = u.keys.SealContainer(u.plain(whole), ident.ThreeGPP)
	u.send(request)
	u.identify()
	u.authenticate() // the restart reset the sequence number
	u.authenticate()
	require(t, expect[*nas.SecurityModeCommand](u).WantsInitial, "the whole message is asked for")
	u.send(&nas.SecurityModeComplete{Initial: u.plain(whole)})
	equal(t, "allowed slices", u.complete().Slices, whole.Slices)
}

func TestAPhoneFrom4GWithAnAdditionalGUTI(t *testing.T) {
	u := newLab(t).station(ident.NR).online()
	u.goIdle()
	request := u.request(nas.MobilityRegistration)
	request.Identity.GUTI, request.Status = ident.GUTI{PLMN: home, Node: 0x800199, TMSI: 7}, &nas.UEStatus{InEPS: true}
	request.AdditionalGUTI = u.guti
	u.send(request)
	u.complete()

	u.goIdle()
	u.send(request) // both GUTIs are unknown by now
	u.identify()
	u.cooperate()
	u.complete()
}

func TestCapabilitiesAreReplayedAtTheirOwnLength(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		third := pick(s, nas.SecurityCapability{0xf0, 0x70, 0xf0, 0x70, 0, 0, 0, 0}, nas.SecurityCapability{0xf0, 0x70, 0xc0, 0x40, 0x70})
		for _, capability := range []nas.SecurityCapability{{0xe0, 0x60}, {0xf0, 0x70, 0xc0, 0x40}, third} {
			u := s.ue()
			u.capability = capability
			u.send(u.request(nas.InitialRegistration))
			u.authenticate()
			equal(l, "replayed", u.completeSecurity().Replayed, capability)
		}
	})
}
