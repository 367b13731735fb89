package ngap

import (
	"github.com/free5gc/ngap/ie"
	"github.com/free5gc/ngap/message"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// handoverLayouts is the messages that move a UE or its tunnels (8.2.5, 8.4, 8.8).
var handoverLayouts = []rancodec.Layout{
	serve(&message.PDUSessionResourceModifyIndication{}, bearerModifyIndication),
	serve(&message.PDUSessionResourceModifyConfirm{}, bearerModifyConfirm),
	serve(&message.PathSwitchRequest{}, pathSwitchRequest),
	serve(&message.PathSwitchRequestAcknowledge{}, pathSwitchAcknowledge),
	serve(&message.PathSwitchRequestFailure{}, pathSwitchRefused),
	serve(&message.HandoverRequired{}, handoverRequired),
	serve(&message.HandoverCommand{}, handoverCommand),
	serve(&message.HandoverPreparationFailure{}, handoverNotPrepared),
	serve(&message.HandoverRequest{}, handoverRequest),
	serve(&message.HandoverRequestAcknowledge{}, handoverAcknowledge),
	serve(&message.HandoverFailure{}, handoverRefused),
	serve(&message.HandoverNotify{}, handoverNotify),
	serve(&message.HandoverCancel{}, handoverCancel),
	serve(&message.HandoverCancelAcknowledge{}, handoverCancelAcknowledge),
	serve(&message.UplinkRANStatusTransfer{}, uplinkStatusTransfer),
	serve(&message.DownlinkRANStatusTransfer{}, downlinkStatusTransfer),
	serve(&message.UplinkRANConfigurationTransfer{}, uplinkConfigurationTransfer),
	serve(&message.DownlinkRANConfigurationTransfer{}, downlinkConfigurationTransfer),
}

var (
	formerCoreID = define(ie.ProtocolIEIDSourceAMFUENGAPID, "Source AMF UE NGAP ID", coreIDType)
	handoverType = define(ie.ProtocolIEIDHandoverType, "Handover Type", func(c *rancodec.Coder, kind *uint8) { rancodec.Index(c, kind, 3) })
	targetID     = define(ie.ProtocolIEIDTargetID, "Target ID", targetIDType)
	nextHop      = define(ie.ProtocolIEIDSecurityContext, "Security Context", rancodec.NextHop)
	toTarget     = define(ie.ProtocolIEIDSourceToTargetTransparentContainer, "Source to Target Transparent Container", rancodec.Octets)
	toSource     = define(ie.ProtocolIEIDTargetToSourceTransparentContainer, "Target to Source Transparent Container", rancodec.Octets)
	ranStatus    = define(ie.ProtocolIEIDRANStatusTransferTransparentContainer, "RAN Status Transfer Transparent Container", rancodec.Opaque)
	uplinkSON    = define(ie.ProtocolIEIDSONConfigurationTransferUL, "SON Configuration Transfer", rancodec.Opaque)
	sonTarget    = define(ie.ProtocolIEIDSONConfigurationTransferUL, "SON Configuration Transfer", sonTargetType)
	downlinkSON  = define(ie.ProtocolIEIDSONConfigurationTransferDL, "SON Configuration Transfer", rancodec.Opaque)

	correctedAlgorithms = define(ie.ProtocolIEIDUESecurityCapabilities, "UE Security Capabilities", rancodec.Pointer(
		func(c *rancodec.Coder, v *ran.Algorithms) { algorithmsType(c, (*algorithmSet)(v)) }))
)

// The lists of PDU session resources.
var (
	sessionsIndicated   = define(ie.ProtocolIEIDPDUSessionResourceModifyListModInd, "PDU Session Resource Modify Indication List", movedList(indicationTransfer))
	sessionsConfirmed   = define(ie.ProtocolIEIDPDUSessionResourceModifyListModCfm, "PDU Session Resource Modify Confirm List", movedList(confirmTransfer))
	sessionsUnconfirmed = define(ie.ProtocolIEIDPDUSessionResourceFailedToModifyListModCfm, "PDU Session Resource Failed to Modify List", releaseList)
	sessionsSwitching   = define(ie.ProtocolIEIDPDUSessionResourceToBeSwitchedDLList, "PDU Session Resource to be Switched in Downlink List", movedList(switchTransfer))
	sessionsSwitched    = define(ie.ProtocolIEIDPDUSessionResourceSwitchedList, "PDU Session Resource Switched List", switchedList)
	sessionsUnswitched  = define(ie.ProtocolIEIDPDUSessionResourceReleasedListPSAck, "PDU Session Resource Released List", releaseList)
	sessionsLeaving     = define(ie.ProtocolIEIDPDUSessionResourceListHORqd, "PDU Session Resource List", leavingList)
	sessionsArriving    = define(ie.ProtocolIEIDPDUSessionResourceSetupListHOReq, "PDU Session Resource Setup List", rancodec.List(maxSessions, arrivingItem))
	sessionsAdmitted    = define(ie.ProtocolIEIDPDUSessionResourceAdmittedList, "PDU Session Resource Admitted List", movedList(admittedTransfer))
	sessionsNotAdmitted = define(ie.ProtocolIEIDPDUSessionResourceFailedToSetupListHOAck, "PDU Session Resource Failed to Setup List", failedList)
	sessionsHandedOver  = define(ie.ProtocolIEIDPDUSessionResourceHandoverList, "PDU Session Resource Handover List", movedList(commandTransfer))
	sessionsLeftBehind  = define(ie.ProtocolIEIDPDUSessionResourceToReleaseListHOCmd, "PDU Session Resource to Release List", releaseList)
)

func targetIDType(c *rancodec.Coder, target *ran.Target) {
	var choice uint8
	if rancodec.Integer(c, &choice, 0, 2); choice != 0 {
		c.Refuse("it is not an NG-RAN node")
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
	c.Sequence(new(bool))
	targetType(c, target)
}

func bearerModifyIndication(m *rancodec.Container, v *ran.BearerModifyIndication) {
	connection(m, reject, &v.IDs)
	sessionsIndicated.Mandatory(m, reject, &v.Bearers)
}

func bearerModifyConfirm(m *rancodec.Container, v *ran.BearerModifyConfirm) {
	connection(m, ignore, &v.IDs)
	rancodec.Moves(m, sessionsConfirmed, sessionsUnconfirmed, &v.Bearers)
}

func pathSwitchRequest(m *rancodec.Container, v *ran.PathSwitchRequest) {
	ranID.Mandatory(m, reject, &v.RAN)
	formerCoreID.Mandatory(m, reject, &v.Core)
	location.Mandatory(m, ignore, &v.Location)
	if !algorithms.Mandatory(m, ignore, (*algorithmSet)(&v.Algorithms)) {
		v.Algorithms = ran.Algorithms{ran.NullOnly, ran.NullOnly, ran.NullOnly, ran.NullOnly}
	}
	sessionsSwitching.Mandatory(m, reject, &v.Bearers)
}

func pathSwitchAcknowledge(m *rancodec.Container, v *ran.PathSwitchAcknowledge) {
	connection(m, ignore, &v.IDs)
	correctedAlgorithms.Optional(m, reject, &v.Algorithms, v.Algorithms != nil)
	nextHop.Mandatory(m, reject, &v.NextHop)
	sessionsSwitched.Mandatory(m, ignore, &v.Switched)
	sessionsUnswitched.Optional(m, ignore, &v.Released, len(v.Released) > 0)
	allowedSlices.Mandatory(m, reject, &v.Slices)
}

func pathSwitchRefused(m *rancodec.Container, v *ran.PathSwitchFailure) {
	connection(m, ignore, &v.IDs)
	releases := rancodec.WithCause(v.Bearers, v.Cause)
	if sessionsNotSwitched.Mandatory(m, ignore, &releases) && m.Reading() {
		v.Bearers, v.Cause = rancodec.BearersOf(releases), releases[0].Failure
	}
}

func handoverRequired(m *rancodec.Container, v *ran.HandoverRequired) {
	connection(m, reject, &v.IDs)
	if !rancodec.WithinSystem(m, handoverType) {
		return
	}
	rancodec.MandatoryCause(m, cause, &v.Cause)
	targetID.Mandatory(m, reject, &v.Target)
	sessionsLeaving.Mandatory(m, reject, &v.Bearers)
	toTarget.Mandatory(m, reject, &v.Container)
}

func handoverCommand(m *rancodec.Container, v *ran.HandoverCommand) {
	connection(m, reject, &v.IDs)
	rancodec.WithinSystem(m, handoverType)
	rancodec.Moves(m, sessionsHandedOver, sessionsLeftBehind, &v.Bearers)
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
	algorithms.Mandatory(m, reject, (*algorithmSet)(&v.Algorithms))
	nextHop.Mandatory(m, reject, &v.NextHop)
	sessionsArriving.Mandatory(m, reject, &v.Bearers)
	allowedSlices.Mandatory(m, reject, &v.Slices)
	toTarget.Mandatory(m, reject, &v.Container)
	amf := ident.GUTI{PLMN: v.PLMN, Node: v.Node}
	if guami.Mandatory(m, reject, &amf) && m.Reading() {
		v.PLMN, v.Node = amf.PLMN, amf.Node
	}
}

func handoverAcknowledge(m *rancodec.Container, v *ran.HandoverAcknowledge) {
	connection(m, ignore, &v.IDs)
	rancodec.Moves(m, sessionsAdmitted, sessionsNotAdmitted, &v.Bearers)
	toSource.Mandatory(m, reject, &v.Container)
}

func handoverRefused(m *rancodec.Container, v *ran.HandoverFailure) {
	coreID.Essential(m, ignore, &v.Core)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func handoverNotify(m *rancodec.Container, v *ran.HandoverNotify) {
	connection(m, reject, &v.IDs)
	location.Mandatory(m, ignore, &v.Location)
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
	ranStatus.Mandatory(m, reject, &v.Container)
}

func downlinkStatusTransfer(m *rancodec.Container, v *ran.DownlinkStatusTransfer) {
	connection(m, reject, &v.IDs)
	ranStatus.Mandatory(m, reject, &v.Container)
}

func uplinkConfigurationTransfer(m *rancodec.Container, v *ran.UplinkConfigurationTransfer) {
	rancodec.ConfigurationTransfer(m, uplinkSON, sonTarget, v)
}

func downlinkConfigurationTransfer(m *rancodec.Container, v *ran.DownlinkConfigurationTransfer) {
	if !downlinkSON.Optional(m, ignore, &v.Container, true) {
		m.Unserved()
	}
}
