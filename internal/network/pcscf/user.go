package pcscf

import (
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/network/upf"
	"corestub/internal/wire/sipua"
)

const (
	maxUsers   = 1 << 18
	sweepEvery = 10 * time.Second
	// forgetAfter is how long a user without a registration is remembered after its last message or packet.
	forgetAfter = time.Hour
	maxUserName = 64
)

// user is what the IMS knows of one UE.
type user struct {
	name                ident.UE
	ordinary, emergency *binding
	securities          []*security // oldest first
	agreements          uint16
	invitedToGIBA       bool
	subscriptions       []*subscription
	challenges          []challenge
	calls               []*call
	silenced            *call // whose P-CSCF has fallen silent
	voice               voice
	seen                time.Time
}

// user finds or adds a user. It is nil when there is no room.
func (s *IMS) user(name ident.UE) *user {
	u := s.users[name]
	if u == nil {
		if len(s.users) >= maxUsers && !s.sweep() {
			return nil
		}
		u = &user{name: name}
		s.users[name] = u
	}
	u.seen = s.now()
	return u
}

// sweep forgets idle users, and reports whether that made room.
func (s *IMS) sweep() bool {
	now := s.now()
	if now.Sub(s.sweptAt) < sweepEvery {
		return false
	}
	s.sweptAt = now
	for name, u := range s.users {
		idle := now.Sub(u.seen) > forgetAfter && now.Sub(u.voice.last) > forgetAfter
		if idle && !u.ordinary.holds(now) && !u.emergency.holds(now) {
			s.Forget(name)
		}
	}
	return len(s.users) < maxUsers
}

// sessionGone forgets the calls of a session. The ordinary registration stays, as it does in a
// registrar that nobody has told, and a call-back to it goes unanswered.
func (s *IMS) sessionGone(session *upf.Session) {
	u := s.users[session.UE]
	if u == nil {
		return
	}
	on := func(link sipua.Link) bool {
		address := link.Remote().Addr()
		return !s.onHost(link) && (address == session.IPv4 || session.IPv6.Contains(address))
	}
	s.dropCalls(u, func(c *call) bool { return on(c.link) })
	u.dropSecurities(func(sec *security) bool { return !sec.Alive() })
	u.subscriptions = slices.DeleteFunc(u.subscriptions, func(sub *subscription) bool { return on(sub.link) })
	if u.silenced != nil && on(u.silenced.link) {
		u.silenced = nil
	}
	if u.emergency != nil && on(u.emergency.link) {
		u.emergency = nil
	}
}

func (s *IMS) dropCall(c *call) {
	s.dropCalls(c.user, func(other *call) bool { return other == c })
}

func (s *IMS) dropCalls(u *user, ended func(*call) bool) {
	u.calls = slices.DeleteFunc(u.calls, func(c *call) bool {
		drop := ended(c)
		if drop {
			s.mute(c)
			c.reservation.Release()
			c.timer.Stop()
			c.reporting.Stop()
			c.invite.Abandon()
		}
		return drop
	})
}

// sessionOf is the session that a link runs through; nil on a host socket.
func (s *IMS) sessionOf(link sipua.Link) *upf.Session {
	if s.onHost(link) {
		return nil
	}
	return s.options.UPF.SessionAt(link.Remote().Addr())
}

// addressOf is the address under which a link's session is traced, whichever of its addresses the UE uses.
func (s *IMS) addressOf(link sipua.Link) netip.Addr {
	switch session := s.sessionOf(link); {
	case session == nil:
		return link.Remote().Addr()
	case session.IPv4.IsValid():
		return session.IPv4
	default:
		return session.IPv6.Addr()
	}
}

// nameOf goes by the tunnel, which the UE cannot choose. Only a client on a host socket is taken at its word.
func (s *IMS) nameOf(link sipua.Link, from sip.Uri) ident.UE {
	if session := s.sessionOf(link); session != nil {
		return session.UE
	}
	if s.options.HostUE != "" {
		return s.options.HostUE
	}
	if imsi, err := ident.ParseIMSI(from.User); err == nil {
		return imsi.UE()
	}
	name := from.User
	if name == "" || strings.EqualFold(name, "anonymous") {
		name = link.Remote().Addr().String()
	}
	return ident.UE("sip-" + strings.Map(plainRune, name[:min(len(name), maxUserName)]))
}

func plainRune(r rune) rune {
	if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '.' || r == '+' {
		return r
	}
	return '-'
}

func samePeer(link sipua.Link, address netip.Addr) bool { return link.Remote().Addr() == address }
