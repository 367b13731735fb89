package action

import (
	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
)

// table has every action. Each also has a row among the steps of docs/scenario-files.md.
var table = append([]Action{
	{
		Name: "authenticate", Summary: "Authenticate the UE again, with a challenge that is sound or fails its check",
		Variants: []string{validChallenge, badMAC, badSQN, sameKSI},
		Check:    canAuthenticate, Violation: authenticationViolation, Do: authenticate,
	},
	{
		Name: "security-mode", Summary: "Change to the null algorithms, or to other ones",
		Variants: []string{nullAlgorithms, otherAlgorithms},
		Check:    canChangeSecurity, Violation: securityViolation, Do: changeSecurity,
	},
	{
		Name: "silence-pcscf", Summary: "Have the P-CSCF of the UE's call stop answering",
		Requires: EmergencySession, Needs: []ability.Ability{ability.IMS}, Check: hasCall, Do: silencePCSCF,
	},
	{Name: "reallocate-identity", Summary: "Give the UE a new GUTI", Do: reallocateIdentity},
	{Name: "change-area", Summary: "Give the UE a TAI list without its tracking area, so that it updates", Do: changeArea},
	{
		Name: "request-registration", Summary: "Ask the UE to register again, in a configuration update",
		System: ident.FiveGS, Do: requestRegistration,
	},
	{
		Name: "restrict-area", Summary: "Make the UE's tracking area a non-allowed one, or an allowed one again",
		Variants: []string{nonAllowed, allowed}, System: ident.FiveGS, Do: restrictArea,
	},
	{
		Name: "leave-emergency-only", Summary: "Leave the UE registered for emergency services only",
		Requires: EmergencySession, Do: leaveEmergencyOnly,
	},
	{
		Name: "voice-bearer", Summary: "Drop the call's voice bearer, refuse any further one, or allow them again",
		Variants: []string{dropVoice, refuseVoice, allowVoice}, Check: canChangeVoice, Do: changeVoice,
	},
	{Name: "modify-session", Summary: "Change the bit rate of the emergency session", Requires: EmergencySession, Do: modifySession},
	{
		Name: "release-session", Summary: "Release the emergency session, with cause #36, #38 or #39",
		Variants: []string{regularRelease, networkFailure, reactivation},
		Requires: EmergencySession, Violation: releaseViolation, Do: releaseSession,
	},
}, radioActions...)
