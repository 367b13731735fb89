package drivers

import (
	"io"
	"strings"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/ueransim"
	"corestub/internal/network/settings"
)

// Describe is what a driver can do, even where it could not run now. What it has to assume, it says on notes.
func Describe(name string, cfg *config.Config, notes io.Writer) (driver.Traits, error) {
	if strings.EqualFold(name, ueransim.Name) {
		return ueransim.Describe(notes), nil
	}
	if k := kindOf(name); k != nil && k.checkDevice != nil {
		return describeDevice(k, cfg, notes)
	}
	d, err := Open(name, cfg, strings.NewReader(""), io.Discard)
	if err != nil {
		return driver.Traits{}, err
	}
	return d.Traits(), nil
}

func describeDevice(k *kind, cfg *config.Config, notes io.Writer) (driver.Traits, error) {
	assumed := *cfg
	if len(cfg.Bench.Cells) == 0 {
		_, _ = io.WriteString(notes, "bench.cells is not set, so this is for a bench with one NR cell and one LTE cell.\n")
		home := []ident.PLMN{cfg.MainPLMN()}
		assumed.Bench.Cells = []settings.BenchCell{{Name: "nr", RAT: ident.NR, PLMNs: home}, {Name: "lte", RAT: ident.EUTRA, PLMNs: home}}
	}
	d, err := k.assemble(&assumed, strings.NewReader(""), io.Discard)
	if err != nil {
		return driver.Traits{}, err
	}
	return d.Traits(), nil
}
