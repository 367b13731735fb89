package ngap_test

import (
	"net/netip"
	"slices"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The IDs of the IEs that the tests set.
const (
	idGlobalNode   = 27
	idSessionsDone = 75
	idSupportedTAs = 102
	idUEIDs        = 114
	idLocation     = 121
	idExtendedName = 273
)

var (
	plmn = ident.MustPLMN("001-01")
	ids  = ran.IDs{Core: 1, RAN: 2}
)

func setupRequest(rat ident.RAT, id uint32, slices ...ident.Slice) *ran.SetupRequest {
	if slices == nil {
		slices = []ident.Slice{{SST: 1}}
	}
	return &ran.SetupRequest{Node: ran.Node{RAT: rat, PLMN: plmn, ID: id}, Areas: []ran.Area{{TAC: 1, PLMNs: []ident.PLMN{plmn}, Slices: slices}}}
}

func holding(t *testing.T, name string, want ran.Message, id rancodec.ID, value string, seen ...string) rantest.Case {
	return rantest.Holding(t, codec, name, want, id, value, seen...)
}

func TestFormsThatOnlyPeersSend(t *testing.T) {
	rantest.Run(t, codec, slices.Concat(nodes(t), locations(t), extensions(t), slicesWithoutSD(t), modifications(t)))
}

func nodes(t *testing.T) []rantest.Case {
	plain, named := setupRequest(ident.NR, 1), setupRequest(ident.NR, 1)
	named.Name = "Zürich"
	extendedName := func(value string) []byte {
		return rantest.Edited(t, codec, plain, rantest.With(idExtendedName, rancodec.Ignore, rantest.Hex(t, value)))
	}
	notDecimal := holding(t, "PLMN that is not decimal", plain, idGlobalNode, "00 ffffff 00 000004").
		Refused("NG SETUP FAILURE", `@.iE_ID == 27 && @.typeOfError == "not-understood"`)
	return []rantest.Case{
		holding(t, "gNB ID of 22 bits", plain, idGlobalNode, "00 00f110 00 000004"),
		holding(t, "padding that is not zero", plain, idGlobalNode, "0f 00f110 07 000007"),
		holding(t, "ng-eNB", plain, idGlobalNode, "40 00f110 00 000010"),
		holding(t, "short ng-eNB", plain, idGlobalNode, "40 00f110 40 000040", "@.shortMacroNgENB_ID == 00:00:40"),
		holding(t, "long ng-eNB", plain, idGlobalNode, "40 00f110 80 000008", "@.longMacroNgENB_ID == 00:00:08"),
		holding(t, "W-AGF", setupRequest(ident.N3IWF, 9), idGlobalNode, "c0 00f2 00 07 00 00f110 000240", "@.w_AGF_ID == 00:09"),
		holding(t, "TNGF", setupRequest(ident.N3IWF, 9), idGlobalNode, "c0 00f0 00 09 00 00f110 00 00000009", "@.tNGF_ID == 00:00:00:09"),
		{Name: "UTF-8 name", PDU: extendedName("20 07 5ac3bc72696368"), Message: named},
		{Name: "UTF-8 name with a constrained length", PDU: extendedName("20 30 5ac3bc72696368"), Message: plain},
		notDecimal,
	}
}

func locations(t *testing.T) []rantest.Case {
	at := func(location ran.Location) ran.Message { return &ran.UplinkNAS{IDs: ids, Location: location} }
	cell := at(ran.Location{TAI: ident.TAI{PLMN: plmn, TAC: 7}, Cell: 1})
	return []rantest.Case{
		holding(t, "time stamp", cell, idLocation, "50 00f110 0000000010 00f110 000007 e0000000"),
		holding(t, "shared cell of another PLMN", cell, idLocation, "40 99f907 0000000010 00f110 000007"),
		holding(t, "E-UTRA cell", cell, idLocation, "00 00f110 00000010 00f110 000007"),
		holding(t, "behind a TNGF", at(ran.Location{Address: netip.MustParseAddrPort("192.0.2.1:500")}),
			idLocation, "c0 00f4 40 0b 40 01aa 0f80 c0000201 01f4"),
	}
}

func extensions(t *testing.T) []rantest.Case {
	setup := setupRequest(ident.NR, 1)
	cell := &ran.UplinkNAS{IDs: ids, Location: ran.Location{TAI: ident.TAI{PLMN: plmn, TAC: 7}, Cell: 1}}
	refused := holding(t, "extension that must be understood", setup, idSupportedTAs, "00 40 000001 00 00f110 0000 0008 0000 270f 00 0100").
		Refused("NG SETUP FAILURE", "@.iE_ID == 9999")
	tunnel := ran.Tunnel{Address: netip.MustParseAddr("192.0.2.1"), TEID: 9}
	response := &ran.BearerSetupResponse{IDs: ids, Bearers: []ran.BearerResult{{ID: 5, Downlink: tunnel}}}
	return []rantest.Case{
		holding(t, "extension of a later release", cell, idLocation, "48 00f110 0000000010 00f110 000007 0000 270f 40 0100"),
		holding(t, "extension of a tracking area", setup, idSupportedTAs, "00 40 000001 00 00f110 0000 0008 0000 270f 40 0100"),
		holding(t, "addition to a sequence", setup, idSupportedTAs, "00 80 000001 00 00f110 0000 0008 08 0100"),
		refused,
		holding(t, "tunnel with both families", response, idSessionsDone,
			"00 00 05 1d 00 13e0 c0000201 20010db8000000000000000000000001 00000009 0001"),
		holding(t, "release by the AMF's ID alone", &ran.ReleaseCommand{IDs: ran.IDs{Core: 1}, Cause: ran.NormalRelease}, idUEIDs, "40 01", "@.AMF_UE_NGAP_ID == 1"),
	}
}

// No SD equals 0xFFFFFF, and not 0x000000 (TS 23.003 28.4.2).
func slicesWithoutSD(t *testing.T) []rantest.Case {
	bare := ident.Slice{SST: 1}
	return []rantest.Case{
		holding(t, "SD absent", setupRequest(ident.NR, 1, bare), idSupportedTAs, "00 00 000001 00 00f110 0000 0008"),
		holding(t, "SD all ones", setupRequest(ident.NR, 1, bare), idSupportedTAs, "00 00 000001 00 00f110 0000 1008 ffffff"),
		holding(t, "SD zero", setupRequest(ident.NR, 1, bare.WithSD(0)), idSupportedTAs, "00 00 000001 00 00f110 0000 1008 000000"),
		holding(t, "SD absent and all ones", setupRequest(ident.NR, 1, bare), idSupportedTAs, "00 00 000001 00 00f110 0001 0008 8040 ffffff"),
	}
}

func TestAllowedNSSAIIsNeverEmpty(t *testing.T) {
	if _, err := codec.Encode(&ran.ContextSetupRequest{PLMN: plmn}); err == nil || !strings.Contains(err.Error(), "Allowed NSSAI") {
		t.Errorf("got %v", err)
	}
}

func TestUEBitRateGoesOnlyWithSessions(t *testing.T) {
	const idBitRate = 110
	request := rantest.Registration(codec.System())[3].(*ran.ContextSetupRequest)
	for _, bearers := range [][]ran.Bearer{request.Bearers, nil} {
		request.Bearers = bearers
		rantest.Edited(t, codec, request, func(pdu *rancodec.PDU) {
			if sent := slices.ContainsFunc(pdu.Fields, func(field rancodec.Field) bool { return field.ID == idBitRate }); sent != (bearers != nil) {
				t.Errorf("with %d sessions, the bit rate is sent: %v", len(bearers), sent)
			}
		})
	}
}

func modifications(t *testing.T) []rantest.Case {
	const idFallback = 24
	return []rantest.Case{{
		Name: "modification that is no fallback", PDU: rantest.Edited(t, codec, &ran.EmergencyFallback{IDs: ids}, rantest.Without(idFallback)),
		Answer: "UE CONTEXT MODIFICATION FAILURE", Terms: []string{"@.AMF_UE_NGAP_ID == 1 && @.RAN_UE_NGAP_ID == 2"},
	}}
}
