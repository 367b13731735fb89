package ue

import (
	"math/rand/v2"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/ims"
)

// Behaviour is the UE's choices where the specs leave one, and its bug if it has one.
// The zero Behaviour follows the standard and the proposal.
type Behaviour struct {
	// Minimal does only what the standard demands, and takes every way out that it allows.
	Minimal bool
	Flaw    FlawName
	IMS     ims.Behaviour

	// Jitter is the fraction by which each timer may be short or long.
	Jitter float64
	// Scheme conceals the SUCI.
	Scheme ident.ProtectionScheme
	// TransferRounds is how often a transfer is tried in one PLMN; 3 unless given.
	TransferRounds int
	// TransferWait is the wait before the second try, which doubles for the next; 4 s unless given.
	TransferWait time.Duration
	// OnlyWaits never tries a failed transfer again, and keeps the call where it is.
	OnlyWaits bool
	// GivesUpEarly leaves a new call to the upper layers where it could register for emergency services.
	GivesUpEarly bool
	// ReportsLast tries the other PLMNs of a shared network before it tells the upper layers.
	ReportsLast bool
	// Eager starts its next procedure right after a reject, on the connection that it has.
	Eager bool
	// MissesDownlink fails to hear one message of the network, which has to send it again.
	MissesDownlink bool

	// CellSearch is how long it takes to find a cell. A UE that takes any time loses its connection on the cell that it leaves.
	CellSearch time.Duration
	// IPv6 asks for both IP versions, and uses IPv6 for the IMS.
	IPv6 bool
	// AlwaysOnline keeps a data session without being asked.
	AlwaysOnline bool
	// KeepsEmergencySession is how long the session stays after a call that was answered.
	KeepsEmergencySession time.Duration
}

// Choose draws a behaviour that breaks no rule of the standard, and unless minimal none of the proposal.
func Choose(random *rand.Rand, minimal bool) Behaviour {
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	behaviour := Behaviour{
		Minimal: minimal, IMS: ims.Choose(random), Jitter: 0.09 * random.Float64(), Scheme: ident.ProtectionScheme(random.IntN(3)),
		TransferRounds: 1 + random.IntN(4), TransferWait: time.Duration(500+random.IntN(6000)) * time.Millisecond,
		OnlyWaits: oneIn(6), GivesUpEarly: oneIn(4), ReportsLast: oneIn(2), Eager: oneIn(2), MissesDownlink: oneIn(6),
	}
	behaviour.IMS.Minimal = minimal
	return behaviour
}

func (u *UE) has(flaw FlawName) bool { return u.Behaviour.Flaw == flaw }
