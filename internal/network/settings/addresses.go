package settings

import (
	"fmt"
	"net/netip"

	"corestub/internal/base/yamlfile"
)

const (
	// ReservedAddresses is the start of the IPv4 pool, and the first /64s of the IPv6 one, which no session gets.
	ReservedAddresses = 16
	// MaxPCSCFs is as many as the reserved addresses leave room for.
	MaxPCSCFs = ReservedAddresses - 2

	// The smallest pools have as many addresses again as are reserved.
	longestIPv4Prefix = 27
	longestIPv6Prefix = 59
	shortestPrefix    = 8
	minMTU            = 576
	maxDNS            = 4
)

func (s *Sessions) validate() error {
	s.IPv4, s.IPv6 = s.IPv4.Masked(), s.IPv6.Masked()
	switch {
	case len(s.DNNs) == 0:
		return yamlfile.Errorf("dnns", "give at least one")
	case !s.IPv4.Addr().Is4() || s.IPv4.Bits() < shortestPrefix || s.IPv4.Bits() > longestIPv4Prefix:
		return yamlfile.Errorf("ipv4", "give an IPv4 prefix from /%d to /%d; its first %d addresses are reserved",
			shortestPrefix, longestIPv4Prefix, ReservedAddresses)
	case s.IPv6.IsValid() && (!s.IPv6.Addr().Is6() || s.IPv6.Bits() < shortestPrefix || s.IPv6.Bits() > longestIPv6Prefix):
		return yamlfile.Errorf("ipv6", "give none, or an IPv6 prefix from /%d to /%d; each session gets a /64", shortestPrefix, longestIPv6Prefix)
	case s.MTU != 0 && s.MTU < minMTU:
		return yamlfile.Errorf("mtu", "the least is %d", minMTU)
	case len(s.DNS) > maxDNS:
		return yamlfile.Errorf("dns", "give at most %d servers", maxDNS)
	}
	for i, dnn := range s.DNNs {
		if err := CheckDNN(dnn); err != nil {
			return yamlfile.Under(yamlfile.Item("dnns", i), err)
		}
	}
	return nil
}

func (n *Network) addressPCSCFs() {
	v4, v6 := n.Gateway4(), n.Gateway6()
	for i := range n.IMS.PCSCFs {
		pcscf := &n.IMS.PCSCFs[i]
		v4, v6 = next(v4), next(v6)
		if !pcscf.IPv4.IsValid() {
			pcscf.IPv4 = v4
		}
		if !pcscf.IPv6.IsValid() {
			pcscf.IPv6 = v6
		}
	}
}

func (n *Network) validatePCSCFs() error {
	if len(n.IMS.PCSCFs) > MaxPCSCFs {
		return fmt.Errorf("give at most %d", MaxPCSCFs)
	}
	n.addressPCSCFs()
	taken := map[netip.Addr]bool{n.Gateway4(): true, n.Gateway6(): true}
	sockets := map[netip.AddrPort]bool{}
	for i, pcscf := range n.IMS.PCSCFs {
		key := yamlfile.Item("", i)
		switch hasIPv6 := pcscf.IPv6.IsValid(); {
		case !pcscf.IPv4.Is4():
			return yamlfile.Errorf(key+".ipv4", "%s is not an IPv4 address", pcscf.IPv4)
		case taken[pcscf.IPv4]:
			return yamlfile.Errorf(key+".ipv4", "%s is the gateway's or another P-CSCF's", pcscf.IPv4)
		case hasIPv6 && !pcscf.IPv6.Is6():
			return yamlfile.Errorf(key+".ipv6", "%s is not an IPv6 address", pcscf.IPv6)
		case hasIPv6 && taken[pcscf.IPv6]:
			return yamlfile.Errorf(key+".ipv6", "%s is the gateway's or another P-CSCF's", pcscf.IPv6)
		case hasIPv6 && n.Sessions.mayHandOut(pcscf.IPv6):
			return yamlfile.Errorf(key+".ipv6", "%s may go to a UE: take one from the pool's first /64, or from outside it", pcscf.IPv6)
		case pcscf.Listen.Port() != 0 && sockets[pcscf.Listen]:
			return yamlfile.Errorf(key+".listen", "another P-CSCF listens on %s", pcscf.Listen)
		}
		taken[pcscf.IPv4], taken[pcscf.IPv6], sockets[pcscf.Listen] = true, true, true
	}
	return nil
}

// mayHandOut reports whether an IPv6 address lies in the pool, beyond its reserved /64s.
func (s *Sessions) mayHandOut(address netip.Addr) bool {
	return s.IPv6.Contains(address) && !netip.PrefixFrom(s.IPv6.Addr(), longestIPv6Prefix+1).Contains(address)
}
