package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"corestub/internal/base/duration"
	"corestub/internal/base/yamlfile"
	"corestub/internal/verdict/trace"
)

const (
	defaultNumber = "112"
	maxWait       = 24 * time.Hour
)

// barringWord is a kind of barring in a file, where the empty one has a name.
type barringWord string

const notBarred barringWord = "none"

func (barringWord) Values() []string {
	return []string{string(trace.BarredForAll), string(trace.BarredForNormal), string(notBarred)}
}

// examples is how the verbs that need a value are written.
var examples = map[Verb]string{
	SetCells: "cells: [nr], or cells: [] for none", Bar: "bar: all", Wait: "wait: 30s",
	Await: "await: call", Lose: "lose: registration-request",
}

func (v Verb) lacksValue() error { return fmt.Errorf("%s needs a value, as in %s", v, examples[v]) }

// ReadYAML reads a word, or a map of one key.
func (s *Step) ReadYAML(value yamlfile.Value) error {
	if value.IsMap() {
		return s.readMap(value)
	}
	var word string
	if err := value.Decode(&word); err != nil {
		return err
	}
	err := s.readVerb(word)
	if at := strings.IndexAny(word, ": "); err != nil && at > 0 && s.readVerb(word[:at]) == nil {
		return fmt.Errorf("write a colon and a space after %s", s.Do)
	}
	if err == nil && examples[s.Do] != "" {
		return s.Do.lacksValue()
	}
	return err
}

func (s *Step) readVerb(word string) error {
	verb, err := yamlfile.Choose(word, s.Do.Values())
	*s = Step{Do: Verb(verb)}
	return err
}

func (s *Step) readMap(value yamlfile.Value) error {
	entries := value.Entries()
	if len(entries) != 1 {
		return errors.New("a step has one key: begin each step with a hyphen")
	}
	if err := s.readVerb(entries[0].Name); err != nil {
		return err
	}
	argument := entries[0].Value
	switch {
	case argument.IsNull() && examples[s.Do] != "":
		return s.Do.lacksValue()
	case argument.IsNull():
		return argument.CheckComment()
	}
	return s.readArgument(argument)
}

func (s *Step) readArgument(argument yamlfile.Value) error {
	if s.Do.Action() != nil {
		return argument.Decode(&s.Variant)
	}
	switch s.Do {
	case SetCells:
		return argument.Decode(&s.Cells)
	case Dial:
		return argument.Decode(&s.Number)
	case Wait:
		return argument.Decode(&s.Duration)
	case Await:
		return argument.Decode(&s.Milestone)
	case Lose:
		return argument.Decode(&s.Message)
	case Bar:
		var word barringWord
		err := argument.Decode(&word)
		if word != notBarred {
			s.Barring = trace.Barring(word)
		}
		return err
	default:
		return fmt.Errorf("%s takes no value", s.Do)
	}
}

// argument is the step's value as text, or empty.
func (s Step) argument() string {
	switch s.Do {
	case SetCells:
		return "[" + strings.Join(s.Cells, ", ") + "]"
	case Dial:
		return s.Number
	case Wait:
		return duration.Format(s.Duration)
	case Await:
		return string(s.Milestone)
	case Lose:
		return string(s.Message)
	case Bar:
		return cmp.Or(string(s.Barring), string(notBarred))
	default:
		return s.Variant
	}
}

// String is the step as a file has it, such as "wait: 30s".
func (s Step) String() string {
	if argument := s.argument(); argument != "" {
		return string(s.Do) + ": " + argument
	}
	return string(s.Do)
}

// WriteYAML is the shortest form of the step.
func (s Step) WriteYAML() any {
	switch argument := s.argument(); {
	case s.Do == SetCells:
		return map[Verb][]string{s.Do: s.Cells}
	case argument == "" || s.Do == Dial && argument == defaultNumber:
		return s.Do
	default:
		return map[Verb]string{s.Do: argument}
	}
}

// dialledNumber is digits alone, since the exec driver hands it to a command.
var dialledNumber = regexp.MustCompile(`^\d{1,20}$`)

func (s *Step) validate() (err error) {
	if a := s.Do.Action(); a != nil {
		s.Variant, err = a.Variant(s.Variant)
		return err
	}
	if s.Do == Dial {
		s.Number = cmp.Or(s.Number, defaultNumber)
	}
	switch {
	case s.Do == "":
		return errors.New("the step is empty")
	case s.Do == Dial && !dialledNumber.MatchString(s.Number):
		return fmt.Errorf("%q is not a number of 1 to 20 digits", s.Number)
	case s.Do == Wait && (s.Duration <= 0 || s.Duration > maxWait):
		return fmt.Errorf("a wait is longer than 0 and at most %s", duration.Format(maxWait))
	case examples[s.Do] != "" && s.argument() == "":
		return s.Do.lacksValue()
	}
	return cmp.Or(yamlfile.CheckEnum("", s.Do), yamlfile.CheckEnum("", s.Milestone),
		yamlfile.CheckEnum("", s.Message), yamlfile.CheckEnum("", barringWord(s.Barring)))
}
