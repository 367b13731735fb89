package fault

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// expectFired makes one attach for each of the wanted names; "-" stands for normal service.
func expectFired(t *testing.T, s *Set, ue ident.UE, want string) {
	t.Helper()
	var got []string
	for range strings.Fields(want) {
		name := "-"
		if f := s.Fire(Request{On: Attach, UE: ue}); f != nil {
			name = f.Name
		}
		got = append(got, name)
	}
	if strings.Join(got, " ") != want {
		t.Errorf("%s met %v, want %s", ue, got, want)
	}
}

func expectList(t *testing.T, s *Set, want string) {
	t.Helper()
	var got []string
	for _, armed := range s.List() {
		got = append(got, fmt.Sprint(armed.Fault.Name, ":", armed.Origin, ":", armed.Fired))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

const twoFaults = "[{on: attach, do: drop, times: 2}, {on: attach, do: release, times: 1}]"

func TestEachUEMeetsTheFaultsInTurn(t *testing.T) {
	s := NewSet(parse(t, twoFaults))
	expectFired(t, s, "a", "fault-1 fault-1 fault-2 - -")
	expectFired(t, s, "b", "fault-1 fault-1")
	s.Forget("a")
	expectFired(t, s, "a", "fault-1")
	expectFired(t, s, "b", "fault-2 -")
	expectList(t, s, "fault-1:configuration:5 fault-2:configuration:2")
	s.Reset()
	expectFired(t, s, "b", "fault-1")
	expectList(t, s, "fault-1:configuration:1 fault-2:configuration:0")
}

func TestEveryKeyNarrowsTheMatch(t *testing.T) {
	request := Request{On: Attach, UE: "imsi-001010000000001", Facts: Match{
		IMSI: "001010000000001", IMEI: "3569380356438091", PLMN: ident.MustPLMN("001-01"), System: ident.EPS, Access: ident.ThreeGPP,
		Registration: nas.InitialRegistration, Request: nas.InitialRequest, Service: nas.DataService, DNN: "Internet",
		Emergency: new(false), PCSCF: 2,
	}}
	for _, pair := range [][2]Match{
		{{UE: "imsi-001010000000001"}, {UE: "imsi-001010000000002"}},
		{{IMSI: "001010000000001"}, {IMSI: "001010000000002"}},
		{{IMEI: "356938035643803"}, {IMEI: "356938035643813"}},
		{{PLMN: ident.MustPLMN("001-01")}, {PLMN: ident.MustPLMN("001-001")}},
		{{System: ident.EPS}, {System: ident.FiveGS}},
		{{Access: ident.ThreeGPP}, {Access: ident.NonThreeGPP}},
		{{Registration: nas.InitialRegistration}, {Registration: nas.EmergencyRegistration}},
		{{Request: nas.InitialRequest}, {Request: nas.ExistingSession}},
		{{Service: nas.DataService}, {Service: nas.EmergencyService}},
		{{DNN: "internet"}, {DNN: "ims"}},
		{{Emergency: new(false)}, {Emergency: new(true)}},
		{{PCSCF: 2}, {PCSCF: 1}},
	} {
		s := NewSet([]Fault{{Name: "other", On: Attach, Match: pair[1]}, {Name: "elsewhere", On: Registration}, {Name: "this", On: Attach, Match: pair[0]}})
		if f := s.Fire(request); f == nil || f.Name != "this" {
			t.Errorf("%+v: got %+v", pair[0], f)
		}
	}
}

func TestWrongSMFIsNotSpentOnNewSessions(t *testing.T) {
	s := NewSet(parse(t, "{on: pdn-connectivity, do: wrong-smf, times: 1}"))
	if f := s.Fire(Request{On: PDNConnectivity, Facts: Match{Request: nas.InitialEmergency}}); f != nil {
		t.Error("it fired on a new session")
	}
	if f := s.Fire(Request{On: PDNConnectivity, Facts: Match{Request: nas.ExistingEmergency}}); f == nil {
		t.Error("it did not fire on a transfer")
	}
}

func TestAddAndRemove(t *testing.T) {
	s := NewSet(parse(t, twoFaults))
	if added, err := s.Add(Fault{On: Attach, Do: Drop}); err != nil || added.Name != "added-1" {
		t.Fatalf("got %+v, %v", added, err)
	}
	if _, err := s.Add(Fault{Name: "fault-2", On: Registration, Do: Drop}); !errors.Is(err, ErrNameTaken) {
		t.Errorf("a name in use: %v", err)
	}
	for _, useless := range []Fault{{On: Attach, Do: Release}, {On: Registration, Do: Reject}} {
		if _, err := s.Add(useless); err == nil {
			t.Errorf("%+v was armed", useless)
		}
	}
	s.Prepend(parse(t, "{name: first, on: attach, do: drop, times: 1}"))
	if !s.Remove("fault-1") || s.Remove("fault-1") {
		t.Error("a fault is removed exactly once")
	}
	expectFired(t, s, "a", "first fault-2 added-1 added-1")
}

func TestReplaceKeepsWhatDidNotChange(t *testing.T) {
	s := NewSet(parse(t, twoFaults))
	expectFired(t, s, "a", "fault-1 fault-1 fault-2")
	s.Prepend(parse(t, "{name: first, on: registration, do: drop}"))
	for _, name := range []string{"kept", "taken"} {
		if _, err := s.Add(Fault{Name: name, On: SIPInvite, Do: Drop, Times: 1}); err != nil {
			t.Fatal(err)
		}
	}
	s.Replace(parse(t, "[{on: attach, do: release, times: 1}, {name: taken, on: attach, do: drop, times: 3}]"))
	expectList(t, s, "first:scenario:0 fault-1:configuration:1 taken:configuration:0 kept:run-time:0")
	expectFired(t, s, "a", "taken taken taken -")
}

func TestTheSetIsBounded(t *testing.T) {
	s := NewSet(nil)
	var err error
	for range MaxFaults + 1 {
		_, err = s.Add(Fault{On: Attach, Do: Drop, Times: 1})
	}
	if !errors.Is(err, ErrFull) || len(s.List()) != MaxFaults {
		t.Errorf("%d faults, %v", len(s.List()), err)
	}
}

func TestCountsAreBoundedAndKeepActiveUEs(t *testing.T) {
	s := NewSet(parse(t, "{on: attach, do: drop, times: 1}"))
	expectFired(t, s, "active", "fault-1")
	for i := range 2*keptCounts + 10 {
		s.Fire(Request{On: Attach, UE: ident.Unidentified(uint64(i))})
		if i%(keptCounts/2) == 0 {
			expectFired(t, s, "active", "-")
		}
	}
	if held := len(s.counts.recent) + len(s.counts.older); held > 2*keptCounts {
		t.Errorf("%d counts are held", held)
	}
}

func TestFireDoesNotAllocate(t *testing.T) {
	for _, s := range []*Set{NewSet(nil), NewSet(parse(t, twoFaults))} {
		if n := testing.AllocsPerRun(100, func() { s.Fire(Request{On: Attach, UE: "a"}) }); n != 0 {
			t.Errorf("%v allocations with %d faults", n, len(s.List()))
		}
	}
}
