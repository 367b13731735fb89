package transport

import (
	"errors"
	"net/netip"
)

// The dynamic ports of RFC 6335.
const (
	firstDynamicPort = 49152
	dynamicPorts     = 1<<16 - firstDynamicPort
)

var errAddressInUse = errors.New("address already in use")

// portTable says who holds which address, as a kernel does for its sockets.
type portTable[Holder any] struct {
	holders map[uint16]map[netip.Addr]Holder
	next    int
}

// bind gives an address to a holder, choosing the port if it is 0.
func (t *portTable[Holder]) bind(address netip.AddrPort, holder Holder) (netip.AddrPort, error) {
	address = unmap(address)
	for tries := 0; address.Port() == 0 && tries < dynamicPorts; tries++ {
		if port := uint16(firstDynamicPort + t.next%dynamicPorts); len(t.holders[port]) == 0 {
			address = netip.AddrPortFrom(address.Addr(), port)
		}
		t.next++
	}
	if address.Port() == 0 {
		return address, errors.New("no port is free")
	}
	sharing := t.holders[address.Port()]
	if _, held := t.find(address); held || address.Addr().IsUnspecified() && len(sharing) > 0 {
		return address, errAddressInUse
	}
	if t.holders == nil {
		t.holders = map[uint16]map[netip.Addr]Holder{}
	}
	if sharing == nil {
		t.holders[address.Port()] = map[netip.Addr]Holder{}
	}
	t.holders[address.Port()][address.Addr()] = holder
	return address, nil
}

func (t *portTable[Holder]) find(address netip.AddrPort) (Holder, bool) {
	sharing := t.holders[address.Port()]
	holder, found := sharing[address.Addr().Unmap()]
	if !found {
		holder, found = sharing[wildcard(address.Addr())]
	}
	return holder, found
}

func (t *portTable[Holder]) release(address netip.AddrPort) {
	delete(t.holders[address.Port()], address.Addr())
	if len(t.holders[address.Port()]) == 0 {
		delete(t.holders, address.Port())
	}
}

// wildcard is the unspecified address of the same family.
func wildcard(address netip.Addr) netip.Addr {
	if address.Unmap().Is4() {
		return netip.IPv4Unspecified()
	}
	return netip.IPv6Unspecified()
}

func unmap(address netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(address.Addr().Unmap(), address.Port())
}
