package nas

import "corestub/internal/base/ident"

// KSI is a key set identifier. Bit 4 marks a mapped context.
type KSI uint8

// NoKey is the KSI of a UE without a security context.
const NoKey KSI = 7

// IdentityType is a kind of mobile identity.
type IdentityType string

// The identity types.
const (
	NoIdentity IdentityType = ""
	SUCI       IdentityType = "suci" // 5GS
	IMSI       IdentityType = "imsi" // EPS
	GUTI       IdentityType = "guti"
	IMEI       IdentityType = "imei"
	IMEISV     IdentityType = "imeisv"
)

// Identity is a mobile identity; Type says which field is set.
// A SUCI in NAI form has Type SUCI and an Output alone.
type Identity struct {
	Type IdentityType
	SUCI ident.SUCI `json:",omitzero"`
	IMSI ident.IMSI `json:",omitzero"`
	GUTI ident.GUTI `json:",omitzero"`
	PEI  ident.PEI  `json:",omitzero"`
}

// Algorithm is the number of a ciphering or integrity algorithm: null, SNOW 3G, AES or ZUC.
type Algorithm uint8

// Algorithms is a selected pair.
type Algorithms struct{ Ciphering, Integrity Algorithm }

// SecurityCapability is the value of the UE security capability IE, just as it must be replayed:
// ciphering and integrity algorithms of this system, then the optional octets that the UE declared.
// The EPS codec derives it from the UE and MS network capabilities (TS 24.301 9.9.3.36).
type SecurityCapability = ident.Octets

// UEStatus is where a UE that moves between the systems is registered.
type UEStatus struct{ InEPS, In5GS bool }

// Features is the 5GS or EPS network feature support.
type Features struct {
	Voice             bool // IMS voice over PS
	Emergency         bool // 5GS: in NR and in E-UTRA, and over non-3GPP access
	EmergencyFallback bool // 5GS
	WithoutN26        bool // IWK N26
	ExtendedOptions   bool // EPS: ePCO
}

// EmergencyNumber is an entry of the emergency number list (TS 24.008 10.5.3.13).
type EmergencyNumber struct {
	Number   string
	Category uint8 // bits 1 to 5: police, ambulance, fire brigade, marine guard, mountain rescue
}

// IDSet is a set of PDU session or EPS bearer identities: bit n stands for identity n.
type IDSet uint16

// Has reports whether id is in the set. A nil set is empty.
func (s *IDSet) Has(id uint8) bool { return s != nil && *s&(1<<id) != 0 }

// Add puts id in the set.
func (s *IDSet) Add(id uint8) { *s |= 1 << id }
