// Package child runs the programs that drivers start, and sees to it that they stop.
package child

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// grace is how long a program has between being asked to stop and being killed.
	grace = 2 * time.Second
	// How long output is awaited after a program's end. What it left running holds the pipe open,
	// in its group often, and as a daemon seldom.
	lastWords, allWords = 200 * time.Millisecond, 5 * time.Second
	// pollInterval is for the end of a process group, of which nothing gives notice.
	pollInterval = 10 * time.Millisecond
)

// Process is a program in a process group of its own, which holds whatever it starts in turn.
type Process struct {
	name    string
	command *exec.Cmd
	output  *output

	done     chan struct{}
	status   error // these two are set before done is closed
	vanished bool  // the group was empty by then, so its number may go to a stranger

	stopped  atomic.Bool
	stopping sync.Once
}

// Start runs a program, never through a shell. Each line of its output goes to onLine, which may be nil.
// On Linux the program is killed if this process dies. The caller must call Stop.
func Start(args []string, onLine func(string)) (*Process, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = writer.Close() }()
	p := &Process{name: filepath.Base(args[0]), command: exec.Command(args[0], args[1:]...), done: make(chan struct{})}
	p.command.Stdout, p.command.Stderr, p.command.SysProcAttr = writer, writer, attributes()
	p.output = newOutput(reader, onLine)
	started := make(chan error)
	go p.run(started)
	if err := <-started; err != nil {
		return nil, fmt.Errorf("cannot run %s: %w", p.name, err)
	}
	return p, nil
}

func (p *Process) run(started chan<- error) {
	// Linux sends the parent-death signal when the starting thread ends, so that thread is kept.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := p.command.Start()
	if started <- err; err != nil {
		return
	}
	p.status = p.command.Wait()
	if p.vanished = !groupAlive(p.command.Process); p.vanished {
		p.output.await(allWords)
	} else {
		p.output.await(lastWords)
	}
	close(p.done)
}

// Done is closed when the program has ended.
func (p *Process) Done() <-chan struct{} { return p.done }

// Stopped reports whether Stop was called, and so whether an end was our own doing.
func (p *Process) Stopped() bool { return p.stopped.Load() }

// Output is the last lines that the program wrote.
func (p *Process) Output() string { return p.output.tail() }

// Errorf is an error that names the program and quotes its last lines.
func (p *Process) Errorf(format string, args ...any) error {
	err := fmt.Errorf("%s %w", p.name, fmt.Errorf(format, args...))
	if output := p.Output(); output != "" {
		return fmt.Errorf("%w; it wrote:\n%s", err, output)
	}
	return err
}

// ErrRunning is why Wait gave up.
var ErrRunning = errors.New("is still running")

// Wait returns nil if the program ends with status 0 within the limit. It does not stop the program.
func (p *Process) Wait(ctx context.Context, limit time.Duration) error {
	select {
	case <-p.done:
		return p.Failure()
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(limit):
		return p.Errorf("%w after %s", ErrRunning, limit)
	}
}

// Failure waits for the program's end, and is nil if its status is 0.
func (p *Process) Failure() error {
	if <-p.done; p.status != nil {
		return p.Errorf("failed: %w", p.status)
	}
	return nil
}

// Stop ends the whole group, by force if need be, and waits for the program.
func (p *Process) Stop() {
	p.stopping.Do(func() {
		p.stopped.Store(true)
		if !p.gone() {
			terminateGroup(p.command.Process)
		}
		for deadline := time.Now().Add(grace); !p.gone(); time.Sleep(pollInterval) {
			if time.Now().After(deadline) {
				killGroup(p.command.Process)
				break
			}
		}
		select {
		case <-p.done:
		case <-time.After(grace): // not ours to kill, as under sudo
		}
		p.output.close()
	})
}

func (p *Process) gone() bool {
	select {
	case <-p.done:
		return p.vanished || !groupAlive(p.command.Process)
	default:
		return false
	}
}

// Run is for a program that does one thing and leaves nothing behind. It returns the last lines of output.
func Run(ctx context.Context, limit time.Duration, args []string, onLine func(string)) (string, error) {
	p, err := Start(args, onLine)
	if err != nil {
		return "", err
	}
	defer p.Stop()
	err = p.Wait(ctx, limit)
	return p.Output(), err
}
