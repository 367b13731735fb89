package drivers

import (
	"io"
	"strings"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/ueransim"
)

// Describe is what a driver can do, even where it could not run now. What it has to assume, it says on notes.
func Describe(name string, cfg *config.Config, notes io.Writer) (driver.Traits, error) {
	if strings.EqualFold(name, ueransim.Name) {
		return ueransim.Describe(notes), nil
	}
	d, err := Open(name, cfg, strings.NewReader(""), io.Discard)
	if err != nil {
		return driver.Traits{}, err
	}
	return d.Traits(), nil
}
