package action

import (
	"errors"

	"corestub/internal/wire/cause"
)

// The variants of voice-bearer and of release-session.
const (
	dropVoice   = "drop"
	refuseVoice = "refuse"
	allowVoice  = "allow"

	regularRelease = "regular"
	networkFailure = "network-failure"
	reactivation   = "reactivation"
)

var releaseCauses = map[string]cause.SM{
	regularRelease: cause.RegularDeactivation, networkFailure: cause.SessionNetworkFailure, reactivation: cause.ReactivationRequested,
}

func canChangeVoice(t *Target) error {
	switch {
	case t.Variant != dropVoice:
		return nil
	case t.Emergency == nil:
		return ErrNoSession
	case !t.Emergency.HasVoice():
		return errors.New("the emergency session has no voice bearer")
	default:
		return nil
	}
}

func changeVoice(t *Target) {
	if t.Variant == dropVoice {
		t.Emergency.DropVoice()
	} else {
		t.Leg.UE.RefuseVoice(t.Variant == refuseVoice)
	}
}

func modifySession(t *Target) { t.Emergency.Modify() }

func releaseViolation(t *Target) string {
	if !t.inEPS() || len(t.Leg.Routes) > 1 {
		return ""
	}
	return "TS 23.401 5.4.4.1: the last PDN connection is released by a detach, and not by deactivating its bearer"
}

func releaseSession(t *Target) { t.Emergency.Withdraw(releaseCauses[t.Variant]) }
