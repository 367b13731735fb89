// Package drivers knows every driver by name.
package drivers

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/adb"
	"corestub/internal/bench/driver/at"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/cells"
	"corestub/internal/bench/driver/command"
	"corestub/internal/bench/driver/device"
	"corestub/internal/bench/driver/manual"
	"corestub/internal/bench/driver/ueransim"
)

// Entry describes a driver.
type Entry struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Breaks is the rules that a flawed UE fails.
	Breaks []string `json:"breaks,omitempty"`
}

// terminal is where a driver may prompt and warn.
type terminal struct {
	person *manual.Person
	out    io.Writer
}

// kind is a driver for a UE outside this process.
type kind struct {
	Entry
	open func(*config.Config, terminal) (driver.Driver, error)
	// checkDevice is set for a device that has a radio of its own, and so needs a shielded bench with cells.
	checkDevice func(*config.Config) error
}

var outside = []kind{
	{
		Entry: Entry{Name: ueransim.Name, Summary: "starts nr-gnb and nr-ue from UERANSIM_DIR or PATH, and dials with nr-cli"},
		open:  func(cfg *config.Config, t terminal) (driver.Driver, error) { return ueransim.New(cfg, nil, t.out) },
	},
	{
		Entry: Entry{Name: adb.Name, Summary: "works an Android phone through adb"}, checkDevice: adb.Check,
		open: func(cfg *config.Config, t terminal) (driver.Driver, error) { return adb.New(cfg, t.out), nil },
	},
	{
		Entry: Entry{Name: at.Name, Summary: "works a modem through AT commands on a serial port"}, checkDevice: at.Check,
		open: func(cfg *config.Config, t terminal) (driver.Driver, error) { return at.New(cfg, t.out), nil },
	},
	{
		Entry: Entry{Name: "exec", Summary: "runs the commands of the configuration's ue.exec, such as a SIP client"},
		open:  func(cfg *config.Config, t terminal) (driver.Driver, error) { return command.New(cfg, nil, t.out) },
	},
	{
		Entry: Entry{Name: manual.Name, Summary: "prompts a person at the terminal"},
		open:  func(cfg *config.Config, t terminal) (driver.Driver, error) { return manual.New(cfg, t.person) },
	},
}

func kindOf(name string) *kind {
	if i := slices.IndexFunc(outside, func(k kind) bool { return strings.EqualFold(k.Name, name) }); i >= 0 {
		return &outside[i]
	}
	return nil
}

// UsesLabsStations reports whether a driver leaves the base stations to the user.
func UsesLabsStations(name string) bool {
	return kindOf(name) != nil && !strings.EqualFold(name, ueransim.Name)
}

// List is every driver, the flawed UEs last.
func List() []Entry {
	var sound, flawed []Entry
	for _, d := range builtin.All() {
		if entry := (Entry{d.Name, d.Summary, d.Breaks}); len(d.Breaks) == 0 {
			sound = append(sound, entry)
		} else {
			flawed = append(flawed, entry)
		}
	}
	for _, d := range outside {
		sound = append(sound, d.Entry)
	}
	return append(sound, flawed...)
}

// Open readies a driver. One that prompts a person does so on in and out.
func Open(name string, cfg *config.Config, in io.Reader, out io.Writer) (driver.Driver, error) {
	if d := builtin.Named(name); d != nil {
		return d, nil
	}
	k := kindOf(name)
	if k == nil {
		return nil, fmt.Errorf("there is no driver %q; \"corestub list ues\" shows them", name)
	}
	if err := k.check(cfg); err != nil {
		return nil, fmt.Errorf("the %s driver: %w", k.Name, err)
	}
	return k.assemble(cfg, in, out)
}

// OpenUnconfirmed is the manual driver without its waiting for a key, on the bench's cells.
func OpenUnconfirmed(cfg *config.Config, in io.Reader, out io.Writer) (driver.Driver, error) {
	k := kind{Entry: Entry{Name: manual.Name}, open: func(cfg *config.Config, t terminal) (driver.Driver, error) {
		d, err := manual.New(cfg, t.person)
		return manual.Unconfirmed(d, t.person), err
	}}
	if err := k.check(cfg); err != nil {
		return nil, err
	}
	return k.assemble(cfg, in, out)
}

func (k *kind) check(cfg *config.Config) error {
	switch {
	case !UsesLabsStations(k.Name):
		return nil
	case k.checkDevice == nil:
		return cells.Check(cfg)
	case !cfg.Bench.Shielded:
		return device.ErrNotShielded
	case len(cfg.Bench.Cells) == 0:
		return errors.New(`list the lab's cells under bench.cells, as "corestub init" does`)
	}
	return cmp.Or(k.checkDevice(cfg), cells.Check(cfg))
}

func (k *kind) assemble(cfg *config.Config, in io.Reader, out io.Writer) (driver.Driver, error) {
	person := manual.NewPerson(in, out)
	d, err := k.open(cfg, terminal{person, out})
	if err == nil && UsesLabsStations(k.Name) && len(cfg.Bench.Cells) > 0 {
		d = cells.Add(d, cfg, person)
	}
	return d, err
}
