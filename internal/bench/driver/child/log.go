package child

import (
	"fmt"
	"os"
	"sync"

	"corestub/internal/bench/driver"
)

// maxLog bounds the log of one scenario.
const maxLog = 32 << 20

// Log is one file for the output of several programs. It is safe for concurrent use.
type Log struct {
	mutex sync.Mutex
	file  *os.File // nil if nothing is kept
	size  int
	err   error
}

// OpenLog starts a log, replacing one that exists. With an empty path it keeps nothing.
func OpenLog(path string) (*Log, error) {
	if path == "" {
		return &Log{}, nil
	}
	_ = os.Remove(path) // it may be a link to the log of an earlier run
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("the UE's log: %w", err)
	}
	return &Log{file: file}, nil
}

// From returns a function that adds lines under the name of their source.
func (l *Log) From(source string) func(line string) {
	return func(line string) { l.add(source + ": " + line + "\n") }
}

func (l *Log) add(text string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.file == nil || l.err != nil || l.size > maxLog {
		return
	}
	if l.size += len(text); l.size > maxLog {
		text = fmt.Sprintf("The log ends here, at its limit of %d MiB.\n", maxLog>>20)
	}
	_, l.err = l.file.WriteString(text)
}

// Close reports the first error since OpenLog.
func (l *Log) Close() error {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.file == nil {
		return nil
	}
	if err := l.file.Close(); l.err == nil {
		l.err = err
	}
	if l.file = nil; l.err != nil {
		return fmt.Errorf("the UE's log: %w", l.err)
	}
	return nil
}

// LogOf opens a bench's log, or borrows the one that is open.
func LogOf(bench driver.Bench) (driver.Log, error) {
	if bench.SharedLog != nil {
		return borrowedLog{bench.SharedLog}, nil
	}
	return OpenLog(bench.LogFile)
}

type borrowedLog struct{ driver.Log }

func (borrowedLog) Close() error { return nil }
