package main

import (
	"sync"

	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// eventFeed prints on a goroutine of its own, so that a terminal that is slow or paused never holds up the core.
type eventFeed struct {
	printer *report.Printer
	queue   chan func()
	done    sync.WaitGroup
}

func newEventFeed(printer *report.Printer) *eventFeed {
	f := &eventFeed{printer: printer, queue: make(chan func(), 4096)}
	f.done.Go(func() {
		for work := range f.queue {
			work()
		}
	})
	return f
}

// event is dropped from the display if that is far behind; the trace has it all the same.
func (f *eventFeed) event(event *trace.Event) {
	shown := *event
	select {
	case f.queue <- func() { f.printer.Event(&shown) }:
	default:
	}
}

func (f *eventFeed) do(work func()) {
	finished := make(chan struct{})
	f.queue <- func() { work(); close(finished) }
	<-finished
}

func (f *eventFeed) close() {
	close(f.queue)
	f.done.Wait()
}
