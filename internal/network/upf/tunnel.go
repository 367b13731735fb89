package upf

import (
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
)

// advertiseEvery is MaxRtrAdvInterval of TS 29.061 11.2.1.3.4.
const advertiseEvery = 6 * time.Hour

// Session is what a tunnel serves.
type Session struct {
	UE        ident.UE
	IPv4      netip.Addr
	IPv6      netip.Prefix // a /64
	Emergency bool
	Listener  Listener // may be nil
}

// Listener hears what becomes of a tunnel.
type Listener interface {
	// Wake is called when a packet waits for a tunnel that is not connected.
	Wake()
	// Broken is called when the base station says that it does not know its end.
	Broken()
	// VoiceChanged is called when a call has begun, moved its media or ended.
	VoiceChanged()
}

func (s *Session) holds(address netip.Addr) bool {
	return address == s.IPv4 || s.IPv6.Contains(address)
}

// Tunnel is the user plane of one session. Its uplink end stays the same wherever the session moves.
type Tunnel struct {
	upf      *UPF
	session  Session
	teid     ran.TEID
	closed   bool
	qfi      uint8      // 0 on S1-U
	media    uint32     // RTP packets since the last Connect
	downlink ran.Tunnel // zero while there is no user plane
	waiting  *buffer
	probes   []*probe

	reservations  []*Reservation
	voiceTEID     ran.TEID   // 0 until a dedicated bearer needs it
	voiceDownlink ran.Tunnel // zero while there is no voice bearer
	voiceUsed     bool

	lastIPv6    netip.Addr // the UE picks its own addresses in the prefix
	advertising *clock.Timer
}

// Open makes a tunnel that has no base station yet.
func (u *UPF) Open(session Session) *Tunnel {
	t := &Tunnel{upf: u, session: session, teid: u.newTEID()}
	u.byTEID[t.teid] = t
	if session.IPv4.IsValid() {
		u.byAddress[keyOf(session.IPv4)] = t
	}
	if session.IPv6.IsValid() {
		u.byAddress[keyOf(session.IPv6.Addr())] = t
	}
	return t
}

func (u *UPF) newTEID() ran.TEID {
	for u.last++; u.last == 0 || u.tunnelOf(u.last) != nil; {
		u.last++
	}
	return u.last
}

func (u *UPF) tunnelOf(teid ran.TEID) *Tunnel {
	if t := u.byTEID[teid]; t != nil {
		return t
	}
	return u.byVoiceTEID[teid]
}

// Uplink is the end to which base stations send.
func (t *Tunnel) Uplink() ran.Tunnel { return ran.Tunnel{Address: t.upf.advertised(), TEID: t.teid} }

func (t *Tunnel) open() bool      { return !t.closed }
func (t *Tunnel) connected() bool { return t.downlink.Address.IsValid() }

// Connect sends downlink packets to a base station from now on, first those that have waited.
// A base station that had the tunnel until now gets an end marker (TS 29.281 7.3.2).
func (t *Tunnel) Connect(downlink ran.Tunnel, system ident.System) {
	if downlink.Address = downlink.Address.Unmap(); !t.open() || !downlink.Address.IsValid() {
		return
	}
	if t.connected() && t.downlink != downlink {
		t.send(gtpu.EndMarker, nil, true)
	}
	t.Disconnect()
	t.downlink, t.media, t.qfi = downlink, 0, 0
	if system != ident.EPS {
		t.qfi = ran.DefaultQFI
	}
	t.upf.byDownlink[downlink] = t
	if t.session.IPv6.IsValid() && !t.advertising.Running() {
		t.advertise()
	}
	for _, packet := range t.takeWaiting() {
		t.send(gtpu.GPDU, packet, true)
	}
}

// Disconnect says that the base station no longer has the tunnel.
func (t *Tunnel) Disconnect() {
	if t.upf.byDownlink[t.downlink] == t {
		delete(t.upf.byDownlink, t.downlink)
	}
	t.downlink, t.voiceDownlink = ran.Tunnel{}, ran.Tunnel{}
}

// Close ends the tunnel. A ping that is under way runs out unanswered.
func (t *Tunnel) Close() {
	if !t.open() {
		return
	}
	u := t.upf
	t.Disconnect()
	t.takeWaiting()
	t.advertising.Stop()
	t.closed = true
	delete(u.byTEID, t.teid)
	delete(u.byVoiceTEID, t.voiceTEID)
	for _, address := range [...]netip.Addr{t.session.IPv4, t.session.IPv6.Addr()} {
		if address.IsValid() && u.byAddress[keyOf(address)] == t {
			delete(u.byAddress, keyOf(address))
		}
	}
	u.host.Forget(t.session.IPv4)
	u.host.Forget(t.session.IPv6.Addr())
	if u.gone != nil {
		u.gone(&t.session)
	}
}

func (t *Tunnel) advertise() {
	t.advertising.Stop()
	t.advertising = t.upf.options.Loop.After(advertiseEvery, t.advertise)
	advertisement := inet.NewRouterAdvertisement(t.session.IPv6, t.upf.options.Plan.Sessions.MTU)
	t.deliver(advertisement.Marshal())
}

func (t *Tunnel) send(kind gtpu.Type, payload []byte, captured bool) {
	message := gtpu.Packet{Type: kind, TEID: t.downlink.TEID, Payload: payload}
	if kind == gtpu.GPDU {
		message.QFI, message.Downlink = t.qfi, true
	}
	t.upf.send(netip.AddrPortFrom(t.downlink.Address, gtpu.Port), message, captured)
}
