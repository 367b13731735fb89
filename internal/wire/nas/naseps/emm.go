package naseps

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// mobility is the EMM messages of 8.2.
var mobility = nasie.NewTable(ident.EPS, "EMM", mobilityHeaderSize, nasie.Status, []nasie.Definition{
	{
		Type: attachRequest, Name: "ATTACH REQUEST", From: nasie.UE, Refuse: nasie.RejectRegistration,
		Mandatory: elements{ieTypeAndKSI, ieEPSIdentity, ieAttachCapability, ieSessionContainer}, Optional: fixedInRequest,
		Read: readAttachRequest, Write: nasie.Writes(writeAttachRequest),
	}, {
		Type: attachAccept, Name: "ATTACH ACCEPT", From: nasie.Network,
		Mandatory: elements{ieResult, ieAttachT3412, ieAttachAreas, ieSessionContainer}, Optional: fixedInAccept,
		Read: readAttachAccept, Write: nasie.Writes(writeAttachAccept),
	}, {
		Type: attachComplete, Name: "ATTACH COMPLETE", From: nasie.UE, Mandatory: elements{ieSessionContainer},
		Read: readAttachComplete, Write: nasie.Writes(writeAttachComplete),
	}, {
		Type: attachReject, Name: "ATTACH REJECT", From: nasie.Network, Mandatory: elements{ieCause},
		Read: readAttachReject, Write: nasie.Writes(writeAttachReject),
	}, {
		Type: detachRequest, Name: "DETACH REQUEST", From: nasie.UE, Mandatory: elements{ieTypeAndKSI, ieEPSIdentity},
		Read: readDetachByUE, Write: nasie.Writes(writeDetachByUE),
	}, {
		Type: detachRequest, Name: "DETACH REQUEST", From: nasie.Network, Mandatory: elements{ieType}, Optional: fixedInDetach,
		Read: readDetachByMME, Write: nasie.Writes(writeDetachByMME),
	}, {
		Type: detachAccept, Name: "DETACH ACCEPT", From: nasie.Both,
		Read: nasie.ReadBare[nas.DeregistrationAccept], Write: writeBare,
	}, {
		Type: updateRequest, Name: "TRACKING AREA UPDATE REQUEST", From: nasie.UE, Refuse: rejectUpdate,
		Mandatory: elements{ieTypeAndKSI, ieEPSIdentity}, Optional: fixedInRequest,
		Read: readUpdateRequest, Write: nasie.Writes(writeUpdateRequest),
	}, {
		Type: updateAccept, Name: "TRACKING AREA UPDATE ACCEPT", From: nasie.Network, Mandatory: elements{ieResult}, Optional: fixedInAccept,
		Read: readUpdateAccept, Write: nasie.Writes(writeUpdateAccept),
	}, {
		Type: updateComplete, Name: "TRACKING AREA UPDATE COMPLETE", From: nasie.UE,
		Read: readUpdateComplete, Write: writeBare,
	}, {
		Type: updateReject, Name: "TRACKING AREA UPDATE REJECT", From: nasie.Network, Mandatory: elements{ieCause},
		Read: readUpdateReject, Write: nasie.Writes(writeUpdateReject),
	}, {
		Type: extendedServiceRequest, Name: "EXTENDED SERVICE REQUEST", From: nasie.UE, Refuse: nasie.RejectService,
		Mandatory: elements{ieTypeAndKSI, ieTMSI},
		Read:      readServiceRequest, Write: nasie.Writes(writeServiceRequest),
	}, {
		Type: serviceReject, Name: "SERVICE REJECT", From: nasie.Network, Mandatory: elements{ieCause}, Optional: fixedInServiceReject,
		Read: readServiceReject, Write: nasie.Writes(writeServiceReject),
	}, {
		Type: serviceAccept, Name: "SERVICE ACCEPT", From: nasie.Network,
		Read: readServiceAccept, Write: nasie.Writes(writeServiceAccept),
	}, {
		Type: authenticationRequest, Name: "AUTHENTICATION REQUEST", From: nasie.Network, Mandatory: elements{ieKSI, ieRAND, ieAUTN},
		Read: readAuthenticationRequest, Write: nasie.Writes(writeAuthenticationRequest),
	}, {
		Type: authenticationResponse, Name: "AUTHENTICATION RESPONSE", From: nasie.UE, Mandatory: elements{ieRES},
		Read: readAuthenticationResponse, Write: nasie.Writes(writeAuthenticationResponse),
	}, {
		Type: authenticationReject, Name: "AUTHENTICATION REJECT", From: nasie.Network,
		Read: nasie.ReadBare[nas.AuthenticationReject], Write: writeBare,
	}, {
		Type: authenticationFailure, Name: "AUTHENTICATION FAILURE", From: nasie.UE, Mandatory: elements{ieCause},
		Read: readAuthenticationFailure, Write: nasie.Writes(writeAuthenticationFailure),
	}, {
		Type: identityRequest, Name: "IDENTITY REQUEST", From: nasie.Network, Mandatory: elements{ieType},
		Read: readIdentityRequest, Write: nasie.Writes(writeIdentityRequest),
	}, {
		Type: identityResponse, Name: "IDENTITY RESPONSE", From: nasie.UE, Mandatory: elements{ieIdentity},
		Read: readIdentityResponse, Write: nasie.Writes(writeIdentityResponse),
	}, {
		Type: securityModeCommand, Name: "SECURITY MODE COMMAND", From: nasie.Network,
		Mandatory: elements{ieAlgorithms, ieKSI, ieReplayedSecurity}, Optional: fixedInSecurityMode,
		Read: readSecurityModeCommand, Write: nasie.Writes(writeSecurityModeCommand),
	}, {
		Type: securityModeComplete, Name: "SECURITY MODE COMPLETE", From: nasie.UE,
		Read: readSecurityModeComplete, Write: nasie.Writes(writeSecurityModeComplete),
	}, {
		Type: securityModeReject, Name: "SECURITY MODE REJECT", From: nasie.UE, Mandatory: elements{ieCause},
		Read: readSecurityModeReject, Write: nasie.Writes(writeSecurityModeReject),
	}, {
		Type: reallocationCommand, Name: "GUTI REALLOCATION COMMAND", From: nasie.Network, Mandatory: elements{ieNewGUTI},
		Read: readReallocation, Write: nasie.Writes(writeReallocation),
	}, {
		Type: reallocationComplete, Name: "GUTI REALLOCATION COMPLETE", From: nasie.UE,
		Read: nasie.ReadBare[nas.ConfigurationComplete], Write: writeBare,
	}, {
		Type: mobilityStatus, Name: "EMM STATUS", From: nasie.Both, Mandatory: elements{ieCause},
		Read: readStatus, Write: nasie.Writes(writeStatus),
	},
	{Type: 0x4d, Name: "CONTROL PLANE SERVICE REQUEST", From: nasie.UE},
	{Type: 0x61, Name: "EMM INFORMATION", From: nasie.Network},
	{Type: 0x62, Name: "DOWNLINK NAS TRANSPORT", From: nasie.Network},
	{Type: 0x63, Name: "UPLINK NAS TRANSPORT", From: nasie.UE},
	{Type: 0x64, Name: "CS SERVICE NOTIFICATION", From: nasie.Network},
	{Type: 0x68, Name: "DOWNLINK GENERIC NAS TRANSPORT", From: nasie.Network},
	{Type: 0x69, Name: "UPLINK GENERIC NAS TRANSPORT", From: nasie.UE},
})

// rejectUpdate follows 5.5.3.2.7 b.
func rejectUpdate(_ nas.Header, why cause.SM) nas.Message {
	return &nas.RegistrationReject{Update: true, Cause: cause.MM(why)}
}

// writeBare is for a message that is its header alone.
func writeBare(*nasie.Writer, nas.Message) {}
