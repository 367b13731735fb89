package at

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"corestub/internal/bench/driver/child"
)

// maxLines bounds an answer, and what is kept of a modem's chatter between commands.
const maxLines = 256

var (
	errSilent = errors.New("the modem does not answer")
	errGone   = errors.New("the serial port has gone")
)

// refusal is a final result code other than OK.
type refusal struct{ command, code string }

func (r refusal) Error() string {
	return fmt.Sprintf("the modem answers %s with %s", r.command, r.code)
}

// callResults end a dial command. At any other time they are unsolicited, and end nothing (V.250 5.7).
var callResults = []string{"NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE", "NO DIAL TONE"}

// port is a modem's command line.
type port struct {
	device io.ReadWriteCloser
	log    func(string)
	lines  chan string // closed when the device has gone
	// callEnded is set by a line that says so, whenever that comes.
	callEnded bool
}

func newPort(device io.ReadWriteCloser, log func(string)) *port {
	p := &port{device: device, log: log, lines: make(chan string, maxLines)}
	go p.read()
	return p
}

func (p *port) read() {
	defer close(p.lines)
	scanner := bufio.NewScanner(p.device)
	scanner.Split(splitLines)
	for scanner.Scan() {
		if line := child.Printable(strings.TrimSpace(scanner.Text())); line != "" {
			select {
			case p.lines <- line:
			default:
			}
		}
	}
}

// splitLines takes CR or LF for a line's end, and cuts up noise that has neither.
func splitLines(data []byte, _ bool) (advance int, line []byte, err error) {
	const longest = 4096
	if end := bytes.IndexAny(data, "\r\n"); end >= 0 {
		return end + 1, data[:end], nil
	}
	if len(data) >= longest {
		return longest, data[:longest], nil
	}
	return 0, nil, nil
}

// skipUnsolicited passes over what the modem has said since the last answer.
func (p *port) skipUnsolicited() {
	for len(p.lines) > 0 {
		p.note(<-p.lines)
	}
}

func (p *port) note(line string) {
	p.log("< " + line)
	p.callEnded = p.callEnded || slices.Contains(callResults, line)
}

// send logs only a command's name unless it is one of ours, since a user's may hold a PIN.
func (p *port) send(command, shown string) error {
	p.log("> " + shown)
	if _, err := io.WriteString(p.device, command+"\r"); err != nil {
		return fmt.Errorf("%w: %w", errGone, err)
	}
	return nil
}

// answer is the lines up to the final result code. An echo of the command is left out.
func (p *port) answer(ctx context.Context, command string, limit time.Duration) (lines []string, err error) {
	for deadline := time.After(limit); ; {
		var line string
		select {
		case line = <-p.lines:
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-deadline:
			return nil, fmt.Errorf("%w %s", errSilent, command)
		}
		if strings.HasPrefix(strings.ToUpper(line), "AT") {
			continue
		}
		if line != "" {
			p.note(line)
		}
		switch {
		case line == "":
			return nil, errGone
		case line == "OK":
			return lines, nil
		case isError(line), strings.HasPrefix(command, "ATD") && slices.Contains(callResults, line):
			return lines, refusal{command, line}
		case len(lines) < maxLines:
			lines = append(lines, line)
		}
	}
}

func isError(line string) bool {
	return line == "ERROR" || strings.HasPrefix(line, "+CME ERROR") || strings.HasPrefix(line, "+CMS ERROR")
}

// valuesOf is the parameters of each line that begins with a prefix such as "+CLCC:".
func valuesOf(lines []string, prefix string) (found [][]string) {
	for _, line := range lines {
		if rest, has := strings.CutPrefix(line, prefix); has {
			values := strings.Split(rest, ",")
			for i := range values {
				values[i] = strings.Trim(values[i], ` "`)
			}
			found = append(found, values)
		}
	}
	return found
}
