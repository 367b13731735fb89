// Command corestub is a 4G and 5G core that fails on purpose and judges what the UE does next.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
)

// exitStatus is an error that only sets the exit status: the command has said all there is to say.
type exitStatus int

const (
	exitFailure      exitStatus = 1
	exitBadInput     exitStatus = 2
	exitInconclusive exitStatus = 3
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// execute runs a command line. Any error but an exitStatus is printed, and counts as bad usage or input.
func execute(ctx context.Context, args []string, in io.Reader, out, errOut io.Writer) int {
	root, output := newRootCommand(), &checkedOutput{Writer: out}
	root.SetArgs(args)
	root.SetIn(in)
	root.SetOut(output)
	root.SetErr(errOut)
	err := root.ExecuteContext(ctx)
	if _, onlyStatus := errors.AsType[exitStatus](err); (err == nil || onlyStatus) && output.failure.Load() != nil {
		err = fmt.Errorf("cannot write the output: %w", *output.failure.Load())
	}
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	_, _ = fmt.Fprintln(errOut, "corestub:", err)
	return int(exitBadInput)
}

// checkedOutput remembers a failure to write. A run goes on without its output, and must not then look like a success.
type checkedOutput struct {
	io.Writer
	failure atomic.Pointer[error]
}

func (o *checkedOutput) Write(text []byte) (int, error) {
	n, err := o.Writer.Write(text)
	if err != nil {
		o.failure.CompareAndSwap(nil, &err)
	}
	return n, err
}

// Fd lets a printer find out whether it writes to a terminal.
func (o *checkedOutput) Fd() uintptr {
	if file, isFile := o.Writer.(*os.File); isFile {
		return file.Fd()
	}
	return ^uintptr(0)
}
