// Package cause names the cause values of TS 24.501 and TS 24.301.
package cause

// MM is a 5GMM or EMM cause; 0 means none. Names that the systems share by number are given once.
type MM uint8

// The mobility management causes that the code refers to.
const (
	IllegalUE               MM = 3
	PEINotAccepted          MM = 5
	IllegalME               MM = 6
	ServicesNotAllowed      MM = 7
	AllServicesNotAllowed   MM = 8 // EPS
	IdentityNotDerived      MM = 9
	ImplicitlyDeregistered  MM = 10
	PLMNNotAllowed          MM = 11
	AreaNotAllowed          MM = 12
	RoamingNotAllowedInArea MM = 13
	EPSNotAllowedInPLMN     MM = 14 // EPS
	NoSuitableCells         MM = 15
	NetworkFailure          MM = 17 // EPS
	CSDomainNotAvailable    MM = 18 // EPS
	ESMFailure              MM = 19 // EPS
	MACFailure              MM = 20
	SynchFailure            MM = 21
	Congestion              MM = 22
	CapabilitiesMismatch    MM = 23
	SecurityModeRejected    MM = 24
	Non5GAuthentication     MM = 26
	N1ModeNotAllowed        MM = 27 // 5GS
	ServiceNotAuthorized    MM = 35 // EPS
	NoBearerActive          MM = 40 // EPS
	SevereNetworkFailure    MM = 42 // EPS
	NoSlicesAvailable       MM = 62 // 5GS
	SliceAndDNNCongested    MM = 67 // 5GS
	SliceCongested          MM = 69 // 5GS
	KSIInUse                MM = 71 // 5GS
	NonThreeGPPNotAllowed   MM = 72 // 5GS
	NetworkNotAuthorized    MM = 73 // 5GS
	PayloadNotForwarded     MM = 90 // 5GS
	DNNNotInSlice           MM = 91 // 5GS
	SemanticallyIncorrect   MM = 95
	InvalidMandatory        MM = 96
	UnknownMessageType      MM = 97
	TypeIncompatible        MM = 98
	UnknownIE               MM = 99
	ProtocolError           MM = 111
)

// SM is a 5GSM or ESM cause; 0 means none.
type SM uint8

// The session management causes that the code refers to.
const (
	InsufficientResources   SM = 26
	UnknownDNN              SM = 27
	UnknownSessionType      SM = 28
	RequestRejected         SM = 31
	OptionNotSupported      SM = 32
	OptionNotSubscribed     SM = 33
	RegularDeactivation     SM = 36
	SessionNetworkFailure   SM = 38
	ReactivationRequested   SM = 39
	InvalidSessionIdentity  SM = 43
	LastPDNNotAllowed       SM = 49 // EPS
	OnlyIPv4                SM = 50
	OnlyIPv6                SM = 51
	InformationNotReceived  SM = 53 // EPS
	SessionDoesNotExist     SM = 54
	MaximumBearersReached   SM = 65 // EPS
	InvalidPTI              SM = 81
	InvalidSessionMandatory SM = 96
	UnknownSessionMessage   SM = 97
	SessionTypeIncompatible SM = 98
)
