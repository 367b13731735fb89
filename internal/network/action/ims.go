package action

import "errors"

func hasCall(t *Target) error {
	if !t.IMS.InCall(t.UE) {
		return errors.New("the UE has no call with the PSAP")
	}
	return nil
}

func silencePCSCF(t *Target) { t.IMS.FallSilent(t.UE) }
