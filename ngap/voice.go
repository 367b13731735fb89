package ngap

import (
	"math"
	"slices"

	"github.com/free5gc/ngap/ie"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

const (
	maxFlows = 64
	maxQFI   = 63
)

var voiceFlow = &ie.QosFlowIdentifier{Value: ran.VoiceQFI}

// The lists that add and release a session's voice flow.
var (
	sessionsToModify = define(ie.ProtocolIEIDPDUSessionResourceModifyListModReq, "PDU Session Resource Modify Request List",
		rancodec.List(maxSessions, modifyItem))
	sessionsModified = define(ie.ProtocolIEIDPDUSessionResourceModifyListModRes, "PDU Session Resource Modify Response List",
		rancodec.List(maxSessions, modifiedItem))
	sessionsNotModified = define(ie.ProtocolIEIDPDUSessionResourceFailedToModifyListModRes, "PDU Session Resource Failed to Modify List", failedList)
	voiceLost           = define(ie.ProtocolIEIDPDUSessionResourceNotifyList, "PDU Session Resource Notify List", voiceLostList)
)

func bearerModifyRequest(m *rancodec.Container, v *ran.BearerModifyRequest) {
	connection(m, reject, &v.IDs)
	sessionsToModify.Mandatory(m, reject, &v.Bearers)
}

func bearerModifyResponse(m *rancodec.Container, v *ran.BearerModifyResponse) {
	connection(m, ignore, &v.IDs)
	rancodec.Results(m, sessionsModified, sessionsNotModified, &v.Bearers)
}

func modifyItem(c *rancodec.Coder, change *ran.BearerChange) {
	hasNAS := len(change.NAS) > 0
	defer c.Sequence(&hasNAS).End()
	if rancodec.Integer(c, &change.ID, 0, math.MaxUint8); hasNAS {
		rancodec.Octets(c, &change.NAS)
	}
	c.Encoded(func() { modifyTransfer(c, change) })
}

// modifyTransfer is the PDU Session Resource Modify Request Transfer (9.3.4.3).
func modifyTransfer(c *rancodec.Coder, change *ran.BearerChange) {
	var transfer ie.PDUSessionResourceModifyRequestTransfer
	if !c.Reading() {
		transfer.ProtocolIEs = &ie.ProtocolIEContainerPDUSessionResourceModifyRequestTransferIEs{List: packChange(c, change)}
	}
	if !c.Code(&transfer) || !c.Reading() {
		return
	}
	for _, field := range transfer.ProtocolIEs.List {
		if added := field.QosFlowAddOrModifyRequestList; added != nil {
			for _, flow := range added.List {
				if qos := flow.QosFlowLevelQosParameters; qos != nil && flow.QosFlowIdentifier.Value == ran.VoiceQFI {
					change.Voice, change.Priority = guaranteedRate(qos), uint8(qos.AllocationAndRetentionPriority.PriorityLevelARP.Value)
				}
			}
		}
		if released := field.QosFlowToReleaseList; released != nil {
			change.ReleaseVoice = slices.ContainsFunc(released.List, func(flow ie.QosFlowWithCauseItem) bool {
				return flow.QosFlowIdentifier.Value == ran.VoiceQFI
			})
		}
	}
}

func packChange(c *rancodec.Coder, change *ran.BearerChange) []ie.PDUSessionResourceModifyRequestTransferIEs {
	if change.ReleaseVoice {
		flow := ie.QosFlowWithCauseItem{QosFlowIdentifier: voiceFlow, Cause: packCause(c, ran.NormalRelease)}
		return []ie.PDUSessionResourceModifyRequestTransferIEs{{QosFlowToReleaseList: &ie.QosFlowListWithCause{List: []ie.QosFlowWithCauseItem{flow}}}}
	}
	flow := ie.QosFlowAddOrModifyRequestItem{QosFlowIdentifier: voiceFlow, QosFlowLevelQosParameters: packVoiceQoS(change.Voice, change.Priority)}
	return []ie.PDUSessionResourceModifyRequestTransferIEs{
		{QosFlowAddOrModifyRequestList: &ie.QosFlowAddOrModifyRequestList{List: []ie.QosFlowAddOrModifyRequestItem{flow}}},
	}
}

func packVoiceQoS(rate ident.BitRate, priority uint8) *ie.QosFlowLevelQosParameters {
	qos, packed := packQoS(&ran.Bearer{QoS: ran.VoiceQoS, Priority: priority}), &ie.BitRate{Value: int64(rate)}
	qos.GBRQosInformation = &ie.GBRQosInformation{
		MaximumFlowBitRateDL: packed, MaximumFlowBitRateUL: packed, GuaranteedFlowBitRateDL: packed, GuaranteedFlowBitRateUL: packed,
	}
	return qos
}

func guaranteedRate(qos *ie.QosFlowLevelQosParameters) ident.BitRate {
	if qos.GBRQosInformation == nil {
		return 0
	}
	return ident.BitRate(qos.GBRQosInformation.GuaranteedFlowBitRateDL.Value)
}

// modifiedItem has the PDU Session Resource Modify Response Transfer (9.3.4.4), which is read up to the flows that were added.
func modifiedItem(c *rancodec.Coder, result *ran.BearerResult) {
	sessionItem(c, &result.ID, func() {
		var hasUplink, unread bool
		moved, added := result.Downlink.Address.IsValid(), result.Voice
		if c.Sequence(&moved, &hasUplink, &added, &unread, &unread); moved {
			tunnelType(c, &result.Downlink)
		}
		if hasUplink {
			tunnelType(c, new(ran.Tunnel))
		}
		if added && hasVoice(c, addedFlow) && c.Reading() {
			result.Voice = true
		}
	})
}

func addedFlow(c *rancodec.Coder, qfi *uint8) {
	defer c.Sequence().End()
	qfiType(c, qfi)
}

// hasVoice codes a list of flows, and reports whether the voice flow is among them. It writes that one alone.
func hasVoice(c *rancodec.Coder, item rancodec.Type[uint8]) bool {
	flows := []uint8{ran.VoiceQFI}
	rancodec.List(maxFlows, item)(c, &flows)
	return slices.Contains(flows, ran.VoiceQFI)
}

func qfiType[T ~uint8](c *rancodec.Coder, qfi *T) {
	rancodec.Root(c)
	rancodec.Integer(c, qfi, 0, maxQFI)
}

// associatedFlow is an Associated QoS Flow Item.
func associatedFlow(c *rancodec.Coder, qfi *uint8) {
	var oneWay bool
	defer c.Sequence(&oneWay).End()
	if qfiType(c, qfi); oneWay {
		rancodec.Index(c, new(uint8), 2)
	}
}

// voiceLostList keeps the sessions whose voice flow was released. Other notifications need no action.
func voiceLostList(c *rancodec.Coder, ids *[]ran.BearerID) {
	var lost []ran.BearerID
	rancodec.List(maxSessions, func(c *rancodec.Coder, id *ran.BearerID) {
		sessionItem(c, id, func() {
			if notifyTransfer(c) {
				lost = append(lost, *id)
			}
		})
	})(c, ids)
	if c.Reading() {
		*ids = lost
	}
}

// notifyTransfer is the PDU Session Resource Notify Transfer (9.3.4.5). It reports whether the voice flow was released.
func notifyTransfer(c *rancodec.Coder) bool {
	notifies, releases := false, true
	if c.Sequence(&notifies, &releases); notifies {
		hasVoice(c, func(c *rancodec.Coder, qfi *uint8) {
			defer c.Sequence().End()
			qfiType(c, qfi)
			rancodec.Index(c, new(uint8), 2) // fulfilled, or not
		})
	}
	return releases && hasVoice(c, func(c *rancodec.Coder, qfi *uint8) {
		defer c.Sequence().End()
		qfiType(c, qfi)
		causeType(c, new(ran.UnspecifiedRadio))
	})
}
