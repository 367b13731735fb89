package yamlfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Error is a mistake in a file. Validation knows only Key; Document.Locate adds File and Line.
type Error struct {
	File string
	Line int
	Key  string // such as "faults[0].match.plmn"
	Err  error
}

// keyMaterial is hex that is too long for any identity, and so may be a key that was typed in the wrong place.
var keyMaterial = regexp.MustCompile(`(?:[0-9A-Fa-f][ :]?){23,}[0-9A-Fa-f]`)

func (e *Error) Error() string {
	var text strings.Builder
	switch {
	case e.File != "" && e.Line > 0:
		fmt.Fprintf(&text, "%s:%d: ", Printable(e.File), e.Line)
	case e.File != "":
		text.WriteString(Printable(e.File) + ": ")
	}
	if e.Key != "" {
		text.WriteString(e.Key + ": ")
	}
	return text.String() + Printable(shorten(keyMaterial.ReplaceAllString(e.Err.Error(), "…")))
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf is a mistake in the value of a key.
func Errorf(key, format string, args ...any) error {
	return &Error{Key: key, Err: fmt.Errorf(format, args...)}
}

// Under places an error below a key. It returns nil for nil.
func Under(key string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*Error](err); ok && inner.File == "" {
		return &Error{Key: join(key, inner.Key), Err: inner.Err}
	}
	return &Error{Key: key, Err: err}
}

// Item is the key of an entry of a list.
func Item(list string, index int) string { return list + "[" + strconv.Itoa(index) + "]" }

func join(outer, inner string) string {
	if outer == "" || inner == "" || inner[0] == '[' {
		return outer + inner
	}
	return outer + "." + inner
}

// Printable replaces what would steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return '?'
		}
		return r
	}, text)
}

// shorten cuts the middle out of a message that quotes a very long value.
func shorten(message string) string {
	const keep = 250
	if runes := []rune(message); len(runes) > 2*keep {
		return string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return message
}
