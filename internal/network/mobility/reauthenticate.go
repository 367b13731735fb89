package mobility

import (
	"slices"

	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

// Reauthenticate challenges a registered UE, and takes the new key into use (TS 24.501 5.4.1.3.2, TS 24.301 5.4.2.2).
func (l *Leg) Reauthenticate() {
	l.WhenConnected(func(c *Conn) {
		c.authenticate(l.security.KSI, func(ksi nas.KSI, key aka.Key, err error) {
			preferred := &c.Node.Plan.Security
			algorithms, _ := nassec.Select(l.capability, preferred.Ciphering, preferred.Integrity)
			switch {
			case err == nil:
				c.changeSecurity(nassec.New(c.Node.system, ksi, key, algorithms), nil)
			case l.EmergencyRoute() != nil:
				l.releaseOrdinarySessions()
			default:
				c.Send(&nas.AuthenticationReject{})
				c.Close(ran.AuthenticationFailure)
			}
		})
	})
}

// ChallengeFlaw is why a UE has to refuse a challenge.
type ChallengeFlaw uint8

// The flaws, which draw #20, #21 and #71.
const (
	BadMAC ChallengeFlaw = iota
	StaleSQN
	KSIInUse
)

// FailAuthentication sends a challenge that the UE has to refuse, and leaves its answer unanswered. The current keys stay
// in use, and the UE counts as registered for emergency services (TS 24.501 5.4.1.3.7, TS 24.301 5.4.2.7).
func (l *Leg) FailAuthentication(flaw ChallengeFlaw) {
	l.WhenConnected(func(c *Conn) {
		request := c.flawedChallenge(flaw)
		c.AskOr(RetryPeriod, Transmissions, func() { c.Send(request) }, c.Abort, func(message nas.Message) bool {
			switch message.(type) {
			case *nas.AuthenticationFailure:
				l.EmergencyOnly, l.failedAuthentication = true, true
			case *nas.AuthenticationResponse:
				c.Note("the UE accepted a challenge that it should have refused")
			default:
				return false
			}
			c.Abort()
			return true
		})
	})
}

func (c *Conn) flawedChallenge(flaw ChallengeFlaw) *nas.AuthenticationRequest {
	serving := aka.Serving{System: c.Node.system, PLMN: c.RAN.TAI.PLMN, IMSI: c.claim.imsi}
	vector, _ := c.Node.UDM.Vector(c.claim.imsi, serving)
	ksi := nextKSI(c.security.KSI)
	switch flaw {
	case BadMAC:
		vector.AUTN[len(vector.AUTN)-1] ^= 0xff
	case StaleSQN:
		credentials, _ := c.Node.UDM.Credentials(c.claim.imsi)
		amf := [2]byte(vector.AUTN[6:8])
		if credentials.XOR {
			// A test USIM keeps no SQN, and asks for resynchronisation on this AMF value.
			amf = [2]byte{0xff, 0xff}
		}
		vector = credentials.Vector(vector.RAND, 0, amf, serving)
	case KSIInUse:
		ksi = c.security.KSI
	}
	return &nas.AuthenticationRequest{KSI: ksi, RAND: vector.RAND[:], AUTN: vector.AUTN[:]}
}

// FailedAuthentication reports whether the UE has refused a challenge since its keys were last changed.
func (l *Leg) FailedAuthentication() bool { return l.failedAuthentication }

// TakeNullAlgorithms drops the keys, and then releases the other sessions (TS 24.501 5.4.1.3.7, TS 24.301 5.4.2.7).
func (l *Leg) TakeNullAlgorithms() {
	l.WhenConnected(func(c *Conn) { c.changeSecurity(c.Node.nullContext(), l.releaseOrdinarySessions) })
}

// OtherAlgorithms is a pair that the UE supports, differs from the one in use, and is not null.
func (l *Leg) OtherAlgorithms() (nas.Algorithms, bool) {
	others := func(current nas.Algorithm) []nas.Algorithm {
		return slices.DeleteFunc([]nas.Algorithm{2, 1, 3}, func(a nas.Algorithm) bool { return a == current })
	}
	current := l.security.Algorithms
	algorithms, found := nassec.Select(l.capability, others(current.Ciphering), others(current.Integrity))
	return algorithms, found && !l.hasNullKeys()
}

// ChangeAlgorithms derives new NAS keys from the key in use (TS 24.501 5.4.2.2, TS 24.301 5.4.3.2).
func (l *Leg) ChangeAlgorithms(algorithms nas.Algorithms) {
	l.WhenConnected(func(c *Conn) { c.changeSecurity(l.security.WithAlgorithms(algorithms), nil) })
}

// changeSecurity is security mode control for a registered UE. If that refuses, the old context stays in use.
func (c *Conn) changeSecurity(context *nassec.Context, then func()) {
	leg := c.Leg
	command := &nas.SecurityModeCommand{KSI: context.KSI, Algorithms: context.Algorithms, Replayed: leg.capability, Replayed5GS: leg.capability5GS}
	c.proposed = context
	c.AskOr(RetryPeriod, Transmissions, func() { c.Send(command) }, c.Abort, func(message nas.Message) bool {
		switch message.(type) {
		case *nas.SecurityModeComplete:
			c.Abort()
			leg.rekey(context, leg.keyPLMN, leg.capability)
			if then != nil {
				then()
			}
		case *nas.SecurityModeReject:
			c.Abort()
		default:
			return false
		}
		return true
	})
}

func (r *Registration) hasNullKeys() bool {
	return r.security != nil && r.security.Algorithms.Integrity == 0
}
