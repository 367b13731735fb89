package config

import (
	"cmp"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/settings"
)

// testPLMNs are those that the catalogue's scenarios name. The first is the UE's home.
var testPLMNs = []ident.PLMN{ident.MustPLMN("001-01"), ident.MustPLMN("001-02"), ident.MustPLMN("001-03")}

// StandIns says which PLMN of this lab each test PLMN stands for, where that is another: the configured ones in
// their order, or without any, the home network of the UE's USIM.
func (c *Config) StandIns() map[ident.PLMN]ident.PLMN {
	standIns := map[ident.PLMN]ident.PLMN{}
	if !c.OwnPLMNs {
		if home := c.HomePLMN(); !home.IsZero() && home != testPLMNs[0] {
			standIns[testPLMNs[0]] = home
		}
		return standIns
	}
	for i, test := range testPLMNs[:min(len(testPLMNs), len(c.PLMNs))] {
		if c.PLMN(test) == nil {
			standIns[test] = c.PLMNs[i].ID()
		}
	}
	return standIns
}

// HomePLMN is the configured PLMN that the UE's IMSI belongs to; zero if there is none.
func (c *Config) HomePLMN() ident.PLMN {
	for _, plmn := range c.PLMNs {
		if strings.HasPrefix(string(c.UE.IMSI), plmn.MCC+plmn.MNC) {
			return plmn.ID()
		}
	}
	return ident.PLMN{}
}

// MainPLMN is the one on which scenarios expect the UE to be at home.
func (c *Config) MainPLMN() ident.PLMN { return cmp.Or(c.StandIns()[testPLMNs[0]], testPLMNs[0]) }

// checkBench takes the PLMNs from the cells, unless they are configured.
func (c *Config) checkBench() error {
	if err := c.Bench.Validate(c.MainPLMN()); err != nil {
		return yamlfile.Under("bench", err)
	}
	var broadcast []settings.PLMN
	for i, cell := range c.Bench.Cells {
		key := "bench." + yamlfile.Item("cells", i)
		for _, id := range cell.PLMNs {
			switch plmn := c.PLMN(id); {
			case c.OwnPLMNs && plmn == nil:
				return yamlfile.Errorf(key+".plmns", "%s is not among plmns", id)
			case c.OwnPLMNs && len(plmn.TACs) > 0 && !slices.Contains(plmn.TACs, cell.TAC):
				return yamlfile.Errorf(key+".tac", "%d is not among the tacs of %s", cell.TAC, id)
			case !slices.ContainsFunc(broadcast, func(other settings.PLMN) bool { return other.ID() == id }):
				broadcast = append(broadcast, settings.NewPLMN(id))
			}
		}
	}
	if !c.OwnPLMNs && len(broadcast) > 0 {
		c.PLMNs, c.OwnPLMNs = broadcast, true
	}
	return nil
}
