// Package drivers knows every driver by name.
package drivers

import (
	"fmt"
	"io"
	"strings"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/command"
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

var outside = []struct {
	Entry
	open func(*config.Config, io.Reader, io.Writer) (driver.Driver, error)
}{
	{Entry{Name: "ueransim", Summary: "starts nr-gnb and nr-ue from UERANSIM_DIR or PATH, and dials with nr-cli"}, ueransim.New},
	{Entry{Name: "exec", Summary: "runs the commands of the configuration's ue.exec, such as adb, AT or a SIP client"}, command.New},
	{Entry{Name: "manual", Summary: "prompts a person at the terminal"}, manual.New},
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
	for _, d := range outside {
		if strings.EqualFold(d.Name, name) {
			return d.open(cfg, in, out)
		}
	}
	return nil, fmt.Errorf("there is no driver %q; \"corestub list ues\" shows them", name)
}
