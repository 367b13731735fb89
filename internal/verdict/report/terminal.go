package report

import (
	"io"
	"os"
	"runtime"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"corestub/internal/verdict/judge"
)

// terminal is what the output can do. The zero one is a file or a pipe, whose lines are left whole for grep.
type terminal struct {
	width  int
	colour bool
}

func terminalOf(out io.Writer) terminal {
	file, isFile := out.(interface{ Fd() uintptr })
	if !isFile || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) {
		return terminal{}
	}
	const usualWidth, narrowest = 80, 20
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width < narrowest {
		width = usualWidth
	}
	// The old Windows console prints escape sequences as they are; Windows Terminal obeys them.
	obeys := runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != ""
	return terminal{width, obeys && os.Getenv("NO_COLOR") == ""}
}

// colour is a parameter of the ANSI sequence that selects graphic rendition.
type colour string

const (
	red    colour = "1;31"
	green  colour = "32"
	yellow colour = "33"
	faint  colour = "2"
)

var verdictColours = map[judge.Verdict]colour{judge.Fail: red, judge.Pass: green, judge.Inconclusive: yellow, judge.Skipped: faint}

func (t terminal) paint(c colour, text string) string {
	if !t.colour || c == "" {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

// wrap indents text and breaks it between words.
func (t terminal) wrap(indent, text string) string {
	if t.width == 0 {
		return indent + text + "\n"
	}
	const widest = 120
	room := min(t.width-1, widest) - len(indent)
	var out strings.Builder
	used := 0
	for word := range strings.FieldsSeq(text) {
		length := utf8.RuneCountInString(word)
		switch {
		case used == 0:
			out.WriteString(indent)
		case used+1+length > room:
			out.WriteString("\n" + indent)
			used = 0
		default:
			out.WriteByte(' ')
			used++
		}
		out.WriteString(word)
		used += length
	}
	return out.String() + "\n"
}

func shorten(text string, length int) string {
	if runes := []rune(text); len(runes) > length {
		return string(runes[:length-3]) + "..."
	}
	return text
}
