package scenario

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"corestub/internal/base/yamlfile"
)

// Parse reads and validates a file of one scenario.
func Parse(name string, data []byte) (*Scenario, error) {
	document, err := yamlfile.ParseOne(name, data)
	if err != nil {
		return nil, err
	}
	return read(document, nameOfFile(name))
}

// ParseAll reads and validates a file of one scenario, or of several with "---" between them.
// What a check, such as CheckRules, refuses gets its line too.
func ParseAll(name string, data []byte, checks ...func(*Scenario) error) ([]*Scenario, error) {
	documents, err := yamlfile.Parse(name, data)
	if err != nil {
		return nil, err
	}
	if len(documents) == 0 {
		return nil, &yamlfile.Error{File: name, Err: errors.New("holds no scenario")}
	}
	var scenarios []*Scenario
	lines := map[string]int{}
	for _, document := range documents {
		s, err := read(document, nameOfFile(name))
		if err != nil {
			return nil, err
		}
		for _, check := range checks {
			if err := check(s); err != nil {
				return nil, document.Locate(err)
			}
		}
		if line := lines[s.Name]; line != 0 {
			return nil, document.Locate(yamlfile.Errorf("name", "the scenario on line %d is called %s too", line, s.Name))
		}
		scenarios, lines[s.Name] = append(scenarios, s), document.Line("name")
	}
	return scenarios, nil
}

// Load is Parse for a file on disk.
func Load(path string) (*Scenario, error) {
	data, err := yamlfile.ReadFile(path, yamlfile.MaxSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

func read(document *yamlfile.Document, defaultName string) (*Scenario, error) {
	s := &Scenario{Name: defaultName}
	if err := document.Decode(s); err != nil {
		return nil, err
	}
	for i, cell := range s.Cells {
		// Validate would take it for a TAC that was left out.
		if key := yamlfile.Item("cells", i) + ".tac"; cell.TAC == 0 && document.Gave(key) {
			return nil, document.Locate(yamlfile.Errorf(key, "0 is reserved: give 1 or more"))
		}
	}
	if err := s.Validate(); err != nil {
		return nil, document.Locate(err)
	}
	return s, nil
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// nameOfFile makes "My Test.yaml" into my-test.
func nameOfFile(path string) string {
	base := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if name := strings.Trim(notInName.ReplaceAllString(strings.ToLower(base), "-"), "-"); name != "" {
		return name
	}
	return "scenario"
}

// ownKeys are those that a configuration does not have.
var ownKeys = []string{"steps", "step", "name", "title", "covers", "cases", "tags", "needs", "usim", "cells", "expect"}

// IsScenario reports whether a file is meant as a scenario, valid or not, rather than as a configuration.
func IsScenario(data []byte) bool {
	documents, err := yamlfile.Parse("", data)
	return err == nil && len(documents) > 0 && slices.ContainsFunc(ownKeys, func(key string) bool {
		_, found := documents[0].Root().Get(key)
		return found
	})
}

// Describe is the scenario as YAML with every default filled in, and then comments on what follows from it.
func (s *Scenario) Describe() string {
	described, err := yamlfile.Marshal(s)
	if err != nil {
		return err.Error()
	}
	var text strings.Builder
	text.Write(described)
	for i := range s.Faults {
		fmt.Fprintf(&text, "# %s\n", s.Faults[i].Explain())
	}
	fmt.Fprintf(&text, "# The driver needs: %s\n", strings.Join(yamlfile.Words(s.Abilities()...), ", "))
	return text.String()
}
