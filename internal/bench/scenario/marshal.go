package scenario

import (
	"bytes"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
)

// Marshal writes a file that Parse reads back as the same scenario. It leaves out what Parse would fill in.
func (s *Scenario) Marshal() ([]byte, error) {
	short := s.Clone()
	if err := short.Validate(); err != nil {
		return nil, err
	}
	meaning := yamlfile.JSON(short)
	for _, omit := range omissions {
		shorter := short.Clone()
		omit(shorter)
		if filled := shorter.Clone(); filled.Validate() == nil && bytes.Equal(yamlfile.JSON(filled), meaning) {
			short = shorter
		}
	}
	return yamlfile.Marshal(short)
}

// omissions are tried in turn. Each stands if it changes nothing in the end.
var omissions = []func(*Scenario){
	func(s *Scenario) { s.PLMNs = nil },
	func(s *Scenario) { s.Cells = nil },
	func(s *Scenario) { s.Steps = s.Steps[1:] },
	func(s *Scenario) {
		for i := range s.PLMNs {
			if p := &s.PLMNs[i]; p.SMFs == settings.NewPLMN(p.ID()).SMFs {
				p.SMFs = 0
			}
		}
		for i := range s.Cells {
			if s.Cells[i].TAC == defaultTAC {
				s.Cells[i].TAC = 0
			}
			if slices.Equal(s.Cells[i].PLMNs, []ident.PLMN{homePLMN}) {
				s.Cells[i].PLMNs = nil
			}
		}
		for i := range s.Faults {
			if s.Faults[i].Name == fault.DefaultName(i) {
				s.Faults[i].Name = ""
			}
		}
	},
}

// Clone is a copy whose lists can be changed, and which can be validated, without harm to the original.
func (s *Scenario) Clone() *Scenario {
	c := *s
	c.Covers, c.Tags, c.Needs = slices.Clone(s.Covers), slices.Clone(s.Tags), slices.Clone(s.Needs)
	c.Cases = slices.Clone(s.Cases)
	c.PLMNs, c.Cells, c.Faults = slices.Clone(s.PLMNs), slices.Clone(s.Cells), slices.Clone(s.Faults)
	c.Emergency.Numbers = slices.Clone(s.Emergency.Numbers)
	c.Expect.Rules, c.Expect.Outcomes = slices.Clone(s.Expect.Rules), slices.Clone(s.Expect.Outcomes)
	c.Steps = slices.Clone(s.Steps)
	for i := range c.Steps {
		c.Steps[i].Cells = slices.Clone(c.Steps[i].Cells)
	}
	return &c
}
