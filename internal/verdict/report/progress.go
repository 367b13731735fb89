package report

import (
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"corestub/internal/verdict/trace"
)

// redrawDelay gathers a burst of events into one redraw.
const redrawDelay = 80 * time.Millisecond

// progress is the line at the bottom of a terminal that says what is going on.
type progress struct {
	heading string // empty while there is to be no line
	latest  *trace.Event
	due     bool // a redraw is on its way
	shown   int  // characters on the screen
}

// redrawSoon and the methods below need the printer's lock.
func (p *Printer) redrawSoon() {
	if p.progress.due || p.progress.heading == "" {
		return
	}
	p.progress.due = true
	time.AfterFunc(redrawDelay, func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.progress.due = false
		p.redraw()
	})
}

func (p *Printer) redraw() {
	if p.progress.heading == "" {
		return
	}
	line := p.progress.heading
	if event := p.progress.latest; event != nil {
		line += "  " + strings.TrimSpace(Line(event))
	}
	line = shorten(line, p.terminal.width-1)
	p.print(p.terminal.paint(faint, line))
	p.progress.shown = utf8.RuneCountInString(line)
}

// print writes where the progress line was. It wipes that with spaces, which every console understands.
func (p *Printer) print(text string) {
	if p.progress.shown > 0 {
		text = fmt.Sprintf("\r%*s\r%s", p.progress.shown, "", text)
		p.progress.shown = 0
	}
	if text != "" {
		_, _ = io.WriteString(p.out, text)
	}
}

// Aside wraps another writer to the same terminal, such as that of logs or of prompts, so that it and the progress
// line do not overwrite each other. After a prompt that leaves its line open, progress rests until the next Start.
func (p *Printer) Aside(out io.Writer) io.Writer { return aside{p, out} }

type aside struct {
	printer *Printer
	out     io.Writer
}

func (a aside) Write(text []byte) (int, error) {
	a.printer.mutex.Lock()
	defer a.printer.mutex.Unlock()
	a.printer.print("")
	if len(text) > 0 && text[len(text)-1] != '\n' {
		a.printer.progress.heading = ""
	}
	return a.out.Write(text)
}
