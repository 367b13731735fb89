package ims

import "time"

// Flaw is a client with one bug.
type Flaw struct {
	Name, Summary string
	// Breaks is the rules that it fails. The client itself never reads this.
	Breaks []string
	Apply  func(*Behaviour)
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
	movesOnAtExpiry     flawName = "ims-moves-on-at-expiry"
	usesOrdinaryBearer  flawName = "ims-uses-ordinary-session"
	hidesIdentity       flawName = "ims-hides-identity"
	subscribesForSOS    flawName = "ims-subscribes"
	deregistersSOS      flawName = "ims-deregisters"
	neverRefreshes      flawName = "ims-never-refreshes"
	alwaysRegisters     flawName = "ims-always-registers"
	claimsIdentity      flawName = "ims-claims-identity"
	omitsIMEI           flawName = "ims-omits-imei"
	omitsCell           flawName = "ims-omits-cell"
	ignoresInvitation   flawName = "ims-ignores-anonymous-offer"
	repeatsAnonymous    flawName = "ims-repeats-anonymous-call"
	hangsAfterRefusal   flawName = "ims-hangs-after-refusal"
)

// Flaws lists every flawed client.
func Flaws() []Flaw {
	bug := func(name flawName, summary string, breaks ...string) Flaw {
		return Flaw{string(name), summary, breaks, func(b *Behaviour) { b.flaw = name }}
	}
	emergReg := func(name, summary string, value time.Duration) Flaw {
		return Flaw{name, summary, []string{"emerg-reg-timer"}, func(b *Behaviour) { b.EmergReg = value }}
	}
	emergRequest := func(name, summary string, value time.Duration) Flaw {
		return Flaw{name, summary, []string{"emerg-request-timer"}, func(b *Behaviour) {
			b.EmergRequest, b.FirstPCSCFOnly = value, true
		}}
	}
	return []Flaw{
		bug(omitsSOS, `leaves "sos" out of its emergency REGISTER`, "ims-emergency-registration"),
		bug(skipsRegistration, "calls without registering although it has credentials", "ims-emergency-registration"),
		bug(stopsWhenRegistered, "registers for the emergency and never calls", "ims-call-follows-registration"),
		bug(callsNumber, "sends its INVITE to the dialled number, not to the service URN", "ims-service-urn"),
		bug(needsCredentials, "makes no call without credentials", "ims-call-without-credentials"),
		bug(failsOnChallenge, "takes 401 for a failure of the P-CSCF", "ims-challenge-answered"),
		bug(hammersPCSCF, "asks a P-CSCF that has failed again and again", "pcscf-given-up", "ims-registration-failure-ends"),
		bug(cyclesPCSCFs, "starts over when every P-CSCF has failed", "pcscf-given-up", "ims-registration-failure-ends"),
		bug(hangsAfterLastPCSCF, "does nothing more when every P-CSCF has failed", "ims-registration-failure-ends"),
		bug(restartsOnExpiry, "registers afresh when emerg-reg expires", "emerg-reg-timer"),
		bug(timesFromBearer, "starts emerg-reg only when it has its bearer", "emerg-reg-covers-bearer"),
		bug(movesOnAtExpiry, "tries the next P-CSCF each time that emerg-reg expires", "emerg-reg-ends-registration"),
		bug(usesOrdinaryBearer, "registers and calls through its ordinary IMS session", "ims-on-emergency-session"),
		bug(hidesIdentity, "calls anonymously although it is registered", "ims-registered-identity"),
		bug(subscribesForSOS, "subscribes to the state of its emergency registration", "ims-no-subscription"),
		bug(deregistersSOS, "removes its emergency registration after the call", "ims-no-deregistration"),
		bug(neverRefreshes, "lets its emergency registration expire in a call", "ims-registration-refreshed"),
		bug(alwaysRegisters, "tries to register although it has no credentials", "ims-call-without-credentials"),
		bug(claimsIdentity, "names a subscriber in a call without a registration", "ims-anonymous-call-form"),
		bug(omitsIMEI, "leaves its IMEI out of Contact", "ims-anonymous-call-form"),
		bug(omitsCell, "does not name its cell in its INVITE", "ims-call-location"),
		bug(ignoresInvitation, "gives up although the network allows an anonymous call", "ims-anonymous-when-allowed"),
		bug(repeatsAnonymous, "takes a refused anonymous call to the next P-CSCF", "ims-anonymous-call-once"),
		bug(hangsAfterRefusal, "does nothing more when its call is refused", "ims-call-failure-ends"),
		emergReg("ims-long-emerg-reg", "runs emerg-reg for 60 s", time.Minute),
		emergReg("ims-short-emerg-reg", "runs emerg-reg for 3 s", 3*time.Second),
		emergRequest("ims-long-emerg-request", "runs emerg-request for 25 s", 25*time.Second),
		emergRequest("ims-short-emerg-request", "runs emerg-request for 1.5 s", 1500*time.Millisecond),
	}
}
