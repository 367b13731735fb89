package ue

import (
	"slices"

	"corestub/internal/bench/ue/ims"
)

// FlawName names a bug that the UE can have.
type FlawName string

// The bugs of NAS. Flaws says what each does.
const (
	NeedsNormalService           FlawName = "needs-normal-service"
	NoCallFromIdle               FlawName = "no-call-from-idle"
	NamesEmergencyDNN            FlawName = "names-emergency-dnn"
	NoFollowOn                   FlawName = "no-follow-on"
	CallsAsData                  FlawName = "calls-as-data"
	HidesSubscriber              FlawName = "hides-subscriber"
	DataWhileEmergencyRegistered FlawName = "data-while-emergency-registered"
	IgnoresLocalNumbers          FlawName = "ignores-local-numbers"
	IgnoresCause5                FlawName = "ignores-cause-5"
	IgnoresIllegalUE             FlawName = "ignores-illegal-ue"
	TrustsUSIMInOtherSystem      FlawName = "trusts-usim-in-other-system"
	ForgetsForbiddenPLMN         FlawName = "forgets-forbidden-plmn"
	ForgetsForbiddenArea         FlawName = "forgets-forbidden-area"
	ForgetsAtSwitchOff           FlawName = "forgets-at-switch-off"
	IgnoresT3346                 FlawName = "ignores-t3346"
	IgnoresT3447                 FlawName = "ignores-t3447"
	SessionDuringT3447           FlawName = "session-during-t3447"
	CallWaitsForT3346            FlawName = "call-waits-for-t3346"
	CallWaitsForT3447            FlawName = "call-waits-for-t3447"
	CallWaitsForBackOff          FlawName = "call-waits-for-back-off"
	CallWaitsForT3511            FlawName = "call-waits-for-t3511"
	HidesFailures                FlawName = "hides-failures"
	RetriesEmergencyRegistration FlawName = "retries-emergency-registration"
	RepeatsSharedPLMN            FlawName = "repeats-shared-plmn"
	RepeatsEmergencyPDN          FlawName = "repeats-emergency-pdn"
	SkipsEmergencyRegistration   FlawName = "skips-emergency-registration"
	RepeatsHandoverAttach        FlawName = "repeats-handover-attach"
	WaitsForT3411                FlawName = "waits-for-t3411"
	ReleasesAtT3510              FlawName = "releases-at-t3510"
	CountsEmergencyFailures      FlawName = "counts-emergency-failures"
	IncrementsForEmergency       FlawName = "increments-for-emergency"
	LeavesBarredSystem           FlawName = "leaves-barred-system"
	HastyRetry                   FlawName = "hasty-retry"
	NoT3502                      FlawName = "no-t3502"
	StaysOnFailingSystem         FlawName = "stays-on-failing-system"
	IgnoresBarring               FlawName = "ignores-barring"
	HidesBarring                 FlawName = "hides-barring"
	StaysBarred                  FlawName = "stays-barred"
	MishandlesCollision          FlawName = "mishandles-collision"
	WaitsInNewArea               FlawName = "waits-in-new-area"
	ForgetsLostRequest           FlawName = "forgets-lost-request"
	VanishesAtSwitchOff          FlawName = "vanishes-at-switch-off"
	IgnoresSessionCommands       FlawName = "ignores-session-commands"
	TransfersAsNew               FlawName = "transfers-as-new"
	TransfersAsOrdinary          FlawName = "transfers-as-ordinary"
	DropsCallOnCause54           FlawName = "drops-call-on-54"
	RetriesForEver               FlawName = "retries-for-ever"
	IgnoresHint                  FlawName = "ignores-hint"
	TransfersAnywhere            FlawName = "transfers-anywhere"
	ReregistersForEmergency      FlawName = "reregisters-for-emergency"
	StaysInSharedNetwork         FlawName = "stays-in-shared-network"
	StopsAtCause11               FlawName = "stops-at-cause-11"
	ReturnsAfterCause11          FlawName = "returns-after-cause-11"
)

// Flaw is a UE with one bug.
type Flaw struct {
	Name    FlawName
	Summary string
	// Breaks is the rules that it fails. The UE itself never reads this.
	Breaks    []string
	Behaviour Behaviour
}

// Flaws lists every flawed UE.
func Flaws() []Flaw {
	flaws := slices.Concat(nasFlaws(), recoveryFlaws(), callFlaws())
	for _, flaw := range ims.Flaws() {
		var behaviour Behaviour
		flaw.Apply(&behaviour.IMS)
		flaws = append(flaws, Flaw{FlawName(flaw.Name), flaw.Summary, flaw.Breaks, behaviour})
	}
	return flaws
}

func nasFlaws() []Flaw {
	flaw := func(name FlawName, summary string, breaks ...string) Flaw {
		return Flaw{name, summary, breaks, Behaviour{Flaw: name}}
	}
	return []Flaw{
		flaw(NeedsNormalService, "makes no emergency call in limited service", "emergency-session-comes-up"),
		flaw(NoCallFromIdle, "makes no emergency call while it is idle", "emergency-session-comes-up"),
		flaw(NamesEmergencyDNN, "puts a DNN or an APN in its emergency request", "emergency-request-form"),
		flaw(NoFollowOn, "registers for emergency services without the follow-on request", "emergency-request-form"),
		flaw(CallsAsData, "asks for data service to make an emergency call", "emergency-request-form"),
		flaw(HidesSubscriber, "registers for emergency services by IMEI although its USIM is valid", "emergency-identity"),
		flaw(DataWhileEmergencyRegistered, "asks for ordinary sessions while registered for emergency services", "emergency-only-sessions"),
		flaw(IgnoresLocalNumbers, "does not take the network's emergency numbers for emergency numbers", "local-emergency-number"),
		flaw(IgnoresCause5, "still trusts its USIM after #5", "no-supi-after-cause-5"),
		flaw(IgnoresIllegalUE, "still trusts its USIM after #3, #6 or #7", "invalid-usim"),
		flaw(TrustsUSIMInOtherSystem, "registers in the other system after #3, #6 or #7", "invalid-usim"),
		flaw(ForgetsForbiddenPLMN, "keeps no list of forbidden PLMNs", "forbidden-plmn"),
		flaw(ForgetsForbiddenArea, "keeps no list of forbidden tracking areas", "forbidden-area"),
		flaw(ForgetsAtSwitchOff, "forgets its forbidden PLMNs and T3346 when it is switched off", "forbidden-plmn", "t3346-holds-normal"),
		flaw(IgnoresT3346, "never starts T3346", "t3346-holds-normal"),
		flaw(IgnoresT3447, "asks for data service while T3447 runs", "t3447-holds-normal"),
		flaw(SessionDuringT3447, "asks for an ordinary session after an update while T3447 runs", "t3447-holds-normal"),
		flaw(CallWaitsForT3346, "holds an emergency call while T3346 runs", "emergency-ignores-t3346"),
		flaw(CallWaitsForT3447, "holds an emergency call while T3447 runs", "emergency-ignores-t3447"),
		flaw(CallWaitsForBackOff, "holds an emergency call while a session back-off runs", "emergency-ignores-back-off"),
		flaw(CallWaitsForT3511, "waits for T3511 when the registration for a call fails", "call-registration-failure"),
		flaw(HidesFailures, "gives up without telling the upper layers", "emergency-registration-failure", "call-request-failure"),
		flaw(RetriesEmergencyRegistration, "repeats a failed emergency registration on T3511", "no-emergency-retry-timer"),
		flaw(RepeatsSharedPLMN, "selects the same PLMN of a shared network again", "shared-network-untried-plmn"),
		flaw(RepeatsEmergencyPDN, "retransmits an emergency PDN request on T3482", "t3482-expiry"),
		flaw(SkipsEmergencyRegistration, "only reports it when the registration for a transfer fails", "transfer-emergency-registration", "transfer-emergency-attach"),
		flaw(RepeatsHandoverAttach, "attaches with its data session again while the emergency session waits", "handover-attach-failure"),
		flaw(WaitsForT3411, "waits for T3411 after #19 during a transfer", "esm-failure-no-wait"),
		flaw(ReleasesAtT3510, "releases its connection whenever T3510 expires", "t3510-keeps-connection"),
		flaw(CountsEmergencyFailures, "sets its attempt counter to 5 after an emergency registration", "attempt-counter-untouched"),
		flaw(IncrementsForEmergency, "counts a failed emergency registration as an attempt", "attempt-counter-untouched"),
		flaw(HastyRetry, "repeats a failed registration after 2 s", "t3511-retry"),
		flaw(NoT3502, "never starts T3502", "t3502-wait"),
		flaw(StaysOnFailingSystem, "does not try the other system after five failures", "other-system-after-five"),
		flaw(IgnoresBarring, "connects to a barred cell", "barring-respected"),
		flaw(LeavesBarredSystem, "turns to EPS because its NR cell is barred", "barring-keeps-system"),
		flaw(HidesBarring, "does not tell the upper layers that access is barred", "barring-reported"),
		flaw(StaysBarred, "does not notice that barring is lifted", "barring-lifted"),
		flaw(MishandlesCollision, "handles a de-registration collision as the other system would", "deregistration-collision"),
		flaw(WaitsInNewArea, "lets T3510 run out when the tracking area changes", "new-area-restarts"),
		flaw(ForgetsLostRequest, "lets T3510 run out when lower layers lose its request", "lost-request-repeated"),
		flaw(VanishesAtSwitchOff, "does not de-register when switched off while it registers", "switch-off-during-registration"),
		flaw(IgnoresSessionCommands, "does not answer when the network modifies or releases its emergency session", "session-command-answered"),
		flaw(TransfersAsNew, "asks for a new emergency session in place of a transfer", "transfer-request-form"),
		flaw(TransfersAsOrdinary, "moves its emergency session with the request type of an ordinary one", "transfer-request-form"),
		flaw(DropsCallOnCause54, "takes #54 to mean that its call is over", "transfer-keeps-call"),
		flaw(RetriesForEver, "never stops trying a transfer", "transfer-retries-bounded"),
		flaw(IgnoresHint, "disregards the Re-attempt indicator", "transfer-follows-hint"),
		flaw(TransfersAnywhere, "tries a transfer in a PLMN that is not equivalent", "transfer-equivalent-plmn-only"),
		flaw(ReregistersForEmergency, "de-registers locally and registers for emergency services when a transfer is rejected", "call-back-reachable"),
		flaw(StaysInSharedNetwork, "looks no further than the PLMNs of a shared network", "outside-shared-network"),
		flaw(StopsAtCause11, "tries no other PLMN after #11", "cause-11-other-plmn"),
		flaw(ReturnsAfterCause11, "goes back to a PLMN that said #11", "cause-11-never-returns"),
	}
}
