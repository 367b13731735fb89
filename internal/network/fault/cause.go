package fault

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/cause"
)

// Cause is a cause as it was typed. Its number is a NAS cause or a SIP status, according to On and Do.
type Cause struct {
	Number uint16
	name   string // until the fault is validated
}

// numberAndName is 54, #54 or 0x36, and perhaps the name after it, as the specs print it.
var numberAndName = regexp.MustCompile(`^#?\s*(0[xX][0-9a-fA-F]+|\d+(?:\.0)?)(?:[\s:(]+(.*))?$`)

// UnmarshalText reads a number, with or without "#", or a name. Validate looks the name up.
func (c *Cause) UnmarshalText(text []byte) error {
	parts := numberAndName.FindStringSubmatch(string(text))
	if parts == nil {
		*c = Cause{name: string(text)}
		return nil
	}
	number, err := yamlfile.ParseNumber(parts[1])
	switch {
	case err != nil:
		return err
	case number == 0:
		return errors.New("0 is not a cause")
	case number > math.MaxUint16:
		return fmt.Errorf("%d is too large for a cause", number)
	}
	*c = Cause{uint16(number), strings.Trim(parts[2], `"() `)}
	return nil
}

// WriteYAML is the number.
func (c Cause) WriteYAML() any {
	if c.Number == 0 {
		return c.name
	}
	return c.Number
}

// sipStatuses is the failure responses of RFC 3261 clause 21.
var sipStatuses = map[uint16]string{
	300: "Multiple Choices", 301: "Moved Permanently", 302: "Moved Temporarily", 305: "Use Proxy", 380: "Alternative Service",
	400: "Bad Request", 401: "Unauthorized", 402: "Payment Required", 403: "Forbidden", 404: "Not Found",
	405: "Method Not Allowed", 406: "Not Acceptable", 407: "Proxy Authentication Required", 408: "Request Timeout", 410: "Gone",
	413: "Request Entity Too Large", 414: "Request-URI Too Long", 415: "Unsupported Media Type", 416: "Unsupported URI Scheme",
	420: "Bad Extension", 421: "Extension Required", 423: "Interval Too Brief", 480: "Temporarily Unavailable",
	481: "Call/Transaction Does Not Exist", 482: "Loop Detected", 483: "Too Many Hops", 484: "Address Incomplete",
	485: "Ambiguous", 486: "Busy Here", 487: "Request Terminated", 488: "Not Acceptable Here", 491: "Request Pending",
	493: "Undecipherable", 500: "Server Internal Error", 501: "Not Implemented", 502: "Bad Gateway", 503: "Service Unavailable",
	504: "Server Time-out", 505: "Version Not Supported", 513: "Message Too Large",
	600: "Busy Everywhere", 603: "Decline", 604: "Does Not Exist Anywhere", 606: "Not Acceptable",
}

// sendsSMCause reports whether the fault's cause is a 5GSM or ESM one.
func (f *Fault) sendsSMCause() bool { return f.On.in(sessions) && f.Do != NotForwarded }

// causeName is the spec's name for a number that this fault might send in a system, or empty.
func (f *Fault) causeName(system ident.System, number uint16) string {
	switch {
	case f.On.IsSIP():
		return sipStatuses[number]
	case number > math.MaxUint8:
		return ""
	case f.sendsSMCause():
		return cause.SM(number).Name(system)
	default:
		return cause.MM(number).Name(system)
	}
}

const (
	firstSIPFailure = 300
	lastSIPFailure  = 699
)

// causeNames lists the names that a file may use. The other system's name serves too, where both define the number.
func (f *Fault) causeNames() (names []string, numbers []uint16) {
	systems := []ident.System{ident.FiveGS, ident.EPS}
	if system := f.System(); system != "" {
		systems = []ident.System{system, system.Other()}
	}
	for _, system := range systems {
		for number := range uint16(lastSIPFailure) {
			name := f.causeName(system, number)
			if name != "" && (f.System() == "" || f.causeName(f.System(), number) != "") {
				names, numbers = append(names, name), append(numbers, number)
			}
		}
	}
	return names, numbers
}

var punctuation = regexp.MustCompile(`[^a-z0-9]+`)

func bareName(name string) string { return punctuation.ReplaceAllString(strings.ToLower(name), "") }

// resolveCause turns a name into a number.
func (f *Fault) resolveCause() error {
	if f.Cause.name == "" {
		return nil
	}
	names, numbers := f.causeNames()
	var found []uint16
	wanted := bareName(f.Cause.name)
	for i, name := range names {
		if bareName(name) == wanted && !slices.Contains(found, numbers[i]) {
			found = append(found, numbers[i])
		}
	}
	switch {
	case len(found) == 0:
		if near := yamlfile.Nearest(f.Cause.name, names); near != "" {
			return fmt.Errorf("%q is no %s: did you mean %q (%d)?", f.Cause.name, f.causeKind(), near, numbers[slices.Index(names, near)])
		}
		return fmt.Errorf("%q is no %s: give its number, or its name as the spec has it", f.Cause.name, f.causeKind())
	case f.Cause.Number != 0 && !slices.Contains(found, f.Cause.Number):
		return fmt.Errorf("%q is %d, not %d", f.Cause.name, found[0], f.Cause.Number)
	case f.Cause.Number != 0:
		f.Cause.name = ""
	case len(found) > 1:
		return fmt.Errorf("%q is both %d and %d: give the number", f.Cause.name, found[0], found[1])
	default:
		f.Cause = Cause{Number: found[0]}
	}
	return nil
}

func (f *Fault) causeKind() string {
	switch {
	case f.On.IsSIP():
		return "SIP status"
	case f.sendsSMCause():
		return bySystem(f.System(), "5GSM cause", "ESM cause")
	case f.System() == "":
		return "5GMM or EMM cause"
	default:
		return bySystem(f.System(), "5GMM cause", "EMM cause")
	}
}

// causeText is "#26" or "503".
func (f *Fault) causeText() string {
	if f.On.IsSIP() {
		return strconv.Itoa(int(f.Cause.Number))
	}
	return "#" + strconv.Itoa(int(f.Cause.Number))
}

func bySystem[T any](system ident.System, fiveGS, eps T) T {
	if system == ident.EPS {
		return eps
	}
	return fiveGS
}
