// Package clock runs everything that owns UE state on one event loop, in wall time or in virtual time.
package clock

import (
	"context"
	"time"
)

// Epoch is when virtual time starts, so that equal runs give equal captures.
var Epoch = time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)

// Loop runs functions one at a time. Code on the loop never blocks.
//
// Now and After are for code on the loop; Post, Do and Await are for code off it.
// A virtual loop has no goroutine: it runs inside its one owner's Await.
type Loop struct {
	timers  *timers
	began   time.Time
	elapsed time.Duration
	now     time.Time

	inbox   *inbox // nil in a virtual loop
	stop    context.CancelFunc
	stopped chan struct{}
	onPanic func(Panic)
}

// NewVirtual returns a loop on which waiting costs nothing and events happen in a repeatable order.
func NewVirtual() *Loop { return &Loop{timers: newTimers(), began: Epoch, now: Epoch} }

// Virtual reports whether time is simulated.
func (l *Loop) Virtual() bool { return l.inbox == nil }

// Now is when the function that runs on the loop was begun.
func (l *Loop) Now() time.Time { return l.now }

func (l *Loop) jump(elapsed time.Duration) { l.elapsed, l.now = elapsed, l.began.Add(elapsed) }

// After runs f on the loop once d has passed. Timers that fall due together run in the order they were set.
func (l *Loop) After(d time.Duration, f func()) *Timer {
	return l.timers.add(l.elapsed, max(d, 0), f)
}

// Post hands f to the loop. It waits while the loop is far behind, and drops f once the loop is closed.
func (l *Loop) Post(f func()) {
	if l.Virtual() {
		l.After(0, f)
		return
	}
	l.inbox.put(f)
}

// Do runs f on the loop and returns when it has run, or when the loop is closed.
func (l *Loop) Do(f func()) {
	if l.Virtual() {
		f()
		return
	}
	done := make(chan struct{})
	l.Post(func() { defer close(done); f() })
	select {
	case <-done:
	case <-l.stopped:
	}
}

// Await lets the loop run until done, asked on the loop, says yes, and reports whether it did
// before limit passed or ctx ended. With a nil done it waits out the limit.
func (l *Loop) Await(ctx context.Context, limit time.Duration, done func() bool) bool {
	if done == nil {
		done = func() bool { return false }
	}
	if !l.Virtual() {
		return l.awaitWall(ctx, limit, done)
	}
	deadline := l.elapsed + max(limit, 0)
	for !done() {
		if ctx.Err() != nil {
			return false
		}
		if !l.timers.isDue(deadline) {
			l.jump(deadline)
			return false
		}
		due, _ := l.timers.next()
		l.jump(due)
		l.timers.pop()()
	}
	return true
}
