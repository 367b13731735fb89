package clock

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"
)

const pollInterval = 10 * time.Millisecond

// Panic is a defect that a wall loop survived.
type Panic struct{ Value, Stack string }

// NewWall starts a loop in real time. If a function panics, onPanic runs on the loop, which carries on.
func NewWall(onPanic func(Panic)) *Loop {
	ctx, stop := context.WithCancel(context.Background())
	l := &Loop{timers: newTimers(), began: time.Now(), inbox: newInbox(), stop: stop, stopped: make(chan struct{}), onPanic: onPanic}
	l.readClock()
	go l.run(ctx)
	return l
}

// Close stops the loop, and returns once nothing runs on it.
func (l *Loop) Close() {
	if !l.Virtual() {
		l.stop()
		<-l.stopped
	}
}

func (l *Loop) run(ctx context.Context) {
	defer close(l.stopped)
	defer l.inbox.close()
	alarm := time.NewTimer(time.Hour)
	defer alarm.Stop()
	var alarmFor time.Duration
	var work []func()
	for ctx.Err() == nil {
		work = l.inbox.take(work)
		for _, f := range work {
			// Timers go first, so that an injected delay stays exact under load.
			l.runDueTimers()
			l.guard(f)
		}
		if len(work) > 0 {
			continue
		}
		l.runDueTimers()
		if due, ok := l.timers.next(); ok && due != alarmFor {
			alarmFor = due
			alarm.Reset(due - l.elapsed)
		}
		select {
		case <-l.inbox.bell:
		case <-alarm.C:
			alarmFor = 0
		case <-ctx.Done():
		}
	}
}

func (l *Loop) runDueTimers() {
	for l.readClock(); l.timers.isDue(l.elapsed); l.readClock() {
		l.guard(l.timers.pop())
	}
}

// readClock lets Now follow a step of the system's clock, which captures are compared with. Timers do not.
func (l *Loop) readClock() {
	l.now = time.Now()
	l.elapsed = l.now.Sub(l.began)
}

func (l *Loop) guard(f func()) {
	defer func() {
		if value := recover(); value != nil {
			l.onPanic(Panic{fmt.Sprint(value), string(debug.Stack())})
		}
	}()
	f()
}

func (l *Loop) awaitWall(ctx context.Context, limit time.Duration, done func() bool) bool {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for {
		var finished bool
		l.Do(func() { finished = done() })
		if finished || ctx.Err() != nil {
			return finished
		}
		select {
		case <-poll.C:
		case <-ctx.Done():
		}
	}
}
