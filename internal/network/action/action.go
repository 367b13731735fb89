// Package action is what the network can be told to do to a UE, unasked: by a scenario's step, or through the API.
// A fault, in contrast, waits for a request of the UE's.
package action

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
)

// Action is one row of the table.
type Action struct {
	Name    string
	Summary string
	// Variants are the words that may follow the name. The first is meant where none does.
	Variants []string
	// System, if set, is the only one that has the procedure.
	System ident.System
	// Requires is what the UE must have.
	Requires Requirement
	// Needs is what a driver must be able to do for a scenario with this step.
	Needs []ability.Ability

	// Check, if set, refuses what cannot be done now.
	Check func(*Target) error
	// Violation, if set, is the clause that the network breaks by doing this now, and how; empty if there is none.
	Violation func(*Target) string
	// Do runs on the loop. Without it the action is a base station's, and a scenario hands it to the driver.
	Do func(*Target)
}

// Requirement is the state of the UE that an action makes sense in.
type Requirement uint8

// The requirements.
const (
	Registration Requirement = iota
	EmergencySession
	Nothing
)

// The reasons why an action cannot be carried out.
var (
	ErrNotRegistered = errors.New("the UE is not registered")
	ErrNoSession     = errors.New("the UE has no emergency session")
)

// All lists the actions.
func All() []Action { return slices.Clone(table) }

// Names lists the names of the actions.
func Names() []string {
	names := make([]string, len(table))
	for i := range table {
		names[i] = table[i].Name
	}
	return names
}

// Named is one action, or nil.
func Named(name string) *Action {
	if at := slices.IndexFunc(table, func(a Action) bool { return a.Name == name }); at >= 0 {
		return &table[at]
	}
	return nil
}

// Variant is the variant that a word means, whatever its case and hyphens. The empty word means the first.
func (a *Action) Variant(word string) (string, error) {
	switch {
	case len(a.Variants) == 0 && word != "":
		return "", fmt.Errorf("%s takes no value", a.Name)
	case len(a.Variants) == 0:
		return "", nil
	case word == "":
		return a.Variants[0], nil
	default:
		return yamlfile.Choose(word, a.Variants)
	}
}

// Usage is the name with its variants, as in "authenticate [valid|bad-mac]".
func (a *Action) Usage() string {
	if len(a.Variants) == 0 {
		return a.Name
	}
	return a.Name + " [" + strings.Join(a.Variants, "|") + "]"
}
