package s1ap

import "corestub/internal/wire/ran/rancodec"

// The codes of the procedures that are served.
const (
	codeERABSetup             rancodec.Code = 5
	codeERABRelease           rancodec.Code = 7
	codeERABReleaseIndication rancodec.Code = 8
	codeInitialContextSetup   rancodec.Code = 9
	codePaging                rancodec.Code = 10
	codeDownlinkNAS           rancodec.Code = 11
	codeInitialUEMessage      rancodec.Code = 12
	codeUplinkNAS             rancodec.Code = 13
	codeReset                 rancodec.Code = 14
	codeErrorIndication       rancodec.Code = 15
	codeNASNonDelivery        rancodec.Code = 16
	codeS1Setup               rancodec.Code = 17
	codeReleaseRequest        rancodec.Code = 18
	codeContextModification   rancodec.Code = 21
	codeCapabilityInfo        rancodec.Code = 22
	codeContextRelease        rancodec.Code = 23
	codeConfigurationUpdate   rancodec.Code = 29
	codeOverloadStart         rancodec.Code = 34
	codeOverloadStop          rancodec.Code = 35
	codePrivateMessage        rancodec.Code = 39
)

// procedures is every elementary procedure of 9.3.2, by its code.
var procedures = map[rancodec.Code]rancodec.Procedure{
	0: rancodec.NewProcedure(reject, "HANDOVER REQUIRED", "HANDOVER COMMAND", "HANDOVER PREPARATION FAILURE").
		FailsWith(handoverPreparationFailure),
	1: rancodec.NewProcedure(reject, "HANDOVER REQUEST", "HANDOVER REQUEST ACKNOWLEDGE", "HANDOVER FAILURE").
		FailsWith(handoverFailure),
	2: rancodec.NewProcedure(ignore, "HANDOVER NOTIFY"),
	3: rancodec.NewProcedure(reject, "PATH SWITCH REQUEST", "PATH SWITCH REQUEST ACKNOWLEDGE", "PATH SWITCH REQUEST FAILURE").
		FailsWith(ueFailure),
	4: rancodec.NewProcedure(reject, "HANDOVER CANCEL", "HANDOVER CANCEL ACKNOWLEDGE"),
	5: rancodec.NewProcedure(reject, "E-RAB SETUP REQUEST", "E-RAB SETUP RESPONSE"),
	6: rancodec.NewProcedure(reject, "E-RAB MODIFY REQUEST", "E-RAB MODIFY RESPONSE"),
	7: rancodec.NewProcedure(reject, "E-RAB RELEASE COMMAND", "E-RAB RELEASE RESPONSE"),
	8: rancodec.NewProcedure(ignore, "E-RAB RELEASE INDICATION"),
	9: rancodec.NewProcedure(reject, "INITIAL CONTEXT SETUP REQUEST", "INITIAL CONTEXT SETUP RESPONSE", "INITIAL CONTEXT SETUP FAILURE").
		FailsWith(ueFailure),
	10: rancodec.NewProcedure(ignore, "PAGING"),
	11: rancodec.NewProcedure(ignore, "DOWNLINK NAS TRANSPORT"),
	12: rancodec.NewProcedure(ignore, "INITIAL UE MESSAGE"),
	13: rancodec.NewProcedure(ignore, "UPLINK NAS TRANSPORT"),
	14: rancodec.NewProcedure(reject, "RESET", "RESET ACKNOWLEDGE"),
	15: rancodec.NewProcedure(ignore, "ERROR INDICATION"),
	16: rancodec.NewProcedure(ignore, "NAS NON DELIVERY INDICATION"),
	17: rancodec.NewProcedure(reject, "S1 SETUP REQUEST", "S1 SETUP RESPONSE", "S1 SETUP FAILURE").
		FailsWith(nodeFailure),
	18: rancodec.NewProcedure(ignore, "UE CONTEXT RELEASE REQUEST"),
	19: rancodec.NewProcedure(ignore, "DOWNLINK S1 CDMA2000 TUNNELLING"),
	20: rancodec.NewProcedure(ignore, "UPLINK S1 CDMA2000 TUNNELLING"),
	21: rancodec.NewProcedure(reject, "UE CONTEXT MODIFICATION REQUEST", "UE CONTEXT MODIFICATION RESPONSE", "UE CONTEXT MODIFICATION FAILURE").
		FailsWith(ueFailure),
	22: rancodec.NewProcedure(ignore, "UE CAPABILITY INFO INDICATION"),
	23: rancodec.NewProcedure(reject, "UE CONTEXT RELEASE COMMAND", "UE CONTEXT RELEASE COMPLETE"),
	24: rancodec.NewProcedure(ignore, "ENB STATUS TRANSFER"),
	25: rancodec.NewProcedure(ignore, "MME STATUS TRANSFER"),
	26: rancodec.NewProcedure(ignore, "DEACTIVATE TRACE"),
	27: rancodec.NewProcedure(ignore, "TRACE START"),
	28: rancodec.NewProcedure(ignore, "TRACE FAILURE INDICATION"),
	29: rancodec.NewProcedure(reject, "ENB CONFIGURATION UPDATE", "ENB CONFIGURATION UPDATE ACKNOWLEDGE", "ENB CONFIGURATION UPDATE FAILURE").
		FailsWith(nodeFailure),
	30: rancodec.NewProcedure(reject, "MME CONFIGURATION UPDATE", "MME CONFIGURATION UPDATE ACKNOWLEDGE", "MME CONFIGURATION UPDATE FAILURE").
		FailsWith(nodeFailure),
	31: rancodec.NewProcedure(ignore, "LOCATION REPORTING CONTROL"),
	32: rancodec.NewProcedure(ignore, "LOCATION REPORTING FAILURE INDICATION"),
	33: rancodec.NewProcedure(ignore, "LOCATION REPORT"),
	34: rancodec.NewProcedure(ignore, "OVERLOAD START"),
	35: rancodec.NewProcedure(reject, "OVERLOAD STOP"),
	36: rancodec.NewProcedure(reject, "WRITE REPLACE WARNING REQUEST", "WRITE REPLACE WARNING RESPONSE"),
	37: rancodec.NewProcedure(ignore, "ENB DIRECT INFORMATION TRANSFER"),
	38: rancodec.NewProcedure(ignore, "MME DIRECT INFORMATION TRANSFER"),
	39: rancodec.NewProcedure(ignore, "PRIVATE MESSAGE"),
	40: rancodec.NewProcedure(ignore, "ENB CONFIGURATION TRANSFER"),
	41: rancodec.NewProcedure(ignore, "MME CONFIGURATION TRANSFER"),
	42: rancodec.NewProcedure(ignore, "CELL TRAFFIC TRACE"),
	43: rancodec.NewProcedure(reject, "KILL REQUEST", "KILL RESPONSE"),
	44: rancodec.NewProcedure(ignore, "DOWNLINK UE ASSOCIATED LPPA TRANSPORT"),
	45: rancodec.NewProcedure(ignore, "UPLINK UE ASSOCIATED LPPA TRANSPORT"),
	46: rancodec.NewProcedure(ignore, "DOWNLINK NON UE ASSOCIATED LPPA TRANSPORT"),
	47: rancodec.NewProcedure(ignore, "UPLINK NON UE ASSOCIATED LPPA TRANSPORT"),
	48: rancodec.NewProcedure(reject, "UE RADIO CAPABILITY MATCH REQUEST", "UE RADIO CAPABILITY MATCH RESPONSE"),
	49: rancodec.NewProcedure(ignore, "PWS RESTART INDICATION"),
	50: rancodec.NewProcedure(reject, "E-RAB MODIFICATION INDICATION", "E-RAB MODIFICATION CONFIRM"),
	51: rancodec.NewProcedure(ignore, "PWS FAILURE INDICATION"),
	52: rancodec.NewProcedure(reject, "REROUTE NAS REQUEST"),
	53: rancodec.NewProcedure(reject, "UE CONTEXT MODIFICATION INDICATION", "UE CONTEXT MODIFICATION CONFIRM"),
	54: rancodec.NewProcedure(reject, "CONNECTION ESTABLISHMENT INDICATION"),
	55: rancodec.NewProcedure(reject, "UE CONTEXT SUSPEND REQUEST", "UE CONTEXT SUSPEND RESPONSE"),
	56: rancodec.NewProcedure(reject, "UE CONTEXT RESUME REQUEST", "UE CONTEXT RESUME RESPONSE", "UE CONTEXT RESUME FAILURE").
		FailsWith(ueFailure),
	57: rancodec.NewProcedure(ignore, "NAS DELIVERY INDICATION"),
	58: rancodec.NewProcedure(reject, "RETRIEVE UE INFORMATION"),
	59: rancodec.NewProcedure(reject, "UE INFORMATION TRANSFER"),
	60: rancodec.NewProcedure(reject, "ENB CP RELOCATION INDICATION"),
	61: rancodec.NewProcedure(reject, "MME CP RELOCATION INDICATION"),
	62: rancodec.NewProcedure(ignore, "SECONDARY RAT DATA USAGE REPORT"),
	63: rancodec.NewProcedure(reject, "UE RADIO CAPABILITY ID MAPPING REQUEST", "UE RADIO CAPABILITY ID MAPPING RESPONSE"),
	64: rancodec.NewProcedure(ignore, "HANDOVER SUCCESS"),
	65: rancodec.NewProcedure(reject, "ENB EARLY STATUS TRANSFER"),
	66: rancodec.NewProcedure(ignore, "MME EARLY STATUS TRANSFER"),
}
