package s1ap

import (
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

const (
	codeHandoverPreparation      rancodec.Code = 0
	codeHandoverAllocation       rancodec.Code = 1
	codeHandoverNotification     rancodec.Code = 2
	codePathSwitch               rancodec.Code = 3
	codeHandoverCancel           rancodec.Code = 4
	codeENBStatusTransfer        rancodec.Code = 24
	codeMMEStatusTransfer        rancodec.Code = 25
	codeENBConfigurationTransfer rancodec.Code = 40
	codeMMEConfigurationTransfer rancodec.Code = 41
	codeERABModification         rancodec.Code = 50
)

// handoverLayouts is the messages that move a UE or its tunnels (8.2.4, 8.4, 8.15, 8.16).
var handoverLayouts = []rancodec.Layout{
	rancodec.Serve(codeERABModification, rancodec.Initiating, bearerModifyIndication),
	rancodec.Serve(codeERABModification, rancodec.Successful, bearerModifyConfirm),
	rancodec.Serve(codePathSwitch, rancodec.Initiating, pathSwitchRequest),
	rancodec.Serve(codePathSwitch, rancodec.Successful, pathSwitchAcknowledge),
	rancodec.Serve(codePathSwitch, rancodec.Unsuccessful, pathSwitchRefused),
	rancodec.Serve(codeHandoverPreparation, rancodec.Initiating, handoverRequired),
	rancodec.Serve(codeHandoverPreparation, rancodec.Successful, handoverCommand),
	rancodec.Serve(codeHandoverPreparation, rancodec.Unsuccessful, handoverNotPrepared),
	rancodec.Serve(codeHandoverAllocation, rancodec.Initiating, handoverRequest),
	rancodec.Serve(codeHandoverAllocation, rancodec.Successful, handoverAcknowledge),
	rancodec.Serve(codeHandoverAllocation, rancodec.Unsuccessful, handoverRefused),
	rancodec.Serve(codeHandoverNotification, rancodec.Initiating, handoverNotify),
	rancodec.Serve(codeHandoverCancel, rancodec.Initiating, handoverCancel),
	rancodec.Serve(codeHandoverCancel, rancodec.Successful, handoverCancelAcknowledge),
	rancodec.Serve(codeENBStatusTransfer, rancodec.Initiating, uplinkStatusTransfer),
	rancodec.Serve(codeMMEStatusTransfer, rancodec.Initiating, downlinkStatusTransfer),
	rancodec.Serve(codeENBConfigurationTransfer, rancodec.Initiating, uplinkConfigurationTransfer),
	rancodec.Serve(codeMMEConfigurationTransfer, rancodec.Initiating, downlinkConfigurationTransfer),
}

var (
	formerCoreID = rancodec.NewIE(88, "Source MME UE S1AP ID", coreIDType)
	handoverType = rancodec.NewIE(1, "Handover Type", func(c *rancodec.Coder, kind *uint8) { rancodec.Index(c, kind, 5) })
	targetID     = rancodec.NewIE(4, "Target ID", targetIDType)
	nextHop      = rancodec.NewIE(40, "Security Context", rancodec.NextHop)
	toTarget     = rancodec.NewIE(104, "Source to Target Transparent Container", rancodec.Octets)
	toSource     = rancodec.NewIE(123, "Target to Source Transparent Container", rancodec.Octets)
	enbStatus    = rancodec.NewIE(90, "eNB Status Transfer Transparent Container", rancodec.Opaque)
	uplinkSON    = rancodec.NewIE(129, "SON Configuration Transfer", rancodec.Opaque)
	sonTarget    = rancodec.NewIE(129, "SON Configuration Transfer", sonTargetType)
	downlinkSON  = rancodec.NewIE(130, "SON Configuration Transfer", rancodec.Opaque)

	correctedAlgorithms = rancodec.NewIE(107, "UE Security Capabilities", rancodec.Pointer(
		func(c *rancodec.Coder, v *ran.Algorithms) { algorithmsType(c, (*algorithmSet)(v[:2])) }))
)

// The lists of E-RABs.
var (
	bearersIndicated   = rancodec.NewIE(199, "E-RAB to be Modified List", bearerList(200, reject, movedItem))
	bearersConfirmed   = rancodec.NewIE(203, "E-RAB Modify List", bearerList(204, ignore, confirmedItem))
	bearersUnconfirmed = rancodec.NewIE(205, "E-RAB Failed to Modify List", causeList)
	bearersSwitching   = rancodec.NewIE(22, "E-RAB To Be Switched in Downlink List", bearerList(23, reject, movedItem))
	bearersArriving    = rancodec.NewIE(53, "E-RABs To Be Setup List", bearerList(27, reject, arrivingItem))
	bearersAdmitted    = rancodec.NewIE(18, "E-RABs Admitted List", bearerList(20, ignore, admittedItem))
	bearersNotAdmitted = rancodec.NewIE(19, "E-RABs Failed to Setup List", bearerList(21, ignore, causeItem))
	bearersForwarded   = rancodec.NewIE(12, "E-RABs Subject to Forwarding List", bearerList(14, ignore, forwardedItem))
	bearersLeftBehind  = rancodec.NewIE(13, "E-RABs to Release List", causeList)
)

func targetIDType(c *rancodec.Coder, target *ran.Target) {
	var choice uint8
	if rancodec.Index(c, &choice, 3); choice != 0 {
		c.Refuse("it is not an eNB")
	}
	targetType(c, target)
}

func targetType(c *rancodec.Coder, target *ran.Target) {
	defer c.Sequence().End()
	nodeType(c, &target.Node)
	taiType(c, &target.TAI)
}

// sonTargetType reads no more than the first component.
func sonTargetType(c *rancodec.Coder, target *ran.Target) {
	c.Sequence()
	targetType(c, target)
}

func movedItem(c *rancodec.Coder, bearer *ran.MovedBearer) {
	defer c.Sequence().End()
	bearerID(c, &bearer.ID)
	tunnel(c, &bearer.Tunnel)
}

func confirmedItem(c *rancodec.Coder, bearer *ran.MovedBearer) { releasedItem(c, &bearer.ID) }

func arrivingItem(c *rancodec.Coder, bearer *ran.Bearer) {
	defer c.Sequence().End()
	bearerID(c, &bearer.ID)
	tunnel(c, &bearer.Uplink)
	qos(c, bearer)
}

func admittedItem(c *rancodec.Coder, bearer *ran.MovedBearer) {
	withForwarding(c, &bearer.Forwarding, func() {
		bearerID(c, &bearer.ID)
		tunnel(c, &bearer.Tunnel)
	})
}

func forwardedItem(c *rancodec.Coder, bearer *ran.MovedBearer) {
	withForwarding(c, &bearer.Forwarding, func() { bearerID(c, &bearer.ID) })
}

// withForwarding is a SEQUENCE that ends in the forwarding tunnels, whose addresses and TEIDs are each optional.
func withForwarding(c *rancodec.Coder, forwarding *ran.Forwarding, first func()) {
	down, up := forwarding.Downlink.Address.IsValid(), forwarding.Uplink.Address.IsValid()
	downTEID, upTEID := down, up
	defer c.Sequence(&down, &downTEID, &up, &upTEID).End()
	if first(); down != downTEID || up != upTEID {
		c.Refuse("a forwarding tunnel lacks its address or its TEID")
	}
	if down {
		tunnel(c, &forwarding.Downlink)
	}
	if up {
		tunnel(c, &forwarding.Uplink)
	}
}

func bearerModifyIndication(m *rancodec.Container, v *ran.BearerModifyIndication) {
	connection(m, reject, &v.IDs)
	bearersIndicated.Mandatory(m, reject, &v.Bearers)
}

func bearerModifyConfirm(m *rancodec.Container, v *ran.BearerModifyConfirm) {
	connection(m, ignore, &v.IDs)
	rancodec.Moves(m, bearersConfirmed, bearersUnconfirmed, &v.Bearers)
}

func pathSwitchRequest(m *rancodec.Container, v *ran.PathSwitchRequest) {
	ranID.Mandatory(m, reject, &v.RAN)
	bearersSwitching.Mandatory(m, reject, &v.Bearers)
	formerCoreID.Mandatory(m, reject, &v.Core)
	cgi.Mandatory(m, ignore, &v.Location)
	tai.Mandatory(m, ignore, &v.Location.TAI)
	if !algorithms.Mandatory(m, ignore, (*algorithmSet)(v.Algorithms[:2])) {
		v.Algorithms = ran.Algorithms{ran.NullOnly, ran.NullOnly}
	}
}

func pathSwitchAcknowledge(m *rancodec.Container, v *ran.PathSwitchAcknowledge) {
	connection(m, ignore, &v.IDs)
	bearersToRelease.Optional(m, ignore, &v.Released, len(v.Released) > 0)
	nextHop.Mandatory(m, reject, &v.NextHop)
	correctedAlgorithms.Optional(m, ignore, &v.Algorithms, v.Algorithms != nil)
}

func pathSwitchRefused(m *rancodec.Container, v *ran.PathSwitchFailure) {
	connection(m, ignore, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func handoverRequired(m *rancodec.Container, v *ran.HandoverRequired) {
	connection(m, reject, &v.IDs)
	if !rancodec.WithinSystem(m, handoverType) {
		return
	}
	rancodec.MandatoryCause(m, cause, &v.Cause)
	targetID.Mandatory(m, reject, &v.Target)
	toTarget.Mandatory(m, reject, &v.Container)
}

func handoverCommand(m *rancodec.Container, v *ran.HandoverCommand) {
	connection(m, reject, &v.IDs)
	rancodec.WithinSystem(m, handoverType)
	rancodec.Moves(m, bearersForwarded, bearersLeftBehind, &v.Bearers)
	toSource.Mandatory(m, reject, &v.Container)
}

func handoverNotPrepared(m *rancodec.Container, v *ran.HandoverPreparationFailure) {
	connection(m, ignore, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func handoverRequest(m *rancodec.Container, v *ran.HandoverRequest) {
	coreID.Mandatory(m, reject, &v.Core)
	rancodec.WithinSystem(m, handoverType)
	rancodec.MandatoryCause(m, cause, &v.Cause)
	ueBitRate.Mandatory(m, reject)
	bearersArriving.Mandatory(m, reject, &v.Bearers)
	toTarget.Mandatory(m, reject, &v.Container)
	algorithms.Mandatory(m, reject, (*algorithmSet)(v.Algorithms[:2]))
	nextHop.Mandatory(m, reject, &v.NextHop)
}

func handoverAcknowledge(m *rancodec.Container, v *ran.HandoverAcknowledge) {
	connection(m, ignore, &v.IDs)
	rancodec.Moves(m, bearersAdmitted, bearersNotAdmitted, &v.Bearers)
	toSource.Mandatory(m, reject, &v.Container)
}

func handoverRefused(m *rancodec.Container, v *ran.HandoverFailure) {
	coreID.Essential(m, ignore, &v.Core)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func handoverNotify(m *rancodec.Container, v *ran.HandoverNotify) {
	connection(m, reject, &v.IDs)
	cgi.Mandatory(m, ignore, &v.Location)
	tai.Mandatory(m, ignore, &v.Location.TAI)
}

func handoverCancel(m *rancodec.Container, v *ran.HandoverCancel) {
	connection(m, reject, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func handoverCancelAcknowledge(m *rancodec.Container, v *ran.HandoverCancelAcknowledge) {
	connection(m, ignore, &v.IDs)
}

func uplinkStatusTransfer(m *rancodec.Container, v *ran.UplinkStatusTransfer) {
	connection(m, reject, &v.IDs)
	enbStatus.Mandatory(m, reject, &v.Container)
}

func downlinkStatusTransfer(m *rancodec.Container, v *ran.DownlinkStatusTransfer) {
	connection(m, reject, &v.IDs)
	enbStatus.Mandatory(m, reject, &v.Container)
}

func uplinkConfigurationTransfer(m *rancodec.Container, v *ran.UplinkConfigurationTransfer) {
	rancodec.ConfigurationTransfer(m, uplinkSON, sonTarget, v)
}

func downlinkConfigurationTransfer(m *rancodec.Container, v *ran.DownlinkConfigurationTransfer) {
	if !downlinkSON.Optional(m, ignore, &v.Container, true) {
		m.Unserved()
	}
}
