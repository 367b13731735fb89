package ueransim

import (
	"fmt"

	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

// Traits does not vouch for pings even where the UE has TUN devices, since with two sessions
// the host may answer through the wrong one.
func (d *ueransim) Traits() driver.Traits {
	return driver.Traits{
		Name: Name, Parallel: true, Limitations: limitationsOf(d.release), Witness: trace.Witness{Stimuli: true},
		Abilities: []ability.Ability{ability.NR, ability.ChangeCells, ability.DialWhileSearching, ability.Data, ability.HangUpCall},
	}
}

// limitationsOf is what keeps a scenario from ever coming to a verdict. docs/ueransim.md has the source behind each.
func limitationsOf(release version) map[driver.Limitation]string {
	limitations := map[driver.Limitation]string{
		driver.NoCallUnregistered: "nr-ue takes a dial only while it is registered, or before it has heard a cell",
		driver.NoMemory:           "each power-on starts a new nr-ue, which remembers no timer",
		driver.NoRoaming:          "nr-ue selects only its home PLMN",
		driver.NoFallback:         "nothing makes nr-ue ask for emergency services fallback",
		driver.NoSilenceFromIdle:  "until the core has answered, nr-gnb passes the UE's messages on in a form that NGAP forbids",

		driver.NoStep("leave-emergency-only"):           "nr-ue aborts at the 5GS registration result in a CONFIGURATION UPDATE COMMAND",
		driver.NoStep("security-mode: null-algorithms"): "nr-ue leaves out the security header under the null algorithms",
		driver.NoStep("reset: all"):                     "nr-gnb ignores NG RESET",
	}
	if release.hasIdleMode() {
		limitations[driver.NoStep("change-area")] = fmt.Sprintf(
			"while connected, nr-ue %s marks a REGISTRATION REQUEST as ciphered without ciphering it, and %s does not", release, newest)
	} else {
		limitations[driver.NoServiceRequest] = fmt.Sprintf(
			"nr-gnb %s drops what a registered UE sends from idle, and %s does not", release, lastWithIdleMode)
	}
	return limitations
}
