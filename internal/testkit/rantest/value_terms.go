package rantest

import (
	"fmt"
	"net/netip"
	"reflect"
	"strconv"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// value adds the terms for a value, and reports whether they cover its parts too.
func (t *terms) value(value any) bool {
	switch v := value.(type) {
	case ran.CoreID:
		t.equal("AMF_UE_NGAP_ID", "MME_UE_S1AP_ID", v)
	case ran.RANID:
		t.equal("RAN_UE_NGAP_ID", "ENB_UE_S1AP_ID", v)
	case ran.BearerID:
		t.equal("pDUSessionID", "e_RAB_ID", v)
	case ident.TAC:
		t.equal("tAC", "tAC", v)
	case ran.EstablishmentCause:
		t.name("RRCEstablishmentCause", "RRC_Establishment_Cause", string(v))
	case ident.SessionType:
		t.name("PDUSessionType", "", string(v))
	case ran.Cause:
		t.cause(v)
	case ident.PLMN:
		t.plmn(v)
	case ident.Slice:
		t.slice(v)
	case ident.Octets:
		if len(v) > 0 && !t.relays {
			t.equal("NAS_PDU nAS_PDU pDUSessionNAS_PDU UERadioCapability", "NAS_PDU nAS_PDU UERadioCapability", []byte(v))
		}
	default:
		return t.compound(value)
	}
	return true
}

func (t *terms) compound(value any) bool {
	switch v := value.(type) {
	case ran.Unserved:
		t.walk(reflect.ValueOf(v.PartialIDs))
		return true
	case ident.GUTI:
		t.equal("aMFSetID", "", bits(v.Node>>6, 10))
		t.equal("aMFPointer", "", bits(v.Node, 6))
		t.equal("", "mMEC", v.Node)
		t.equal("fiveG_TMSI", "m_TMSI", v.TMSI)
	case ran.Node:
		t.node(v)
	case ran.Location:
		if v.Address.IsValid() {
			t.address(v.Address.Addr())
			t.equal("portNumber", "", v.Address.Port())
			return true
		}
		t.cell(v.Cell)
	case ran.Tunnel:
		if v.Address.IsValid() {
			t.address(v.Address)
			t.equal("gTP_TEID", "gTP_TEID dL_gTP_TEID uL_GTP_TEID dL_GTP_TEID", bits(v.TEID, 32))
		}
	case ran.Bearer:
		t.bearer(v)
		t.guarantee(max(v.Guaranteed, v.Voice))
	case ran.BearerChange:
		t.change(v)
	case ran.BearerResult:
		if v.Voice {
			t.equal("qosFlowIdentifier", "", ran.VoiceQFI)
		}
	default:
		t.handoverValue(value)
	}
	return false
}

func (t *terms) cell(cell uint64) {
	if cell < 1<<28 {
		t.equal("NRCellIdentity EUTRACellIdentity", "CellIdentity", cell)
	} else {
		t.equal("NRCellIdentity", "", cell)
	}
}

func (t *terms) address(address netip.Addr) {
	family := "IPv6"
	if address.Is4() {
		family = "IPv4"
	}
	t.equal("TransportLayerAddress"+family, "transportLayerAddress"+family, address)
}

func (t *terms) bearer(bearer ran.Bearer) {
	t.equal("fiveQI", "qCI", bearer.QoS)
	t.equal("priorityLevelARP", "priorityLevel", bearer.Priority)
	t.equal("qosFlowIdentifier", "", ran.DefaultQFI)
	capability, vulnerability := "shall-not-trigger-pre-emption", "pre-emptable"
	if bearer.Priority == 1 {
		capability, vulnerability = "may-trigger-pre-emption", "not-pre-emptable"
	}
	t.name("pre_emptionCapability", "pre_emptionCapability", capability)
	t.name("pre_emptionVulnerability", "pre_emptionVulnerability", vulnerability)
}

// node allows every size of ID, since the type does not keep it.
func (t *terms) node(node ran.Node) {
	sizes := map[string][]int{"macroENB_ID": {20}, "homeENB_ID": {28}}
	if node.RAT == ident.N3IWF {
		sizes = map[string][]int{"n3IWF_ID": {16}}
	} else if t.fiveG {
		sizes = map[string][]int{"gNB_ID": {22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32}, "macroNgENB_ID": {20}}
	}
	either := terms{fiveG: t.fiveG}
	for field, sizes := range sizes {
		for _, size := range sizes {
			either.equal(field, field, bits(node.ID, size))
		}
	}
	t.list = append(t.list, strings.Join(either.list, " || "))
}

func (t *terms) plmn(plmn ident.PLMN) {
	if plmn.IsZero() {
		return
	}
	for part, digits := range map[string]string{"mcc": plmn.MCC(), "mnc": plmn.MNC()} {
		number, _ := strconv.Atoi(digits)
		t.equal(fmt.Sprintf("e212.%s e212.5gstai.%[1]s e212.guami.%[1]s", part), fmt.Sprintf("e212.%s e212.tai.%[1]s e212.gummei.%[1]s", part), number)
	}
}

func (t *terms) slice(slice ident.Slice) {
	t.equal("sST", "", []byte{slice.SST})
	if sd, has := slice.SD(); has {
		t.equal("sD", "", bits(sd, 24))
	}
}

// asn1Names is what NGAP and S1AP call the causes whose names are not theirs.
var asn1Names = map[ran.Cause][2]string{
	ran.Deregistered:     {"deregister", "detach"},
	ran.RadioLinkLost:    {"radio-connection-with-ue-lost", "radio-connection-with-ue-lost"},
	ran.NoRadioResources: {"radio-resources-not-available", "radio-resources-not-available"},
	ran.UnknownCoreID:    {"unknown-local-UE-NGAP-ID", "unknown-mme-ue-s1ap-id"},
	ran.InconsistentIDs:  {"inconsistent-remote-UE-NGAP-ID", "unknown-pair-ue-s1ap-id"},
	ran.UnknownPLMN:      {"unknown-PLMN-or-SNPN", "unknown-PLMN"},

	ran.FailureInTarget:      {"ho-failure-in-target-5GC-ngran-node-or-target-system", "ho-failure-in-target-EPC-eNB-or-target-system"},
	ran.RelocationExpired:    {"tngrelocoverall-expiry", "tS1relocoverall-expiry"},
	ran.UnknownBearer:        {"unknown-PDU-session-ID", "unknown-E-RAB-ID"},
	ran.DuringHandover:       {"ng-intra-system-handover-triggered", "s1-intra-system-handover-triggered"},
	ran.DuringDirectHandover: {"xn-handover-triggered", "x2-handover-triggered"},
}

func (t *terms) cause(cause ran.Cause) {
	group, value, found := strings.Cut(strings.Replace(string(cause), "radio/", "radioNetwork/", 1), "/")
	if !found {
		return
	}
	if names, differs := asn1Names[cause]; differs && t.fiveG {
		value = names[0]
	} else if differs {
		value = names[1]
	}
	if _, err := strconv.Atoi(value); err != nil {
		value = strconv.Quote(value)
	}
	t.equal(group, group, value)
}
