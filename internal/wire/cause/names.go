package cause

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"corestub/internal/base/ident"
)

func (c MM) String() string { return "#" + strconv.Itoa(int(c)) }

func (c SM) String() string { return "#" + strconv.Itoa(int(c)) }

// Name is the spec's name for the cause, or empty if the system does not define it.
func (c MM) Name(system ident.System) string { return mmTables[system][uint8(c)] }

// Name is the spec's name for the cause, or empty if the system does not define it.
func (c SM) Name(system ident.System) string { return smTables[system][uint8(c)] }

// DefinedMM lists the system's 5GMM or EMM causes in ascending order.
func DefinedMM(system ident.System) []MM { return defined[MM](mmTables[system]) }

// DefinedSM lists the system's 5GSM or ESM causes in ascending order.
func DefinedSM(system ident.System) []SM { return defined[SM](smTables[system]) }

// MMByName finds a cause by its name, ignoring case, spaces and punctuation.
// The other system's name serves too, where both define the number.
func MMByName(system ident.System, text string) (MM, bool) {
	number, ok := byName(mmTables, system, text)
	return MM(number), ok
}

// SMByName is MMByName for session management.
func SMByName(system ident.System, text string) (SM, bool) {
	number, ok := byName(smTables, system, text)
	return SM(number), ok
}

type table map[uint8]string

var (
	mmTables = map[ident.System]table{ident.FiveGS: fiveGMM, ident.EPS: emm}
	smTables = map[ident.System]table{ident.FiveGS: fiveGSM, ident.EPS: esm}
)

func newTable(own map[uint8]string) table {
	maps.Copy(own, protocolErrors)
	return own
}

func defined[C MM | SM](names table) []C {
	causes := make([]C, 0, len(names))
	for number := range names {
		causes = append(causes, C(number))
	}
	slices.Sort(causes)
	return causes
}

func byName(tables map[ident.System]table, system ident.System, text string) (uint8, bool) {
	wanted := fold(text)
	for _, names := range []table{tables[system], tables[system.Other()]} {
		for number, name := range names {
			if fold(name) == wanted && tables[system][number] != "" {
				return number, true
			}
		}
	}
	return 0, false
}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
