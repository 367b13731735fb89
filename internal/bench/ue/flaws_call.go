package ue

// The bugs that show once the network acts on a UE in a call, or about to make one.
const (
	BarsCellInCall             FlawName = "bars-cell-in-call"
	RefusesNullAlgorithms      FlawName = "refuses-null-algorithms"
	KeepsOtherSessions         FlawName = "keeps-other-sessions"
	DropsAllWhenEmergencyOnly  FlawName = "drops-all-when-emergency-only"
	UpdateWaitsForT3346        FlawName = "update-waits-for-t3346"
	AvoidsForbiddenAreaInCall  FlawName = "avoids-forbidden-area-in-call"
	UpdatesOnceInCall          FlawName = "updates-once-in-call"
	ObeysStatusAfterMove       FlawName = "obeys-status-after-move"
	LeavesWithoutVoice         FlawName = "leaves-without-voice"
	RegistersAgainInCall       FlawName = "registers-again-in-call"
	IgnoresServiceArea         FlawName = "ignores-service-area"
	NoCallInNonAllowedArea     FlawName = "no-call-in-non-allowed-area"
	DropsForbiddenEquivalent   FlawName = "drops-forbidden-equivalent"
	CallWaitsForT3540          FlawName = "call-waits-for-t3540"
	CallWaitsForDeregistration FlawName = "call-waits-for-deregistration"
	CallsWithoutSupport        FlawName = "calls-without-support"
	StopsAfterFallback         FlawName = "stops-after-fallback"
	HidesFallbackFailure       FlawName = "hides-fallback-failure"
	UpdatesWhenEmergencyOnly   FlawName = "updates-when-emergency-only"
)

func callFlaws() []Flaw {
	flaw := func(name FlawName, summary string, breaks ...string) Flaw {
		return Flaw{name, summary, breaks, Behaviour{Flaw: name}}
	}
	return []Flaw{
		flaw(BarsCellInCall, "bars the cell when the network fails its authentication check in a call", "call-outlasts-failed-authentication"),
		flaw(RefusesNullAlgorithms, "refuses the null algorithms once it has keys", "null-algorithms-accepted"),
		flaw(KeepsOtherSessions, "keeps its other sessions when it is left with emergency services only", "other-sessions-released", "emergency-only-drops-others"),
		flaw(DropsAllWhenEmergencyOnly, "ends its call when it is left with emergency services only", "call-outlasts-emergency-only"),
		flaw(UpdateWaitsForT3346, "does not update in a call while T3346 runs", "call-updates-area"),
		flaw(AvoidsForbiddenAreaInCall, "does not take a call into a forbidden tracking area", "call-updates-area"),
		flaw(UpdatesOnceInCall, "does not repeat an update that failed in a call", "call-update-repeated"),
		flaw(ObeysStatusAfterMove, "releases what the PDU session status lacks after a move from EPS", "transfer-ignores-session-status"),
		flaw(LeavesWithoutVoice, "de-registers in a call when IMS voice is withdrawn", "call-outlasts-voice-support"),
		flaw(RegistersAgainInCall, "gives up its connection in a call when asked to register again", "registration-request-waits"),
		flaw(IgnoresServiceArea, "asks for ordinary service in a non-allowed area", "non-allowed-area-holds-normal"),
		flaw(NoCallInNonAllowedArea, "makes and keeps no call in a non-allowed area", "call-in-non-allowed-area"),
		flaw(DropsForbiddenEquivalent, "strikes forbidden PLMNs from the equivalent ones even in a call", "call-keeps-equivalent-plmn"),
		flaw(CallWaitsForT3540, "holds an emergency call while T3540 or T3440 runs", "emergency-ignores-t3540"),
		flaw(CallWaitsForDeregistration, "holds an emergency call until its de-registration has ended", "emergency-aborts-deregistration"),
		flaw(CallsWithoutSupport, "asks for an emergency session in an NR that offers none", "call-leaves-nr"),
		flaw(StopsAfterFallback, "leaves NR for a call, and does not make it in EPS", "call-leaves-nr"),
		flaw(HidesFallbackFailure, "gives up without a word when emergency services fallback fails", "fallback-failure"),
		flaw(UpdatesWhenEmergencyOnly, "updates periodically while registered for emergency services", "no-periodic-update-in-emergency"),
	}
}
