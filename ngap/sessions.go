package ngap

import (
	"math"

	"github.com/free5gc/ngap/ie"

	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The lists of PDU session resources. Each procedure has its own ASN.1 types, but they come in few shapes.
var (
	requestList = rancodec.List(maxSessions, requestItem)
	setUpList   = rancodec.List(maxSessions, func(c *rancodec.Coder, result *ran.BearerResult) {
		sessionItem(c, &result.ID, func() { responseTransfer(c, result) })
	})
	failedList = rancodec.List(maxSessions, func(c *rancodec.Coder, result *ran.BearerResult) {
		sessionItem(c, &result.ID, func() { unsuccessfulTransfer(c, &result.Failure) })
	})
	releaseList = rancodec.List(maxSessions, func(c *rancodec.Coder, release *ran.BearerResult) {
		sessionItem(c, &release.ID, func() { causeTransfer(c, &release.Failure) })
	})
	releasedList = idList(func(c *rancodec.Coder) { c.Code(&ie.PDUSessionResourceReleaseResponseTransfer{}) })
	lostList     = idList(func(c *rancodec.Coder) { causeTransfer(c, new(ran.UnspecifiedRadio)) })
)

// idList is a list whose transfers are written and not read.
func idList(writeTransfer func(*rancodec.Coder)) rancodec.Type[[]ran.BearerID] {
	return rancodec.List(maxSessions, func(c *rancodec.Coder, id *ran.BearerID) {
		sessionItem(c, id, func() {
			if !c.Reading() {
				writeTransfer(c)
			}
		})
	})
}

func sessionItem(c *rancodec.Coder, id *ran.BearerID, transfer func()) {
	defer c.Sequence().End()
	rancodec.Integer(c, id, 0, math.MaxUint8)
	c.Encoded(transfer)
}

func requestItem(c *rancodec.Coder, bearer *ran.Bearer) {
	hasNAS := len(bearer.NAS) > 0
	defer c.Sequence(&hasNAS).End()
	if rancodec.Integer(c, &bearer.ID, 0, math.MaxUint8); hasNAS {
		rancodec.Octets(c, &bearer.NAS)
	}
	sliceType(c, &bearer.Slice)
	c.Encoded(func() { requestTransfer(c, bearer) })
}

// responseTransfer is the PDU Session Resource Setup Response Transfer. Only its first tunnel is read,
// with its flows: the rest tells of dual connectivity, security, and why a flow is missing.
func responseTransfer(c *rancodec.Coder, result *ran.BearerResult) {
	if !c.Reading() {
		flows := []ie.AssociatedQosFlowItem{{QosFlowIdentifier: defaultFlow}}
		if result.Voice {
			flows = append(flows, ie.AssociatedQosFlowItem{QosFlowIdentifier: voiceFlow})
		}
		c.Code(&ie.PDUSessionResourceSetupResponseTransfer{DLQosFlowPerTNLInformation: &ie.QosFlowPerTNLInformation{
			UPTransportLayerInformation: packTunnel(c, result.Downlink),
			AssociatedQosFlowList:       &ie.AssociatedQosFlowList{List: flows},
		}})
		return
	}
	var unread bool
	c.Sequence(&unread, &unread, &unread)
	c.Sequence()
	tunnelType(c, &result.Downlink)
	c.Lenient(func() { result.Voice = hasVoice(c, associatedFlow) && c.OK() })
}

// unsuccessfulTransfer is the PDU Session Resource Setup Unsuccessful Transfer, of which only the cause is read.
func unsuccessfulTransfer(c *rancodec.Coder, cause *ran.Cause) {
	var hasDiagnostics bool
	c.Sequence(&hasDiagnostics)
	causeType(c, cause)
}

// causeTransfer is the Release Command, Notify Released and Path Switch Request Unsuccessful Transfer.
func causeTransfer(c *rancodec.Coder, cause *ran.Cause) {
	defer c.Sequence().End()
	causeType(c, cause)
}

var tunnelType = via(packTunnel, unpackTunnel)

func packTunnel(c *rancodec.Coder, tunnel ran.Tunnel) *ie.UPTransportLayerInformation {
	return &ie.UPTransportLayerInformation{Choice: &ie.GTPTunnel{
		TransportLayerAddress: packAddress(c, tunnel.Address),
		GTPTEID:               &ie.GTPTEID{Value: packOctets(c, tunnel.TEID, 4)},
	}}
}

func unpackTunnel(c *rancodec.Coder, packed *ie.UPTransportLayerInformation) ran.Tunnel {
	tunnel, ok := packed.Choice.(*ie.GTPTunnel)
	if !ok {
		c.Refuse("the tunnel is not GTP")
		return ran.Tunnel{}
	}
	return ran.Tunnel{Address: unpackAddress(c, tunnel.TransportLayerAddress), TEID: unpackOctets[ran.TEID](tunnel.GTPTEID.Value)}
}
