package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

const (
	maxCells   = 32
	defaultTAC = 1
	maxEPSTAC  = 1<<16 - 1
	// A cell broadcasts so many PLMNs at most (TS 36.413 9.1.8.4, TS 38.413 9.2.6.1).
	maxEUTRAPLMNs, maxNRPLMNs = 6, 12
)

var homePLMN = ident.MustPLMN("001-01")

// standardCells need no declaration.
var standardCells = map[string]ident.RAT{"nr": ident.NR, "lte": ident.EUTRA, "wifi": ident.N3IWF}

// Cell finds a cell by its name, or returns nil.
func (s *Scenario) Cell(name string) *trace.Cell {
	if at := slices.IndexFunc(s.Cells, func(cell trace.Cell) bool { return cell.Name == name }); at >= 0 {
		return &s.Cells[at]
	}
	return nil
}

func (s *Scenario) cellNames() []string {
	var names []string
	for _, cell := range s.Cells {
		names = append(names, cell.Name)
	}
	return names
}

func (s *Scenario) validateCells() error {
	if len(s.Cells) > maxCells {
		return fmt.Errorf("%d cells are more than the limit of %d", len(s.Cells), maxCells)
	}
	for i := range s.Cells {
		cell := &s.Cells[i]
		err := validateCell(cell)
		if err == nil && s.Cell(cell.Name) != cell {
			err = yamlfile.Errorf("name", "another cell is called %s", cell.Name)
		}
		if err != nil {
			return yamlfile.Under(yamlfile.Item("", i), err)
		}
	}
	return nil
}

func fillCell(cell *trace.Cell) {
	cell.Name = strings.ToLower(cell.Name)
	cell.RAT, cell.TAC = cmp.Or(cell.RAT, standardCells[cell.Name]), cmp.Or(cell.TAC, defaultTAC)
	if len(cell.PLMNs) == 0 {
		cell.PLMNs = []ident.PLMN{homePLMN}
	}
}

func validateCell(cell *trace.Cell) error {
	fillCell(cell)
	maxTAC, maxPLMNs := settings.MaxTAC, maxNRPLMNs
	if cell.RAT == ident.EUTRA {
		maxTAC, maxPLMNs = maxEPSTAC, maxEUTRAPLMNs
	}
	switch {
	case !validName.MatchString(cell.Name):
		return yamlfile.Under("name", badName(cell.Name))
	case cell.RAT == "":
		return yamlfile.Errorf("rat", "missing: give one of %s", strings.Join(cell.RAT.Values(), ", "))
	case cell.TAC > maxTAC:
		return yamlfile.Errorf("tac", "the most for %s is %d", cell.RAT, maxTAC)
	case len(cell.PLMNs) > maxPLMNs:
		return yamlfile.Errorf("plmns", "the most for %s is %d", cell.RAT, maxPLMNs)
	case repeats(cell.PLMNs):
		return yamlfile.Errorf("plmns", "a PLMN is listed twice")
	}
	return yamlfile.CheckEnum("rat", cell.RAT)
}

func repeats[T comparable](list []T) bool {
	seen := map[T]bool{}
	for _, item := range list {
		seen[item] = true
	}
	return len(seen) < len(list)
}

// useCells spells a step's cells properly, and declares the standard ones among them.
func (s *Scenario) useCells(names []string) error {
	for i, typed := range names {
		name := strings.ToLower(typed)
		names[i] = name
		switch {
		case s.Cell(name) != nil:
		case standardCells[name] != "":
			cell := trace.Cell{Name: name}
			fillCell(&cell)
			s.Cells = append(s.Cells, cell)
		default:
			if near := yamlfile.Nearest(name, append(s.cellNames(), "nr", "lte", "wifi")); near != "" {
				return fmt.Errorf("no cell is called %q: did you mean %q?", typed, near)
			}
			return fmt.Errorf("no cell is called %q: declare it under cells, or use nr, lte or wifi", typed)
		}
	}
	if repeats(names) {
		return errors.New("a cell is listed twice")
	}
	return nil
}

// openingCells is what the UE hears until a step says otherwise, or nil if one does so before it matters.
func (s *Scenario) openingCells() []string {
	first := slices.IndexFunc(s.Steps, func(step Step) bool { return step.Do == SetCells || step.Do == PowerOn || step.Do == Bar })
	switch {
	case first >= 0 && s.Steps[first].Do == SetCells:
		return nil
	case len(s.Cells) > 0:
		return s.cellNames()
	default:
		return []string{"nr"}
	}
}

// completePLMNs adds an operator for each PLMN that only a cell names.
func (s *Scenario) completePLMNs() error {
	for _, cell := range s.Cells {
		for _, id := range cell.PLMNs {
			at := slices.IndexFunc(s.PLMNs, func(p settings.PLMN) bool { return p.ID() == id })
			if at < 0 {
				s.PLMNs = append(s.PLMNs, settings.NewPLMN(id))
			} else if tacs := s.PLMNs[at].TACs; len(tacs) > 0 && !slices.Contains(tacs, cell.TAC) {
				return yamlfile.Errorf(yamlfile.Item("plmns", at)+".tacs", "leaves out %d, the TAC of cell %s", cell.TAC, cell.Name)
			}
		}
	}
	return yamlfile.Under("plmns", settings.ValidatePLMNs(s.PLMNs))
}

// InitialCells is what the UE hears at the start of a valid scenario.
func (s *Scenario) InitialCells() []string {
	if opening := s.openingCells(); opening != nil {
		return opening
	}
	return s.Steps[slices.IndexFunc(s.Steps, func(step Step) bool { return step.Do == SetCells })].Cells
}
