package nas

import (
	"strings"
	"time"

	"corestub/internal/base/duration"
)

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

const deactivated = "deactivated"

// String is "30s", "1h30m" or "deactivated", and empty for an absent timer.
func (t Timer) String() string {
	switch {
	case !t.Present:
		return ""
	case t.Deactivated:
		return deactivated
	default:
		return duration.Format(t.Value)
	}
}

// MarshalText is String.
func (t Timer) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads "deactivated" or what ParseDuration reads. Empty text is an absent timer.
func (t *Timer) UnmarshalText(text []byte) error {
	switch strings.ToLower(strings.TrimSpace(string(text))) {
	case "":
		*t = Timer{}
	case deactivated:
		*t = Timer{Present: true, Deactivated: true}
	default:
		value, err := duration.Parse(string(text))
		if err != nil {
			return err
		}
		*t = TimerOf(value)
	}
	return nil
}
