package action

import (
	"errors"

	"corestub/internal/base/ident"
	"corestub/internal/network/mobility"
)

// The variants of authenticate and of security-mode.
const (
	validChallenge  = "valid"
	badMAC          = "bad-mac"
	badSQN          = "bad-sqn"
	sameKSI         = "same-ksi"
	nullAlgorithms  = "null-algorithms"
	otherAlgorithms = "other-algorithms"
)

var challengeFlaws = map[string]mobility.ChallengeFlaw{badMAC: mobility.BadMAC, badSQN: mobility.StaleSQN, sameKSI: mobility.KSIInUse}

func (t *Target) inEPS() bool { return t.Leg.RAT.System() == ident.EPS }

// clause is the one of the system that the UE is in.
func (t *Target) clause(fiveGS, eps string) string {
	if t.inEPS() {
		return "TS 24.301 " + eps
	}
	return "TS 24.501 " + fiveGS
}

func canAuthenticate(t *Target) error {
	switch {
	case !t.Leg.UE.Owner.Authenticated:
		return errors.New("the UE was admitted without authentication, so the network shares no key with it")
	case t.Variant == sameKSI && t.inEPS():
		return errors.New("only 5GS has a cause for a key set identifier that is in use")
	case t.Variant != validChallenge && t.Emergency == nil:
		// Without one the UE would bar the cell, which no trace can show.
		return ErrNoSession
	default:
		return nil
	}
}

func authenticationViolation(t *Target) string {
	if t.Variant == validChallenge {
		return ""
	}
	return t.clause("5.4.1.3.7", "5.4.2.7") + ": the challenge is unsound, and after its refusal the network shall release the other sessions"
}

func authenticate(t *Target) {
	if t.Variant == validChallenge {
		t.Leg.Reauthenticate()
	} else {
		t.Leg.FailAuthentication(challengeFlaws[t.Variant])
	}
}

func canChangeSecurity(t *Target) error {
	if t.Variant == nullAlgorithms && t.Emergency == nil {
		return ErrNoSession
	}
	if _, found := t.Leg.OtherAlgorithms(); t.Variant == otherAlgorithms && !found {
		return errors.New("the UE has no keys, or supports no other algorithms")
	}
	return nil
}

func securityViolation(t *Target) string {
	if t.Variant != nullAlgorithms || t.Leg.FailedAuthentication() {
		return ""
	}
	return t.clause("5.4.2.2", "5.4.3.2") + ": during a call the null algorithms may only follow a failed authentication"
}

func changeSecurity(t *Target) {
	if t.Variant == nullAlgorithms {
		t.Leg.TakeNullAlgorithms()
	} else if algorithms, found := t.Leg.OtherAlgorithms(); found {
		t.Leg.ChangeAlgorithms(algorithms)
	}
}
