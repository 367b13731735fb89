package s1ap_test

import (
	"net/netip"
	"slices"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The IDs of the IEs that the tests set.
const (
	idCoreID       = 0
	idCause        = 2
	idBearers      = 16
	idBearersDone  = 28
	idPagingID     = 43
	idGlobalNode   = 59
	idSupportedTAs = 64
	idSourceCoreID = 88
	idUEIDs        = 99
	idGUMMEIs      = 105
)

var (
	plmn   = ident.MustPLMN("001-01")
	ids    = ran.IDs{Core: 1, RAN: 2}
	tunnel = ran.Tunnel{Address: netip.MustParseAddr("192.0.2.1"), TEID: 9}
)

func holding(t *testing.T, name string, want ran.Message, id rancodec.ID, value string, seen ...string) rantest.Case {
	return rantest.Holding(t, codec, name, want, id, value, seen...)
}

func TestFormsThatOnlyPeersSend(t *testing.T) {
	rantest.Run(t, codec, slices.Concat(fromBaseStations(t), fromCores(t), unserved(t)))
}

func fromBaseStations(t *testing.T) []rantest.Case {
	setup := &ran.SetupRequest{Node: ran.Node{RAT: ident.EUTRA, PLMN: plmn, ID: 1}, Areas: []ran.Area{{TAC: 7, PLMNs: []ident.PLMN{plmn}}}}
	response := &ran.BearerSetupResponse{IDs: ids, Bearers: []ran.BearerResult{{ID: 5, Downlink: tunnel}}}
	return []rantest.Case{
		holding(t, "home eNB", setup, idGlobalNode, "00 00f110 40 00000010"),
		holding(t, "short macro eNB", setup, idGlobalNode, "00 00f110 80 03 000040", "@.short_macroENB_ID == 00:00:40"),
		holding(t, "long macro eNB", setup, idGlobalNode, "00 00f110 81 03 000008", "@.long_macroENB_ID == 00:00:08"),
		holding(t, "eNB of a later kind", setup, idGlobalNode, "00 00f110 82 01 00").Refused("S1 SETUP FAILURE", "@.iE_ID == 59"),
		holding(t, "padding that is not zero", setup, idGlobalNode, "3f 00f110 3f 00001f"),
		holding(t, "NB-IoT tracking area", setup, idSupportedTAs, "00 4001c0 00f110 0000 00e8 00 0100"),
		holding(t, "extension of a later release", setup, idSupportedTAs, "00 4001c0 00f110 0000 270f 40 0100"),
		holding(t, "extension that must be understood", setup, idSupportedTAs, "00 4001c0 00f110 0000 270f 00 0100").
			Refused("S1 SETUP FAILURE", "@.iE_ID == 9999"),
		holding(t, "tunnel with both families", response, idBearersDone,
			"00 0027 40 1a 0a9f c0000201 20010db8000000000000000000000001 00000009"),
		holding(t, "the eNB's own ID is unknown", &ran.ErrorIndication{Cause: ran.UnknownCoreID}, idCause, "01c0",
			`@.radioNetwork == "unknown-enb-ue-s1ap-id"`),
	}
}

func fromCores(t *testing.T) []rantest.Case {
	response := &ran.SetupResponse{Node: 0x010203, PLMNs: []ident.PLMN{plmn}}
	voice := &ran.BearerSetupRequest{IDs: ids, Bearers: []ran.Bearer{{ID: 6, QoS: 1, Priority: 2, Guaranteed: 1, Uplink: tunnel}}}
	paging := &ran.Paging{Areas: []ident.TAI{{PLMN: plmn}}}
	return []rantest.Case{
		holding(t, "several groups and codes", response, idGUMMEIs, "0000 00f110 0001 0102 0909 01 03 09"),
		holding(t, "guaranteed bit rate", voice, idBearers, "00 0011 00 17 0c80 01 09 00 01 00 01 00 01 00 01 0f80 c0000201 00000009 00"),
		holding(t, "release by the MME's ID alone", &ran.ReleaseCommand{IDs: ran.IDs{Core: 1}, Cause: ran.NormalRelease}, idUEIDs, "40 01",
			"@.MME_UE_S1AP_ID == 1"),
		holding(t, "paging by IMSI", paging, idPagingID, "68 00010100000000f1").Refused(""),
	}
}

func unserved(t *testing.T) []rantest.Case {
	const both = "@.MME_UE_S1AP_ID == 1 && @.ENB_UE_S1AP_ID == 2"
	request := func(name string, code rancodec.Code, criticality rancodec.Criticality, edits ...rantest.Edit) rantest.Case {
		edits = append(edits, rantest.As(rancodec.Initiating, code, criticality))
		return rantest.Case{Name: name, PDU: rantest.Edited(t, codec, &ran.ReleaseComplete{IDs: ids}, edits...)}
	}
	source := rantest.With(idSourceCoreID, rancodec.Reject, []byte{0, 1})
	return []rantest.Case{
		request("handover to UTRAN", 0, rancodec.Reject, rantest.With(1, rancodec.Reject, []byte{0x10})).
			Refused("HANDOVER PREPARATION FAILURE", both, `@.radioNetwork == "ho-target-not-allowed"`),
		request("handover request", 1, rancodec.Reject).Refused("HANDOVER FAILURE", "@.MME_UE_S1AP_ID == 1 && !@.ENB_UE_S1AP_ID"),
		request("path switch", 3, rancodec.Reject, rantest.Without(idCoreID), source).Refused("PATH SWITCH REQUEST FAILURE", both),
		request("path switch for nobody", 3, rancodec.Reject, rantest.Without(idCoreID)).Refused("ERROR INDICATION", "@.procedureCode == 3"),
		request("context modification", 21, rancodec.Reject).Refused("UE CONTEXT MODIFICATION FAILURE", both),
		request("MME configuration update", 30, rancodec.Reject).Refused("MME CONFIGURATION UPDATE FAILURE", `@.misc == "unspecified"`),
		request("resume", 56, rancodec.Reject).Refused("UE CONTEXT RESUME FAILURE", both),
		request("E-RAB modification", 50, rancodec.Reject).Refused("ERROR INDICATION", both, "@.procedureCode == 50"),
		request("location report", 33, rancodec.Ignore),
		{Name: "response to nothing", PDU: rantest.Edited(t, codec, &ran.ReleaseComplete{IDs: ids}, rantest.As(rancodec.Successful, 6, rancodec.Reject))},
		{Name: "private message", PDU: rantest.Hex(t, "00 27 40 09 00 0000 00 0001 40 0100")},
	}
}
