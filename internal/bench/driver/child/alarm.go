package child

import (
	"sync/atomic"

	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
)

// Alarm tells a bench that a program has failed it. It may be raised from any goroutine.
type Alarm struct {
	bench driver.Bench
	off   atomic.Bool
}

// NewAlarm returns an alarm that is on.
func NewAlarm(bench driver.Bench) *Alarm { return &Alarm{bench: bench} }

// Raise spoils the trace, unless the alarm is off by the time that the loop hears of it.
func (a *Alarm) Raise(why error) {
	a.bench.Loop.Post(func() {
		if !a.off.Load() {
			a.bench.Report(&trace.Event{Kind: trace.Spoiled, Detail: why.Error()})
		}
	})
}

// Off keeps what happens from now on out of any trace.
func (a *Alarm) Off() { a.off.Store(true) }
