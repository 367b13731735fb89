package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"corestub/internal/base/yamlfile"
	"corestub/internal/network/action"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

const (
	maxSteps = 1000
	maxTitle = 300
)

var (
	// validName keeps a scenario's name fit for a file name, since captures are named after it.
	validName     = regexp.MustCompile(`^[a-z0-9][a-z0-9_.-]{0,119}$`)
	requirementID = regexp.MustCompile(`^[A-Z0-9][A-Z0-9._-]{0,39}$`)
)

func badName(name string) error {
	return fmt.Errorf("%q is not a name of 1 to 120 letters, digits, hyphens, underscores and dots", name)
}

// Validate checks the scenario and fills in its defaults. After it, Cells has every cell that a step uses,
// a cells step comes before the UE is switched on, PLMNs has every PLMN of a cell, and every fault has a name.
func (s *Scenario) Validate() error {
	if err := cmp.Or(
		s.validateLabels(),
		yamlfile.Under("cells", s.validateCells()),
		yamlfile.Under("plmns", settings.ValidatePLMNs(s.PLMNs)),
		yamlfile.CheckEnum("usim", s.USIM),
		yamlfile.CheckEnum("emergency.allow", s.Emergency.Allow),
		yamlfile.Under("emergency.numbers", settings.ValidateNumbers(s.Emergency.Numbers)),
		yamlfile.Under("timers", s.Timers.Validate()),
		yamlfile.Under("ims", s.IMS.Validate()),
		yamlfile.Under("faults", fault.ValidateAll(s.Faults)),
		checkAll("needs", s.Needs),
		checkAll("expect.outcomes", s.Expect.Outcomes),
	); err != nil {
		return err
	}
	if err := s.validateSteps(); err != nil {
		return err
	}
	return cmp.Or(s.completePLMNs(), s.checkFaultsCanFire())
}

func checkAll[T interface {
	~string
	yamlfile.Enum
}](key string, values []T) error {
	for i, value := range values {
		if err := yamlfile.CheckEnum(yamlfile.Item(key, i), value); err != nil {
			return err
		}
	}
	return nil
}

func (s *Scenario) validateLabels() error {
	s.Name, s.Title = strings.Join(strings.Fields(strings.ToLower(s.Name)), "-"), strings.Join(strings.Fields(s.Title), " ")
	switch {
	case !validName.MatchString(s.Name):
		return yamlfile.Under("name", badName(s.Name))
	case len(s.Title) > maxTitle || yamlfile.Printable(s.Title) != s.Title:
		return yamlfile.Errorf("title", "give up to %d bytes of text, without control characters", maxTitle)
	}
	return cmp.Or(
		spell("covers", s.Covers, strings.ToUpper, requirementID, "a requirement ID such as T1"),
		spell("cases", s.Cases, strings.ToLower, testCase, "a test case such as 38.523-1:11.4.1"),
		spell("tags", s.Tags, strings.ToLower, validName, "a tag of letters, digits and hyphens"),
		spell("expect.rules", s.Expect.Rules, strings.ToLower, validName, "the name of a rule"),
	)
}

// spell brings words into one case, and holds them to a pattern.
func spell(key string, words []string, toCase func(string) string, valid *regexp.Regexp, what string) error {
	for i, word := range words {
		if words[i] = toCase(word); !valid.MatchString(words[i]) {
			return yamlfile.Errorf(yamlfile.Item(key, i), "%q is not %s; write several as [one, two]", word, what)
		}
	}
	return nil
}

func (s *Scenario) validateSteps() error {
	opening := s.openingCells()
	switch count := len(s.Steps) + min(len(opening), 1); {
	case len(s.Steps) == 0:
		return yamlfile.Errorf("steps", "missing: give at least one, as in steps: [power-on, dial]")
	case count > maxSteps:
		return yamlfile.Errorf("steps", "%d steps are more than the limit of %d", count, maxSteps)
	}
	if err := s.useCells(opening); err != nil {
		return err
	}
	for i := range s.Steps {
		step := &s.Steps[i]
		if err := cmp.Or(step.validate(), s.useCells(step.Cells), s.checkStepCanWork(i)); err != nil {
			return yamlfile.Under(yamlfile.Item("steps", i), err)
		}
	}
	if opening != nil {
		s.Steps = slices.Insert(s.Steps, 0, Step{Do: SetCells, Cells: opening})
	}
	return yamlfile.Under("cells", s.validateCells())
}

// checkStepCanWork refuses a step that could only end in an inconclusive run.
func (s *Scenario) checkStepCanWork(index int) error {
	on, dialled := false, false
	for _, earlier := range s.Steps[:index] {
		on = earlier.Do == PowerOn || on && earlier.Do != PowerOff
		dialled = dialled || earlier.Do == Dial
	}
	requires := action.Nothing
	if a := s.Steps[index].Do.Action(); a != nil {
		requires = a.Requires
	}
	switch step := s.Steps[index]; {
	case !on && (step.Do == Dial || step.Do == Redial || step.Do == Connect || step.Milestone == Registered || requires != action.Nothing):
		return errors.New("the UE is off: put power-on before this step")
	case !dialled && (step.Do == HangUp || step.Do == Redial || step.Milestone == Call || step.Milestone == EmergencySession || requires == action.EmergencySession):
		return errors.New("there is no call: put dial before this step")
	case step.Milestone == Fault && len(s.Faults) == 0:
		return errors.New("the scenario has no fault to wait for")
	}
	return nil
}

func (s *Scenario) checkFaultsCanFire() error {
	for i := range s.Faults {
		f := &s.Faults[i]
		if !slices.ContainsFunc(s.Cells, func(cell trace.Cell) bool { return canFireIn(f, cell) }) {
			wanted := strings.Fields(fmt.Sprintln(f.System(), f.Match.Access, f.Match.PLMN))
			return yamlfile.Errorf(yamlfile.Item("faults", i), "can never match: no cell offers %s", strings.Join(wanted, ", "))
		}
	}
	return nil
}

func canFireIn(f *fault.Fault, cell trace.Cell) bool {
	m := &f.Match
	return (f.System() == "" || f.System() == cell.RAT.System()) && (m.Access == "" || m.Access == cell.RAT.Access()) &&
		(m.PLMN.IsZero() || slices.Contains(cell.PLMNs, m.PLMN))
}

// CheckRules refuses to expect a rule that is not among the known ones.
func (s *Scenario) CheckRules(known []string) error {
	for i, rule := range s.Expect.Rules {
		if slices.Contains(known, rule) {
			continue
		}
		hint := "corestub list rules names them all"
		if near := yamlfile.Nearest(rule, known); near != "" {
			hint = fmt.Sprintf("did you mean %q?", near)
		}
		return yamlfile.Errorf(yamlfile.Item("expect.rules", i), "scenario %s expects %q, which is no rule: %s", s.Name, rule, hint)
	}
	return nil
}
