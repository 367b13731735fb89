// Package config turns a file, the environment and flags into one validated value.
package config

import (
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/transport"
)

// Config is corestub's configuration. docs/configuration.md describes every key.
type Config struct {
	settings.Network `yaml:",inline"`

	Subscribers []settings.Subscriber `yaml:"subscribers"`
	// SubscriberFiles have been read into Subscribers by the time that Load returns.
	SubscriberFiles []string      `yaml:"subscriber-files"`
	HomeKeys        []aka.HomeKey `yaml:"home-network-keys"`
	Faults          []fault.Fault `yaml:"faults"`

	Transport transport.Mode     `yaml:"transport"`
	N2        netip.AddrPort     `yaml:"n2"`
	S1        netip.AddrPort     `yaml:"s1"`
	UserPlane settings.UserPlane `yaml:"user-plane"`
	API       settings.API       `yaml:"api"`
	Metrics   netip.AddrPort     `yaml:"metrics"` // not valid if they are turned off
	Log       settings.Log       `yaml:"log"`
	Limits    settings.Limits    `yaml:"limits"`

	Tolerance trace.Tolerance `yaml:"tolerance"`
	UE        settings.UE     `yaml:"ue"`
	Bench     settings.Bench  `yaml:"bench"`

	// OwnPLMNs is set when the PLMNs were configured, and are not the defaults.
	OwnPLMNs bool `yaml:"-"`
}

// Default is the configuration when nothing is configured.
func Default() *Config {
	subscribers := settings.DefaultSubscribers()
	return &Config{
		Network:     settings.DefaultNetwork(),
		Subscribers: subscribers,
		HomeKeys:    aka.TestHomeKeys(),
		Transport:   transport.Auto,
		N2:          netip.MustParseAddrPort("127.0.0.5:38412"),
		S1:          netip.MustParseAddrPort("127.0.1.100:36412"),
		UserPlane:   settings.UserPlane{Address: netip.MustParseAddrPort("127.0.0.7:2152")},
		API:         settings.API{Address: netip.MustParseAddrPort("127.0.0.1:8080")},
		Metrics:     netip.MustParseAddrPort("127.0.0.1:9095"),
		Log:         settings.Log{Level: "info", Format: "text"},
		Limits:      settings.Limits{Stations: 1024, UEs: 250_000, CaptureBytes: 64 << 20, TraceEvents: 100_000, Results: 1000},
		Tolerance:   trace.DefaultTolerance(),
		UE:          settings.UE{IMSI: subscribers[0].IMSI, Exec: settings.Exec{Timeout: 30 * time.Second}, AT: settings.AT{Baud: 115200}},
		Bench:       settings.Bench{Timeout: settings.DefaultCommandTimeout},
	}
}

// Subscriber is the one USIM with an IMSI, or nil. An entry of its own counts before a range that includes it.
func (c *Config) Subscriber(imsi ident.IMSI) *settings.Subscriber {
	var found *settings.Subscriber
	for i := range c.Subscribers {
		if s := &c.Subscribers[i]; s.Has(imsi) && (found == nil || s.Count <= 1) {
			found = s
		}
	}
	if found == nil {
		return nil
	}
	usim := *found
	usim.IMSI, usim.Count = imsi, 1
	return &usim
}
