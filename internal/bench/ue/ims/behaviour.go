package ims

import (
	"cmp"
	"math/rand/v2"
	"time"

	"corestub/internal/wire/sipua"
)

// Behaviour is the client's timers and choices. The zero Behaviour follows the standard and the proposal.
type Behaviour struct {
	// Minimal does only what the standard demands: it asks a P-CSCF that has failed once more, and no other.
	Minimal bool
	// TCP carries SIP in place of UDP.
	TCP bool
	// EmergReg and EmergRequest are the timers of TS 24.229 table 7.8.1; 20 s and 10 s unless given.
	EmergReg, EmergRequest time.Duration
	// Patience is how long a silent P-CSCF is waited for while there is another; 5 s unless given.
	Patience time.Duration
	// FirstPCSCFOnly tries no other P-CSCF, which even the proposal leaves to the UE.
	FirstPCSCFOnly bool
	// NeverAnonymous turns to domain selection when the registration fails, and does not call without one.
	NeverAnonymous bool
	// PacketInterval is the time between RTP packets, and so the resolution of a media gap; 100 ms unless given.
	PacketInterval time.Duration
	// IPsec requires sec-agree, and takes no registration without it.
	IPsec bool
	// Voice offers AMR alone, with preconditions, and hangs up without a voice bearer.
	Voice bool
	// Subscribes asks for the reg event after an ordinary registration.
	Subscribes bool
	// RingingWait, if given, takes the place of emerg-request once 100 Trying has come.
	RingingWait time.Duration
	// Latency is how long signalling takes to leave the UE.
	Latency time.Duration

	flaw flawName
}

// Phone is a client as commercial phones have it. Like Android's, it asks only the first P-CSCF.
func Phone() Behaviour {
	return Behaviour{
		TCP: true, IPsec: true, Voice: true, FirstPCSCFOnly: true, Subscribes: true,
		RingingWait: 20 * time.Second, Latency: 80 * time.Millisecond, PacketInterval: 160 * time.Millisecond,
	}
}

// Choose draws a behaviour that breaks no rule of the standard or the proposal.
func Choose(random *rand.Rand) Behaviour {
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	seconds := func(least, most int) time.Duration {
		return time.Duration(least+random.IntN(most-least+1)) * time.Second
	}
	return Behaviour{
		TCP: oneIn(2), EmergReg: seconds(8, 20), EmergRequest: seconds(5, 15), Patience: seconds(4, 24),
		FirstPCSCFOnly: oneIn(5), NeverAnonymous: oneIn(3),
	}
}

func (b *Behaviour) emergReg() time.Duration     { return cmp.Or(b.EmergReg, 20*time.Second) }
func (b *Behaviour) emergRequest() time.Duration { return cmp.Or(b.EmergRequest, 10*time.Second) }
func (b *Behaviour) patience() time.Duration     { return cmp.Or(b.Patience, 5*time.Second) }

func (b *Behaviour) packetInterval() time.Duration {
	return cmp.Or(b.PacketInterval, 100*time.Millisecond)
}

func (b *Behaviour) transport() sipua.Transport {
	if b.TCP {
		return sipua.TCP
	}
	return sipua.UDP
}
