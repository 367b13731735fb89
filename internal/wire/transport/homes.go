package transport

import (
	"maps"
	"net/netip"
	"slices"
	"sync"
)

// maxAddresses bounds what is kept of a peer's list, so that a state cookie fits in one packet.
const maxAddresses = 32

// addressesOf lists a peer's addresses: the one that its INIT or INIT ACK came from, then those of the
// same family among the parameters (RFC 9260 5.1.2).
func addressesOf(source netip.Addr, parameters []byte) []netip.Addr {
	addresses := []netip.Addr{source.WithZone("")}
	for item, rest := cutItem(parameters); item != nil && len(addresses) < maxAddresses; item, rest = cutItem(rest) {
		kind := parameterType(wireOrder.Uint16(item))
		address, ok := netip.AddrFromSlice(item[itemHeader:])
		if kind != parameterIPv4 && kind != parameterIPv6 || !ok {
			continue
		}
		unicast := !address.IsUnspecified() && !address.IsMulticast()
		if unicast && address.Is4() == source.Is4() && !slices.Contains(addresses, address) {
			addresses = append(addresses, address)
		}
	}
	return addresses
}

// homes is the ways to a multi-homed peer (RFC 9260 6.4). Packets go where the peer last spoke from.
type homes struct {
	first  path
	listed []netip.Addr

	mutex     sync.Mutex
	active    path
	confirmed map[netip.Addr]path // the peer has used them
}

func newHomes(first path, listed []netip.Addr) *homes {
	return &homes{first: first, listed: listed, active: first, confirmed: map[netip.Addr]path{first.remote.Addr(): first}}
}

func (h *homes) include(from path) bool {
	samePorts := from.local.Port() == h.first.local.Port() && from.remote.Port() == h.first.remote.Port()
	return samePorts && slices.Contains(h.listed, from.remote.Addr().WithZone(""))
}

// heard notes a verified packet. A peer probes its spare paths too, so a probe alone moves no traffic.
func (h *homes) heard(from path, probe bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.confirmed[from.remote.Addr()] = from; !probe {
		h.active = from
	}
}

func (h *homes) isConfirmed(from path) bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.confirmed[from.remote.Addr()] == from
}

func (h *homes) current() path {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.active
}

// allConfirmed is where data may go (RFC 9260 5.4).
func (h *homes) allConfirmed() []path {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return slices.Collect(maps.Values(h.confirmed))
}

// all is where a probe may go.
func (h *homes) all() []path {
	paths := h.allConfirmed()
	for _, address := range h.listed {
		other := h.first
		other.remote = netip.AddrPortFrom(address.WithZone(h.first.remote.Addr().Zone()), h.first.remote.Port())
		if !slices.ContainsFunc(paths, func(known path) bool { return known.remote == other.remote }) {
			paths = append(paths, other)
		}
	}
	return paths
}
