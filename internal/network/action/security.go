package action

import "errors"

func hasSubscription(t *Target) error {
	if !t.Leg.UE.Owner.Authenticated {
		return errors.New("the UE was admitted without authentication, so the network shares no key with it")
	}
	return nil
}

func authenticate(t *Target) { t.Leg.Reauthenticate() }
