package coretest

import (
	"crypto/hmac"
	"crypto/sha256"
	"net/netip"
	"slices"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/rantest"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// movedTunnel is the one that the reported messages name.
var movedTunnel = ran.Tunnel{Address: netip.MustParseAddr("127.0.0.10"), TEID: 0x77}

// inEmergency is a UE with an ordinary session and an emergency one: PDU session 1, or E-RAB 6.
func (s *station) inEmergency() (*ue, ran.BearerID) {
	u := s.online()
	u.establish(u.sessionRequest(1, nas.InitialEmergency))
	return u, pick[ran.BearerID](s, 1, 6)
}

// requireDownlink checks where a packet for the emergency session goes.
func (u *ue) requireDownlink(want ran.Tunnel) {
	u.Helper()
	var got []ran.TEID
	socket, err := u.network.ListenUDP(netip.AddrPortFrom(want.Address, gtpu.Port), func(_ netip.AddrPort, datagram []byte) {
		if teid, _, ok := gtpu.Downlink(datagram); ok {
			got = append(got, teid)
		}
	})
	must(u, err)
	require(u, u.core.Probe(u.imsi.UE(), func(bool) {}), "the UE has its emergency session")
	u.settle()
	must(u, socket.Close())
	equal(u, "downlink tunnels", got, []ran.TEID{want.TEID})
}

func (u *ue) firstTunnel(id ran.BearerID) ran.Tunnel {
	return ran.Tunnel{Address: stationAddress, TEID: ran.TEID(u.ids.RAN)<<4 | ran.TEID(id)}
}

func (s *station) writeHex(digits string) {
	s.write(rantest.Hex(s, digits))
	s.settle()
}

// nextHop works out NH as TS 33.501 A.10 and TS 33.401 A.4 spell it.
func (u *ue) nextHop(count uint8) ran.NextHop {
	key := lastRadio[*ran.ContextSetupRequest](u).Key
	for range count {
		mac := hmac.New(sha256.New, u.agreed[:])
		mac.Write(slices.Concat([]byte{pick[byte](u.station, 0x6f, 0x12)}, key[:], []byte{0, 32}))
		key = [32]byte(mac.Sum(nil))
	}
	return ran.NextHop{Key: key, Count: count % 8}
}

func (s *station) moved(ids ...ran.BearerID) (bearers []ran.MovedBearer) {
	for _, id := range ids {
		bearers = append(bearers, ran.MovedBearer{ID: id, Tunnel: movedTunnel, Flows: pick(s, []ran.QFI{ran.DefaultQFI}, nil)})
	}
	return bearers
}

func (s *station) node() ran.Node {
	return ran.Node{RAT: s.rat, PLMN: home, ID: uint32(slices.Index(s.stations, s) + 1)}
}

func (u *ue) requireHandoverTo(target *station) {
	u.station.send(&ran.HandoverRequired{
		IDs: u.ids, Cause: ran.HandoverDesirable, Target: ran.Target{Node: target.node(), TAI: target.tai},
		Bearers: u.bearers, Container: rantest.ContainersOf(u.rat.System()).ToTarget,
	})
}

// admit answers the next HANDOVER REQUEST, and returns the connection's IDs.
func (s *station) admit(bearers []ran.MovedBearer) ran.IDs {
	ids := ran.IDs{Core: next[*ran.HandoverRequest](s).Core, RAN: 40}
	s.send(&ran.HandoverAcknowledge{IDs: ids, Bearers: bearers, Container: rantest.ContainersOf(s.rat.System()).ToSource})
	return ids
}

func TestAnENBMovesATunnelToItsSecondaryNode(t *testing.T) {
	s := newLab(t).station(ident.EUTRA)
	u, _ := s.inEmergency()
	s.writeHex("0032002200000300000002000100080002000100c7000f0000c8000a0c1f7f00000a00000077")
	equal(t, "confirmed", lastRadio[*ran.BearerModifyConfirm](u).Bearers, []ran.MovedBearer{{ID: 6}})
	u.requireDownlink(movedTunnel)
	s.requireSessions(2)
}

func TestAModifyIndicationIsAnsweredForEachBearer(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, id := s.inEmergency()
		s.send(&ran.BearerModifyIndication{IDs: u.ids, Bearers: s.moved(id, 9)})
		answers := lastRadio[*ran.BearerModifyConfirm](u).Bearers
		equal(l, "causes", []ran.Cause{answers[0].Failure, answers[1].Failure}, []ran.Cause{"", ran.UnknownBearer})
		if !s.eps() {
			equal(l, "uplink", answers[0].Tunnel, lastRadio[*ran.BearerSetupRequest](u).Bearers[0].Uplink)
		}
		u.requireDownlink(movedTunnel)
	})
}

func TestTheReportedPathSwitchIsAcknowledged(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, _ := s.inEmergency()
		target := l.station(s.rat)
		target.writeHex(pick(s,
			"001900430000050055000200010064000200010079400f4000f110000000002000f110000001007740091c000e000700038000004c00100000010c001f7f00000a000000770002",
			"000300410000060008000200010016000f000017000a0c1f7f00000a00000077005800020001006440080000f11000000020004340060000f1100001006b40051c000e0000"))
		answer := next[*ran.PathSwitchAcknowledge](target)
		equal(l, "next hop", answer.NextHop, u.nextHop(2))
		equal(l, "the event's UE", l.last(trace.HandedOver, "").UE, u.imsi.UE())
		u.requireDownlink(movedTunnel)
		// The ordinary session was not switched. In EPS it cannot live without its bearer.
		l.requireSessions(pick(s, 2, 1))
		equal(l, "refusals", len(l.traced(trace.Unserved)), 0)

		must(l, l.core.Release(u.imsi.UE()))
		l.settle()
		equal(l, "released at the target", next[*ran.ReleaseCommand](target).IDs, answer.IDs)
	})
}

func TestEachPathSwitchGetsTheNextKeyAndTheTrueAlgorithms(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, id := s.inEmergency()
		stations := []*station{l.station(s.rat), l.station(s.rat)}
		for count := uint8(2); count < 11; count++ {
			target := stations[count%2]
			claimed := ran.Algorithms{0xf0, 0xf0 << (count % 2)}
			target.send(&ran.PathSwitchRequest{
				IDs: ran.IDs{Core: u.ids.Core, RAN: ran.RANID(count)}, Location: ran.Location{TAI: s.tai}, Algorithms: claimed, Bearers: s.moved(id, 9),
			})
			answer := next[*ran.PathSwitchAcknowledge](target)
			equal(l, "next hop", answer.NextHop, u.nextHop(count))
			equal(l, "algorithms corrected", answer.Algorithms != nil, count%2 == 1)
			equal(l, "released", answer.Released, []ran.BearerResult{{ID: 9, Failure: ran.UnknownBearer}})
		}
		equal(l, "connections", l.connections(), 1)
	})
}

func TestAPathSwitchForNothingFailsAndLeavesTheCall(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, id := s.inEmergency()
		target := l.station(s.rat)
		target.send(&ran.PathSwitchRequest{IDs: ran.IDs{Core: 99}, Location: ran.Location{TAI: s.tai}, Bearers: s.moved(id)})
		equal(l, "cause", next[*ran.PathSwitchFailure](target).Cause, ran.UnknownCoreID)
		target.send(&ran.PathSwitchRequest{IDs: u.ids, Location: ran.Location{TAI: s.tai}, Bearers: s.moved(9)})
		equal(l, "cause", next[*ran.PathSwitchFailure](target).Cause, ran.UnknownBearer)
		equal(l, "the event's UE", l.last(trace.Unserved, "PATH SWITCH REQUEST").UE, u.imsi.UE())
		u.requireDownlink(u.firstTunnel(id))
	})
}

func TestHandoverThroughTheCore(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, id := s.inEmergency()
		target, containers := l.station(s.rat), rantest.ContainersOf(s.rat.System())
		u.requireHandoverTo(target)
		request := target.inbox[0].(*ran.HandoverRequest)
		equal(l, "next hop", request.NextHop, u.nextHop(2))
		equal(l, "container", request.Container, containers.ToTarget)
		equal(l, "uplink", request.Bearers[1].Uplink, lastRadio[*ran.BearerSetupRequest](u).Bearers[0].Uplink)

		refused := ran.MovedBearer{ID: u.bearers[0], Failure: ran.NoRadioResources}
		admitted := s.moved(id)
		admitted[0].Forwarding.Downlink = ran.Tunnel{Address: movedTunnel.Address, TEID: 0x78}
		ids := target.admit(append(admitted, refused))
		command := lastRadio[*ran.HandoverCommand](u)
		equal(l, "container", command.Container, containers.ToSource)
		equal(l, "bearers", command.Bearers, []ran.MovedBearer{{ID: id, Forwarding: admitted[0].Forwarding}, refused})
		s.send(&ran.UplinkStatusTransfer{IDs: u.ids, Container: containers.Status})
		equal(l, "status", next[*ran.DownlinkStatusTransfer](target).Container, containers.Status)
		u.requireDownlink(u.firstTunnel(id))

		target.send(&ran.HandoverNotify{IDs: ids, Location: ran.Location{TAI: ident.TAI{PLMN: home, TAC: 2}}})
		equal(l, "the source's release", lastRadio[*ran.ReleaseCommand](u).Cause, ran.SuccessfulHandover)
		equal(l, "TAC", l.last(trace.HandedOver, "").TAC, 2)
		equal(l, "releases traced", len(l.traced(trace.ConnectionReleased)), 0)
		u.requireDownlink(movedTunnel)
		l.requireSessions(pick(s, 2, 1))
	})
}

func TestNASWaitsForTheEndOfAHandover(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, _ := s.inEmergency()
		target := l.station(s.rat)
		u.requireHandoverTo(target)
		ids := target.admit(s.moved(u.bearers...))
		must(l, l.core.Deregister(u.imsi.UE(), false))
		s.send(&ran.NASNonDelivery{IDs: u.ids, NAS: []byte{1, 2}, Cause: ran.DuringHandover})
		u.expectNothing()

		target.send(&ran.HandoverNotify{IDs: ids, Location: ran.Location{TAI: s.tai}})
		equal(l, "the message that came back", next[*ran.DownlinkNAS](target).NAS, []byte{1, 2})
		u.receive(next[*ran.DownlinkNAS](target).NAS)
		expect[*nas.DeregistrationRequest](u)
	})
}

func TestAHandoverThatFailsLeavesTheUEWithItsSource(t *testing.T) {
	failed := func(u *ue, want ran.Cause) {
		equal(u, "cause", lastRadio[*ran.HandoverPreparationFailure](u).Cause, want)
	}
	cancel := func(u *ue) {
		u.station.send(&ran.HandoverCancel{IDs: u.ids, Cause: ran.HandoverCancelled})
		lastRadio[*ran.HandoverCancelAcknowledge](u)
	}
	for name, story := range map[string]func(u *ue, target *station){
		"the target refuses": func(u *ue, target *station) {
			target.send(&ran.HandoverFailure{Core: next[*ran.HandoverRequest](target).Core, Cause: ran.NoRoomInTarget})
			failed(u, ran.NoRoomInTarget)
		},
		"the target is silent": func(u *ue, _ *station) {
			u.wait(11 * time.Second)
			failed(u, ran.FailureInTarget)
		},
		"the target goes down": func(u *ue, target *station) {
			target.association.Close()
			u.settle()
			failed(u, ran.FailureInTarget)
		},
		"the source cancels": func(u *ue, target *station) {
			ids := target.admit(u.moved(u.bearers...))
			cancel(u)
			equal(u, "released", next[*ran.ReleaseCommand](target).IDs, ids)
		},
		"the source cancels before the target answers": func(u *ue, target *station) {
			cancel(u)
			ids := target.admit(u.moved(u.bearers...))
			equal(u, "released", next[*ran.ReleaseCommand](target).IDs, ids)
		},
		"the UE never arrives": func(u *ue, target *station) {
			target.admit(u.moved(u.bearers...))
			u.wait(11 * time.Second)
			next[*ran.ReleaseCommand](target)
		},
	} {
		t.Run(name, func(t *testing.T) {
			inBoth(t, func(l *lab, s *station) {
				u, id := s.inEmergency()
				target := l.station(s.rat)
				u.requireHandoverTo(target)
				story(u, target)
				equal(l, "the event's UE", l.last(trace.HandoverFailed, "").UE, u.imsi.UE())
				u.requireDownlink(u.firstTunnel(id))
				l.wait(time.Minute)
				for _, other := range pick(s, l.core.AMF, l.core.MME).Stations.Stations()[1:] {
					equal(l, "connections at the target", other.Info().Connections, 0)
				}
			})
		})
	}
}

func TestASourceThatLosesTheUEFreesTheTarget(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, _ := s.inEmergency()
		target := l.station(s.rat)
		u.requireHandoverTo(target)
		target.admit(s.moved(u.bearers...))
		s.send(&ran.ReleaseRequest{IDs: u.ids, Cause: ran.RelocationExpired})
		next[*ran.ReleaseCommand](target)
		u.requestService(1)
		u.served(pick(s, 1, 2))
	})
}

func TestWhatIsStillRefusedIsRecordedUnderTheUEsName(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u, _ := s.inEmergency()
		u.requireHandoverTo(l.dial(s.rat))
		equal(l, "cause", lastRadio[*ran.HandoverPreparationFailure](u).Cause, ran.UnknownTarget)
		equal(l, "UE", l.last(trace.Unserved, "is not connected").UE, u.imsi.UE())

		// HANDOVER REQUIRED to the other system, with no more than its IDs and type.
		s.writeHex(pick(s, "000c0014 000003 000a00020001 005500020001 001d000120", "00000014 000003 000000020001 000800020001 0001000181"))
		equal(l, "cause", lastRadio[*ran.HandoverPreparationFailure](u).Cause, ran.HandoverNotAllowed)
		equal(l, "UE", l.last(trace.Unserved, "HANDOVER REQUIRED is not served").UE, u.imsi.UE())

		s.writeHex(pick(s, "003b000f 000002 000a00020001 005500020001", "0037000f 000002 000000020001 000800020001"))
		equal(l, "UE", l.last(trace.Unserved, "UE CONTEXT SUSPEND REQUEST").UE, u.imsi.UE())

		s.writeHex(pick(s, "0012400f 000002 000a00020001 005500020001", "0021400f 000002 000000020001 000800020001"))
		equal(l, "UE", l.last(trace.Discarded, "LOCATION REPORT").UE, u.imsi.UE())
		equal(l, "refusals", len(l.traced(trace.Unserved)), 3)
	})
}

func TestBaseStationsFindEachOtherThroughTheCore(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		transfer := &ran.UplinkConfigurationTransfer{Container: rantest.ContainersOf(s.rat.System()).Configuration}
		s.send(transfer)
		l.last(trace.Discarded, "base station 2 of 001-01 is not connected")
		other := l.station(s.rat)
		s.send(transfer)
		equal(l, "container", next[*ran.DownlinkConfigurationTransfer](other).Container, transfer.Container)
	})
}

// moveTo hands the caller over with the given bearers, by a path switch or through the core.
func (c *caller) moveTo(target *station, direct bool, bearers []ran.MovedBearer) {
	ids, here := ran.IDs{Core: c.ids.Core, RAN: 40}, ran.Location{TAI: target.tai}
	if direct {
		target.send(&ran.PathSwitchRequest{IDs: ids, Location: here, Bearers: bearers})
		return
	}
	c.requireHandoverTo(target)
	asked := target.inbox[0].(*ran.HandoverRequest).Bearers
	last := asked[len(asked)-1]
	require(c, pick(target, last.Voice, last.Guaranteed) != 0, "the target is asked for the voice bearer")
	target.send(&ran.HandoverNotify{IDs: target.admit(bearers), Location: here})
}

func TestTheVoiceBearerFollowsAHandoverIfTheTargetHasIt(t *testing.T) {
	for _, direct := range []bool{true, false} {
		for _, kept := range []bool{true, false} {
			inBoth(t, func(l *lab, s *station) {
				c := s.caller()
				c.call()
				bearers := s.moved(c.bearers...)
				for i := range bearers {
					bearers[i].Tunnel.TEID += ran.TEID(i)
				}
				last, want := &bearers[len(bearers)-1], gtpu.Packet{TEID: movedTunnel.TEID + 1, QFI: pick[uint8](s, ran.DefaultQFI, 0)}
				switch {
				case kept && s.eps():
					want.TEID = last.Tunnel.TEID
				case kept:
					last.Flows, want.QFI = append(last.Flows, ran.VoiceQFI), ran.VoiceQFI
				case s.eps():
					bearers = bearers[:2]
				}
				atSource, atTarget := l.listenGTP(stationAddress), l.listenGTP(movedTunnel.Address)
				c.moveTo(l.station(s.rat), direct, bearers)
				l.core.UPF.Serve(c.psap().Addr()).SendUDP(c.psap(), netip.AddrPortFrom(c.session.IPv4, rtpPort), []byte("voice"))
				l.settle()
				media := take[gtpu.Packet](l, atTarget)
				equal(l, "the media's way", gtpu.Packet{TEID: media.TEID, QFI: media.QFI}, want)
				equal(l, "end markers", len(*atSource), len(bearers))
				equal(l, "the voice bearer ended", len(l.traced(trace.VoiceBearerEnded)) > 0, !kept)
				l.requireSessions(2)
			})
		}
	}
}

func (l *lab) listenGTP(address netip.Addr) *[]gtpu.Packet {
	var got []gtpu.Packet
	_, err := l.network.ListenUDP(netip.AddrPortFrom(address, gtpu.Port), func(_ netip.AddrPort, datagram []byte) {
		packet, _ := gtpu.Parse(datagram)
		got = append(got, packet)
	})
	must(l, err)
	return &got
}
