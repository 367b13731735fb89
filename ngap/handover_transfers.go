package ngap

import (
	"math"
	"slices"

	"github.com/free5gc/ngap/ie"

	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The transfers of 9.3.4 that tell of a moved tunnel. Each is read only as far as the core needs it.

const (
	maxQoSFlows = 64
	maxDRBs     = 32
)

var (
	switchedList = idList(func(c *rancodec.Coder) { c.Code(&ie.PathSwitchRequestAcknowledgeTransfer{}) })
	leavingList  = idList(func(c *rancodec.Coder) { c.Code(&ie.HandoverRequiredTransfer{}) })

	// qfiList is a list of accepted, confirmed or forwarded QoS flows.
	qfiList = rancodec.List(maxQoSFlows, func(c *rancodec.Coder, flow *ran.QFI) {
		defer c.Sequence().End()
		qfiType(c, flow)
	})
	mappedFlowList = rancodec.List(maxQoSFlows, func(c *rancodec.Coder, flow *ran.QFI) {
		var hasMapping bool
		defer c.Sequence(&hasMapping).End()
		if qfiType(c, flow); hasMapping {
			rancodec.Index(c, new(uint8), 2)
		}
	})
	radioForwardingList = rancodec.List(maxDRBs, radioForwardingItem)
)

func movedList(transfer rancodec.Type[ran.MovedBearer]) rancodec.Type[[]ran.MovedBearer] {
	return rancodec.List(maxSessions, func(c *rancodec.Coder, bearer *ran.MovedBearer) {
		sessionItem(c, &bearer.ID, func() { transfer(c, bearer) })
	})
}

func arrivingItem(c *rancodec.Coder, bearer *ran.Bearer) {
	defer c.Sequence().End()
	rancodec.Integer(c, &bearer.ID, 0, math.MaxUint8)
	sliceType(c, &bearer.Slice)
	c.Encoded(func() { requestTransfer(c, bearer) })
}

// indicationTransfer is the PDU Session Resource Modify Indication Transfer.
func indicationTransfer(c *rancodec.Coder, bearer *ran.MovedBearer) {
	var split bool
	if c.Sequence(&split); c.Reading() {
		bearer.Split = split
	}
	defer c.Sequence().End()
	tunnelType(c, &bearer.Tunnel)
	mappedFlowList(c, &bearer.Flows)
}

// confirmTransfer is the PDU Session Resource Modify Confirm Transfer.
func confirmTransfer(c *rancodec.Coder, bearer *ran.MovedBearer) {
	c.Sequence(new(bool), new(bool))
	qfiList(c, &bearer.Flows)
	tunnelType(c, &bearer.Tunnel)
}

// switchTransfer is the Path Switch Request Transfer.
func switchTransfer(c *rancodec.Coder, bearer *ran.MovedBearer) {
	var reused, hasSecurity bool
	c.Sequence(&reused, &hasSecurity)
	if tunnelType(c, &bearer.Tunnel); reused {
		c.Code(new(ie.DLNGUTNLInformationReused))
	}
	if hasSecurity {
		c.Code(new(ie.UserPlaneSecurityInformation))
	}
	qfiList(c, &bearer.Flows)
}

// admittedTransfer is the Handover Request Acknowledge Transfer.
func admittedTransfer(c *rancodec.Coder, bearer *ran.MovedBearer) {
	forwarding := &bearer.Forwarding
	hasTunnel, hasRadio := forwarding.Downlink.Address.IsValid(), len(forwarding.Radio) > 0
	var hasSecurity, hasFailed bool
	c.Sequence(&hasTunnel, &hasSecurity, &hasFailed, &hasRadio)
	if tunnelType(c, &bearer.Tunnel); hasTunnel {
		tunnelType(c, &forwarding.Downlink)
	}
	if hasSecurity {
		c.Code(new(ie.SecurityResult))
	}
	if admittedFlows(c, bearer); hasFailed {
		c.Code(new(ie.QosFlowListWithCause))
	}
	if hasRadio {
		radioForwardingList(c, &forwarding.Radio)
	}
}

func admittedFlows(c *rancodec.Coder, bearer *ran.MovedBearer) {
	forwarded := &bearer.Forwarding.Flows
	if c.Reading() {
		*forwarded = nil
	}
	rancodec.List(maxQoSFlows, func(c *rancodec.Coder, flow *ran.QFI) {
		accepted := !c.Reading() && slices.Contains(*forwarded, *flow)
		defer c.Sequence(&accepted).End()
		if qfiType(c, flow); accepted {
			c.Code(new(ie.DataForwardingAccepted))
		}
		if accepted && c.Reading() {
			*forwarded = append(*forwarded, *flow)
		}
	})(c, &bearer.Flows)
}

// commandTransfer is the Handover Command Transfer.
func commandTransfer(c *rancodec.Coder, bearer *ran.MovedBearer) {
	forwarding := &bearer.Forwarding
	hasTunnel, hasFlows, hasRadio := forwarding.Downlink.Address.IsValid(), len(forwarding.Flows) > 0, len(forwarding.Radio) > 0
	if c.Sequence(&hasTunnel, &hasFlows, &hasRadio); hasTunnel {
		tunnelType(c, &forwarding.Downlink)
	}
	if hasFlows {
		qfiList(c, &forwarding.Flows)
	}
	if hasRadio {
		radioForwardingList(c, &forwarding.Radio)
	}
}

func radioForwardingItem(c *rancodec.Coder, radio *ran.RadioForwarding) {
	hasDownlink, hasUplink := radio.Downlink.Address.IsValid(), radio.Uplink.Address.IsValid()
	defer c.Sequence(&hasDownlink, &hasUplink).End()
	rancodec.Root(c)
	if rancodec.Integer(c, &radio.DRB, 1, maxDRBs); hasDownlink {
		tunnelType(c, &radio.Downlink)
	}
	if hasUplink {
		tunnelType(c, &radio.Uplink)
	}
}
