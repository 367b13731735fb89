package nas5gs

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

type elements = []nasie.Element

// mobility is the 5GMM messages of 8.2.
var mobility = nasie.NewTable(ident.FiveGS, "5GMM", 3, nasie.Status, []nasie.Definition{
	{
		Type: registrationRequest, Name: "REGISTRATION REQUEST", From: nasie.UE, Refuse: nasie.RejectRegistration,
		Mandatory: elements{ieTypeAndKSI, ieIdentity},
		Optional: elements{
			ieCapability, ieSecurity, ieRequestedNSSAI, ieLastTAI, ieUplinkData, ieSessionStatus, ieUEStatus, ieGUTI, ieContainer,
		},
		Read: readRegistrationRequest, Write: nasie.Writes(writeRegistrationRequest),
	}, {
		Type: registrationAccept, Name: "REGISTRATION ACCEPT", From: nasie.Network,
		Mandatory: elements{ieResult},
		Optional: elements{
			ieGUTI, nasie.EquivalentPLMNs, ieTAIList, ieAllowedNSSAI, ieFeatures, ieSessionStatus, ieReactivation, ieT3512, nasie.EmergencyList,
		},
		Read: readRegistrationAccept, Write: nasie.Writes(writeRegistrationAccept),
	}, {
		Type: registrationComplete, Name: "REGISTRATION COMPLETE", From: nasie.UE,
		Read: nasie.ReadBare[nas.RegistrationComplete], Write: writeBare,
	}, {
		Type: registrationReject, Name: "REGISTRATION REJECT", From: nasie.Network,
		Mandatory: elements{ieCause}, Optional: elements{nasie.T3346Value, ieT3502},
		Read: readRegistrationReject, Write: nasie.Writes(writeRegistrationReject),
	}, {
		Type: deregistrationByUE, Name: "DEREGISTRATION REQUEST", From: nasie.UE,
		Mandatory: elements{ieTypeAndKSI, ieIdentity},
		Read:      readDeregistrationByUE, Write: nasie.Writes(writeDeregistrationByUE),
	}, {
		Type: deregistrationByAMF, Name: "DEREGISTRATION REQUEST", From: nasie.Network,
		Mandatory: elements{ieType}, Optional: elements{ieMobilityCause},
		Read: readDeregistrationByAMF, Write: nasie.Writes(writeDeregistrationByAMF),
	}, {
		Type: deregistrationAcceptAMF, Name: "DEREGISTRATION ACCEPT", From: nasie.Network,
		Read: nasie.ReadBare[nas.DeregistrationAccept], Write: writeBare,
	}, {
		Type: deregistrationAcceptUE, Name: "DEREGISTRATION ACCEPT", From: nasie.UE,
		Read: nasie.ReadBare[nas.DeregistrationAccept], Write: writeBare,
	}, {
		Type: serviceRequest, Name: "SERVICE REQUEST", From: nasie.UE, Refuse: nasie.RejectService,
		Mandatory: elements{ieTypeAndKSI, ieSTMSI}, Optional: elements{ieUplinkData, ieSessionStatus, ieContainer},
		Read: readServiceRequest, Write: nasie.Writes(writeServiceRequest),
	}, {
		Type: serviceReject, Name: "SERVICE REJECT", From: nasie.Network,
		Mandatory: elements{ieCause}, Optional: elements{nasie.T3346Value},
		Read: readServiceReject, Write: nasie.Writes(writeServiceReject),
	}, {
		Type: serviceAccept, Name: "SERVICE ACCEPT", From: nasie.Network,
		Optional: elements{ieSessionStatus, ieReactivation},
		Read:     readServiceAccept, Write: nasie.Writes(writeServiceAccept),
	}, {
		Type: authenticationRequest, Name: "AUTHENTICATION REQUEST", From: nasie.Network,
		Mandatory: elements{ieKSI, ieABBA}, Optional: elements{ieRAND, ieAUTN},
		Read: readAuthenticationRequest, Write: nasie.Writes(writeAuthenticationRequest),
	}, {
		Type: authenticationResponse, Name: "AUTHENTICATION RESPONSE", From: nasie.UE,
		Optional: elements{ieRES},
		Read:     readAuthenticationResponse, Write: nasie.Writes(writeAuthenticationResponse),
	}, {
		Type: authenticationReject, Name: "AUTHENTICATION REJECT", From: nasie.Network,
		Read: nasie.ReadBare[nas.AuthenticationReject], Write: writeBare,
	}, {
		Type: authenticationFailure, Name: "AUTHENTICATION FAILURE", From: nasie.UE,
		Mandatory: elements{ieCause}, Optional: elements{nasie.FailureParameter},
		Read: readAuthenticationFailure, Write: nasie.Writes(writeAuthenticationFailure),
	}, {
		Type: identityRequest, Name: "IDENTITY REQUEST", From: nasie.Network,
		Mandatory: elements{ieType},
		Read:      readIdentityRequest, Write: nasie.Writes(writeIdentityRequest),
	}, {
		Type: identityResponse, Name: "IDENTITY RESPONSE", From: nasie.UE,
		Mandatory: elements{ieAnyIdentity},
		Read:      readIdentityResponse, Write: nasie.Writes(writeIdentityResponse),
	}, {
		Type: securityModeCommand, Name: "SECURITY MODE COMMAND", From: nasie.Network,
		Mandatory: elements{ieAlgorithms, ieKSI, ieReplayedSecurity},
		Optional:  elements{ieIMEISVRequest, ieEPSAlgorithms, ieAdditionalSecurity},
		Read:      readSecurityModeCommand, Write: nasie.Writes(writeSecurityModeCommand),
	}, {
		Type: securityModeComplete, Name: "SECURITY MODE COMPLETE", From: nasie.UE,
		Optional: elements{ieIMEISV, ieContainer},
		Read:     readSecurityModeComplete, Write: nasie.Writes(writeSecurityModeComplete),
	}, {
		Type: securityModeReject, Name: "SECURITY MODE REJECT", From: nasie.UE,
		Mandatory: elements{ieCause},
		Read:      readSecurityModeReject, Write: nasie.Writes(writeSecurityModeReject),
	}, {
		Type: configurationUpdate, Name: "CONFIGURATION UPDATE COMMAND", From: nasie.Network,
		Optional: elements{ieTimeZone, ieUniversalTime},
		Read:     readConfigurationUpdate, Write: nasie.Writes(writeConfigurationUpdate),
	}, {
		Type: configurationComplete, Name: "CONFIGURATION UPDATE COMPLETE", From: nasie.UE,
		Read: nasie.ReadBare[nas.ConfigurationComplete], Write: writeBare,
	}, {
		Type: mobilityStatus, Name: "5GMM STATUS", From: nasie.Both,
		Mandatory: elements{ieCause},
		Read:      readStatus, Write: nasie.Writes(writeStatus),
	}, {
		Type: uplinkTransport, Name: "UL NAS TRANSPORT", From: nasie.UE,
		Mandatory: elements{ieType, iePayload}, Optional: elements{ieSessionID, ieOldSessionID, ieRequestType, ieSlice, ieDNN},
		Read: readUplinkTransport, Write: nasie.Writes(writeUplinkTransport),
	}, {
		Type: downlinkTransport, Name: "DL NAS TRANSPORT", From: nasie.Network,
		Mandatory: elements{ieType, iePayload}, Optional: elements{ieSessionID, ieMobilityCause, nasie.BackOffValue},
		Read: readDownlinkTransport, Write: nasie.Writes(writeDownlinkTransport),
	},
	{Type: 0x4f, Name: "CONTROL PLANE SERVICE REQUEST", From: nasie.UE},
	{Type: 0x50, Name: "NETWORK SLICE-SPECIFIC AUTHENTICATION COMMAND", From: nasie.Network},
	{Type: 0x51, Name: "NETWORK SLICE-SPECIFIC AUTHENTICATION COMPLETE", From: nasie.UE},
	{Type: 0x52, Name: "NETWORK SLICE-SPECIFIC AUTHENTICATION RESULT", From: nasie.Network},
	{Type: 0x5a, Name: "AUTHENTICATION RESULT", From: nasie.Network},
	{Type: 0x65, Name: "NOTIFICATION", From: nasie.Network},
	{Type: 0x66, Name: "NOTIFICATION RESPONSE", From: nasie.UE},
	{Type: 0x69, Name: "RELAY KEY REQUEST", From: nasie.UE},
	{Type: 0x6a, Name: "RELAY KEY ACCEPT", From: nasie.Network},
	{Type: 0x6b, Name: "RELAY KEY REJECT", From: nasie.Network},
	{Type: 0x6c, Name: "RELAY AUTHENTICATION REQUEST", From: nasie.Network},
	{Type: 0x6d, Name: "RELAY AUTHENTICATION RESPONSE", From: nasie.UE},
})

// session is the 5GSM messages of 8.3.
var session = nasie.NewTable(ident.FiveGS, "5GSM", 4, nasie.SessionStatus, []nasie.Definition{
	{
		// Not marked as a Request, against 7.3.1 c: some simulators give it no PTI, and other cores serve them.
		Type: establishmentRequest, Name: "PDU SESSION ESTABLISHMENT REQUEST", From: nasie.UE, Refuse: nasie.RejectSession,
		Mandatory: elements{ieIntegrityRate}, Optional: elements{ieSessionType, iePacketFilters, nasie.ExtendedOptions},
		Read: readEstablishmentRequest, Write: nasie.Writes(writeEstablishmentRequest),
	}, {
		Type: establishmentAccept, Name: "PDU SESSION ESTABLISHMENT ACCEPT", From: nasie.Network, Refuse: askForRelease,
		Mandatory: elements{ieType, ieQoSRules, ieSessionAMBR},
		Optional:  elements{ieSessionCause, ieRQTimer, ieSlice, ieQoSFlows, nasie.ExtendedOptions, ieDNN},
		Read:      readEstablishmentAccept, Write: nasie.Writes(writeEstablishmentAccept),
	}, {
		Type: establishmentReject, Name: "PDU SESSION ESTABLISHMENT REJECT", From: nasie.Network,
		Mandatory: elements{ieCause}, Optional: elements{nasie.BackOffValue},
		Read: readEstablishmentReject, Write: nasie.Writes(writeEstablishmentReject),
	}, {
		Type: modificationRequest, Name: "PDU SESSION MODIFICATION REQUEST", From: nasie.UE, Request: true, Refuse: nasie.RejectModification,
		Optional: elements{ieSessionCause, iePacketFilters, ieNewRate},
		Read:     readModificationRequest, Write: nasie.Writes(writeModificationRequest),
	}, {
		Type: modificationCommand, Name: "PDU SESSION MODIFICATION COMMAND", From: nasie.Network, Refuse: rejectCommand,
		Optional: elements{ieSessionCause, ieRQTimer},
		Read:     readModificationCommand, Write: nasie.Writes(writeModificationCommand),
	}, {
		Type: modificationComplete, Name: "PDU SESSION MODIFICATION COMPLETE", From: nasie.UE,
		Read: nasie.ReadBare[nas.ModificationComplete], Write: writeSessionHeader,
	}, {
		Type: commandReject, Name: "PDU SESSION MODIFICATION COMMAND REJECT", From: nasie.UE,
		Mandatory: elements{ieCause},
		Read:      readCommandReject, Write: nasie.Writes(writeCommandReject),
	}, {
		Type: modificationReject, Name: "PDU SESSION MODIFICATION REJECT", From: nasie.Network,
		Mandatory: elements{ieCause},
		Read:      readModificationReject, Write: nasie.Writes(writeModificationReject),
	}, {
		Type: releaseRequest, Name: "PDU SESSION RELEASE REQUEST", From: nasie.UE, Request: true, Refuse: nasie.RejectRelease,
		Optional: elements{ieSessionCause},
		Read:     readReleaseRequest, Write: nasie.Writes(writeReleaseRequest),
	}, {
		Type: releaseReject, Name: "PDU SESSION RELEASE REJECT", From: nasie.Network,
		Mandatory: elements{ieCause},
		Read:      readReleaseReject, Write: nasie.Writes(writeReleaseReject),
	}, {
		Type: releaseCommand, Name: "PDU SESSION RELEASE COMMAND", From: nasie.Network, Refuse: completeRelease,
		Mandatory: elements{ieCause},
		Read:      readReleaseCommand, Write: nasie.Writes(writeReleaseCommand),
	}, {
		Type: releaseComplete, Name: "PDU SESSION RELEASE COMPLETE", From: nasie.UE,
		Optional: elements{ieSessionCause},
		Read:     readReleaseComplete, Write: nasie.Writes(writeReleaseComplete),
	}, {
		Type: sessionStatus, Name: "5GSM STATUS", From: nasie.Both,
		Mandatory: elements{ieCause},
		Read:      readSessionStatus, Write: nasie.Writes(writeSessionStatus),
	},
	{Type: 0xc5, Name: "PDU SESSION AUTHENTICATION COMMAND", From: nasie.Network},
	{Type: 0xc6, Name: "PDU SESSION AUTHENTICATION COMPLETE", From: nasie.UE},
	{Type: 0xc7, Name: "PDU SESSION AUTHENTICATION RESULT", From: nasie.Network},
	{Type: 0xd8, Name: "SERVICE-LEVEL AUTHENTICATION COMMAND", From: nasie.Network},
	{Type: 0xd9, Name: "SERVICE-LEVEL AUTHENTICATION COMPLETE", From: nasie.UE},
	{Type: 0xda, Name: "REMOTE UE REPORT", From: nasie.UE},
	{Type: 0xdb, Name: "REMOTE UE REPORT RESPONSE", From: nasie.Network},
})

// askForRelease follows 7.5.3 a. The accept has just freed the PTI that it takes.
func askForRelease(header nas.Header, why cause.SM) nas.Message {
	return &nas.ReleaseRequest{Header: header, Cause: why}
}

// completeRelease follows 7.5.3 c.
func completeRelease(header nas.Header, why cause.SM) nas.Message {
	return &nas.ReleaseComplete{Header: header, Cause: why}
}

// writeBare leaves room for the header, as the library does.
func writeBare(w *nasie.Writer, _ nas.Message) { w.Write([]byte{0, 0, 0}) }
