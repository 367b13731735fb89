package config

import (
	"strings"

	"corestub/internal/base/yamlfile"
)

// Describe is the whole configuration as YAML, defaults included and secrets hidden, and then a comment on each fault.
func (c *Config) Describe() string {
	described, err := yamlfile.MarshalWhole(c)
	if err != nil {
		return err.Error()
	}
	var text strings.Builder
	text.Write(described)
	if c.strandsUserPlane() {
		text.WriteString("# Base stations on other hosts can register UEs, and cannot reach the user plane on its loopback address.\n")
	}
	for i := range c.Faults {
		text.WriteString("# " + c.Faults[i].Explain() + "\n")
	}
	return text.String()
}

func (c *Config) strandsUserPlane() bool {
	reachable := !c.N2.Addr().IsLoopback() || !c.S1.Addr().IsLoopback()
	return reachable && c.UserPlane.Address.Addr().IsLoopback() && !c.UserPlane.Advertise.IsValid()
}
