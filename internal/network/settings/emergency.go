package settings

import (
	"regexp"
	"slices"

	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/nas"
)

// Values lists the policies for file readers.
func (Admission) Values() []string { return yamlfile.Words(Anyone, WithIMSI, Authenticated, Nobody) }

// Values lists the categories for file readers, in the order of their bits.
func (Category) Values() []string {
	return []string{"police", "ambulance", "fire", "marine", "mountain"}
}

// NAS is the number as an accept carries it.
func (e EmergencyNumber) NAS() nas.EmergencyNumber {
	number := nas.EmergencyNumber{Number: e.Number}
	for bit, name := range Category("").Values() {
		if slices.Contains(e.Categories, Category(name)) {
			number.Category |= 1 << bit
		}
	}
	return number
}

// ReadYAML also takes the number alone.
func (e *EmergencyNumber) ReadYAML(value yamlfile.Value) error {
	if !value.IsMap() {
		return value.Decode(&e.Number)
	}
	type keys EmergencyNumber
	return value.Decode((*keys)(e))
}

var emergencyDigits = regexp.MustCompile(`^\d{1,20}$`)

// ValidateNumbers checks that an accept can carry the list (TS 24.008 10.5.3.13).
func ValidateNumbers(numbers []EmergencyNumber) error {
	const maxOctets, overhead = 48, 2
	octets := 0
	for i, number := range numbers {
		key := yamlfile.Item("", i)
		if !emergencyDigits.MatchString(number.Number) {
			return yamlfile.Errorf(key+".number", "%q is not a number of 1 to 20 digits", number.Number)
		}
		for _, category := range number.Categories {
			if err := yamlfile.CheckEnum(key+".categories", category); err != nil {
				return err
			}
		}
		if octets += overhead + (len(number.Number)+1)/2; octets > maxOctets {
			return yamlfile.Errorf(key, "the emergency number list holds %d octets, and is full before this number", maxOctets)
		}
	}
	return nil
}
