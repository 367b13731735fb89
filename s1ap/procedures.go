package s1ap

import "corestub/internal/ran/ap"

// The codes of the procedures that are served.
const (
	codeERABSetup             ap.Code = 5
	codeERABRelease           ap.Code = 7
	codeERABReleaseIndication ap.Code = 8
	codeInitialContextSetup   ap.Code = 9
	codePaging                ap.Code = 10
	codeDownlinkNAS           ap.Code = 11
	codeInitialUEMessage      ap.Code = 12
	codeUplinkNAS             ap.Code = 13
	codeReset                 ap.Code = 14
	codeErrorIndication       ap.Code = 15
	codeNASNonDelivery        ap.Code = 16
	codeS1Setup               ap.Code = 17
	codeReleaseRequest        ap.Code = 18
	codeContextModification   ap.Code = 21
	codeCapabilityInfo        ap.Code = 22
	codeContextRelease        ap.Code = 23
	codeConfigurationUpdate   ap.Code = 29
	codeOverloadStart         ap.Code = 34
	codeOverloadStop          ap.Code = 35
	codePrivateMessage        ap.Code = 39
)

// procedures is every elementary procedure of 9.3.2, by its code.
var procedures = map[ap.Code]ap.Procedure{
	0: ap.NewProcedure(reject, "HANDOVER REQUIRED", "HANDOVER COMMAND", "HANDOVER PREPARATION FAILURE").
		FailsWith(handoverPreparationFailure),
	1: ap.NewProcedure(reject, "HANDOVER REQUEST", "HANDOVER REQUEST ACKNOWLEDGE", "HANDOVER FAILURE").
		FailsWith(handoverFailure),
	2: ap.NewProcedure(ignore, "HANDOVER NOTIFY"),
	3: ap.NewProcedure(reject, "PATH SWITCH REQUEST", "PATH SWITCH REQUEST ACKNOWLEDGE", "PATH SWITCH REQUEST FAILURE").
		FailsWith(ueFailure),
	4: ap.NewProcedure(reject, "HANDOVER CANCEL", "HANDOVER CANCEL ACKNOWLEDGE"),
	5: ap.NewProcedure(reject, "E-RAB SETUP REQUEST", "E-RAB SETUP RESPONSE"),
	6: ap.NewProcedure(reject, "E-RAB MODIFY REQUEST", "E-RAB MODIFY RESPONSE"),
	7: ap.NewProcedure(reject, "E-RAB RELEASE COMMAND", "E-RAB RELEASE RESPONSE"),
	8: ap.NewProcedure(ignore, "E-RAB RELEASE INDICATION"),
	9: ap.NewProcedure(reject, "INITIAL CONTEXT SETUP REQUEST", "INITIAL CONTEXT SETUP RESPONSE", "INITIAL CONTEXT SETUP FAILURE").
		FailsWith(ueFailure),
	10: ap.NewProcedure(ignore, "PAGING"),
	11: ap.NewProcedure(ignore, "DOWNLINK NAS TRANSPORT"),
	12: ap.NewProcedure(ignore, "INITIAL UE MESSAGE"),
	13: ap.NewProcedure(ignore, "UPLINK NAS TRANSPORT"),
	14: ap.NewProcedure(reject, "RESET", "RESET ACKNOWLEDGE"),
	15: ap.NewProcedure(ignore, "ERROR INDICATION"),
	16: ap.NewProcedure(ignore, "NAS NON DELIVERY INDICATION"),
	17: ap.NewProcedure(reject, "S1 SETUP REQUEST", "S1 SETUP RESPONSE", "S1 SETUP FAILURE").
		FailsWith(nodeFailure),
	18: ap.NewProcedure(ignore, "UE CONTEXT RELEASE REQUEST"),
	19: ap.NewProcedure(ignore, "DOWNLINK S1 CDMA2000 TUNNELLING"),
	20: ap.NewProcedure(ignore, "UPLINK S1 CDMA2000 TUNNELLING"),
	21: ap.NewProcedure(reject, "UE CONTEXT MODIFICATION REQUEST", "UE CONTEXT MODIFICATION RESPONSE", "UE CONTEXT MODIFICATION FAILURE").
		FailsWith(ueFailure),
	22: ap.NewProcedure(ignore, "UE CAPABILITY INFO INDICATION"),
	23: ap.NewProcedure(reject, "UE CONTEXT RELEASE COMMAND", "UE CONTEXT RELEASE COMPLETE"),
	24: ap.NewProcedure(ignore, "ENB STATUS TRANSFER"),
	25: ap.NewProcedure(ignore, "MME STATUS TRANSFER"),
	26: ap.NewProcedure(ignore, "DEACTIVATE TRACE"),
	27: ap.NewProcedure(ignore, "TRACE START"),
	28: ap.NewProcedure(ignore, "TRACE FAILURE INDICATION"),
	29: ap.NewProcedure(reject, "ENB CONFIGURATION UPDATE", "ENB CONFIGURATION UPDATE ACKNOWLEDGE", "ENB CONFIGURATION UPDATE FAILURE").
		FailsWith(nodeFailure),
	30: ap.NewProcedure(reject, "MME CONFIGURATION UPDATE", "MME CONFIGURATION UPDATE ACKNOWLEDGE", "MME CONFIGURATION UPDATE FAILURE").
		FailsWith(nodeFailure),
	31: ap.NewProcedure(ignore, "LOCATION REPORTING CONTROL"),
	32: ap.NewProcedure(ignore, "LOCATION REPORTING FAILURE INDICATION"),
	33: ap.NewProcedure(ignore, "LOCATION REPORT"),
	34: ap.NewProcedure(ignore, "OVERLOAD START"),
	35: ap.NewProcedure(reject, "OVERLOAD STOP"),
	36: ap.NewProcedure(reject, "WRITE REPLACE WARNING REQUEST", "WRITE REPLACE WARNING RESPONSE"),
	37: ap.NewProcedure(ignore, "ENB DIRECT INFORMATION TRANSFER"),
	38: ap.NewProcedure(ignore, "MME DIRECT INFORMATION TRANSFER"),
	39: ap.NewProcedure(ignore, "PRIVATE MESSAGE"),
	40: ap.NewProcedure(ignore, "ENB CONFIGURATION TRANSFER"),
	41: ap.NewProcedure(ignore, "MME CONFIGURATION TRANSFER"),
	42: ap.NewProcedure(ignore, "CELL TRAFFIC TRACE"),
	43: ap.NewProcedure(reject, "KILL REQUEST", "KILL RESPONSE"),
	44: ap.NewProcedure(ignore, "DOWNLINK UE ASSOCIATED LPPA TRANSPORT"),
	45: ap.NewProcedure(ignore, "UPLINK UE ASSOCIATED LPPA TRANSPORT"),
	46: ap.NewProcedure(ignore, "DOWNLINK NON UE ASSOCIATED LPPA TRANSPORT"),
	47: ap.NewProcedure(ignore, "UPLINK NON UE ASSOCIATED LPPA TRANSPORT"),
	48: ap.NewProcedure(reject, "UE RADIO CAPABILITY MATCH REQUEST", "UE RADIO CAPABILITY MATCH RESPONSE"),
	49: ap.NewProcedure(ignore, "PWS RESTART INDICATION"),
	50: ap.NewProcedure(reject, "E-RAB MODIFICATION INDICATION", "E-RAB MODIFICATION CONFIRM"),
	51: ap.NewProcedure(ignore, "PWS FAILURE INDICATION"),
	52: ap.NewProcedure(reject, "REROUTE NAS REQUEST"),
	53: ap.NewProcedure(reject, "UE CONTEXT MODIFICATION INDICATION", "UE CONTEXT MODIFICATION CONFIRM"),
	54: ap.NewProcedure(reject, "CONNECTION ESTABLISHMENT INDICATION"),
	55: ap.NewProcedure(reject, "UE CONTEXT SUSPEND REQUEST", "UE CONTEXT SUSPEND RESPONSE"),
	56: ap.NewProcedure(reject, "UE CONTEXT RESUME REQUEST", "UE CONTEXT RESUME RESPONSE", "UE CONTEXT RESUME FAILURE").
		FailsWith(ueFailure),
	57: ap.NewProcedure(ignore, "NAS DELIVERY INDICATION"),
	58: ap.NewProcedure(reject, "RETRIEVE UE INFORMATION"),
	59: ap.NewProcedure(reject, "UE INFORMATION TRANSFER"),
	60: ap.NewProcedure(reject, "ENB CP RELOCATION INDICATION"),
	61: ap.NewProcedure(reject, "MME CP RELOCATION INDICATION"),
	62: ap.NewProcedure(ignore, "SECONDARY RAT DATA USAGE REPORT"),
	63: ap.NewProcedure(reject, "UE RADIO CAPABILITY ID MAPPING REQUEST", "UE RADIO CAPABILITY ID MAPPING RESPONSE"),
	64: ap.NewProcedure(ignore, "HANDOVER SUCCESS"),
	65: ap.NewProcedure(reject, "ENB EARLY STATUS TRANSFER"),
	66: ap.NewProcedure(ignore, "MME EARLY STATUS TRANSFER"),
}
