package smf

import (
	"container/list"
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/udm"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
)

// Session is a PDU session or PDN connection. It outlives a move between accesses and systems.
type Session struct {
	smf         *SMF
	owner       udm.Owner
	anchor      udm.Anchor
	sessionType ident.SessionType
	number      uint32
	tunnel      *upf.Tunnel
	holder      Holder
	ended       bool
	place       *list.Element // among the ordinary sessions
}

// Holder is the AMF's or MME's end of a session.
type Holder interface {
	// Wake says that data waits for a UE whose user plane is down.
	Wake()
	// Broken says that the base station no longer knows the tunnel.
	Broken()
	// Yield says that the session has moved to another holder.
	Yield()
}

// SMF is the instance that anchors the session.
func (s *Session) SMF() *SMF { return s.smf }

// Emergency reports whether it is an emergency session.
func (s *Session) Emergency() bool { return s.anchor.Emergency }

// DNN is the session's data network.
func (s *Session) DNN() string { return s.anchor.DNN }

// Tunnel is the session's user plane.
func (s *Session) Tunnel() *upf.Tunnel { return s.tunnel }

// Holder is where the session is served; nil until it first comes up.
func (s *Session) Holder() Holder { return s.holder }

// Ended reports whether End was called.
func (s *Session) Ended() bool { return s.ended }

// Address is the UE's IPv4 address, or else the start of its IPv6 prefix.
func (s *Session) Address() netip.Addr {
	if s.sessionType == ident.IPv6 {
		return s.smf.cluster.pool.ipv6(s.number).Addr()
	}
	return s.smf.cluster.pool.ipv4(s.number)
}

// Settle gives the session to a holder whose user plane is up. Only now does the old one let go.
// The event says where; Settle completes and records it.
func (s *Session) Settle(holder Holder, event *trace.Event) {
	previous := s.holder
	s.holder, event.Kind = holder, trace.SessionUp
	if previous != nil {
		event.Kind = trace.SessionMoved
	}
	s.record(event)
	if previous != nil && previous != holder {
		previous.Yield()
	}
}

// Inherit gives the session to a holder that replaces the present one where it is.
func (s *Session) Inherit(holder Holder) { s.holder = holder }

// End frees the session's address and tunnel. The event says where and why.
func (s *Session) End(event *trace.Event) {
	if s.ended {
		return
	}
	s.ended = true
	cluster := s.smf.cluster
	s.tunnel.Close()
	cluster.pool.giveBack(s.number)
	if s.place != nil {
		cluster.ordinary.Remove(s.place)
	}
	cluster.udm.Forget(s.owner, &s.anchor)
	if rest := slices.DeleteFunc(s.smf.sessions[s.owner], func(other *Session) bool { return other == s }); len(rest) > 0 {
		s.smf.sessions[s.owner] = rest
	} else {
		delete(s.smf.sessions, s.owner)
	}
	if s.holder != nil {
		event.Kind = trace.SessionEnded
		s.record(event)
	}
}

func (s *Session) record(event *trace.Event) {
	event.UE, event.From, event.Address = s.owner.UE, s.smf.Party(), s.Address()
	event.Emergency, event.DNN = s.Emergency(), s.anchor.DNN
	s.smf.cluster.trace.Record(event)
}

// tunnelListener passes on to the holder, without adding to what Session exports.
type tunnelListener struct{ *Session }

func (s tunnelListener) Wake() {
	if s.holder != nil {
		s.holder.Wake()
	}
}

func (s tunnelListener) Broken() {
	if s.holder != nil {
		s.holder.Broken()
	}
}

// VoiceChanged is optional for a holder, since Holder cannot grow.
func (s tunnelListener) VoiceChanged() {
	if holder, ok := s.holder.(interface{ VoiceChanged() }); ok {
		holder.VoiceChanged()
	}
}
