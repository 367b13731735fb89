package ngap

import (
	"math"
	"slices"

	"github.com/free5gc/ngap/aper"
	"github.com/free5gc/ngap/ie"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

var (
	// sessionTypes is in the order of PDU Session Type.
	sessionTypes   = []ident.SessionType{ident.IPv4, ident.IPv6, ident.IPv4v6, ident.Ethernet, ident.Unstructured}
	defaultFlow    = &ie.QosFlowIdentifier{Value: ran.DefaultQFI}
	sessionBitRate = &ie.PDUSessionAggregateMaximumBitRate{
		PDUSessionAggregateMaximumBitRateDL: bitRate,
		PDUSessionAggregateMaximumBitRateUL: bitRate,
	}
)

// requestTransfer is the PDU Session Resource Setup Request Transfer (9.3.4.1).
func requestTransfer(c *rancodec.Coder, bearer *ran.Bearer) {
	var transfer ie.PDUSessionResourceSetupRequestTransfer
	if !c.Reading() {
		transfer.ProtocolIEs = &ie.ProtocolIEContainerPDUSessionResourceSetupRequestTransferIEs{List: packTransfer(c, bearer)}
	}
	if c.Code(&transfer) && c.Reading() {
		unpackTransfer(c, transfer.ProtocolIEs.List, bearer)
	}
}

func packTransfer(c *rancodec.Coder, bearer *ran.Bearer) []ie.PDUSessionResourceSetupRequestTransferIEs {
	sessionType := slices.Index(sessionTypes, bearer.Type)
	if sessionType < 0 {
		c.Refuse("there is no PDU session type %q", bearer.Type)
	}
	c.CheckPriority(bearer)
	flows := []ie.QosFlowSetupRequestItem{{QosFlowIdentifier: defaultFlow, QosFlowLevelQosParameters: packQoS(bearer)}}
	if bearer.Voice != 0 {
		flows = append(flows, ie.QosFlowSetupRequestItem{QosFlowIdentifier: voiceFlow, QosFlowLevelQosParameters: packVoiceQoS(bearer.Voice, bearer.Priority)})
	}
	return []ie.PDUSessionResourceSetupRequestTransferIEs{
		{PDUSessionAggregateMaximumBitRate: sessionBitRate},
		{ULNGUUPTNLInformation: packTunnel(c, bearer.Uplink)},
		{PDUSessionType: &ie.PDUSessionType{Value: aper.Enumerated(sessionType)}},
		{QosFlowSetupRequestList: &ie.QosFlowSetupRequestList{List: flows}},
	}
}

func packQoS(bearer *ran.Bearer) *ie.QosFlowLevelQosParameters {
	capability, vulnerability := ie.PreEmptionCapabilityPresentShallNotTriggerPreEmption, ie.PreEmptionVulnerabilityPresentPreEmptable
	if rancodec.Preempts(bearer) {
		capability, vulnerability = ie.PreEmptionCapabilityPresentMayTriggerPreEmption, ie.PreEmptionVulnerabilityPresentNotPreEmptable
	}
	return &ie.QosFlowLevelQosParameters{
		QosCharacteristics: &ie.QosCharacteristics{Choice: &ie.NonDynamic5QIDescriptor{FiveQI: &ie.FiveQI{Value: int64(bearer.QoS)}}},
		AllocationAndRetentionPriority: &ie.AllocationAndRetentionPriority{
			PriorityLevelARP:        &ie.PriorityLevelARP{Value: int64(bearer.Priority)},
			PreEmptionCapability:    &ie.PreEmptionCapability{Value: capability},
			PreEmptionVulnerability: &ie.PreEmptionVulnerability{Value: vulnerability},
		},
	}
}

func unpackTransfer(c *rancodec.Coder, fields []ie.PDUSessionResourceSetupRequestTransferIEs, bearer *ran.Bearer) {
	for i := range fields {
		switch field := &fields[i]; {
		case field.ULNGUUPTNLInformation != nil:
			bearer.Uplink = unpackTunnel(c, field.ULNGUUPTNLInformation)
		case field.PDUSessionType != nil && field.PDUSessionType.Value < aper.Enumerated(len(sessionTypes)):
			bearer.Type = sessionTypes[field.PDUSessionType.Value]
		case field.QosFlowSetupRequestList != nil:
			unpackQoS(field.QosFlowSetupRequestList.List[0].QosFlowLevelQosParameters, bearer)
			for _, flow := range field.QosFlowSetupRequestList.List {
				if flow.QosFlowIdentifier.Value == ran.VoiceQFI {
					bearer.Voice = guaranteedRate(flow.QosFlowLevelQosParameters)
				}
			}
		}
	}
	if !bearer.Uplink.Address.IsValid() || bearer.Type == "" || bearer.Priority == 0 {
		c.Refuse("PDU session %d lacks its tunnel, its type or a QoS flow", bearer.ID)
	}
}

// unpackQoS leaves the 5QI at 0 for a flow whose characteristics are spelt out.
func unpackQoS(qos *ie.QosFlowLevelQosParameters, bearer *ran.Bearer) {
	bearer.Priority = uint8(qos.AllocationAndRetentionPriority.PriorityLevelARP.Value)
	if standard, ok := qos.QosCharacteristics.Choice.(*ie.NonDynamic5QIDescriptor); ok && standard.FiveQI.Value <= math.MaxUint8 {
		bearer.QoS = uint8(standard.FiveQI.Value)
	}
}
