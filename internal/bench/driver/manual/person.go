package manual

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

// patience is how long a prompt waits.
const patience = 15 * time.Minute

var (
	errNoInput  = errors.New("the input has ended, so nobody can answer the prompts")
	errDeclined = errors.New("the operator could not do it")
	errNoAnswer = fmt.Errorf("nobody answered the prompt in %s", patience)
)

// person is the other side of the terminal.
type person struct {
	in  *bufio.Scanner
	out io.Writer
	// A read cannot be cancelled, so one that a prompt gave up on answers the next.
	reading chan answer
}

type answer struct {
	text string
	err  error
}

func newPerson(in io.Reader, out io.Writer) *person {
	return &person{in: bufio.NewScanner(in), out: out}
}

func (p *person) tell(text string) { _, _ = fmt.Fprintf(p.out, "\n%s\n", text) }

// ask returns nil once the person has confirmed a task.
func (p *person) ask(ctx context.Context, task, when string) error {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errNoAnswer)
	defer cancel()
	p.dropLateAnswer()
	p.tell(task)
	for ctx.Err() == nil {
		if _, err := fmt.Fprintf(p.out, "%s, or type \"no\" if you cannot: ", when); err != nil {
			return fmt.Errorf("cannot show the prompt: %w", err)
		}
		text, err := p.listen(ctx)
		if err != nil {
			return err
		}
		switch strings.ToLower(strings.TrimSpace(text)) {
		case "", "y", "yes":
			return nil
		case "n", "no":
			return errDeclined
		}
	}
	return context.Cause(ctx)
}

// dropLateAnswer keeps the answer to an abandoned prompt from confirming a task that was not yet shown.
func (p *person) dropLateAnswer() {
	select {
	case <-p.reading:
		p.reading = nil
	default:
	}
}

func (p *person) listen(ctx context.Context) (string, error) {
	if p.reading == nil {
		p.reading = make(chan answer, 1)
		go p.read(p.reading)
	}
	select {
	case got := <-p.reading:
		p.reading = nil
		return got.text, got.err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func (p *person) read(into chan<- answer) {
	if p.in.Scan() {
		into <- answer{text: p.in.Text()}
	} else {
		into <- answer{err: cmp.Or(p.in.Err(), errNoInput)}
	}
}
