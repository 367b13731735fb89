package runner

import (
	"maps"
	"slices"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/settings"
)

// testPLMNs are those that the catalogue names, the UE's home first.
var testPLMNs = []ident.PLMN{ident.MustPLMN("001-01"), ident.MustPLMN("001-02"), ident.MustPLMN("001-03")}

// localise returns the scenario with the lab's PLMNs in place of the test ones, unless it names those itself.
func localise(original *scenario.Scenario, cfg *config.Config) *scenario.Scenario {
	renamed := cfg.StandIns()
	maps.DeleteFunc(renamed, func(_, own ident.PLMN) bool {
		return slices.ContainsFunc(original.PLMNs, func(p settings.PLMN) bool { return p.ID() == own })
	})
	if len(renamed) == 0 {
		return original
	}
	rename := func(plmns ...ident.PLMN) []ident.PLMN {
		plmns = slices.Clone(plmns)
		for i, plmn := range plmns {
			if own, ok := renamed[plmn]; ok {
				plmns[i] = own
			}
		}
		return plmns
	}
	s := original.Clone()
	for i := range s.PLMNs {
		p := &s.PLMNs[i]
		id := rename(p.ID())[0]
		p.MCC, p.MNC, p.Equivalent = id.MCC(), id.MNC(), rename(p.Equivalent...)
	}
	for i := range s.Cells {
		s.Cells[i].PLMNs = rename(s.Cells[i].PLMNs...)
	}
	for i := range s.Faults {
		s.Faults[i].Match.PLMN = rename(s.Faults[i].Match.PLMN)[0]
	}
	return s
}

// overlay is a configuration with a scenario's network on top.
func overlay(base *config.Config, s *scenario.Scenario) *config.Config {
	cfg := *base
	cfg.PLMNs = slices.Clone(s.PLMNs)
	for _, own := range base.PLMNs {
		if cfg.PLMN(own.ID()) == nil {
			cfg.PLMNs = append(cfg.PLMNs, own)
		}
	}
	if s.Emergency.Allow != "" {
		cfg.Emergency.Allow = s.Emergency.Allow
	}
	cfg.Emergency.Fallback = cfg.Emergency.Fallback || s.Emergency.Fallback
	if s.Emergency.Numbers != nil {
		cfg.Emergency.Numbers = s.Emergency.Numbers
	}
	cfg.IMS.Override(s.IMS)
	if s.Timers.Periodic.Present {
		cfg.Timers.Periodic = s.Timers.Periodic
	}
	if s.Timers.T3447.Present {
		cfg.Timers.T3447 = s.Timers.T3447
	}
	if subscriber := base.Subscriber(base.UE.IMSI); subscriber != nil && s.USIM == scenario.WrongKey {
		other := *subscriber
		other.Key = slices.Clone(other.Key)
		other.Key[0] ^= 0xff
		cfg.Subscribers = append(slices.Clone(base.Subscribers), other)
	}
	return &cfg
}
