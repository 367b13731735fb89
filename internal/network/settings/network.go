// Package settings describes the emulated network. Configuration and scenario files share these types.
package settings

import (
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// Network is what the core offers.
type Network struct {
	PLMNs     []PLMN        `yaml:"plmns"`
	Slices    []ident.Slice `yaml:"slices"` // the first is the default
	Emergency Emergency     `yaml:"emergency"`
	Security  Security      `yaml:"security"`
	Sessions  Sessions      `yaml:"sessions"`
	Timers    Timers        `yaml:"timers"`
	IMS       IMS           `yaml:"ims"`
	// CombinedAttach answers a combined attach as combined, so that voice-centric phones stay.
	CombinedAttach bool `yaml:"combined-attach"`
	// UnknownSubscriberCause rejects a USIM that is not ours. Those of TS 29.272 annex A disable a bystander's SIM.
	UnknownSubscriberCause cause.MM `yaml:"unknown-subscriber-cause"`
}

// Emergency is the policy for emergency service.
type Emergency struct {
	Allow    Admission         `yaml:"allow"`
	DNN      string            `yaml:"dnn" also:"apn"`
	Numbers  []EmergencyNumber `yaml:"numbers"`
	Fallback bool              `yaml:"fallback"` // advertise and serve emergency services fallback
}

// Admission is who gets emergency service (TS 33.501 10.2.2.1).
type Admission string

// The admission policies.
const (
	Anyone        Admission = "anyone"        // PEI-only UEs too
	WithIMSI      Admission = "with-imsi"     // authentication may fail
	Authenticated Admission = "authenticated" // valid subscribers
	Nobody        Admission = "nobody"        // the network has no emergency support
)

// EmergencyNumber is a local emergency number.
type EmergencyNumber struct {
	Number     string     `yaml:"number"`
	Categories []Category `yaml:"categories"`
}

// Category is police, ambulance, fire, marine or mountain: bits 1 to 5 of TS 24.008 10.5.4.33.
type Category string

// Security is the NAS algorithms, most preferred first.
type Security struct {
	Ciphering []nas.Algorithm `yaml:"ciphering"`
	Integrity []nas.Algorithm `yaml:"integrity"`
}

// Sessions is what the SMFs hand out. The first address of each pool is the gateway's.
type Sessions struct {
	DNNs       []string     `yaml:"dnns" also:"apns"`   // the first is the default
	RejectDNNs bool         `yaml:"reject-unknown-dnn"` // otherwise an unknown DNN is served like the default
	IPv4       netip.Prefix `yaml:"ipv4"`
	IPv6       netip.Prefix `yaml:"ipv6"` // each session gets a /64; "none" for an IPv4-only network
	DNS        []netip.Addr `yaml:"dns"`
	MTU        uint16       `yaml:"mtu"`
}

// Timers is the timer values that accepts carry.
type Timers struct {
	Periodic nas.Timer `yaml:"periodic"` // T3512 and T3412
	T3447    nas.Timer `yaml:"t3447"`
}

// PLMN finds an operator, or returns nil.
func (n *Network) PLMN(id ident.PLMN) *PLMN {
	for i := range n.PLMNs {
		if n.PLMNs[i].ID() == id {
			return &n.PLMNs[i]
		}
	}
	return nil
}

// Gateway4 is the first address of the IPv4 pool.
func (n *Network) Gateway4() netip.Addr { return next(n.Sessions.IPv4.Masked().Addr()) }

// Gateway6 is the first address of the IPv6 pool. It is not valid in an IPv4-only network.
func (n *Network) Gateway6() netip.Addr { return next(n.Sessions.IPv6.Masked().Addr()) }

// Gateways is those of the two that the network has.
func (n *Network) Gateways() []netip.Addr {
	if !n.Sessions.IPv6.IsValid() {
		return []netip.Addr{n.Gateway4()}
	}
	return []netip.Addr{n.Gateway4(), n.Gateway6()}
}

// DNSServers is those that UEs are told of: the configured ones, or else the gateway.
func (n *Network) DNSServers() []netip.Addr {
	if len(n.Sessions.DNS) > 0 {
		return n.Sessions.DNS
	}
	return n.Gateways()
}

// next is Addr.Next, which would turn the zero address into another invalid one.
func next(address netip.Addr) netip.Addr {
	if !address.IsValid() {
		return address
	}
	return address.Next()
}
