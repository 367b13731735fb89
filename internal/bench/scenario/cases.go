package scenario

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// testCase is a 3GPP test specification, and the clause of one of its cases.
	testCase   = regexp.MustCompile(`^\d\d\.\d{3}-\d:\d{1,2}(\.\d{1,2}[a-z]?){0,5}$`)
	specPrefix = regexp.MustCompile(`^ts ?`)
)

// stages reports whether the scenario stages a test case, or any case of a clause or of a specification.
// The word is in lower case, with or without "TS".
func (s *Scenario) stages(word string) bool {
	word = specPrefix.ReplaceAllString(word, "")
	within := word + ":"
	if strings.Contains(word, ":") {
		within = word + "."
	}
	return slices.ContainsFunc(s.Cases, func(staged string) bool { return staged == word || strings.HasPrefix(staged, within) })
}
