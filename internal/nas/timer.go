package nas

import "time"

// Timer is an optional timer value IE. The zero Timer is an absent one.
type Timer struct {
	Present     bool
	Deactivated bool
	Value       time.Duration
}

// TimerOf is a timer IE with a value.
func TimerOf(value time.Duration) Timer { return Timer{Present: true, Value: value} }

// Runs reports whether the IE starts a timer: it is there, and neither zero nor deactivated.
func (t Timer) Runs() bool { return t.Present && !t.Deactivated && t.Value > 0 }
