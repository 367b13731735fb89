package upf

import (
	"net/netip"
	"slices"

	"corestub/internal/wire/inet"
)

const dnsPort = 53

// ServeDNS keeps UDP for the gateway's port 53 inside the process, and returns the host that gets it, with the addresses.
// There are none if DNS servers are configured and a TUN device gives the gateway to the host, which may run one of them.
func (u *UPF) ServeDNS() (*inet.Host, []netip.AddrPort) {
	if u.tun != nil && len(u.options.Plan.Sessions.DNS) > 0 {
		return u.host, nil
	}
	for _, gateway := range u.options.Plan.Gateways() {
		u.dns = append(u.dns, netip.AddrPortFrom(gateway, dnsPort))
	}
	return u.host, u.dns
}

// isBuiltIn reports whether a packet is for a server inside the process.
func (u *UPF) isBuiltIn(p *inet.Packet) bool {
	_, port := p.Ports()
	return slices.Contains(u.served, p.To) || p.Protocol == inet.UDP && slices.Contains(u.dns, netip.AddrPortFrom(p.To, port))
}
