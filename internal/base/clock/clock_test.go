package clock

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"
)

func TestTimersFireInOrderOfTimeAndThenOfSetting(t *testing.T) {
	type call struct {
		due    time.Time
		number int
	}
	for seed := range uint64(50) {
		random, loop := rand.New(rand.NewPCG(seed, 0)), NewVirtual()
		var timers []*Timer
		var want, got []call
		for number := range 500 {
			length := time.Duration(random.IntN(8)) * time.Second
			want = append(want, call{loop.Now().Add(length), number})
			timers = append(timers, loop.After(length, func() { got = append(got, call{loop.Now(), number}) }))
			if victim := max(0, number-random.IntN(20)); random.IntN(2) == 0 && timers[victim].Running() {
				timers[victim].Stop()
				want = slices.DeleteFunc(want, func(c call) bool { return c.number == victim })
			}
			if random.IntN(10) == 0 {
				loop.Await(t.Context(), time.Second, nil)
			}
		}
		loop.Await(t.Context(), time.Minute, nil)
		slices.SortFunc(want, func(a, b call) int { return cmp.Or(a.due.Compare(b.due), a.number-b.number) })
		if !slices.Equal(got, want) || len(loop.timers.lines) != 0 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestAWallLoopKeepsEachPostersOrderPastItsBacklog(t *testing.T) {
	const each = 4 * backlog
	loop := NewWall(func(defect Panic) { t.Error(defect.Value) })
	defer loop.Close()
	var posters sync.WaitGroup
	var counts [3]int
	for poster := range counts {
		posters.Go(func() {
			for i := range each {
				loop.Post(func() {
					if counts[poster] == i {
						counts[poster]++
					}
				})
			}
		})
	}
	posters.Wait()
	if loop.Do(func() {}); counts != [3]int{each, each, each} {
		t.Errorf("in order: %v", counts)
	}
}

func TestAFloodOfWorkDoesNotHoldATimerBack(t *testing.T) {
	loop := NewWall(func(defect Panic) { t.Error(defect.Value) })
	defer loop.Close()
	var order []string
	held := make(chan struct{})
	loop.Post(func() { <-held })
	loop.Post(func() { loop.After(0, func() { order = append(order, "timer") }) })
	loop.Post(func() { order = append(order, "work") })
	close(held)
	if loop.Do(func() {}); !slices.Equal(order, []string{"timer", "work"}) {
		t.Errorf("got %v", order)
	}
}

func TestClosingFreesWhoeverWaitsToPost(t *testing.T) {
	in, posted := newInbox(), make(chan struct{})
	for range backlog {
		in.put(func() {})
	}
	go func() {
		in.put(func() {})
		close(posted)
	}()
	in.close()
	if <-posted; len(in.take(nil)) != 0 {
		t.Error("a closed inbox took work")
	}
}
