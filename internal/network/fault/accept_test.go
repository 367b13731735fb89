package fault_test

import (
	"strings"
	"testing"

	"corestub/internal/network/fault"
)

func TestAmendmentsAndHoldsAreKeptToWhereTheyWork(t *testing.T) {
	for text, says := range map[string]string{
		"{on: registration, do: accept}":                                   "missing",
		"{on: registration, do: drop, with: no-voice}":                     "belongs to do: accept",
		"{on: attach, do: accept, with: non-allowed-area}":                 "only on registration",
		"{on: service-request, do: accept, with: no-voice}":                "does not work on",
		"{on: attach, do: accept, with: no-voice, when: before-security}":  "after security",
		"{on: attach, do: drop, hold: 5s}":                                 "belongs to a reject",
		"{on: pdu-session-establishment, do: reject, cause: 26, hold: 5s}": "belongs to a reject",
		"{on: deregistration, do: reject, cause: 111}":                     "does not work on",
	} {
		if _, err := fault.Parse("faults.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gives %v, not %q", text, err, says)
		}
	}
}
