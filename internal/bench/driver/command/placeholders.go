package command

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

var (
	// A name in braces. In doubled braces, or after a dollar sign, it is not ours.
	placeholderPattern = regexp.MustCompile(`\{\{[a-z][a-z0-9-]*\}\}|\$?\{[a-z][a-z0-9-]*\}`)
	pcscfPattern       = regexp.MustCompile(`^pcscf([1-9])(-host|-port)?$`)
	// Values come from scenario files, and a program such as adb hands its arguments to a shell of its own.
	harmlessPattern = regexp.MustCompile(`^([\w+*#.,:/\[\]][\w+*#.,:/\[\]-]*)?$`)
)

// situation is what placeholders are filled from.
type situation struct {
	bench  driver.Bench
	cells  []trace.Cell // best first
	number string
}

var placeholders = map[string]func(situation) string{
	"number": func(s situation) string { return s.number },
	"imsi":   func(s situation) string { return string(s.bench.Config.UE.IMSI) },
	"imei":   func(s situation) string { return string(s.bench.Config.UE.IMEI) },
	"usim": func(s situation) string {
		if s.bench.Subscriber == nil {
			return "absent"
		}
		return "present"
	},
	"cells":        func(s situation) string { return join(s.cells, ",", func(c trace.Cell) string { return c.Name }) },
	"cell-details": func(s situation) string { return join(s.cells, ",", details) },
	"rat":          func(s situation) string { return string(s.best().RAT) },
	"barring":      func(s situation) string { return cmp.Or(string(s.best().Barred), "none") },
}

func (s situation) best() trace.Cell {
	if len(s.cells) == 0 {
		return trace.Cell{}
	}
	return s.cells[0]
}

func details(c trace.Cell) string {
	plmns := make([]string, len(c.PLMNs))
	for i, plmn := range c.PLMNs {
		plmns[i] = plmn.String()
	}
	return fmt.Sprintf("%s:%s:%s:%d", c.Name, c.RAT, strings.Join(plmns, "+"), c.TAC)
}

func join(cells []trace.Cell, separator string, describe func(trace.Cell) string) string {
	parts := make([]string, len(cells))
	for i, cell := range cells {
		parts[i] = describe(cell)
	}
	return strings.Join(parts, separator)
}

func (s situation) value(name string) (string, error) {
	match := pcscfPattern.FindStringSubmatch(name)
	if match == nil {
		return placeholders[name](s), nil
	}
	index := int(match[1][0] - '1')
	if index >= len(s.bench.PCSCFs) {
		return "", fmt.Errorf("{%s}: %d P-CSCFs have a listen address in ims.pcscfs", name, len(s.bench.PCSCFs))
	}
	switch address := s.bench.PCSCFs[index]; match[2] {
	case "-host":
		return address.Addr().String(), nil
	case "-port":
		return strconv.Itoa(int(address.Port())), nil
	default:
		return address.String(), nil
	}
}

// fill replaces placeholders inside each argument. The number of arguments never changes.
func (s situation) fill(args []string) ([]string, error) {
	return replace(args, func(name string) (string, error) {
		value, err := s.value(name)
		if err == nil && !harmlessPattern.MatchString(value) {
			err = fmt.Errorf("{%s}: %q could be taken for an option or for shell syntax", name, value)
		}
		return value, err
	})
}

func checkPlaceholders(args []string) error {
	if placeholderPattern.MatchString(args[0]) {
		return errors.New("the name of the program cannot hold a placeholder")
	}
	_, err := replace(args, func(string) (string, error) { return "", nil })
	return err
}

func replace(args []string, value func(name string) (string, error)) (filled []string, err error) {
	one := func(match string) string {
		name := match[1 : len(match)-1]
		switch {
		case match[0] == '$':
			return match
		case name[0] == '{':
			return name
		case placeholders[name] == nil && !pcscfPattern.MatchString(name):
			err = cmp.Or(err, unknown(name))
			return match
		}
		text, failure := value(name)
		err = cmp.Or(err, failure)
		return text
	}
	for _, arg := range args {
		filled = append(filled, placeholderPattern.ReplaceAllStringFunc(arg, one))
	}
	return filled, err
}

func unknown(name string) error {
	known := append(slices.Sorted(maps.Keys(placeholders)), "pcscf1", "pcscf1-host", "pcscf1-port")
	return fmt.Errorf("{%s} is none of the placeholders %s; write {{%[1]s}} for the text itself", name, strings.Join(known, ", "))
}
