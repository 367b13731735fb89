// Package duration reads and writes lengths of time as people do.
package duration

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

var (
	bareNumber   = regexp.MustCompile(`^\d*\.?\d+$`)
	durationTerm = regexp.MustCompile(`^(\d*\.?\d+)\s*([a-zµ]+)\s*`)
)

// durationUnits maps each spelling to the one that time.ParseDuration knows.
var durationUnits = map[string]string{
	"ns": "ns", "us": "us", "µs": "us",
	"ms": "ms", "msec": "ms", "msecs": "ms", "millisecond": "ms", "milliseconds": "ms",
	"s": "s", "sec": "s", "secs": "s", "second": "s", "seconds": "s",
	"m": "m", "min": "m", "mins": "m", "minute": "m", "minutes": "m",
	"h": "h", "hr": "h", "hrs": "h", "hour": "h", "hours": "h",
}

// Parse reads "30s", "2 min", "1h30m" or "1.5 Hours". Only 0 may go without a unit.
func Parse(text string) (time.Duration, error) {
	rest := strings.ToLower(strings.TrimSpace(text))
	if bareNumber.MatchString(rest) {
		if strings.Trim(rest, "0.") == "" {
			return 0, nil
		}
		return 0, fmt.Errorf("%q is ambiguous: give a unit, as in %ss or %smin", text, rest, rest)
	}
	var canonical strings.Builder
	for rest != "" || canonical.Len() == 0 {
		term := durationTerm.FindStringSubmatch(rest)
		if term == nil || durationUnits[term[2]] == "" {
			return 0, fmt.Errorf("%q is not a duration such as 500ms, 30s, 2min or 1h30m", text)
		}
		canonical.WriteString(term[1] + durationUnits[term[2]])
		rest = rest[len(term[0]):]
	}
	value, err := time.ParseDuration(canonical.String())
	if err != nil {
		return 0, fmt.Errorf("%q is too long a duration", text)
	}
	return value, nil
}

// Format is Duration.String without the units that are zero: "2m", not "2m0s".
func Format(value time.Duration) string {
	text := value.String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	return strings.Replace(text, "h0m", "h", 1)
}
