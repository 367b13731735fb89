package daemon

import (
	"bytes"
	"io"
	"time"

	"corestub/internal/serve/metrics"
)

const (
	logBacklog = 4096
	flushWait  = 2 * time.Second
)

// logWriter drops lines sooner than wait, so that a paused terminal or a full pipe never holds up the core.
type logWriter struct {
	lines         chan []byte
	closing, done chan struct{}
	metrics       *metrics.Metrics
}

func newLogWriter(out io.Writer, m *metrics.Metrics) *logWriter {
	w := &logWriter{make(chan []byte, logBacklog), make(chan struct{}), make(chan struct{}), m}
	go w.copyTo(out)
	return w
}

func (w *logWriter) Write(line []byte) (int, error) {
	select {
	case w.lines <- bytes.Clone(line):
	default:
		w.metrics.Dropped(metrics.LogLines, 1)
	}
	return len(line), nil
}

func (w *logWriter) copyTo(out io.Writer) {
	defer close(w.done)
	for {
		select {
		case line := <-w.lines:
			if _, err := out.Write(line); err != nil {
				w.metrics.Dropped(metrics.LogLines, 1)
			}
		case <-w.closing:
			if len(w.lines) == 0 {
				return
			}
		}
	}
}

func (w *logWriter) close() {
	close(w.closing)
	select {
	case <-w.done:
	case <-time.After(flushWait):
	}
}
