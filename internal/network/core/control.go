package core

import (
	"reflect"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/network/action"
	"corestub/internal/wire/ran"
)

// ErrNotRegistered means that no UE of that name is registered.
var ErrNotRegistered = action.ErrNotRegistered

// Act does an action to a UE. The empty variant is the action's first.
func (c *Core) Act(name ident.UE, a *action.Action, variant string) error {
	return a.Perform(action.Target{Core: c.Core, IMS: c.IMS, UE: name, Variant: variant})
}

// Page pages a UE wherever it is registered and idle.
func (c *Core) Page(name ident.UE) error {
	legs := c.Legs(name)
	for _, leg := range legs {
		leg.Reach(nil)
	}
	return requireSome(len(legs))
}

// Release ends a UE's signalling connections. It stays registered, with its sessions.
func (c *Core) Release(name ident.UE) error {
	legs := c.Legs(name)
	for _, leg := range legs {
		if conn := leg.Conn(); conn != nil {
			conn.RAN.Release(ran.NormalRelease)
		}
	}
	return requireSome(len(legs))
}

// Deregister de-registers a UE everywhere, and tells it whether to register again.
func (c *Core) Deregister(name ident.UE, reregister bool) error {
	legs := c.Legs(name)
	for _, leg := range legs {
		leg.Deregister(reregister)
	}
	return requireSome(len(legs))
}

// Probe pings a UE on its emergency session, and reports whether it has one. If so, done runs with the result.
func (c *Core) Probe(name ident.UE, done func(answered bool)) bool {
	for _, leg := range c.Legs(name) {
		if route := leg.EmergencyRoute(); route != nil {
			route.Session.Tunnel().Ping(done)
			return true
		}
	}
	return false
}

func requireSome(legs int) error {
	if legs == 0 {
		return ErrNotRegistered
	}
	return nil
}

// Reload applies a new configuration while UEs stay connected. What sockets and addresses
// depend on keeps its old value; the keys of any such change are returned.
func (c *Core) Reload(next *config.Config) (needRestart []string, err error) {
	if needRestart, err = c.Reconfigure(next); err == nil {
		c.Faults.Replace(next.Faults)
	}
	return needRestart, err
}

// Reconfigure is Reload for a scenario's network: the faults stay as they are, removed or spent.
func (c *Core) Reconfigure(next *config.Config) (needRestart []string, err error) {
	if err := c.UDM.Provision(next.Subscribers, next.HomeKeys); err != nil {
		return nil, err
	}
	updated := *next
	keep(&needRestart, "transport", &updated.Transport, c.config.Transport)
	keep(&needRestart, "n2", &updated.N2, c.config.N2)
	keep(&needRestart, "s1", &updated.S1, c.config.S1)
	keep(&needRestart, "user-plane", &updated.UserPlane, c.config.UserPlane)
	keep(&needRestart, "api", &updated.API, c.config.API)
	keep(&needRestart, "metrics", &updated.Metrics, c.config.Metrics)
	keep(&needRestart, "sessions.ipv4", &updated.Sessions.IPv4, c.config.Sessions.IPv4)
	keep(&needRestart, "sessions.ipv6", &updated.Sessions.IPv6, c.config.Sessions.IPv6)
	keep(&needRestart, "ims", &updated.IMS.PCSCFs, c.config.IMS.PCSCFs)
	c.config = updated
	c.EndOverloadIfRoom()
	return needRestart, nil
}

func keep[T any](changed *[]string, key string, next *T, current T) {
	if !reflect.DeepEqual(*next, current) {
		*changed = append(*changed, key)
	}
	*next = current
}

// Config is the configuration in force. It must not be changed.
func (c *Core) Config() *config.Config { return &c.config }
