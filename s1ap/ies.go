package s1ap

import "corestub/internal/wire/ran/rancodec"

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
	coreID         = rancodec.NewIE(0, "MME UE S1AP ID", coreIDType)
	ranID          = rancodec.NewIE(8, "eNB UE S1AP ID", ranIDType)
	optionalCoreID = rancodec.NewIE(0, "MME UE S1AP ID", optionalCoreIDType)
	optionalRANID  = rancodec.NewIE(8, "eNB UE S1AP ID", optionalRANIDType)
	sourceCoreID   = rancodec.NewIE(88, "Source MME UE S1AP ID", optionalCoreIDType)
	ueIDs          = rancodec.NewIE(99, "UE S1AP IDs", ueIDsType)
	cause          = rancodec.NewIE(2, "Cause", causeType)
	nasPDU         = rancodec.NewIE(26, "NAS-PDU", rancodec.Octets)
	tai            = rancodec.NewIE(67, "TAI", taiType)
	cgi            = rancodec.NewIE(100, "E-UTRAN CGI", cgiType)
	establishment  = rancodec.NewIE(134, "RRC Establishment Cause", establishmentType)
	sTMSI          = rancodec.NewIE(96, "S-TMSI", rancodec.Pointer(sTMSIType))
	algorithms     = rancodec.NewIE(107, "UE Security Capabilities", algorithmsType)
	securityKey    = rancodec.NewIE(73, "Security Key", rancodec.Key)
	capability     = rancodec.NewIE(74, "UE Radio Capability", rancodec.Octets)
	ueBitRate      = rancodec.NewConstant(66, "UE Aggregate Maximum Bit Rate", writeUEBitRate)
)

// The lists of E-RABs. Each item is an IE too, with an ID and a criticality.
var (
	contextBearers       = rancodec.NewIE(24, "E-RAB to Be Setup List", bearerList(52, reject, contextRequestItem))
	contextBearersSetUp  = rancodec.NewIE(51, "E-RAB Setup List", bearerList(50, ignore, setUpItem))
	contextBearersFailed = rancodec.NewIE(48, "E-RAB Failed to Setup List", causeList)
	bearers              = rancodec.NewIE(16, "E-RAB to Be Setup List", bearerList(17, reject, requestItem))
	bearersSetUp         = rancodec.NewIE(28, "E-RAB Setup List", bearerList(39, ignore, setUpItem))
	bearersFailed        = rancodec.NewIE(29, "E-RAB Failed to Setup List", causeList)
	bearersToRelease     = rancodec.NewIE(33, "E-RAB To Be Released List", causeList)
	bearersReleased      = rancodec.NewIE(69, "E-RAB Release List", bearerList(15, ignore, releasedItem))
	bearersReleasedByENB = rancodec.NewIE(110, "E-RAB Released List", causeList)

	causeList = bearerList(35, ignore, causeItem)
)

// The IEs of the interface as a whole.
var (
	node             = rancodec.NewIE(59, "Global eNB ID", nodeType)
	nodeName         = rancodec.NewIE(60, "eNB Name", rancodec.Name)
	supportedAreas   = rancodec.NewIE(64, "Supported TAs", rancodec.List(maxTACs, areaType))
	mmeName          = rancodec.NewIE(61, "MME Name", rancodec.Name)
	servedGUMMEIs    = rancodec.NewIE(105, "Served GUMMEIs", rancodec.List(maxRATs, poolType))
	resetScope       = rancodec.NewIE(92, "Reset Type", resetType)
	resetConnections = rancodec.NewIE(93, "UE-associated logical S1-connection list", connectionList(ignore))
	pagingIndex      = rancodec.NewIE(80, "UE Identity Index value", pagingIndexType)
	pagingIdentity   = rancodec.NewIE(43, "UE Paging Identity", pagingIdentityType)
	pagingAreas      = rancodec.NewIE(46, "List of TAIs", rancodec.List(maxPagingAreas, rancodec.Contained(47, ignore, pagingAreaType)))
	pagingDomain     = rancodec.NewConstant(109, "CN Domain", writePacketSwitched)
	pagingDRX        = rancodec.NewConstant(137, "Default Paging DRX", writeDRX128)
	capacity         = rancodec.NewConstant(87, "Relative MME Capacity", writeCapacity)
	overloadResponse = rancodec.NewConstant(101, "Overload Response", writePermitEmergency)

	resetList = connectionList(reject)
)
