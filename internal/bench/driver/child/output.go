package child

import (
	"bufio"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"
)

const (
	maxLine   = 4096 // a longer line comes in pieces
	tailLines = 20
)

// output drains a program's pipe, so that the program never blocks, and keeps the last lines.
type output struct {
	pipe    *os.File
	drained chan struct{}

	mutex sync.Mutex
	lines []string
}

func newOutput(pipe *os.File, onLine func(string)) *output {
	o := &output{pipe: pipe, drained: make(chan struct{})}
	go o.drain(onLine)
	return o
}

func (o *output) drain(onLine func(string)) {
	defer close(o.drained)
	defer func() { _ = o.pipe.Close() }()
	for reader := bufio.NewReaderSize(o.pipe, maxLine); ; {
		raw, _, err := reader.ReadLine()
		if err != nil {
			return
		}
		if line := Printable(string(raw)); strings.TrimSpace(line) != "" {
			o.keep(line)
			if onLine != nil {
				onLine(line)
			}
		}
	}
}

func (o *output) keep(line string) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.lines = append(o.lines[max(0, len(o.lines)+1-tailLines):], line)
}

func (o *output) tail() string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return strings.Join(o.lines, "\n")
}

func (o *output) await(limit time.Duration) {
	select {
	case <-o.drained:
	case <-time.After(limit):
	}
}

// close lets go of a pipe that a daemon outside the group still holds.
func (o *output) close() {
	o.await(lastWords)
	_ = o.pipe.Close()
}

// Printable blanks the characters that would steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, text)
}
