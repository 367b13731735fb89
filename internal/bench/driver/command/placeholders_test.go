package command

import (
	"net/netip"
	"slices"
	"strings"
	"testing"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

func someSituation() situation {
	one, two := ident.MustPLMN("001-01"), ident.MustPLMN("001-02")
	cfg := config.Default()
	cfg.UE.IMSI = "001010000000001"
	return situation{
		bench: driver.Bench{Config: cfg, PCSCFs: []netip.AddrPort{netip.MustParseAddrPort("[::1]:5060")}}, number: "112",
		cells: []trace.Cell{
			{Name: "a", RAT: ident.NR, PLMNs: []ident.PLMN{one, two}, TAC: 1, Barred: trace.BarredForAll},
			{Name: "b", RAT: ident.EUTRA, PLMNs: []ident.PLMN{one}, TAC: 7},
		},
	}
}

func TestPlaceholders(t *testing.T) {
	for arg, want := range map[string]string{
		"ATD{number}; {imsi}":                  "ATD112; 001010000000001",
		"{cells} {rat} {barring} {usim}":       "a,b nr all absent",
		"{cell-details}":                       "a:nr:001-01+001-02:1,b:e-utra:001-01:7",
		"{pcscf1} {pcscf1-host} {pcscf1-port}": "[::1]:5060 ::1 5060",
		`{{number}} ${number} {"a": 1} {}`:     `{number} ${number} {"a": 1} {}`,
	} {
		if got, err := someSituation().fill([]string{arg}); err != nil || !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %q, %v", arg, got, err)
		}
	}
	if _, err := someSituation().fill([]string{"{pcscf2}"}); err == nil || !strings.Contains(err.Error(), "ims.pcscfs") {
		t.Errorf("a P-CSCF that does not listen: %v", err)
	}
}

func TestValuesThatAShellWouldReadAreRefused(t *testing.T) {
	for _, number := range []string{"1;2", "$(x)", "`x`", "1 2", "1\n", "-s", "{imsi}", "'"} {
		s := someSituation()
		s.number = number
		if got, err := s.fill([]string{"{number}"}); err == nil {
			t.Errorf("%q was passed as %q", number, got)
		}
	}
}

func FuzzFill(f *testing.F) {
	f.Add("tel:{number}", "112")
	f.Add("{{a}}${b}{pcscf9-port}{", ";")
	f.Fuzz(func(t *testing.T, arg, number string) {
		s := someSituation()
		s.number = number
		got, err := s.fill([]string{arg})
		if err != nil {
			return
		}
		for _, special := range " ;&|$`'\"\n<>()\\" {
			if strings.Count(got[0], string(special)) > strings.Count(arg, string(special)) {
				t.Errorf("%q became %q", arg, got)
			}
		}
	})
}
