package yamlfile

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"net/netip"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"corestub/internal/base/duration"
)

func setScalar(target reflect.Value, typed string, field Field) (err error) {
	text := strings.TrimSpace(typed)
	switch pointer := target.Addr().Interface().(type) {
	case *time.Duration:
		*pointer, err = duration.Parse(text)
	case *netip.Addr:
		*pointer, err = parseAddress(text)
	case *netip.AddrPort:
		*pointer, err = parseSocket(text, *pointer)
	case *netip.Prefix:
		*pointer, err = parsePrefix(text)
	case encoding.TextUnmarshaler:
		err = pointer.UnmarshalText([]byte(text))
	case Enum:
		text, err = Choose(text, pointer.Values())
		target.SetString(text)
	case *bool:
		*pointer, err = parseBool(text)
	case *float64:
		*pointer, err = parseFraction(text)
	default:
		if target.Kind() != reflect.String {
			return setInteger(target, text, field)
		}
		target.SetString(typed)
	}
	return err
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "y", "1":
		return true, nil
	case "false", "no", "off", "n", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

func parseFraction(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%q is not a fraction such as 0.1 or 10%%", text)
	}
	if percent {
		value /= 100
	}
	return value, nil
}

var (
	byteSize  = regexp.MustCompile(`(?i)^(\d+)\s*([kmg]i?)?b$`)
	byteUnits = map[string]uint64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30}
)

// setInteger refuses negative numbers, which no key has a use for.
func setInteger(target reflect.Value, text string, field Field) error {
	unit := uint64(1)
	if parts := byteSize.FindStringSubmatch(text); parts != nil && field.Read == "bytes" {
		text, unit = parts[1], byteUnits[strings.ToLower(parts[2])]
	}
	number, err := ParseNumber(text)
	if err != nil {
		return err
	}
	largest := uint64(math.MaxUint64) >> (64 - target.Type().Bits())
	if target.CanInt() {
		largest >>= 1
	}
	switch {
	case number == 0 && field.Read == "positive":
		return errors.New("give 1 or more")
	case number > largest/unit:
		return fmt.Errorf("%s is too large: the most is %d", text, largest/unit)
	case target.CanInt():
		target.SetInt(int64(number * unit))
	default:
		target.SetUint(number * unit)
	}
	return nil
}

// ParseNumber reads a whole number in decimal, or in hex after "0x".
func ParseNumber(text string) (uint64, error) {
	digits, isHex := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(text, "_", "")), "0x")
	base := 16
	if !isHex {
		base, digits = 10, strings.TrimSuffix(strings.TrimPrefix(digits, "+"), ".0")
	}
	number, err := strconv.ParseUint(digits, base, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%s is too large", text)
	case err != nil:
		return 0, fmt.Errorf("%q is not a whole number of 0 or more, such as 7 or 0x1f", text)
	case !isHex && digits[0] == '0' && number > 9:
		// Other tools pad hex that way, and YAML 1.1 octal.
		return 0, fmt.Errorf("%s is ambiguous: write %d for decimal or 0x%d for hex", text, number, number)
	}
	return number, nil
}
