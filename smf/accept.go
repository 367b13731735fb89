package smf

import (
	"net/netip"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// The 5QI and QCI values of TS 23.501 5.7.4, and the ARP levels.
const (
	imsSignallingQoS  = 5
	bestEffortQoS     = 9
	emergencyPriority = 1
	ordinaryPriority  = 8
)

// Accept is the answer to the request that made or moves the session, in a PLMN and a slice.
func (s *Session) Accept(request *nas.SessionRequest, plmn ident.PLMN, slice ident.Slice) *nas.SessionAccept {
	accept := &nas.SessionAccept{
		Header: request.Header, Type: s.sessionType, DNN: s.anchor.DNN, Slice: &slice, QoS: s.qos(),
		Options: s.options(&request.Options),
	}
	// An anchor is never moved, which every SSC mode allows (TS 24.501 6.4.1.3).
	if accept.NotAlwaysOn = request.AlwaysOn; !s.Emergency() {
		accept.SSCMode = request.SSCMode
	}
	if s.sessionType != ident.IPv6 {
		accept.IPv4 = s.Address()
	}
	if s.sessionType != ident.IPv4 {
		accept.InterfaceID = [8]byte{7: 2}
	}
	if request.Type == ident.IPv4v6 && !s.smf.cluster.pool.v6.IsValid() {
		accept.Cause = cause.OnlyIPv4
	}
	if request.Options.Session != 0 {
		accept.Options.Slice, accept.Options.PLMN = &slice, plmn
	}
	return accept
}

// Bearer is what the session needs of a base station.
func (s *Session) Bearer(id ran.BearerID, slice ident.Slice) ran.Bearer {
	bearer := ran.Bearer{ID: id, Uplink: s.tunnel.Uplink(), QoS: s.qos(), Priority: ordinaryPriority, Slice: slice, Type: s.sessionType}
	if s.Emergency() {
		bearer.Priority = emergencyPriority
	}
	return bearer
}

func (s *Session) qos() uint8 {
	if s.Emergency() || strings.EqualFold(s.anchor.DNN, "ims") {
		return imsSignallingQoS
	}
	return bestEffortQoS
}

// options answers what the UE asked for, in the form in which it asked.
func (s *Session) options(asked *nas.Options) nas.Options {
	network := s.smf.cluster.plan
	options := nas.Options{Extended: asked.Extended, IPCP: asked.IPCP, Login: asked.Login, Support: asked.Support}
	offer := func(list []netip.Addr, address netip.Addr, wants4, wants6 bool) []netip.Addr {
		if address.Is4() && wants4 && s.sessionType != ident.IPv6 || address.Is6() && wants6 && s.sessionType != ident.IPv4 {
			return append(list, address)
		}
		return list
	}
	for _, server := range network.DNSServers() {
		options.DNS = offer(options.DNS, server, asked.Wants.DNSv4 || asked.IPCP != nil, asked.Wants.DNSv6)
	}
	for _, pcscf := range network.IMS.PCSCFs {
		options.PCSCF = offer(options.PCSCF, pcscf.IPv6, false, asked.Wants.PCSCFv6)
		options.PCSCF = offer(options.PCSCF, pcscf.IPv4, asked.Wants.PCSCFv4, false)
	}
	if asked.Wants.MTU {
		options.MTU = network.Sessions.MTU
	}
	return options
}
