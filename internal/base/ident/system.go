package ident

// System is the core network that a message belongs to.
type System string

// The systems.
const (
	FiveGS System = "5gs"
	EPS    System = "eps"
)

// Other is the system that a UE would move to.
func (s System) Other() System {
	if s == EPS {
		return FiveGS
	}
	return EPS
}

// Values lists the systems for file readers.
func (System) Values() []string { return []string{string(FiveGS), string(EPS)} }

// Access is the kind of access network.
type Access string

// The accesses. EPS has only the first.
const (
	ThreeGPP    Access = "3gpp"
	NonThreeGPP Access = "non-3gpp"
)

// Index is 0 for 3GPP access and 1 for non-3GPP access, for state that is kept for each.
func (a Access) Index() int {
	if a == NonThreeGPP {
		return 1
	}
	return 0
}

// Values lists the accesses for file readers.
func (Access) Values() []string { return []string{string(ThreeGPP), string(NonThreeGPP)} }

// RAT is a kind of base station, which fixes both system and access.
type RAT string

// The kinds of base station.
const (
	NR    RAT = "nr"
	EUTRA RAT = "e-utra"
	N3IWF RAT = "n3iwf"
)

// RATOf is the kind of base station that serves a system over an access.
func RATOf(system System, access Access) RAT {
	switch {
	case system == EPS:
		return EUTRA
	case access == NonThreeGPP:
		return N3IWF
	default:
		return NR
	}
}

// System is the core network behind the base station.
func (r RAT) System() System {
	if r == EUTRA {
		return EPS
	}
	return FiveGS
}

// Access is the access that the base station gives.
func (r RAT) Access() Access {
	if r == N3IWF {
		return NonThreeGPP
	}
	return ThreeGPP
}

// Values lists the kinds for file readers.
func (RAT) Values() []string { return []string{string(NR), string(EUTRA), string(N3IWF)} }
