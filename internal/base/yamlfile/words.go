package yamlfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Enum is a string type with a fixed set of values.
type Enum interface{ Values() []string }

// Words lists constants for an Enum.
func Words[T ~string](values ...T) []string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = string(value)
	}
	return words
}

// synonyms are the everyday words for some values. One counts only where its value is on offer.
var synonyms = map[string][]string{
	"5g": {"5gs", "nr"}, "4g": {"eps", "e-utra"}, "lte": {"eps", "e-utra"}, "wifi": {"non-3gpp", "n3iwf"},
	"tau": {"tracking-area-update"}, "handover": {"existing"}, "warning": {"warn"}, "mil": {"milenage"},
}

// Choose finds a word among values, whatever its case and hyphens.
func Choose(word string, values []string) (string, error) {
	wanted := fold(word)
	for _, value := range values {
		if fold(value) == wanted || slices.Contains(synonyms[wanted], value) {
			return value, nil
		}
	}
	if near := Nearest(word, values); near != "" {
		return "", fmt.Errorf("%q is unknown: did you mean %q?", word, near)
	}
	return "", fmt.Errorf("%q is not one of %s", word, strings.Join(values, ", "))
}

// CheckEnum holds a value that was set in code to what a file could have said. The empty value passes.
func CheckEnum[T interface {
	~string
	Enum
}](key string, value T) error {
	if value == "" || slices.Contains(value.Values(), string(value)) {
		return nil
	}
	return Errorf(key, "%q is not one of %s", string(value), strings.Join(value.Values(), ", "))
}

// fold makes "Back_Off", "backOff" and "back-off" the same.
func fold(word string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || r == ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, word)
}

// Nearest is the candidate that a word is probably a misspelling of, or empty.
func Nearest(word string, candidates []string) string {
	const longestWord, shortestPrefix = 200, 4
	wanted := fold(word)
	if len(wanted) > longestWord {
		return ""
	}
	best, least := "", max(len(wanted)/3, 1)+1
	var longer []string
	for _, candidate := range candidates {
		folded := fold(candidate)
		if d := distance(wanted, folded); d < least {
			best, least = candidate, d
		}
		if len(wanted) >= shortestPrefix && strings.HasPrefix(folded, wanted) {
			longer = append(longer, candidate)
		}
	}
	if best == "" && len(longer) == 1 {
		return longer[0]
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps that turn a into b.
func distance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
