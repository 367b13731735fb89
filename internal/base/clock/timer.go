package clock

import (
	"container/heap"
	"math"
	"time"
)

// Timer is a pending call on a loop. A nil Timer is one that is not running.
type Timer struct {
	line       *line
	prev, next *Timer
	due        time.Duration // since the loop began
	sequence   uint64
	run        func()
}

// Running reports whether the timer has neither fired nor been stopped.
func (t *Timer) Running() bool { return t != nil && t.run != nil }

// Stop cancels the call. It is for code on the loop.
func (t *Timer) Stop() {
	if t.Running() {
		t.run = nil
		t.line.remove(t)
	}
}

// line is the running timers of one length, which fall due in the order in which they were set.
// The protocols have few lengths, so a timer costs the same beside any number of others.
type line struct {
	timers      *timers
	length      time.Duration
	first, last *Timer
	index       int
}

func (l *line) remove(t *Timer) {
	wasFirst := t == l.first
	if wasFirst {
		l.first = t.next
	} else {
		t.prev.next = t.next
	}
	if t == l.last {
		l.last = t.prev
	} else {
		t.next.prev = t.prev
	}
	t.prev, t.next = nil, nil
	switch {
	case l.first == nil:
		heap.Remove(&l.timers.lines, l.index)
		l.timers.retire(l)
	case wasFirst:
		heap.Fix(&l.timers.lines, l.index)
	}
}

type timers struct {
	byLength map[time.Duration]*line
	lines    lineHeap // those with a timer
	sequence uint64
}

func newTimers() *timers { return &timers{byLength: map[time.Duration]*line{}} }

// add needs a now that never goes back.
func (t *timers) add(now, length time.Duration, run func()) *Timer {
	t.sequence++
	l := t.byLength[length]
	if l == nil {
		l = &line{timers: t, length: length}
		t.byLength[length] = l
	}
	timer := &Timer{line: l, prev: l.last, due: now + min(length, math.MaxInt64-now), sequence: t.sequence, run: run}
	if l.last = timer; l.first != nil {
		timer.prev.next = timer
	} else {
		l.first = timer
		heap.Push(&t.lines, l)
	}
	return timer
}

// maxIdleLines lets the usual lengths keep their lines while no timer runs.
const maxIdleLines = 64

func (t *timers) retire(empty *line) {
	if len(t.byLength)-len(t.lines) > maxIdleLines {
		delete(t.byLength, empty.length)
	}
}

// next is when the first timer is due.
func (t *timers) next() (due time.Duration, ok bool) {
	if len(t.lines) == 0 {
		return 0, false
	}
	return t.lines[0].first.due, true
}

func (t *timers) isDue(at time.Duration) bool {
	due, ok := t.next()
	return ok && due <= at
}

func (t *timers) pop() (run func()) {
	timer := t.lines[0].first
	run = timer.run
	timer.Stop()
	return run
}

type lineHeap []*line

func (h lineHeap) Len() int { return len(h) }

func (h lineHeap) Less(i, j int) bool {
	a, b := h[i].first, h[j].first
	return a.due < b.due || a.due == b.due && a.sequence < b.sequence
}

func (h lineHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *lineHeap) Push(value any) {
	l, _ := value.(*line)
	l.index = len(*h)
	*h = append(*h, l)
}

func (h *lineHeap) Pop() any {
	last := len(*h) - 1
	l := (*h)[last]
	(*h)[last] = nil
	*h = (*h)[:last]
	return l
}
