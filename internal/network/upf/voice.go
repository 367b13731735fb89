package upf

import (
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
)

// usualVoiceRate carries G.711 in packets of 20 ms over IPv6, and so any narrower codec.
const usualVoiceRate ident.BitRate = 96_000

// Voice is the media of one call. RTCP uses the port above each end's.
type Voice struct {
	UE, PSAP netip.AddrPort
	Rate     ident.BitRate // each way; 0 leaves it to the network
}

// Reservation is a call's claim to the voice bearer of its session. A nil one claims nothing.
type Reservation struct {
	tunnel *Tunnel
	voice  Voice
}

// Reserve asks for a voice bearer on the session that has the UE's address, as a P-CSCF does through its policy function.
// It takes the place of previous, which may be nil, without the bearer going down in between.
// The result is nil if no session has the address. Nothing waits for the bearer: until it is up, media takes the default one.
func (u *UPF) Reserve(voice Voice, previous *Reservation) *Reservation {
	defer previous.Release()
	t := u.byAddress[keyOf(voice.UE.Addr())]
	if t == nil || voice.UE.Port() == 0 {
		return nil
	}
	if voice.Rate == 0 {
		voice.Rate = usualVoiceRate
	}
	r := &Reservation{t, voice}
	t.reservations = append(t.reservations, r)
	t.announceVoice()
	return r
}

// Release ends the claim. The bearer goes with the session's last one.
func (r *Reservation) Release() {
	if r == nil {
		return
	}
	t := r.tunnel
	t.reservations = slices.DeleteFunc(t.reservations, func(other *Reservation) bool { return other == r })
	t.announceVoice()
}

// announceVoice does so in a step of its own: after the SIP message that is the reason, and with all its changes made.
func (t *Tunnel) announceVoice() {
	t.upf.options.Loop.After(0, func() {
		if t.open() && t.session.VoiceChanged != nil {
			t.session.VoiceChanged()
		}
	})
}

// Voice is the media of the session's newest call, if it has one.
func (t *Tunnel) Voice() (Voice, bool) {
	if len(t.reservations) == 0 {
		return Voice{}, false
	}
	return t.reservations[len(t.reservations)-1].voice, true
}
