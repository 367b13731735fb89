package upf

import (
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/ran"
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
	Voice
	tunnel *Tunnel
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
	r := &Reservation{voice, t}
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
		if t.open() && t.session.Listener != nil {
			t.session.Listener.VoiceChanged()
		}
	})
}

// Voice is the reservation of the session's newest call, or nil.
func (t *Tunnel) Voice() *Reservation {
	if len(t.reservations) == 0 {
		return nil
	}
	return t.reservations[len(t.reservations)-1]
}

// VoiceUplink is where an eNB sends what comes on the dedicated bearer. A gNB uses the session's own tunnel.
func (t *Tunnel) VoiceUplink() ran.Tunnel {
	if t.voiceTEID == 0 && t.open() {
		t.voiceTEID = t.upf.newTEID()
		t.upf.byVoiceTEID[t.voiceTEID] = t
	}
	return ran.Tunnel{Address: t.upf.advertised(), TEID: t.voiceTEID}
}

// ConnectVoice sends downlink media on the voice bearer, until the next Connect or Disconnect.
// On S1-U it has a tunnel of its own, which gets an end marker when it moves.
func (t *Tunnel) ConnectVoice(downlink ran.Tunnel) {
	downlink.Address = downlink.Address.Unmap()
	if old := t.voiceDownlink; t.qfi == 0 && old.Address.IsValid() && old != downlink {
		t.upf.send(netip.AddrPortFrom(old.Address, gtpu.Port), gtpu.Packet{Type: gtpu.EndMarker, TEID: old.TEID}, true)
	}
	t.voiceDownlink = downlink
}

// DisconnectVoice says that the voice bearer has ended, and puts media back on the default one.
func (t *Tunnel) DisconnectVoice() { t.voiceDownlink, t.voiceUsed = ran.Tunnel{}, false }

// sendMedia sends RTP or RTCP on the best bearer that there is. It is not worth keeping for an idle UE.
func (t *Tunnel) sendMedia(ip []byte, captured bool) {
	switch {
	case !t.connected():
	case t.voiceDownlink.Address.IsValid():
		message := gtpu.Packet{Type: gtpu.GPDU, TEID: t.voiceDownlink.TEID, Payload: ip, Downlink: true}
		if t.qfi != 0 {
			message.QFI = ran.VoiceQFI
		}
		t.upf.send(netip.AddrPortFrom(t.voiceDownlink.Address, gtpu.Port), message, captured)
	default:
		t.send(gtpu.GPDU, ip, captured)
	}
}

// noteVoiceUse records the first uplink packet on a voice bearer, which shows that the UE's filters work.
func (t *Tunnel) noteVoiceUse(message *gtpu.Packet) {
	onVoice := message.TEID == t.voiceTEID || message.QFI == ran.VoiceQFI
	if t.voiceUsed || !onVoice || !t.voiceDownlink.Address.IsValid() {
		return
	}
	t.voiceUsed = true
	t.upf.options.Trace.Record(&trace.Event{Kind: trace.VoiceBearerUsed, UE: t.session.UE, From: trace.UPFParty, Emergency: t.session.Emergency})
}
