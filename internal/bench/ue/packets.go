package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/ims"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// maxQueued bounds the packets that wait for a service request.
const maxQueued = 16

type queuedPacket struct {
	session *session
	ip      []byte
}

func (u *UE) newIMSClient() *ims.Client {
	options := ims.Options{Loop: u.Loop, Random: u.Random, PEI: u.IMEI, Behaviour: u.Behaviour.IMS, Timer: u.jitter}
	options.GaveUp = func() {
		u.report(trace.IMSGaveUp, "", "")
		u.endCall()
	}
	options.HungUp = func() { u.dropCall("the PSAP hung up") }
	options.Answered = func() { u.report(trace.CallUp, "", "") }
	if card := u.Card; card != nil {
		options.IMSI, options.Home, options.USIM = card.IMSI, card.Home, &card.USIM
	}
	return ims.New(options)
}

func (u *UE) offerToIMS(s *session) {
	if u.ims == nil || s.soliciting.Running() {
		return
	}
	bearer := &ims.Bearer{Address: s.imsAddress(), PCSCFs: s.pcscfs, Send: func(ip []byte) { u.sendPacket(s, ip) }}
	bearer.Where = func() (ident.RAT, ran.Location) { return s.leg.rat, u.RAN.Location(s.leg.at.cell, s.leg.at.PLMN) }
	switch {
	case s == u.voice:
		u.ims.Ordinary(bearer)
	case s == u.emergency && u.call != nil:
		u.ims.Emergency(bearer, s.leg.authenticated())
	}
}

func (u *UE) withdrawFromIMS(s *session) {
	switch {
	case u.ims == nil:
	case s.slot == &u.voice:
		u.ims.Ordinary(nil)
	case s.slot == &u.emergency:
		u.ims.Emergency(nil, false)
	}
}

func (u *UE) sendPacket(s *session, ip []byte) {
	switch l := s.leg; {
	case *s.slot != s || l.tunedOut:
	case l.link != nil && l.link.HasBearer(s.bearer):
		if !s.voice.takes(ip) || !l.link.SendVoice(s.voice.id, ip) {
			l.link.SendPacket(s.bearer, ip)
		}
	case len(u.uplink) < maxQueued:
		u.uplink = append(u.uplink, queuedPacket{s, ip})
		u.reconsider()
	}
}

// flushUplink sends what waited for the user plane. What still has none is dropped.
func (u *UE) flushUplink() {
	queued := u.uplink
	for _, packet := range queued {
		u.sendPacket(packet.session, packet.ip)
	}
	u.uplink = nil
}

// Packet implements radio.Listener.
func (l *leg) Packet(bearer ran.BearerID, ip []byte) {
	if l.ue.ims != nil && !l.tunedOut && !l.takeAdvertisement(bearer, ip) {
		l.ue.ims.Receive(ip)
	}
}
