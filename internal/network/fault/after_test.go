package fault

import (
	"strings"
	"testing"

	"corestub/internal/base/ident"
)

func TestAFaultWaitsForTheOneThatItComesAfter(t *testing.T) {
	faults := []Fault{{Name: "first", On: TrackingAreaUpdate, Do: Drop, Times: 1}, {On: Attach, Do: Drop, After: "first"}}
	if err := ValidateAll(faults); err != nil {
		t.Fatal(err)
	}
	set := NewSet(faults)
	for i, c := range []struct {
		on    Procedure
		ue    ident.UE
		fires bool
	}{{Attach, "a", false}, {TrackingAreaUpdate, "a", true}, {Attach, "b", false}, {Attach, "a", true}} {
		if fired := set.Fire(Request{On: c.on, UE: c.ue}) != nil; fired != c.fires {
			t.Errorf("request %d: fired is %t", i+1, fired)
		}
	}
	faults[0].Times = 0
	if err := ValidateAll(faults); err == nil || !strings.Contains(err.Error(), "times limit") {
		t.Errorf("a fault after one that never ends gives %v", err)
	}
}
