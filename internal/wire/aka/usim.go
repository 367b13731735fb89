package aka

import "corestub/internal/wire/cause"

// unacceptable is "non-5G authentication unacceptable", and in EPS "non-EPS authentication unacceptable".
const unacceptable cause.MM = 26

// USIM is a card, with the part of the UE that binds its keys to a network.
type USIM struct {
	Credentials
	SQN SQN // the highest that it has accepted
}

// Answer is a response with its key, or else a failure.
type Answer struct {
	RES     []byte // RES* in 5GS
	Key     Key    // for the IMS, which binds it to no system: CK, then IK
	Failure cause.MM
	AUTS    []byte // with a synch failure
}

// Answer checks a challenge (TS 24.501 5.4.1.3.6, TS 24.301 5.4.2.6). One that it refuses leaves the card as it was.
func (u *USIM) Answer(rand, autn [16]byte, serving Serving) Answer {
	agreed, sqn, genuine := u.verify(rand, autn)
	switch {
	case !genuine:
		return Answer{Failure: cause.MACFailure}
	case serving.binds() && autn[amfAt]&separationBit == 0:
		return Answer{Failure: unacceptable}
	case sqn <= u.SQN:
		return Answer{Failure: cause.SynchFailure, AUTS: u.auts(rand, u.SQN)}
	}
	u.SQN = sqn
	res, key := serving.bind(agreed, rand, autn)
	return Answer{RES: res, Key: key}
}
