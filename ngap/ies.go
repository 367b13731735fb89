package ngap

import (
	"github.com/free5gc/ngap/ie"

	"corestub/internal/wire/ran/rancodec"
)

// The bounds of 9.4.7.
const (
	maxAllowedSlices = 8
	maxPLMNs         = 12
	maxPagingAreas   = 16
	maxTACs          = 256
	maxGUAMIs        = 256
	maxSessions      = 256
	maxSlices        = 1024
	maxConnections   = 65536
)

func define[T any](id int64, name string, coding rancodec.Type[T]) rancodec.IE[T] {
	return rancodec.NewIE(rancodec.ID(id), name, coding)
}

func constant(id int64, name string, value rancodec.Element) rancodec.Constant {
	return rancodec.NewConstant(rancodec.ID(id), name, func(c *rancodec.Coder) { c.Code(value) })
}

// The IEs of a UE's connection and context.
var (
	coreID         = define(ie.ProtocolIEIDAMFUENGAPID, "AMF UE NGAP ID", coreIDType)
	ranID          = define(ie.ProtocolIEIDRANUENGAPID, "RAN UE NGAP ID", ranIDType)
	optionalCoreID = define(ie.ProtocolIEIDAMFUENGAPID, "AMF UE NGAP ID", rancodec.Pointer(coreIDType))
	optionalRANID  = define(ie.ProtocolIEIDRANUENGAPID, "RAN UE NGAP ID", rancodec.Pointer(ranIDType))
	sourceCoreID   = define(ie.ProtocolIEIDSourceAMFUENGAPID, "Source AMF UE NGAP ID", rancodec.Pointer(coreIDType))
	ueIDs          = define(ie.ProtocolIEIDUENGAPIDs, "UE NGAP IDs", ueIDsType)
	cause          = define(ie.ProtocolIEIDCause, "Cause", causeType)
	nasPDU         = define(ie.ProtocolIEIDNASPDU, "NAS-PDU", rancodec.Octets)
	location       = define(ie.ProtocolIEIDUserLocationInformation, "User Location Information", locationType)
	establishment  = define(ie.ProtocolIEIDRRCEstablishmentCause, "RRC Establishment Cause", establishmentType)
	sTMSI          = define(ie.ProtocolIEIDFiveGSTMSI, "5G-S-TMSI", rancodec.Pointer(sTMSIType))
	guami          = define(ie.ProtocolIEIDGUAMI, "GUAMI", guamiType)
	allowedSlices  = define(ie.ProtocolIEIDAllowedNSSAI, "Allowed NSSAI", rancodec.List(maxAllowedSlices, sliceItem))
	algorithms     = define(ie.ProtocolIEIDUESecurityCapabilities, "UE Security Capabilities", algorithmsType)
	securityKey    = define(ie.ProtocolIEIDSecurityKey, "Security Key", rancodec.Key)
	capability     = define(ie.ProtocolIEIDUERadioCapability, "UE Radio Capability", rancodec.Octets)

	contextRequest = constant(ie.ProtocolIEIDUEContextRequest, "UE Context Request", &ie.UEContextRequest{})
	ueBitRate      = constant(ie.ProtocolIEIDUEAggregateMaximumBitRate, "UE Aggregate Maximum Bit Rate",
		&ie.UEAggregateMaximumBitRate{UEAggregateMaximumBitRateDL: bitRate, UEAggregateMaximumBitRateUL: bitRate})
	fallback = constant(ie.ProtocolIEIDEmergencyFallbackIndicator, "Emergency Fallback Indicator",
		&ie.EmergencyFallbackIndicator{
			EmergencyFallbackRequestIndicator: &ie.EmergencyFallbackRequestIndicator{},
			EmergencyServiceTargetCN:          &ie.EmergencyServiceTargetCN{Value: ie.EmergencyServiceTargetCNPresentEpc},
		})
)

// The lists of PDU session resources.
var (
	contextSessions       = define(ie.ProtocolIEIDPDUSessionResourceSetupListCxtReq, "PDU Session Resource Setup Request List", requestList)
	contextSessionsSetUp  = define(ie.ProtocolIEIDPDUSessionResourceSetupListCxtRes, "PDU Session Resource Setup Response List", setUpList)
	contextSessionsFailed = define(ie.ProtocolIEIDPDUSessionResourceFailedToSetupListCxtRes, "PDU Session Resource Failed to Setup List", failedList)
	sessions              = define(ie.ProtocolIEIDPDUSessionResourceSetupListSUReq, "PDU Session Resource Setup Request List", requestList)
	sessionsSetUp         = define(ie.ProtocolIEIDPDUSessionResourceSetupListSURes, "PDU Session Resource Setup Response List", setUpList)
	sessionsFailed        = define(ie.ProtocolIEIDPDUSessionResourceFailedToSetupListSURes, "PDU Session Resource Failed to Setup List", failedList)
	sessionsToRelease     = define(ie.ProtocolIEIDPDUSessionResourceToReleaseListRelCmd, "PDU Session Resource to Release List", releaseList)
	sessionsReleased      = define(ie.ProtocolIEIDPDUSessionResourceReleasedListRelRes, "PDU Session Resource Released List", releasedList)
	sessionsLost          = define(ie.ProtocolIEIDPDUSessionResourceReleasedListNot, "PDU Session Resource Released List", lostList)
	sessionsToSwitch      = define(ie.ProtocolIEIDPDUSessionResourceToBeSwitchedDLList, "PDU Session Resource to be Switched in Downlink List", releasedList)
	sessionsNotSwitched   = define(ie.ProtocolIEIDPDUSessionResourceReleasedListPSFail, "PDU Session Resource Released List", releaseList)
)

// The IEs of the interface as a whole.
var (
	node             = define(ie.ProtocolIEIDGlobalRANNodeID, "Global RAN Node ID", nodeType)
	nodeName         = define(ie.ProtocolIEIDRANNodeName, "RAN Node Name", rancodec.Name)
	extendedNodeName = define(ie.ProtocolIEIDExtendedRANNodeName, "Extended RAN Node Name", extendedNameType)
	supportedAreas   = define(ie.ProtocolIEIDSupportedTAList, "Supported TA List", rancodec.List(maxTACs, areaType))
	amfName          = define(ie.ProtocolIEIDAMFName, "AMF Name", rancodec.Name)
	servedGUAMIs     = define(ie.ProtocolIEIDServedGUAMIList, "Served GUAMI List", rancodec.List(maxGUAMIs, servedGUAMIType))
	plmnSupport      = define(ie.ProtocolIEIDPLMNSupportList, "PLMN Support List", plmnList)
	resetScope       = define(ie.ProtocolIEIDResetType, "Reset Type", resetType)
	resetConnections = define(ie.ProtocolIEIDUEAssociatedLogicalNGConnectionList, "UE-associated Logical NG-connection List", connectionList)
	pagingIdentity   = define(ie.ProtocolIEIDUEPagingIdentity, "UE Paging Identity", pagingIdentityType)
	pagingAreas      = define(ie.ProtocolIEIDTAIListForPaging, "TAI List for Paging", rancodec.List(maxPagingAreas, pagingAreaType))

	pagingDRX        = constant(ie.ProtocolIEIDDefaultPagingDRX, "Default Paging DRX", &ie.PagingDRX{Value: ie.PagingDRXPresentV128})
	capacity         = constant(ie.ProtocolIEIDRelativeAMFCapacity, "Relative AMF Capacity", &ie.RelativeAMFCapacity{Value: rancodec.Capacity})
	overloadResponse = constant(ie.ProtocolIEIDAMFOverloadResponse, "AMF Overload Response", &ie.OverloadResponse{
		Choice: &ie.OverloadAction{Value: ie.OverloadActionPresentPermitEmergencySessionsAndMobileTerminatedServicesOnly},
	})
)

var bitRate = &ie.BitRate{Value: rancodec.BitRate}
