package rantest

import (
	"math/rand/v2"
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// Messages is one random message for each that the system's protocol sends.
func Messages(system ident.System, seed uint64) []ran.Message {
	s := source{rand.New(rand.NewPCG(seed, 0)), system == ident.FiveGS}
	messages := slices.Concat(s.interfaceMessages(), s.ueMessages(), s.handoverMessages())
	if s.fiveG {
		messages = append(messages, &ran.EmergencyFallback{IDs: s.ids()})
		messages = append(messages, s.voiceMessages()...)
	}
	return messages
}

func (s source) interfaceMessages() []ran.Message {
	return []ran.Message{
		&ran.SetupRequest{Node: s.node(), Name: maybe(s, s.name()), Areas: s.areas()},
		&ran.SetupResponse{Name: s.name(), Node: ident.NodeID(s.bits(24)), PLMNs: some(s, 12, s.plmn), Slices: only5G(s, some(s, 4, s.slice))},
		&ran.SetupFailure{Cause: s.cause()},
		&ran.ConfigurationUpdate{Name: maybe(s, s.name()), Areas: maybe(s, s.areas())},
		&ran.ConfigurationUpdateAcknowledge{},
		&ran.ConfigurationUpdateFailure{Cause: s.cause()},
		&ran.Reset{Cause: s.cause(), Connections: maybe(s, some(s, 5, s.partialIDs))},
		&ran.ResetAcknowledge{Connections: maybe(s, some(s, 5, s.partialIDs))},
		&ran.ErrorIndication{PartialIDs: s.partialIDs(0), Cause: maybe(s, s.cause())},
		&ran.OverloadStart{},
		&ran.OverloadStop{},
		&ran.Paging{GUTI: s.sTMSI(), Index: pick(s, 0, uint16(s.bits(10))), Areas: some(s, 16, s.tai)},
	}
}

func (s source) ueMessages() []ran.Message {
	return []ran.Message{
		&ran.InitialUEMessage{
			RAN: s.ids().RAN, NAS: s.nas(), Location: s.location(), STMSI: maybe(s, new(s.sTMSI())), WantsContext: only5G(s, maybe(s, true)),
			Establishment: oneOf(s, ran.ForEmergency, ran.ForPaging, ran.ForSignalling, ran.ForData, "mo-VoiceCall", "mo-ExceptionData"),
		},
		&ran.UplinkNAS{IDs: s.ids(), NAS: s.nas(), Location: s.location()},
		&ran.DownlinkNAS{IDs: s.ids(), NAS: s.nas()},
		&ran.NASNonDelivery{IDs: s.ids(), NAS: s.nas(), Cause: s.cause()},
		s.contextSetupRequest(),
		&ran.ContextSetupResponse{IDs: s.ids(), Bearers: s.results(!s.fiveG)},
		&ran.ContextSetupFailure{IDs: s.ids(), Cause: s.cause()},
		&ran.ContextModificationResult{IDs: s.ids()},
		&ran.ContextModificationResult{IDs: s.ids(), Cause: s.cause()},
		&ran.BearerSetupRequest{IDs: s.ids(), Bearers: some(s, 3, s.bearer)},
		&ran.BearerSetupResponse{IDs: s.ids(), Bearers: s.results(false)},
		&ran.BearerReleaseCommand{IDs: s.ids(), Bearers: some(s, 3, s.bearerID), Cause: s.cause(), NAS: maybe(s, s.nas())},
		&ran.BearerReleaseResponse{IDs: s.ids(), Bearers: some(s, 3, s.bearerID)},
		&ran.BearersLost{IDs: s.ids(), Bearers: some(s, 3, s.bearerID)},
		&ran.ReleaseRequest{IDs: s.ids(), Cause: s.cause()},
		&ran.ReleaseCommand{IDs: s.ids(), Cause: s.cause()},
		&ran.ReleaseComplete{IDs: s.ids()},
		// An RRC UERadioAccessCapabilityInformation of a future critical extension, which tshark accepts.
		&ran.CapabilityInfo{IDs: s.ids(), Capability: ident.Octets{0x80}},
	}
}

func (s source) contextSetupRequest() *ran.ContextSetupRequest {
	request := &ran.ContextSetupRequest{IDs: s.ids(), Ciphering: s.algorithms(), Integrity: s.algorithms(), Bearers: some(s, 3, s.bearer)}
	for i := range request.Key {
		request.Key[i] = byte(s.Uint32())
	}
	if s.fiveG {
		request.EUTRACiphering, request.EUTRAIntegrity = s.algorithms(), s.algorithms()
		request.PLMN, request.Node, request.Slices = s.plmn(0), ident.NodeID(s.bits(24)), some(s, 8, s.slice)
		request.NAS, request.EmergencyFallback, request.Bearers = maybe(s, s.nas()), maybe(s, true), maybe(s, request.Bearers)
	}
	return request
}

// Registration is the messages that a UE's registration with one session is made of, with ordinary values.
func Registration(system ident.System) []ran.Message {
	s := source{rand.New(rand.NewPCG(0, 0)), system == ident.FiveGS}
	ids, plmn, slice := ran.IDs{Core: 70000, RAN: 300}, ident.MustPLMN("001-01"), only5G(s, ident.Slice{SST: 1})
	location := ran.Location{TAI: ident.TAI{PLMN: plmn, TAC: 7}, Cell: 0x19b01}
	tunnel := ran.Tunnel{Address: netip.MustParseAddr("192.0.2.1"), TEID: 9}
	bearer := ran.Bearer{ID: 5, Uplink: tunnel, QoS: 5, Priority: 1, NAS: s.nas(), Slice: slice, Type: only5G(s, ident.IPv4)}
	return []ran.Message{
		&ran.InitialUEMessage{RAN: ids.RAN, NAS: s.nas(), Location: location, Establishment: ran.ForEmergency},
		&ran.UplinkNAS{IDs: ids, NAS: s.nas(), Location: location},
		&ran.DownlinkNAS{IDs: ids, NAS: s.nas()},
		&ran.ContextSetupRequest{IDs: ids, PLMN: plmn, Slices: []ident.Slice{slice}, Bearers: []ran.Bearer{bearer}},
		&ran.ContextSetupResponse{IDs: ids, Bearers: []ran.BearerResult{{ID: 5, Downlink: tunnel}}},
		&ran.ReleaseCommand{IDs: ids, Cause: ran.NormalRelease},
	}
}
