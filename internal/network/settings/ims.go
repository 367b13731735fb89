package settings

import (
	"cmp"
	"net/netip"
	"time"

	"corestub/internal/base/yamlfile"
)

// IMS is the P-CSCFs and the PSAP behind them.
type IMS struct {
	PCSCFs    []PCSCF `yaml:"pcscfs"`
	Registrar `yaml:",inline"`
}

// Registrar is how UEs are registered.
type Registrar struct {
	Security IMSSecurity `yaml:"security"`
	// EmergencyExpires is the longest emergency registration that is granted; 0 grants what the UE asks for.
	EmergencyExpires time.Duration `yaml:"emergency-expires"`
	// ChallengeRefresh authenticates a UE again when it refreshes a registration under IPsec.
	ChallengeRefresh bool `yaml:"challenge-refresh"`
}

// PCSCF is one P-CSCF. An address that is not given is the next after the gateway's.
type PCSCF struct {
	IPv4 netip.Addr `yaml:"ipv4"` // as UEs reach it through their tunnels
	IPv6 netip.Addr `yaml:"ipv6"`
	// Listen is a host socket for SIP clients that have no tunnel; off unless set.
	Listen netip.AddrPort `yaml:"listen"`
}

// IMSSecurity is what a UE gets that asks for IPsec.
type IMSSecurity string

// The answers to sec-agree.
const (
	IPsec         IMSSecurity = "ipsec"     // encrypted, if the UE can
	IntegrityOnly IMSSecurity = "integrity" // ESP with the null cipher
	GIBA          IMSSecurity = "giba"      // 420, which invites the UE to do without
)

// Values lists the answers for file readers.
func (IMSSecurity) Values() []string { return yamlfile.Words(IPsec, IntegrityOnly, GIBA) }

// Override takes over what another registrar sets.
func (r *Registrar) Override(other Registrar) {
	r.Security, r.EmergencyExpires = cmp.Or(other.Security, r.Security), cmp.Or(other.EmergencyExpires, r.EmergencyExpires)
	r.ChallengeRefresh = r.ChallengeRefresh || other.ChallengeRefresh
}

// Validate checks the settings.
func (r *Registrar) Validate() error {
	if r.EmergencyExpires < 0 || r.EmergencyExpires%time.Second != 0 {
		return yamlfile.Errorf("emergency-expires", "give whole seconds, such as 120s")
	}
	return yamlfile.CheckEnum("security", r.Security)
}
