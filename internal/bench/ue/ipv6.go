package ue

import (
	"net/netip"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// advertisementWait is RTR_SOLICITATION_INTERVAL of RFC 4861. After it the UE makes do with IPv4.
const advertisementWait = 4 * time.Second

// configure gives a new session to the IMS client once it has the address to use (TS 23.401 5.3.1.2.2).
func (u *UE) configure(s *session, accept *nas.SessionAccept) {
	s.pcscfs, s.interfaceID, s.ipv6 = accept.Options.PCSCF, accept.InterfaceID, netip.Addr{}
	s.soliciting.Stop()
	if accept.Type == ident.IPv4 || !u.Behaviour.IPv6 {
		u.offerToIMS(s)
		return
	}
	s.soliciting = u.after(advertisementWait, func() { u.offerToIMS(s) })
	solicitation := inet.NewRouterSolicitation(s.addressIn(inet.Router))
	u.sendPacket(s, solicitation.Marshal())
}

// addressIn is the session's address in the /64 of another.
func (s *session) addressIn(network netip.Addr) netip.Addr {
	address := network.As16()
	copy(address[8:], s.interfaceID[:])
	return netip.AddrFrom16(address)
}

// takeAdvertisement reports whether a packet gave a session the prefix that it waited for.
func (l *leg) takeAdvertisement(bearer ran.BearerID, ip []byte) bool {
	if !l.ue.Behaviour.IPv6 {
		return false
	}
	for _, s := range l.sessions() {
		if s.bearer != bearer || !s.soliciting.Running() {
			continue
		}
		packet, err := inet.Parse(ip)
		if prefix, ok := packet.AdvertisedPrefix(); err == nil && ok {
			s.soliciting.Stop()
			s.ipv6 = s.addressIn(prefix.Addr())
			l.ue.offerToIMS(s)
			return true
		}
	}
	return false
}

// imsAddress prefers IPv6, if there is a P-CSCF for it.
func (s *session) imsAddress() netip.Addr {
	if s.ipv6.IsValid() && slices.ContainsFunc(s.pcscfs, netip.Addr.Is6) {
		return s.ipv6
	}
	return s.address
}
