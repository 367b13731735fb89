package scenario

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

func parse(t testing.TB, text string) *Scenario {
	t.Helper()
	s, err := Parse("some/My Test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFormat1StillOpens(t *testing.T) {
	home, other := ident.MustPLMN("001-01"), ident.MustPLMN("001-02")
	want := &Scenario{
		Name: "all-keys", Title: "Every key, and cause #54", Covers: []string{"T1", "R4"}, Tags: []string{"transfer", "5gs"},
		Needs: []ability.Ability{ability.IMS}, USIM: WrongKey,
		PLMNs:     []settings.PLMN{{MCC: "001", MNC: "01", Equivalent: []ident.PLMN{other}, SMFs: 3}, {MCC: "001", MNC: "02", SMFs: 2}},
		Emergency: Emergency{Allow: settings.Anyone, Numbers: []settings.EmergencyNumber{{Number: "4112", Categories: []settings.Category{"marine"}}}},
		Timers:    settings.Timers{Periodic: nas.TimerOf(6 * time.Minute), T3447: nas.TimerOf(time.Minute)},
		Cells: []trace.Cell{
			{Name: "shared", RAT: ident.NR, PLMNs: []ident.PLMN{home, other}, TAC: 7},
			{Name: "lte", RAT: ident.EUTRA, PLMNs: []ident.PLMN{home}, TAC: 1},
			{Name: "wifi", RAT: ident.N3IWF, PLMNs: []ident.PLMN{home}, TAC: 1},
		},
		Faults: []fault.Fault{{
			Name: "fault-1", On: fault.PDUSession, Match: fault.Match{PLMN: other}, Times: 1, Do: fault.NotForwarded, Cause: fault.Cause{Number: 90},
		}},
		Steps: []Step{
			{Do: SetCells}, {Do: PowerOn}, {Do: SetCells, Cells: []string{"lte"}}, {Do: Await, Milestone: Registered}, {Do: Connect},
			{Do: Release}, {Do: Page}, {Do: Bar, Barring: trace.BarredForNormal}, {Do: Lose, Message: LostComplete},
			{Do: Dial, Number: "0112"}, {Do: Await, Milestone: Call}, {Do: Bar}, {Do: SetCells, Cells: []string{"shared", "wifi"}},
			{Do: Await, Milestone: Fault}, {Do: Wait, Duration: 90 * time.Second}, {Do: HangUp}, {Do: CallBack},
			{Do: Dial, Number: "112"}, {Do: Deregister}, {Do: PowerOff},
		},
		Expect: trace.Expect{Rules: []string{"transfer-keeps-call"}, Outcomes: []trace.Outcome{trace.Transferred, trace.Kept}},
	}
	if got, err := Load("testdata/format-1/everything.yaml"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestATypedFileEqualsACleanOne(t *testing.T) {
	clean := parse(t, `{name: my-test, covers: [T1], tags: [eps], steps: [{cells: [lte]}, power-on, {dial: "000"}, {wait: 2m}, dial]}`)
	typed := parse(t, "\ufeffCovers: t1\r\nTAGS: EPS\r\nSteps:\r\n- Cells: LTE\r\n- Power On:\r\n- DIAL: 000\r\n- wait: 2 min\r\n- dial:\r\n")
	if !reflect.DeepEqual(typed, clean) {
		t.Errorf("got %+v, want %+v", typed, clean)
	}
}

func TestTheOpeningCellsBecomeAStep(t *testing.T) {
	for text, want := range map[string]string{
		"steps: [power-on]":                                                          "[nr] [cells: [nr] power-on]",
		"steps: [power-on, {cells: [lte]}]":                                          "[nr] [cells: [nr] power-on cells: [lte]]",
		"steps: [{wait: 1s}, {cells: [lte]}, power-on]":                              "[lte] [wait: 1s cells: [lte] power-on]",
		"{cells: [{name: b, rat: nr}, {name: lte}], steps: [power-on, {cells: nr}]}": "[b lte] [cells: [b, lte] power-on cells: [nr]]",
	} {
		s := parse(t, text)
		if got := fmt.Sprint(s.InitialCells(), s.Steps); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestMistakesNameLineAndCause(t *testing.T) {
	const steps = "\nsteps: [power-on]"
	for text, want := range map[string]string{
		"title: nothing to do":                                                 "1: steps: missing",
		"name: ../up" + steps:                                                  "1: name: ",
		`title: "\e[2J"` + steps:                                               "1: title: ",
		"covers: T1, T2" + steps:                                               "1: covers[0]: ",
		"ue: {exec: {dial: [rm]}}" + steps:                                     `1: unknown key "ue"`,
		"steps:\n- power-on\n- dail":                                           `3: steps[1]: "dail" is unknown: did you mean "dial"?`,
		"steps:\n- power-on\n- dial: 112; ls":                                  `3: steps[1]: "112; ls" is not a number`,
		"steps:\n- power-on\n- dial: #112":                                     "3: steps[1]: YAML takes #112 for a comment",
		"steps:\n- wait 30s":                                                   "2: steps[0]: write a colon and a space after wait",
		"steps:\n- wait: 30":                                                   `2: steps[0]: "30" is ambiguous`,
		"steps:\n- wait: 25h":                                                  "2: steps[0]: a wait is",
		"steps:\n- cells:":                                                     "2: steps[0]: cells needs a value",
		"steps:\n- await":                                                      "2: steps[0]: await needs a value",
		"steps:\n- page: twice":                                                "2: steps[0]: page takes no value",
		"steps:\n- wait: 1s\n  bar: all":                                       "2: steps[0]: a step has one key",
		"steps:\n- cells: [let]":                                               `2: steps[0]: no cell is called "let": did you mean "lte"?`,
		"steps:\n- cells: [nr, NR]":                                            "2: steps[0]: a cell is listed twice",
		"steps:\n- power-on\n- power-off\n- dial":                              "4: steps[2]: the UE is off",
		"steps:\n- power-on\n- await: call":                                    "3: steps[1]: there is no call",
		"steps:\n- power-on\n- await: fault":                                   "3: steps[1]: the scenario has no fault",
		"steps: [" + strings.Repeat("page,", 1000) + "]":                       "1: steps: 1001 steps are more than the limit",
		"cells: [{name: a}]" + steps:                                           "1: cells[0].rat: missing",
		"cells: [{name: nr, tac: 0}]" + steps:                                  "1: cells[0].tac: 0 is reserved",
		"cells: [{name: lte, tac: 65536}]" + steps:                             "1: cells[0].tac: the most for e-utra",
		"cells:\n- name: nr\n- name: NR" + steps:                               "3: cells[1].name: another cell",
		"plmns: [{id: 001-01, tacs: [7]}]" + steps:                             "1: plmns[0].tacs: leaves out 1",
		"faults: [{on: attach, do: drop}]" + steps:                             "1: faults[0]: can never match: no cell offers eps",
		"faults: [{on: registration, do: drop, match: {plmn: 00102}}]" + steps: "1: faults[0]: can never match: no cell offers 5gs, 001-02",
	} {
		if _, err := Parse("f.yaml", []byte(text)); !strings.HasPrefix(fmt.Sprint(err), "f.yaml:"+want) {
			t.Errorf("%.60q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestAScenarioBuiltInCodeIsHeldToTheSameRules(t *testing.T) {
	for _, step := range []Step{{}, {Do: "jump"}, {Do: Await}, {Do: Await, Milestone: "lunch"}, {Do: Bar, Barring: "some"}, {Do: Wait}} {
		if err := (&Scenario{Name: "a", Steps: []Step{step}}).Validate(); !strings.HasPrefix(fmt.Sprint(err), "steps[0]: ") {
			t.Errorf("%+v: got %v", step, err)
		}
	}
}

func TestUnknownRulesAreRefusedWithTheirLine(t *testing.T) {
	check := func(s *Scenario) error { return s.CheckRules([]string{"keeps-call", "retries"}) }
	_, err := ParseAll("f.yaml", []byte("steps: [page]\nexpect:\n  rules:\n  - retries\n  - keep-call"), check)
	if got := fmt.Sprint(err); !strings.HasPrefix(got, "f.yaml:5: expect.rules[1]: ") || !strings.HasSuffix(got, `did you mean "keeps-call"?`) {
		t.Errorf("got %v", err)
	}
}

func TestIsScenario(t *testing.T) {
	for text, want := range map[string]bool{"Steps: [page]": true, "title: a\nstpes: []": true, "faults: []": false, "": false, "[": false} {
		if IsScenario([]byte(text)) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}

func TestMarshalLeavesOutTheDefaults(t *testing.T) {
	const short = `name: short
faults:
  - {on: attach, times: 1, do: reject, cause: 11}
steps:
  - power-on
  - dial
  - cells: [lte, nr]
  - wait: 1m
`
	if got, err := parse(t, short).Marshal(); err != nil || string(got) != short {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestAbilitiesFollowFromTheFile(t *testing.T) {
	const call = "power-on, {await: registered}, dial, {await: call}"
	for text, want := range map[string]string{
		"steps: [" + call + "]": "nr",
		"needs: [data], steps: [{cells: wifi}, " + call + ", hang-up]":           "non-3gpp data hang-up",
		"steps: [" + call + ", {cells: [lte, nr]}]":                              "nr e-utra transfer change-cells",
		"steps: [" + call + ", {cells: [nr, lte]}]":                              "nr e-utra change-cells",
		"steps: [" + call + ", hang-up, {cells: [lte]}]":                         "nr e-utra change-cells hang-up",
		"steps: [power-on, dial]":                                                "nr dial-while-searching",
		"usim: none, steps: [power-on, dial]":                                    "nr remove-usim",
		"steps: [{cells: []}, power-on, {wait: 1s}, dial, {cells: nr}]":          "nr change-cells dial-while-searching",
		"cells: {name: nr, plmns: [001-01, 001-02]}, steps: [power-on]":          "nr shared-cells",
		"timers: {t3447: 1m}, steps: [{bar: all}, {lose: registration-request}]": "nr barring lose-uplink service-gap",
		"faults: {on: sip-invite, do: drop}, steps: [power-on]":                  "nr ims",
		"faults: {on: pdu-session-establishment, do: wrong-smf}, steps: [page]":  "nr transfer",
	} {
		if got := strings.Join(yamlfile.Words(parse(t, "{"+text+"}").Abilities()...), " "); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func FuzzParsedScenariosSurviveMarshalling(f *testing.F) {
	everything, err := os.ReadFile("testdata/format-1/everything.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(everything))
	f.Add("{cells: [{name: lte}, {name: 'null', rat: nr}], steps: [power-on, {cells: nr}, {dial: 999}]}")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse("f.yaml", []byte(text))
		if err != nil {
			return
		}
		written, err := s.Marshal()
		if err != nil {
			t.Fatal(err)
		}
		for _, form := range []string{string(written), s.Describe()} {
			if again, err := Parse("g.yaml", []byte(form)); err != nil || !reflect.DeepEqual(again, s) {
				t.Fatalf("%s\nbecame %+v, %v", form, again, err)
			}
		}
	})
}
