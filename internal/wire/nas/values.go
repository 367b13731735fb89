package nas

import (
	"fmt"
	"strings"
)

// Values lists the types for file readers.
func (RequestType) Values() []string {
	return []string{
		string(InitialRequest), string(ExistingSession), string(InitialEmergency), string(ExistingEmergency), string(OtherRequest),
	}
}

// Values lists the types for file readers.
func (ServiceType) Values() []string {
	return []string{
		string(SignallingService), string(DataService), string(TerminatingService),
		string(EmergencyService), string(FallbackService), string(CSFallbackService),
	}
}

var algorithmNames = map[string]Algorithm{
	"0": 0, "null": 0, "none": 0,
	"1": 1, "snow3g": 1, "snow": 1,
	"2": 2, "aes": 2,
	"3": 3, "zuc": 3,
}

// UnmarshalText reads 0 to 3, a spec name such as "128-NEA2" or "eia1", or null, snow3g, aes or zuc.
func (a *Algorithm) UnmarshalText(text []byte) error {
	name := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(string(text)))
	name = strings.TrimPrefix(name, "128")
	for _, family := range []string{"nea", "nia", "eea", "eia", "5gea", "5gia", "ea", "ia"} {
		if number, ok := strings.CutPrefix(name, family); ok && len(number) == 1 {
			name = number
		}
	}
	algorithm, ok := algorithmNames[name]
	if !ok {
		return fmt.Errorf("%q is not an algorithm: use 0 to 3, null, snow3g, aes, zuc, or a name such as nea2", text)
	}
	*a = algorithm
	return nil
}

// UnmarshalJSON lets a bare number in, which encoding/json would refuse for a type that reads text.
func (a *Algorithm) UnmarshalJSON(text []byte) error {
	if len(text) == 1 && text[0] >= '0' && text[0] <= '7' {
		*a = Algorithm(text[0] - '0')
		return nil
	}
	return a.UnmarshalText([]byte(strings.Trim(string(text), `"`)))
}
