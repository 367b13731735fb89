package nas

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/duration"
)

func TestTimerText(t *testing.T) {
	for text, want := range map[string]string{
		"30s": "30s", "2 min": "2m", "1h30m": "1h30m", "1 Hour 5 SECONDS": "1h5s", "1.5h": "1h30m", "120 sec": "2m",
		"500ms": "500ms", "0": "0s", " Deactivated ": "deactivated", "": "", "10h": "10h",
	} {
		var timer Timer
		if err := timer.UnmarshalText([]byte(text)); err != nil || timer.String() != want {
			t.Errorf("%q reads as %q, %v; want %q", text, timer, err, want)
		}
	}
	for text, want := range map[string]string{
		"30": "30s or 30min", "-1s": "not a duration", "1h30": "not a duration", "2 weeks": "not a duration",
		"s": "not a duration", "9999999999h": "too long",
	} {
		if _, err := duration.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestCheckNamesTheNearestValues(t *testing.T) {
	for _, c := range []struct {
		format TimerFormat
		value  time.Duration
		want   string
	}{
		{GPRSTimer2, time.Second, "0s and 2s"},
		{GPRSTimer2, 90 * time.Second, "1m2s and 2m"},
		{GPRSTimer2, 32 * time.Minute, "31m and 36m"},
		{GPRSTimer2, 4 * time.Hour, "longest value is 3h6m"},
		{GPRSTimer3, 100 * time.Second, "1m30s and 2m"},
		{GPRSTimer3, 54 * time.Minute, "50m and 1h"},
		{GPRSTimer3, 320 * time.Hour, "longest value is 310h"},
		{GPRSTimer3, -2 * time.Second, "negative"},
	} {
		if err := c.format.Check(TimerOf(c.value)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s of %v gives %v, want %q", c.format, c.value, err, c.want)
		}
	}
}

func TestEveryTimerOctetKeepsItsValue(t *testing.T) {
	for _, format := range []TimerFormat{GPRSTimer2, GPRSTimer3} {
		for octet := range 256 {
			if format == GPRSTimer3 && octet>>timerUnitShift == longestUnit {
				continue
			}
			timer := format.Timer(byte(octet))
			if again, err := format.Octet(timer); err != nil || format.Timer(again) != timer {
				t.Errorf("%s %#x is %v, which packs as %#x, %v", format, octet, timer, again, err)
			}
		}
	}
}

func TestAlgorithmText(t *testing.T) {
	for text, want := range map[string]Algorithm{
		`2`: 2, `"0"`: 0, `"null"`: 0, `"128-NEA2"`: 2, `"eia1"`: 1, `"SNOW 3G"`: 1, `"zuc"`: 3, `"5G-IA3"`: 3, `"aes"`: 2,
	} {
		got := Algorithm(9)
		if err := json.Unmarshal([]byte(text), &got); err != nil || got != want {
			t.Errorf("%s reads as %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"4", "nea4", "des", "", "nea"} {
		if new(Algorithm).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
