package yamlfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	parserMessage  = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	unknownAnchor  = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)
	commentedValue = regexp.MustCompile(`^[^#]*:\s+(#\d+)`)
	numberComment  = regexp.MustCompile(`^#\d+`)
	foreignLine    = regexp.MustCompile("^(```|//)")
	// layoutSpace is the spaces that give YAML its structure.
	layoutSpace = regexp.MustCompile(`(?m)(^|[:,-])[ \x{a0}]+`)
	tabIndent   = regexp.MustCompile(`^ *\t\s*[^\s#]`)
)

// plainSpaces mends the no-break spaces that come with text copied from a web page or a mail.
func plainSpaces(text string) string {
	const noBreakSpace = "\u00a0"
	if !strings.Contains(text, noBreakSpace) {
		return text
	}
	return layoutSpace.ReplaceAllStringFunc(text, strings.NewReplacer(noBreakSpace, " ").Replace)
}

// syntaxError turns the parser's complaint into one with a line, and names the usual causes.
func syntaxError(name string, lines []string, err error) error {
	parts := parserMessage.FindStringSubmatch(err.Error())
	if parts == nil {
		return &Error{File: name, Err: err}
	}
	line, _ := strconv.Atoi(parts[1])
	message := parts[2]
	if anchor := unknownAnchor.FindStringSubmatch(message); anchor != nil {
		// The name is left out, since it may be a password that begins with a star.
		line = firstLine(lines, 0, func(text string) bool { return strings.Contains(text, "*"+anchor[1]) })
		return &Error{File: name, Line: line, Err: errors.New("* refers to an anchor that does not exist; put quotes around a value that begins with *")}
	}
	if strings.Contains(message, "control characters") {
		line = firstLine(lines, 0, func(text string) bool { return strings.ContainsFunc(text, isForbidden) })
		return &Error{File: name, Line: line, Err: errors.New("this is not text: it holds a control character")}
	}
	// The parser names the line on which the broken construct began, or the one before it.
	if at := firstLine(lines, line-1, tabIndent.MatchString); at > 0 && (strings.Contains(message, "tab") || at <= line+1) {
		return &Error{File: name, Line: at, Err: errors.New("YAML is indented with spaces, and this line has a tab")}
	}
	if at := firstLine(lines, line-1, commentedValue.MatchString); at > 0 && strings.Contains(message, "did not find expected") {
		return &Error{File: name, Line: at, Err: commentError(commentedValue.FindStringSubmatch(lines[at-1])[1])}
	}
	return &Error{File: name, Line: max(line, 1), Err: fmt.Errorf("not valid YAML at or below this line: %s", message)}
}

func commentError(value string) error {
	return fmt.Errorf("YAML takes %s for a comment: write %s or %q", value, value[1:], value)
}

func isForbidden(r rune) bool { return unicode.IsControl(r) && r != '\t' }

// firstLine is the number of the first line from an index on that passes the test, or 0.
func firstLine(lines []string, from int, test func(string) bool) int {
	for i := max(from, 0); i < len(lines); i++ {
		if test(lines[i]) {
			return i + 1
		}
	}
	return 0
}
