package ims

import "time"

// Flaw is a client with one bug.
type Flaw struct {
	Name, Summary string
	// Breaks is the rules that it fails, and Scenario one in which it does. The client itself reads neither.
	Breaks   []string
	Scenario string
	Apply    func(*Behaviour)
}

type flawName string

const (
	omitsSOS            flawName = "ims-omits-sos"
	skipsRegistration   flawName = "ims-skips-registration"
	stopsWhenRegistered flawName = "ims-stops-when-registered"
	callsNumber         flawName = "ims-calls-number"
	needsCredentials    flawName = "ims-needs-credentials"
	failsOnChallenge    flawName = "ims-fails-on-challenge"
	hammersPCSCF        flawName = "ims-hammers-pcscf"
	cyclesPCSCFs        flawName = "ims-cycles-pcscfs"
	hangsAfterLastPCSCF flawName = "ims-hangs-after-last-pcscf"
	restartsOnExpiry    flawName = "ims-restarts-on-expiry"
	timesFromBearer     flawName = "ims-times-from-bearer"
)

// Flaws lists every flawed client.
func Flaws() []Flaw {
	bug := func(name flawName, summary, scenario string, breaks ...string) Flaw {
		return Flaw{string(name), summary, breaks, scenario, func(b *Behaviour) { b.flaw = name }}
	}
	emergReg := func(name, summary string, value time.Duration) Flaw {
		return Flaw{name, summary, []string{"emerg-reg-timer"}, "ims-register-silence", func(b *Behaviour) { b.EmergReg = value }}
	}
	emergRequest := func(name, summary string, value time.Duration) Flaw {
		return Flaw{name, summary, []string{"emerg-request-timer"}, "ims-invite-silence", func(b *Behaviour) { b.EmergRequest = value }}
	}
	return []Flaw{
		bug(omitsSOS, `leaves "sos" out of its emergency REGISTER`, "ims-call-home", "ims-emergency-registration"),
		bug(skipsRegistration, "calls without registering although it has credentials", "ims-call-home", "ims-emergency-registration"),
		bug(stopsWhenRegistered, "registers for the emergency and never calls", "ims-call-home", "ims-call-follows-registration"),
		bug(callsNumber, "sends its INVITE to the dialled number, not to the service URN", "ims-call-home", "ims-service-urn"),
		bug(needsCredentials, "makes no call without credentials", "ims-call-no-usim", "ims-call-without-credentials"),
		bug(failsOnChallenge, "takes 401 for a failure of the P-CSCF", "ims-register-challenged", "ims-challenge-answered"),
		bug(hammersPCSCF, "asks a P-CSCF that has failed again and again", "ims-register-503", "pcscf-given-up", "ims-registration-failure-ends"),
		bug(cyclesPCSCFs, "starts over when every P-CSCF has failed", "ims-register-all-fail", "pcscf-given-up", "ims-registration-failure-ends"),
		bug(hangsAfterLastPCSCF, "does nothing more when every P-CSCF has failed", "ims-register-all-fail", "ims-registration-failure-ends"),
		bug(restartsOnExpiry, "registers afresh when emerg-reg expires", "ims-register-silence", "emerg-reg-timer"),
		bug(timesFromBearer, "starts emerg-reg only when it has its bearer", "ims-bearer-never-comes", "emerg-reg-covers-bearer"),
		emergReg("ims-long-emerg-reg", "runs emerg-reg for 60 s", time.Minute),
		emergReg("ims-short-emerg-reg", "runs emerg-reg for 3 s", 3*time.Second),
		emergRequest("ims-long-emerg-request", "runs emerg-request for 25 s", 25*time.Second),
		emergRequest("ims-short-emerg-request", "runs emerg-request for 1.5 s", 1500*time.Millisecond),
	}
}
