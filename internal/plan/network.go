// Package plan describes the emulated network. Configuration and scenario files share these types.
package plan

import (
	"net/netip"

	"corestub/internal/ident"
	"corestub/internal/nas"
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
}

// PLMN is one operator, with an AMF, an MME and SMFs of its own.
type PLMN struct {
	MCC        string       `yaml:"mcc"`
	MNC        string       `yaml:"mnc"`
	TACs       []ident.TAC  `yaml:"tacs"` // empty: any
	Equivalent []ident.PLMN `yaml:"equivalent"`
	// SMFs is the number of instances, 2 unless given. The AMF's own is the first and the MME's the last.
	SMFs int `yaml:"smfs"`
}

// ID is the PLMN's identity; zero if MCC or MNC is not valid.
func (p *PLMN) ID() ident.PLMN {
	id, _ := ident.NewPLMN(p.MCC, p.MNC)
	return id
}

// Emergency is the policy for emergency service.
type Emergency struct {
	Allow    Admission         `yaml:"allow"`
	DNN      string            `yaml:"dnn"`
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
	DNNs       []string     `yaml:"dnns"`               // the first is the default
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

// IMS is the P-CSCFs and the PSAP behind them.
type IMS struct {
	PCSCFs []PCSCF `yaml:"pcscfs"`
}

// PCSCF is one P-CSCF.
type PCSCF struct {
	IPv4 netip.Addr `yaml:"ipv4"` // as UEs reach it through their tunnels
	IPv6 netip.Addr `yaml:"ipv6"`
}
