package naseps

import "corestub/internal/wire/nas/nasie"

type elements = []nasie.Element

// The mandatory elements.
var (
	ieCause            = nasie.Fixed("cause", 1)
	ieTypeAndKSI       = nasie.Fixed("type and key set identifier", 1)
	ieType             = nasie.Fixed("type", 1)
	ieResult           = nasie.Fixed("result", 1)
	ieKSI              = nasie.Fixed("key set identifier", 1)
	ieAlgorithms       = nasie.Fixed("selected NAS security algorithms", 1)
	ieAttachT3412      = nasie.Fixed("T3412 value", 1)
	ieRAND             = nasie.Fixed("RAND", 16)
	ieLinkedBearer     = nasie.Fixed("linked EPS bearer identity", 1)
	ieEPSIdentity      = nasie.Short("EPS mobile identity", 4, nasie.GUTISize)
	ieIdentity         = nasie.Short("mobile identity", 1, 9)
	ieTMSI             = nasie.Short("M-TMSI", tmsiSize, tmsiSize)
	ieAttachCapability = nasie.Short("UE network capability", 2, 13)
	ieAttachAreas      = nasie.Short("TAI list", 6, 96)
	ieAUTN             = nasie.Short("AUTN", 16, 16)
	ieRES              = nasie.Short("RES", 4, 16)
	ieReplayedSecurity = nasie.Short("replayed UE security capabilities", 2, 5)
	ieQoS              = nasie.Short("EPS QoS", 1, 13)
	ieBearerAPN        = nasie.Short("access point name", 1, 100)
	ieAddress          = nasie.Short("PDN address", 5, 13)
	ieSessionContainer = nasie.Long("ESM message container", sessionHeaderSize)
)

// The optional elements.
var (
	ieGUTI             = nasie.OptionalShort(0x50, "GUTI", nasie.GUTISize, nasie.GUTISize)
	ieUpdateCapability = nasie.OptionalShort(0x58, "UE network capability", 2, 13)
	ieMSCapability     = nasie.OptionalShort(0x31, "MS network capability", 2, 8)
	ieGUTIType         = nasie.OptionalHalf(0xe0, "old GUTI type")
	ieUpdateType       = nasie.OptionalHalf(0xf0, "additional update type")
	ieUpdateResult     = nasie.OptionalHalf(0xf0, "additional update result")
	ieSecurity5GS      = nasie.OptionalShort(0x6f, "UE additional security capability", 4, 4)
	ieUEStatus         = nasie.OptionalShort(0x6d, "UE status", 1, 1)
	ieBearerStatus     = nasie.OptionalShort(0x57, "EPS bearer context status", 2, 2)
	ieUpdateT3412      = nasie.OptionalFixed(0x5a, "T3412 value", 1)
	ieUpdateAreas      = nasie.OptionalShort(0x54, "TAI list", 6, 96)
	ieLocationArea     = nasie.OptionalFixed(0x13, "location area identification", 5)
	ieMobilityCause    = nasie.OptionalFixed(0x53, "EMM cause", 1)
	ieFeatures         = nasie.OptionalShort(0x64, "EPS network feature support", 1, 2)
	ieExtendedT3412    = nasie.OptionalShort(0x5e, "T3412 extended value", 1, 1)
	ieRejectContainer  = nasie.OptionalLong(0x78, "ESM message container", sessionHeaderSize, nasie.Unbounded)
	ieRejectT3402      = nasie.OptionalShort(0x16, "T3402 value", 1, 1)
	ieT3442            = nasie.OptionalFixed(0x5b, "T3442 value", 1)
	ieIMEISVRequest    = nasie.OptionalHalf(0xc0, "IMEISV request")
	ieHash             = nasie.OptionalShort(0x4f, "HashMME", 8, 8)
	ieIMEISV           = nasie.OptionalShort(0x23, "IMEISV", 9, 9)
	ieReplayedMessage  = nasie.OptionalLong(0x79, "replayed NAS message container", 1, nasie.Unbounded)
	ieInformationFlag  = nasie.OptionalHalf(0xd0, "ESM information transfer flag")
	ieAPN              = nasie.OptionalShort(0x28, "access point name", 1, 100)
	ieOptions          = nasie.OptionalShort(0x27, "protocol configuration options", 1, 251)
	ieAPNAMBR          = nasie.OptionalShort(0x5e, "APN-AMBR", 2, 6)
	ieSessionCause     = nasie.OptionalFixed(0x58, "ESM cause", 1)
	ieReAttempt        = nasie.OptionalShort(0x6b, "re-attempt indicator", 1, 1)
)

// The type 3 elements of each message, which cannot be stepped over unless their lengths are known.
var (
	fixedInRequest = elements{
		nasie.OptionalFixed(0x19, "old P-TMSI signature", 3),
		nasie.OptionalFixed(0x55, "nonceUE", 4),
		nasie.OptionalFixed(0x52, "last visited registered TAI", 5),
		nasie.OptionalFixed(0x5c, "DRX parameter", 2),
		ieLocationArea,
		nasie.OptionalFixed(0x17, "additional information requested", 1),
	}
	fixedInAccept = elements{
		ieUpdateT3412, ieLocationArea, ieMobilityCause,
		nasie.OptionalFixed(0x17, "T3402 value", 1),
		nasie.OptionalFixed(0x59, "T3423 value", 1),
	}
	fixedInDetach        = elements{ieMobilityCause}
	fixedInServiceReject = elements{ieT3442}
	fixedInSecurityMode  = elements{nasie.OptionalFixed(0x55, "replayed nonceUE", 4), nasie.OptionalFixed(0x56, "nonceMME", 4)}
	fixedInBearerRequest = elements{nasie.OptionalFixed(0x32, "negotiated LLC SAPI", 1), ieSessionCause}
)
