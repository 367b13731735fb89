package nas

import (
	"fmt"
	"time"

	"corestub/internal/base/duration"
)

// TimerFormat is a way to pack a timer into one octet: three bits of unit and five of count.
type TimerFormat uint8

// The timer formats of TS 24.008.
const (
	GPRSTimer2 TimerFormat = iota // 10.5.7.4, and the GPRS timer of 10.5.7.3: T3346, T3402, T3412, T3502
	GPRSTimer3                    // 10.5.7.4a: back-off, T3447, T3512
)

const (
	timerUnitShift  = 5
	maxTimerCount   = 31
	deactivatedUnit = 7
	longestUnit     = 6 // 320 hours for a periodic timer, one hour for any other: never sent
)

type timerUnit struct {
	code byte
	step time.Duration
}

// timerUnits runs from the finest unit to the coarsest.
var timerUnits = map[TimerFormat][]timerUnit{
	GPRSTimer2: {{0, 2 * time.Second}, {1, time.Minute}, {2, 6 * time.Minute}},
	GPRSTimer3: {
		{3, 2 * time.Second}, {4, 30 * time.Second}, {5, time.Minute},
		{0, 10 * time.Minute}, {1, time.Hour}, {2, 10 * time.Hour},
	},
}

func (f TimerFormat) String() string {
	if f == GPRSTimer3 {
		return "GPRS timer 3"
	}
	return "GPRS timer 2"
}

// Check fails if the format cannot carry the timer exactly, and names the nearest values that it can.
func (f TimerFormat) Check(t Timer) error {
	_, err := f.Octet(t)
	return err
}

// Octet packs the timer. It never rounds, since a verdict may rest on the value.
func (f TimerFormat) Octet(t Timer) (byte, error) {
	if t.Deactivated {
		return deactivatedUnit << timerUnitShift, nil
	}
	if t.Value < 0 {
		return 0, fmt.Errorf("a timer cannot be negative, as %s is", duration.Format(t.Value))
	}
	var below, above time.Duration
	for _, unit := range timerUnits[f] {
		count := min(t.Value/unit.step, maxTimerCount)
		if count*unit.step == t.Value {
			return unit.code<<timerUnitShift | byte(count), nil
		}
		below = max(below, count*unit.step)
		if next := (count + 1) * unit.step; count < maxTimerCount && (above == 0 || next < above) {
			above = next
		}
	}
	if above == 0 {
		return 0, fmt.Errorf("a %s cannot carry %s: the longest value is %s", f, duration.Format(t.Value), duration.Format(below))
	}
	return 0, fmt.Errorf("a %s cannot carry %s: the nearest values are %s and %s",
		f, duration.Format(t.Value), duration.Format(below), duration.Format(above))
}

// Timer unpacks an octet.
func (f TimerFormat) Timer(octet byte) Timer {
	code, count := octet>>timerUnitShift, time.Duration(octet&maxTimerCount)
	if code == deactivatedUnit {
		return Timer{Present: true, Deactivated: true}
	}
	if f == GPRSTimer3 && code == longestUnit {
		return TimerOf(count * 320 * time.Hour)
	}
	for _, unit := range timerUnits[f] {
		if unit.code == code {
			return TimerOf(count * unit.step)
		}
	}
	return TimerOf(count * time.Minute)
}
