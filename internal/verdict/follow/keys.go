package follow

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
)

// maxTried is how many subscribers are tried on a UE that has not shown its IMSI, and how many IMSIs of a range.
const maxTried = 1000

// Subscriber is the keys of one USIM, or of Count of them with consecutive IMSIs.
type Subscriber struct {
	IMSI        ident.IMSI
	Count       int
	Credentials aka.Credentials
}

func numberOf(imsi ident.IMSI) int64 {
	number, _ := strconv.ParseInt(string(imsi), 10, 64)
	return number
}

func (s *Subscriber) has(imsi ident.IMSI) bool {
	offset := numberOf(imsi) - numberOf(s.IMSI)
	return len(imsi) == len(s.IMSI) && offset >= 0 && offset < int64(max(s.Count, 1))
}

// first lists the IMSIs that are tried.
func (s *Subscriber) first() []ident.IMSI {
	imsis := make([]ident.IMSI, min(max(s.Count, 1), maxTried))
	for i := range imsis {
		imsis[i] = ident.IMSI(fmt.Sprintf("%0*d", len(s.IMSI), numberOf(s.IMSI)+int64(i)))
	}
	return imsis
}

// challenge is an AUTHENTICATION REQUEST.
type challenge struct {
	system     ident.System
	plmn       ident.PLMN
	rand, autn [16]byte
}

func (c *challenge) answer(s *Subscriber, serving aka.Serving) aka.Answer {
	usim := aka.USIM{Credentials: s.Credentials}
	return usim.Answer(c.rand, c.autn, serving)
}

// possibleKeys lists the K_AMF or K_ASME of the UE's contexts so far, and those that its challenges give.
// With each comes the IMSI that it proves, if it does.
func (c *connection) possibleKeys() iter.Seq2[aka.Key, ident.IMSI] {
	s := &c.owner().security
	return func(yield func(aka.Key, ident.IMSI) bool) {
		for _, asked := range s.challenges {
			if asked.system == c.system() && !c.keysOf(asked, yield) {
				return
			}
		}
		for _, context := range s.contexts {
			if context.system == c.system() && !yield(context.key, "") {
				return
			}
		}
	}
}

// keysOf reports false if yield did.
func (c *connection) keysOf(asked challenge, yield func(aka.Key, ident.IMSI) bool) bool {
	subscriber := c.challengedSubscriber(asked)
	if subscriber == nil {
		return true
	}
	imsis := []ident.IMSI{c.owner().imsi}
	if imsis[0] == "" && asked.system == ident.FiveGS { // only there is the key bound to the IMSI
		imsis = subscriber.first()
	}
	for _, imsi := range imsis {
		for _, plmn := range c.servingPLMNs(asked.plmn) {
			if !yield(asked.answer(subscriber, aka.Serving{System: asked.system, PLMN: plmn, IMSI: imsi}).Key, imsi) {
				return false
			}
		}
	}
	return true
}

// challengedSubscriber is the one whose USIM accepts a challenge, or nil. It notes what stands in the way.
func (c *connection) challengedSubscriber(asked challenge) *Subscriber {
	u := c.owner()
	subscriber, listed := c.subscriberFor(u.imsi, asked)
	switch {
	case subscriber != nil:
		u.security.obstacle = otherKeys
	case listed:
		u.security.obstacle = wrongKeys
	case u.imsi == "" && u.security.concealed:
		u.security.obstacle = noIMSI
	default:
		u.security.obstacle = noSubscriber
	}
	return subscriber
}

// subscriberFor also reports whether the IMSI, which may be empty, is listed at all.
func (f *follower) subscriberFor(imsi ident.IMSI, asked challenge) (found *Subscriber, listed bool) {
	for i := range f.Subscribers {
		switch s := &f.Subscribers[i]; {
		case imsi == "" && i == maxTried:
			return nil, false
		case imsi != "" && !s.has(imsi):
		case asked.answer(s, aka.Serving{}).Failure == 0:
			return s, true
		default:
			listed = imsi != ""
		}
	}
	return nil, listed
}

// servingPLMNs is what the keys may be bound to, given what the base station says.
func (f *follower) servingPLMNs(reported ident.PLMN) []ident.PLMN {
	if reported.IsZero() {
		return f.namedPLMNs[:min(len(f.namedPLMNs), kept)]
	}
	return slices.Compact([]ident.PLMN{reported, inNASOrder(reported)})
}

// inNASOrder is what a PLMN is if the base station packed it as NAS does, which many do.
func inNASOrder(plmn ident.PLMN) ident.PLMN {
	octets := plmn.Octets(ident.RANOrder)
	other, _ := ident.PLMNFromOctets(octets[:], ident.NASOrder)
	return other
}
