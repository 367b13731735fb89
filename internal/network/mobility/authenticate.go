package mobility

import (
	"crypto/subtle"
	"errors"
	"fmt"

	"corestub/internal/network/udm"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// maxChallenges allows for a resynchronisation and a clash of key set identifiers.
const maxChallenges = 3

// authentication is 5G-AKA or EPS-AKA (TS 24.501 5.4.1.3, TS 24.301 5.4.2).
type authentication struct {
	conn       *Conn
	ksi        nas.KSI
	challenges int
	vector     aka.Vector
	done       func(nas.KSI, aka.Key, error)
}

func (c *Conn) authenticate(ueKSI nas.KSI, done func(nas.KSI, aka.Key, error)) {
	(&authentication{conn: c, ksi: nextKSI(ueKSI), done: done}).challenge()
}

func nextKSI(ksi nas.KSI) nas.KSI {
	if ksi&7 >= nas.NoKey-1 {
		return 0
	}
	return ksi&7 + 1
}

func (a *authentication) challenge() {
	c := a.conn
	var known bool
	a.vector, known = c.Node.UDM.Vector(c.claim.imsi, aka.Serving{System: c.Node.system, PLMN: c.RAN.TAI.PLMN, IMSI: c.claim.imsi})
	if !known {
		a.finish(udm.ErrUnknown)
		return
	}
	a.challenges++
	request := &nas.AuthenticationRequest{KSI: a.ksi, RAND: a.vector.RAND[:], AUTN: a.vector.AUTN[:]}
	c.Ask(RetryPeriod, func() { c.Send(request) }, a.answered)
}

func (a *authentication) answered(message nas.Message) bool {
	switch m := message.(type) {
	case *nas.AuthenticationResponse:
		if subtle.ConstantTimeCompare(m.RES, a.vector.XRES) == 1 {
			a.finish(nil)
		} else {
			a.finish(errors.New("the response is wrong; check the subscriber's key and OPc"))
		}
	case *nas.AuthenticationFailure:
		if err := a.mend(m); err != nil {
			a.finish(err)
		} else {
			a.challenge()
		}
	default:
		return false
	}
	return true
}

func (a *authentication) mend(failure *nas.AuthenticationFailure) error {
	switch {
	case a.challenges == maxChallenges:
		return fmt.Errorf("the UE refused %d challenges", a.challenges)
	case failure.Cause == cause.SynchFailure:
		return a.conn.Node.UDM.Resynchronise(a.conn.claim.imsi, a.vector.RAND, failure.AUTS)
	case failure.Cause == cause.MACFailure && a.hasOtherKeys():
		return nil
	case failure.Cause == cause.KSIInUse:
		a.ksi = nextKSI(a.ksi)
		return nil
	default:
		return fmt.Errorf("the UE refused the challenge with #%d; check the subscriber's key and OPc", uint8(failure.Cause))
	}
}

func (a *authentication) hasOtherKeys() bool {
	provision := a.conn.Node.UDM.OnMACFailure
	return provision != nil && provision(a.conn.claim.imsi)
}

func (a *authentication) finish(err error) {
	a.conn.Abort()
	if err != nil {
		a.conn.Discard("authentication failed: " + err.Error())
	}
	a.done(a.ksi, a.vector.Key, err)
}
