package clock

import (
	"container/heap"
	"time"
)

// Timer is a pending call on a loop. A nil Timer is one that is not running.
type Timer struct {
	loop     *Loop
	due      time.Time
	sequence uint64
	index    int
	run      func()
}

// Running reports whether the timer has neither fired nor been stopped.
func (t *Timer) Running() bool { return t != nil && t.run != nil }

// Stop cancels the call. It is for code on the loop.
func (t *Timer) Stop() {
	if t.Running() {
		heap.Remove(&t.loop.timers, t.index)
		t.run = nil
	}
}

func (l *Loop) popTimer() func() {
	timer := l.timers[0]
	run := timer.run
	timer.Stop()
	return run
}

type timerHeap []*Timer

func (h timerHeap) Len() int { return len(h) }

func (h timerHeap) Less(i, j int) bool {
	if order := h[i].due.Compare(h[j].due); order != 0 {
		return order < 0
	}
	return h[i].sequence < h[j].sequence
}

func (h timerHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *timerHeap) Push(value any) {
	timer, _ := value.(*Timer)
	timer.index = len(*h)
	*h = append(*h, timer)
}

func (h *timerHeap) Pop() any {
	last := len(*h) - 1
	timer := (*h)[last]
	(*h)[last] = nil
	*h = (*h)[:last]
	return timer
}
