// Package udm is the combined HSS and UDM: subscribers, their authentication vectors, and which SMF anchors each session.
// It is for code on the loop.
package udm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"strconv"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/wire/aka"
)

// sqnStep leaves five bits of IND below SEQ (TS 33.102 C.3.2).
const sqnStep = 32

const sqnMask = 1<<48 - 1

// ErrUnknown means that the IMSI is nobody's.
var ErrUnknown = errors.New("unknown subscriber")

// UDM holds the subscribers.
type UDM struct {
	// OnMACFailure, if set, may provision other keys for a USIM that has refused a challenge. It reports whether it did.
	OnMACFailure func(ident.IMSI) bool

	random   *rand.Rand
	homeKeys []aka.HomeKey
	single   map[ident.IMSI]*subscription
	ranges   []*subscription
	sqns     map[ident.IMSI]aka.SQN
	anchors  map[Owner][]*Anchor
}

// subscription is a run of consecutive IMSIs with the same keys.
type subscription struct {
	first, count uint64
	digits       int
	credentials  aka.Credentials
	amf          [2]byte
	sqn          aka.SQN
}

// New returns a UDM without subscribers.
func New(random *rand.Rand) *UDM {
	return &UDM{random: random, sqns: map[ident.IMSI]aka.SQN{}, anchors: map[Owner][]*Anchor{}}
}

// Provision replaces the subscribers and keeps the sequence numbers of those who stay. On an error nothing changes.
func (u *UDM) Provision(subscribers []settings.Subscriber, homeKeys []aka.HomeKey) error {
	single := map[ident.IMSI]*subscription{}
	var ranges []*subscription
	for i := range subscribers {
		subscriber := &subscribers[i]
		credentials, err := subscriber.Credentials()
		if err != nil {
			return fmt.Errorf("subscriber %s: %w", subscriber.IMSI, err)
		}
		first, _ := strconv.ParseUint(string(subscriber.IMSI), 10, 64)
		entry := &subscription{first, uint64(subscriber.Count), len(subscriber.IMSI), credentials, [2]byte{0x80}, aka.SQN(subscriber.SQN)}
		copy(entry.amf[:], subscriber.AMF)
		if subscriber.Count > 1 {
			ranges = append(ranges, entry)
		} else {
			single[subscriber.IMSI] = entry
		}
	}
	u.single, u.ranges, u.homeKeys = single, ranges, homeKeys
	maps.DeleteFunc(u.sqns, func(imsi ident.IMSI, _ aka.SQN) bool { return u.subscription(imsi) == nil })
	return nil
}

func (u *UDM) subscription(imsi ident.IMSI) *subscription {
	if entry := u.single[imsi]; entry != nil {
		return entry
	}
	number, _ := strconv.ParseUint(string(imsi), 10, 64)
	for _, entry := range u.ranges {
		if len(imsi) == entry.digits && number >= entry.first && number-entry.first < entry.count {
			return entry
		}
	}
	return nil
}

// Credentials is what the subscriber's USIM holds.
func (u *UDM) Credentials(imsi ident.IMSI) (aka.Credentials, bool) {
	if entry := u.subscription(imsi); entry != nil {
		return entry.credentials, true
	}
	return aka.Credentials{}, false
}

// Reveal is the IMSI behind a SUCI.
func (u *UDM) Reveal(suci ident.SUCI) (ident.IMSI, error) { return aka.Reveal(suci, u.homeKeys) }

// Vector makes a fresh challenge. It reports false for an unknown subscriber.
func (u *UDM) Vector(imsi ident.IMSI, serving aka.Serving) (aka.Vector, bool) {
	entry := u.subscription(imsi)
	if entry == nil {
		return aka.Vector{}, false
	}
	sqn, used := u.sqns[imsi]
	if !used {
		sqn = entry.sqn
	}
	sqn = (sqn + sqnStep) & sqnMask
	u.sqns[imsi] = sqn
	var challenge [16]byte
	binary.BigEndian.PutUint64(challenge[:], u.random.Uint64())
	binary.BigEndian.PutUint64(challenge[8:], u.random.Uint64())
	return entry.credentials.Vector(challenge, sqn, entry.amf, serving), true
}

// Resynchronise takes the USIM's sequence number from AUTS (TS 33.102 6.3.5).
func (u *UDM) Resynchronise(imsi ident.IMSI, challenge [16]byte, auts []byte) error {
	entry := u.subscription(imsi)
	if entry == nil {
		return ErrUnknown
	}
	sqn, err := entry.credentials.Resynchronise(challenge, auts)
	if err == nil {
		u.sqns[imsi] = sqn
	}
	return err
}
