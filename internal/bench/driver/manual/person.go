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

// Person is the other side of the terminal.
type Person struct {
	in  *bufio.Scanner
	out io.Writer
	// A read cannot be cancelled, so one that a prompt gave up on answers the next.
	reading chan answer
}

type answer struct {
	text string
	err  error
}

// NewPerson prompts on out, and reads the answers from in.
func NewPerson(in io.Reader, out io.Writer) *Person {
	return &Person{in: bufio.NewScanner(in), out: out}
}

func (p *Person) tell(text string) { _, _ = fmt.Fprintf(p.out, "\n%s\n", text) }

// Do returns nil once the person has done a task that cannot wait.
func (p *Person) Do(ctx context.Context, task string) error {
	return p.ask(ctx, "NOW: "+task, "Press Enter as soon as you have done it, without waiting for the result")
}

// ask returns nil once the person has confirmed a task.
func (p *Person) ask(ctx context.Context, task, when string) error {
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
func (p *Person) dropLateAnswer() {
	select {
	case <-p.reading:
		p.reading = nil
	default:
	}
}

func (p *Person) listen(ctx context.Context) (string, error) {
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

func (p *Person) read(into chan<- answer) {
	if p.in.Scan() {
		into <- answer{text: p.in.Text()}
	} else {
		into <- answer{err: cmp.Or(p.in.Err(), errNoInput)}
	}
}
