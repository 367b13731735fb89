package ngap

import "corestub/internal/wire/ran/rancodec"

// procedures is every elementary procedure of 9.4.3, by its code.
var procedures = map[rancodec.Code]rancodec.Procedure{
	0: rancodec.NewProcedure(reject, "AMF CONFIGURATION UPDATE", "AMF CONFIGURATION UPDATE ACKNOWLEDGE", "AMF CONFIGURATION UPDATE FAILURE").
		FailsWith(nodeFailure),
	1:  rancodec.NewProcedure(ignore, "AMF STATUS INDICATION"),
	2:  rancodec.NewProcedure(ignore, "CELL TRAFFIC TRACE"),
	3:  rancodec.NewProcedure(ignore, "DEACTIVATE TRACE"),
	4:  rancodec.NewProcedure(ignore, "DOWNLINK NAS TRANSPORT"),
	5:  rancodec.NewProcedure(ignore, "DOWNLINK NON UE ASSOCIATED NRPPA TRANSPORT"),
	6:  rancodec.NewProcedure(ignore, "DOWNLINK RAN CONFIGURATION TRANSFER"),
	7:  rancodec.NewProcedure(ignore, "DOWNLINK RAN STATUS TRANSFER"),
	8:  rancodec.NewProcedure(ignore, "DOWNLINK UE ASSOCIATED NRPPA TRANSPORT"),
	9:  rancodec.NewProcedure(ignore, "ERROR INDICATION"),
	10: rancodec.NewProcedure(reject, "HANDOVER CANCEL", "HANDOVER CANCEL ACKNOWLEDGE"),
	11: rancodec.NewProcedure(ignore, "HANDOVER NOTIFY"),
	12: rancodec.NewProcedure(reject, "HANDOVER REQUIRED", "HANDOVER COMMAND", "HANDOVER PREPARATION FAILURE").
		FailsWith(handoverPreparationFailure),
	13: rancodec.NewProcedure(reject, "HANDOVER REQUEST", "HANDOVER REQUEST ACKNOWLEDGE", "HANDOVER FAILURE").
		FailsWith(handoverFailure),
	14: rancodec.NewProcedure(reject, "INITIAL CONTEXT SETUP REQUEST", "INITIAL CONTEXT SETUP RESPONSE", "INITIAL CONTEXT SETUP FAILURE").
		FailsWith(ueFailure),
	15: rancodec.NewProcedure(ignore, "INITIAL UE MESSAGE"),
	16: rancodec.NewProcedure(ignore, "LOCATION REPORTING CONTROL"),
	17: rancodec.NewProcedure(ignore, "LOCATION REPORTING FAILURE INDICATION"),
	18: rancodec.NewProcedure(ignore, "LOCATION REPORT"),
	19: rancodec.NewProcedure(ignore, "NAS NON DELIVERY INDICATION"),
	20: rancodec.NewProcedure(reject, "NG RESET", "NG RESET ACKNOWLEDGE"),
	21: rancodec.NewProcedure(reject, "NG SETUP REQUEST", "NG SETUP RESPONSE", "NG SETUP FAILURE").
		FailsWith(nodeFailure),
	22: rancodec.NewProcedure(ignore, "OVERLOAD START"),
	23: rancodec.NewProcedure(reject, "OVERLOAD STOP"),
	24: rancodec.NewProcedure(ignore, "PAGING"),
	25: rancodec.NewProcedure(reject, "PATH SWITCH REQUEST", "PATH SWITCH REQUEST ACKNOWLEDGE", "PATH SWITCH REQUEST FAILURE").
		FailsWith(pathSwitchFailure),
	26: rancodec.NewProcedure(reject, "PDU SESSION RESOURCE MODIFY REQUEST", "PDU SESSION RESOURCE MODIFY RESPONSE"),
	27: rancodec.NewProcedure(reject, "PDU SESSION RESOURCE MODIFY INDICATION", "PDU SESSION RESOURCE MODIFY CONFIRM"),
	28: rancodec.NewProcedure(reject, "PDU SESSION RESOURCE RELEASE COMMAND", "PDU SESSION RESOURCE RELEASE RESPONSE"),
	29: rancodec.NewProcedure(reject, "PDU SESSION RESOURCE SETUP REQUEST", "PDU SESSION RESOURCE SETUP RESPONSE"),
	30: rancodec.NewProcedure(ignore, "PDU SESSION RESOURCE NOTIFY"),
	31: rancodec.NewProcedure(ignore, "PRIVATE MESSAGE"),
	32: rancodec.NewProcedure(reject, "PWS CANCEL REQUEST", "PWS CANCEL RESPONSE"),
	33: rancodec.NewProcedure(ignore, "PWS FAILURE INDICATION"),
	34: rancodec.NewProcedure(ignore, "PWS RESTART INDICATION"),
	35: rancodec.NewProcedure(reject, "RAN CONFIGURATION UPDATE", "RAN CONFIGURATION UPDATE ACKNOWLEDGE", "RAN CONFIGURATION UPDATE FAILURE").
		FailsWith(nodeFailure),
	36: rancodec.NewProcedure(reject, "REROUTE NAS REQUEST"),
	37: rancodec.NewProcedure(ignore, "RRC INACTIVE TRANSITION REPORT"),
	38: rancodec.NewProcedure(ignore, "TRACE FAILURE INDICATION"),
	39: rancodec.NewProcedure(ignore, "TRACE START"),
	40: rancodec.NewProcedure(reject, "UE CONTEXT MODIFICATION REQUEST", "UE CONTEXT MODIFICATION RESPONSE", "UE CONTEXT MODIFICATION FAILURE").
		FailsWith(ueFailure),
	41: rancodec.NewProcedure(reject, "UE CONTEXT RELEASE COMMAND", "UE CONTEXT RELEASE COMPLETE"),
	42: rancodec.NewProcedure(ignore, "UE CONTEXT RELEASE REQUEST"),
	43: rancodec.NewProcedure(reject, "UE RADIO CAPABILITY CHECK REQUEST", "UE RADIO CAPABILITY CHECK RESPONSE"),
	44: rancodec.NewProcedure(ignore, "UE RADIO CAPABILITY INFO INDICATION"),
	45: rancodec.NewProcedure(ignore, "UE TNLA BINDING RELEASE REQUEST"),
	46: rancodec.NewProcedure(ignore, "UPLINK NAS TRANSPORT"),
	47: rancodec.NewProcedure(ignore, "UPLINK NON UE ASSOCIATED NRPPA TRANSPORT"),
	48: rancodec.NewProcedure(ignore, "UPLINK RAN CONFIGURATION TRANSFER"),
	49: rancodec.NewProcedure(ignore, "UPLINK RAN STATUS TRANSFER"),
	50: rancodec.NewProcedure(ignore, "UPLINK UE ASSOCIATED NRPPA TRANSPORT"),
	51: rancodec.NewProcedure(reject, "WRITE REPLACE WARNING REQUEST", "WRITE REPLACE WARNING RESPONSE"),
	52: rancodec.NewProcedure(ignore, "SECONDARY RAT DATA USAGE REPORT"),
	53: rancodec.NewProcedure(ignore, "UPLINK RIM INFORMATION TRANSFER"),
	54: rancodec.NewProcedure(ignore, "DOWNLINK RIM INFORMATION TRANSFER"),
	55: rancodec.NewProcedure(reject, "RETRIEVE UE INFORMATION"),
	56: rancodec.NewProcedure(reject, "UE INFORMATION TRANSFER"),
	57: rancodec.NewProcedure(reject, "RAN CP RELOCATION INDICATION"),
	58: rancodec.NewProcedure(reject, "UE CONTEXT RESUME REQUEST", "UE CONTEXT RESUME RESPONSE", "UE CONTEXT RESUME FAILURE").
		FailsWith(ueFailure),
	59: rancodec.NewProcedure(reject, "UE CONTEXT SUSPEND REQUEST", "UE CONTEXT SUSPEND RESPONSE", "UE CONTEXT SUSPEND FAILURE").
		FailsWith(ueFailure),
	60: rancodec.NewProcedure(reject, "UE RADIO CAPABILITY ID MAPPING REQUEST", "UE RADIO CAPABILITY ID MAPPING RESPONSE"),
	61: rancodec.NewProcedure(ignore, "HANDOVER SUCCESS"),
	62: rancodec.NewProcedure(reject, "UPLINK RAN EARLY STATUS TRANSFER"),
	63: rancodec.NewProcedure(ignore, "DOWNLINK RAN EARLY STATUS TRANSFER"),
	64: rancodec.NewProcedure(reject, "AMF CP RELOCATION INDICATION"),
	65: rancodec.NewProcedure(reject, "CONNECTION ESTABLISHMENT INDICATION"),
	66: rancodec.NewProcedure(reject, "BROADCAST SESSION MODIFICATION REQUEST", "BROADCAST SESSION MODIFICATION RESPONSE", "BROADCAST SESSION MODIFICATION FAILURE").
		FailsWith(mbsFailure),
	67: rancodec.NewProcedure(reject, "BROADCAST SESSION RELEASE REQUEST", "BROADCAST SESSION RELEASE RESPONSE"),
	68: rancodec.NewProcedure(reject, "BROADCAST SESSION SETUP REQUEST", "BROADCAST SESSION SETUP RESPONSE", "BROADCAST SESSION SETUP FAILURE").
		FailsWith(mbsFailure),
	69: rancodec.NewProcedure(reject, "DISTRIBUTION SETUP REQUEST", "DISTRIBUTION SETUP RESPONSE", "DISTRIBUTION SETUP FAILURE").
		FailsWith(distributionFailure),
	70: rancodec.NewProcedure(reject, "DISTRIBUTION RELEASE REQUEST", "DISTRIBUTION RELEASE RESPONSE"),
	71: rancodec.NewProcedure(reject, "MULTICAST SESSION ACTIVATION REQUEST", "MULTICAST SESSION ACTIVATION RESPONSE", "MULTICAST SESSION ACTIVATION FAILURE").
		FailsWith(mbsFailure),
	72: rancodec.NewProcedure(reject, "MULTICAST SESSION DEACTIVATION REQUEST", "MULTICAST SESSION DEACTIVATION RESPONSE"),
	73: rancodec.NewProcedure(reject, "MULTICAST SESSION UPDATE REQUEST", "MULTICAST SESSION UPDATE RESPONSE", "MULTICAST SESSION UPDATE FAILURE").
		FailsWith(mbsFailure),
	74: rancodec.NewProcedure(ignore, "MULTICAST GROUP PAGING"),
	75: rancodec.NewProcedure(reject, "BROADCAST SESSION RELEASE REQUIRED"),
}
