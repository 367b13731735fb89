package cause

import (
	"slices"
	"testing"

	"corestub/internal/base/ident"
)

func TestEveryCauseIsFoundByItsName(t *testing.T) {
	counts := map[ident.System][2]int{ident.FiveGS: {50, 45}, ident.EPS: {39, 47}}
	for system, want := range counts {
		mm, sm := DefinedMM(system), DefinedSM(system)
		if got := [2]int{len(mm), len(sm)}; got != want || !slices.IsSorted(mm) || !slices.IsSorted(sm) {
			t.Errorf("%s defines %v and %v, want %v in order", system, mm, sm, want)
		}
		for _, c := range mm {
			if got, ok := MMByName(system, c.Name(system)); !ok || got != c {
				t.Errorf("%s: %q is %v, want %v", system, c.Name(system), got, c)
			}
		}
		for _, c := range sm {
			if got, ok := SMByName(system, c.Name(system)); !ok || got != c {
				t.Errorf("%s: %q is %v, want %v", system, c.Name(system), got, c)
			}
		}
	}
}

func TestNamesAreTolerant(t *testing.T) {
	for text, want := range map[string]SM{
		"pdu-session-does-not-exist":    54,
		"PDN connection does not exist": 54,
		"request_rejected unspecified":  31,
		"ESM information not received":  0, // #53 is not a 5GSM cause
		"":                              0,
	} {
		if got, ok := SMByName(ident.FiveGS, text); got != want || ok != (want != 0) {
			t.Errorf("%q is %v, %v; want %v", text, got, ok, want)
		}
	}
	if name := ESMFailure.Name(ident.FiveGS); name != "" || ESMFailure.String() != "#19" {
		t.Errorf("%v is named %q in 5GS", ESMFailure, name)
	}
}
