package rantest

import (
	"encoding/hex"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// Containers is the least that base stations tell each other through the core, in the form that tshark expects.
type Containers struct {
	ToTarget, ToSource, Status ident.Octets
	// Configuration is for SONTarget.
	Configuration ident.Octets
	SONTarget     ran.Target
}

// ContainersOf gives those of a system.
func ContainersOf(system ident.System) Containers {
	s, plmn := source{fiveG: system == ident.FiveGS}, ident.MustPLMN("001-01")
	octets := func(ngap, s1ap string) ident.Octets {
		data, _ := hex.DecodeString(strings.ReplaceAll(pick(s, ngap, s1ap), " ", ""))
		return data
	}
	return Containers{
		ToTarget: octets("00 0180 00 00f110 0000002010 0000 00f110 0000001010 00 0005", "00 0180 00 00f110 00002010 00 00f110 00001010 00 0005"),
		ToSource: octets("00 0180", "00 0180"),
		Status:   octets("000000 0007 0000 00 0009 0000", "00 00 0059 40 0b 05 00 0007 0000 00 0009 0000"),
		Configuration: octets(
			"0000 00f110 50 00000002 00 00f110 000001 00 00f110 50 00000001 00 00f110 000001 00",
			"00 00f110 00 000020 00f110 0001 00 00f110 00 000010 00f110 0001 00"),
		SONTarget: ran.Target{Node: ran.Node{RAT: ident.RATOf(system, ident.ThreeGPP), PLMN: plmn, ID: 2}, TAI: ident.TAI{PLMN: plmn, TAC: 1}},
	}
}

func (s source) handoverMessages() []ran.Message {
	containers := ContainersOf(pick(s, ident.FiveGS, ident.EPS))
	sessions := func() []ran.BearerID { return only5G(s, some(s, 3, s.bearerID)) }
	return []ran.Message{
		&ran.BearerModifyIndication{IDs: s.ids(), Bearers: some(s, 3, s.moved)},
		&ran.BearerModifyConfirm{IDs: s.ids(), Bearers: s.andFailed(maybe(s, some(s, 3, s.confirmed)))},
		&ran.PathSwitchRequest{IDs: s.ids(), Location: s.location(), Algorithms: s.algorithmSet(), Bearers: some(s, 3, s.moved)},
		&ran.PathSwitchAcknowledge{
			IDs: s.ids(), NextHop: s.nextHop(), Algorithms: maybe(s, new(s.algorithmSet())), Slices: only5G(s, some(s, 8, s.slice)),
			Switched: sessions(), Released: maybe(s, []ran.BearerResult{{ID: s.bearerID(0), Failure: s.cause()}}),
		},
		&ran.PathSwitchFailure{IDs: s.ids(), Cause: s.cause(), Bearers: sessions()},
		&ran.HandoverRequired{
			IDs: s.ids(), Cause: s.cause(), Target: ran.Target{Node: s.node(), TAI: s.tai(0)}, Bearers: sessions(), Container: containers.ToTarget,
		},
		&ran.HandoverCommand{IDs: s.ids(), Bearers: s.andFailed(maybe(s, some(s, 3, s.forwarded))), Container: containers.ToSource},
		&ran.HandoverPreparationFailure{IDs: s.ids(), Cause: s.cause()},
		&ran.HandoverRequest{
			Core: s.ids().Core, Cause: s.cause(), Algorithms: s.algorithmSet(), NextHop: s.nextHop(), Container: containers.ToTarget,
			PLMN: only5G(s, s.plmn(0)), Node: only5G(s, ident.NodeID(s.bits(24))), Slices: only5G(s, some(s, 8, s.slice)),
			Bearers: some(s, 3, s.arriving),
		},
		&ran.HandoverAcknowledge{IDs: s.ids(), Bearers: s.andFailed(some(s, 3, s.admitted)), Container: containers.ToSource},
		&ran.HandoverFailure{Core: s.ids().Core, Cause: s.cause()},
		&ran.HandoverNotify{IDs: s.ids(), Location: s.location()},
		&ran.HandoverCancel{IDs: s.ids(), Cause: s.cause()},
		&ran.HandoverCancelAcknowledge{IDs: s.ids()},
		&ran.UplinkStatusTransfer{IDs: s.ids(), Container: containers.Status},
		&ran.DownlinkStatusTransfer{IDs: s.ids(), Container: containers.Status},
		&ran.UplinkConfigurationTransfer{Target: containers.SONTarget, Container: containers.Configuration},
		&ran.DownlinkConfigurationTransfer{Container: containers.Configuration},
	}
}

func (s source) algorithmSet() ran.Algorithms {
	return ran.Algorithms{s.algorithms(), s.algorithms(), only5G(s, s.algorithms()), only5G(s, s.algorithms())}
}

func (s source) nextHop() ran.NextHop {
	hop := ran.NextHop{Count: uint8(s.IntN(8))}
	for i := range hop.Key {
		hop.Key[i] = byte(s.Uint32())
	}
	return hop
}

func (s source) moved(int) ran.MovedBearer {
	flows := some(s, 3, func(i int) ran.QFI { return ran.QFI(21*i + s.IntN(21)) })
	return ran.MovedBearer{ID: s.bearerID(0), Tunnel: s.tunnel(), Flows: only5G(s, flows)}
}

func (s source) confirmed(int) ran.MovedBearer {
	return pick(s, s.moved(0), ran.MovedBearer{ID: s.bearerID(0)})
}

func (s source) admitted(int) ran.MovedBearer {
	bearer := s.moved(0)
	bearer.Forwarding = ran.Forwarding{Downlink: maybe(s, s.tunnel()), Uplink: pick(s, ran.Tunnel{}, maybe(s, s.tunnel()))}
	if s.fiveG {
		bearer.Forwarding.Flows = maybe(s, bearer.Flows[:1])
		bearer.Forwarding.Radio = maybe(s, some(s, 2, func(int) ran.RadioForwarding {
			return ran.RadioForwarding{DRB: uint8(1 + s.IntN(32)), Downlink: maybe(s, s.tunnel()), Uplink: maybe(s, s.tunnel())}
		}))
	}
	return bearer
}

func (s source) forwarded(int) ran.MovedBearer {
	return ran.MovedBearer{ID: s.bearerID(0), Forwarding: s.admitted(0).Forwarding}
}

func (s source) arriving(int) ran.Bearer {
	bearer := s.bearer(0)
	bearer.NAS = nil
	return bearer
}

func (s source) andFailed(bearers []ran.MovedBearer) []ran.MovedBearer {
	return append(bearers, maybe(s, []ran.MovedBearer{{ID: s.bearerID(0), Failure: s.cause()}})...)
}

// handoverValue is terms.value for the types of handover.
func (t *terms) handoverValue(value any) {
	switch v := value.(type) {
	case ran.QFI:
		t.equal("qosFlowIdentifier", "", v)
	case ran.RadioForwarding:
		t.equal("dRB_ID", "", v.DRB)
	case ran.NextHop:
		t.equal("nextHopChainingCount", "nextHopChainingCount", v.Count)
		t.equal("nextHopNH", "nextHopParameter", v.Key[:])
	case ran.Algorithms:
		t.algorithms(v)
	case ran.HandoverRequired, ran.HandoverRequest, ran.HandoverCommand:
		t.equal("HandoverType", "HandoverType", 0)
	}
}
