package smf

import (
	"encoding/binary"
	"net/netip"

	"corestub/internal/network/settings"
)

const reservedHosts = settings.ReservedAddresses

// pool numbers sessions. A number stands for one IPv4 address and one IPv6 /64.
type pool struct {
	v4, v6   netip.Prefix
	size     uint32
	next     uint32
	taken    map[uint32]struct{}
	reserved map[netip.Addr]bool
}

func newPool(network *settings.Network) *pool {
	p := &pool{
		v4: network.Sessions.IPv4.Masked(), v6: network.Sessions.IPv6.Masked(), next: reservedHosts,
		taken: map[uint32]struct{}{}, reserved: map[netip.Addr]bool{},
	}
	bits := min(32-p.v4.Bits(), 31)
	if p.v6.IsValid() {
		bits = min(bits, 64-p.v6.Bits())
	}
	p.size = 1<<bits - 1 // the last address is the broadcast one
	for _, pcscf := range network.IMS.PCSCFs {
		p.reserved[pcscf.IPv4] = true
		if prefix, err := pcscf.IPv6.Prefix(64); err == nil && prefix.IsValid() {
			p.reserved[prefix.Addr()] = true
		}
	}
	return p
}

func (p *pool) used() int { return len(p.taken) }

// take goes round the pool, so that a new session does not get the address of one that just ended
// and pass for a transferred one.
func (p *pool) take() (uint32, bool) {
	if uint32(len(p.taken))+reservedHosts >= p.size {
		return 0, false
	}
	for range p.size {
		number := p.next
		if p.next++; p.next >= p.size {
			p.next = reservedHosts
		}
		if _, taken := p.taken[number]; !taken && !p.isReserved(number) {
			p.taken[number] = struct{}{}
			return number, true
		}
	}
	return 0, false
}

func (p *pool) isReserved(number uint32) bool {
	return p.reserved[p.ipv4(number)] || p.v6.IsValid() && p.reserved[p.ipv6(number).Addr()]
}

func (p *pool) giveBack(number uint32) { delete(p.taken, number) }

func (p *pool) ipv4(number uint32) netip.Addr {
	octets := p.v4.Addr().As4()
	binary.BigEndian.PutUint32(octets[:], binary.BigEndian.Uint32(octets[:])+number)
	return netip.AddrFrom4(octets)
}

func (p *pool) ipv6(number uint32) netip.Prefix {
	octets := p.v6.Addr().As16()
	binary.BigEndian.PutUint64(octets[:], binary.BigEndian.Uint64(octets[:])+uint64(number))
	return netip.PrefixFrom(netip.AddrFrom16(octets), 64)
}
