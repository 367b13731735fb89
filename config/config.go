// Package config turns a file, the environment and flags into one validated value.
package config

import (
	"net/netip"

	"corestub/internal/fault"
	"corestub/internal/plan"
	"corestub/internal/trace"
	"corestub/internal/transport"
)

// Config is corestub's configuration. docs/configuration.md describes every key.
type Config struct {
	plan.Network `yaml:",inline"`

	Subscribers []plan.Subscriber `yaml:"subscribers"`
	HomeKeys    []plan.HomeKey    `yaml:"home-network-keys"`
	Faults      []fault.Fault     `yaml:"faults"`

	Transport transport.Mode `yaml:"transport"`
	N2        netip.AddrPort `yaml:"n2"`
	S1        netip.AddrPort `yaml:"s1"`
	UserPlane plan.UserPlane `yaml:"user-plane"`
	API       plan.API       `yaml:"api"`
	Metrics   netip.AddrPort `yaml:"metrics"`
	Log       plan.Log       `yaml:"log"`
	Limits    plan.Limits    `yaml:"limits"`

	Tolerance trace.Tolerance `yaml:"tolerance"`
	UE        plan.UE         `yaml:"ue"`

	// OwnPLMNs is set when the PLMNs were configured, and are not the defaults.
	OwnPLMNs bool `yaml:"-"`
}
