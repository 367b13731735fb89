package s1ap

import "corestub/internal/ran/ap"

// The bounds of 9.3.6.
const (
	maxBroadcastPLMNs = 6
	maxRATs           = 8
	maxServedPLMNs    = 32
	maxBearers        = 256
	maxTACs           = 256
	maxPagingAreas    = 256
	maxMMECodes       = 256
	maxConnections    = 256
	maxMMEGroups      = 65535
)

// The IEs of a UE's connection and context, with the IDs of 9.3.6.
var (
	coreID         = ap.NewIE(0, "MME UE S1AP ID", coreIDType)
	ranID          = ap.NewIE(8, "eNB UE S1AP ID", ranIDType)
	optionalCoreID = ap.NewIE(0, "MME UE S1AP ID", optionalCoreIDType)
	optionalRANID  = ap.NewIE(8, "eNB UE S1AP ID", optionalRANIDType)
	sourceCoreID   = ap.NewIE(88, "Source MME UE S1AP ID", optionalCoreIDType)
	ueIDs          = ap.NewIE(99, "UE S1AP IDs", ueIDsType)
	cause          = ap.NewIE(2, "Cause", causeType)
	nasPDU         = ap.NewIE(26, "NAS-PDU", ap.Octets)
	tai            = ap.NewIE(67, "TAI", taiType)
	cgi            = ap.NewIE(100, "E-UTRAN CGI", cgiType)
	establishment  = ap.NewIE(134, "RRC Establishment Cause", establishmentType)
	sTMSI          = ap.NewIE(96, "S-TMSI", ap.Pointer(sTMSIType))
	algorithms     = ap.NewIE(107, "UE Security Capabilities", algorithmsType)
	securityKey    = ap.NewIE(73, "Security Key", ap.Key)
	capability     = ap.NewIE(74, "UE Radio Capability", ap.Octets)
	ueBitRate      = ap.NewConstant(66, "UE Aggregate Maximum Bit Rate", writeUEBitRate)
)

// The lists of E-RABs. Each item is an IE too, with an ID and a criticality.
var (
	contextBearers       = ap.NewIE(24, "E-RAB to Be Setup List", bearerList(52, reject, contextRequestItem))
	contextBearersSetUp  = ap.NewIE(51, "E-RAB Setup List", bearerList(50, ignore, setUpItem))
	contextBearersFailed = ap.NewIE(48, "E-RAB Failed to Setup List", causeList)
	bearers              = ap.NewIE(16, "E-RAB to Be Setup List", bearerList(17, reject, requestItem))
	bearersSetUp         = ap.NewIE(28, "E-RAB Setup List", bearerList(39, ignore, setUpItem))
	bearersFailed        = ap.NewIE(29, "E-RAB Failed to Setup List", causeList)
	bearersToRelease     = ap.NewIE(33, "E-RAB To Be Released List", causeList)
	bearersReleased      = ap.NewIE(69, "E-RAB Release List", bearerList(15, ignore, releasedItem))
	bearersReleasedByENB = ap.NewIE(110, "E-RAB Released List", causeList)

	causeList = bearerList(35, ignore, causeItem)
)

// The IEs of the interface as a whole.
var (
	node             = ap.NewIE(59, "Global eNB ID", nodeType)
	nodeName         = ap.NewIE(60, "eNB Name", ap.Name)
	supportedAreas   = ap.NewIE(64, "Supported TAs", ap.List(maxTACs, areaType))
	mmeName          = ap.NewIE(61, "MME Name", ap.Name)
	servedGUMMEIs    = ap.NewIE(105, "Served GUMMEIs", ap.List(maxRATs, poolType))
	resetScope       = ap.NewIE(92, "Reset Type", resetType)
	resetConnections = ap.NewIE(93, "UE-associated logical S1-connection list", connectionList(ignore))
	pagingIndex      = ap.NewIE(80, "UE Identity Index value", pagingIndexType)
	pagingIdentity   = ap.NewIE(43, "UE Paging Identity", pagingIdentityType)
	pagingAreas      = ap.NewIE(46, "List of TAIs", ap.List(maxPagingAreas, ap.Contained(47, ignore, pagingAreaType)))
	pagingDomain     = ap.NewConstant(109, "CN Domain", writePacketSwitched)
	pagingDRX        = ap.NewConstant(137, "Default Paging DRX", writeDRX128)
	capacity         = ap.NewConstant(87, "Relative MME Capacity", writeCapacity)
	overloadResponse = ap.NewConstant(101, "Overload Response", writePermitEmergency)

	resetList = connectionList(reject)
)
