package nasie

import (
	"bytes"
	"encoding/binary"
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// The packet filter components of TS 24.008 10.5.6.12 and TS 24.501 9.11.4.13.
const (
	remoteIPv4       = 0x10
	remoteIPv6       = 0x20 // EPS, with a mask
	remoteIPv6Prefix = 0x21
	protocol         = 0x30
	localPort        = 0x40
	remotePort       = 0x50

	udp        = 17
	maxFilters = 15
)

// componentSizes is the lengths of the components that both systems have, and of remoteIPv6.
var componentSizes = map[byte]int{
	remoteIPv4: 8, 0x11: 8, remoteIPv6: 32, remoteIPv6Prefix: 17, 0x23: 17, protocol: 1,
	localPort: 2, 0x41: 4, remotePort: 2, 0x51: 4, 0x60: 4, 0x70: 2, 0x80: 3,
}

// FilterList packs filters after the octet that has the operation and their number.
// In EPS each has a precedence of its own; in 5GS their rule has it.
func (w *Writer) FilterList(system ident.System, operation byte, filters []nas.Filter) []byte {
	if len(filters) == 0 || len(filters) > maxFilters {
		w.Failf("there are %d packet filters, and must be 1 to %d", len(filters), maxFilters)
	}
	list := []byte{operation | byte(len(filters))}
	for i, filter := range filters {
		// The default rule's filter has identifier 1.
		id := byte(i+2) & maxFilters
		if list = append(list, bothWays|id); system == ident.EPS {
			list = append(list, byte(i+1))
		}
		contents := w.components(system, filter)
		list = append(append(list, byte(len(contents))), contents...)
	}
	return list
}

func (w *Writer) components(system ident.System, filter nas.Filter) []byte {
	var contents []byte
	address := filter.Remote.Addr().AsSlice()
	switch mask := bytes.Repeat([]byte{0xff}, len(address)); {
	case len(address) == 0:
		w.Failf("a packet filter has no remote address")
	case len(address) == 4:
		contents = append(append([]byte{remoteIPv4}, address...), mask...)
	case system == ident.EPS:
		contents = append(append([]byte{remoteIPv6}, address...), mask...)
	default:
		contents = append(append([]byte{remoteIPv6Prefix}, address...), 128)
	}
	contents = binary.BigEndian.AppendUint16(append(contents, protocol, udp, localPort), filter.LocalPort)
	return binary.BigEndian.AppendUint16(append(contents, remotePort), filter.Remote.Port())
}

// Filters unpacks what FilterList packs, up to the first filter that is cut short.
// Of other networks' filters it keeps what a nas.Filter holds, and none without a remote address.
func Filters(system ident.System, list []byte) (filters []nas.Filter) {
	head := 1
	if system == ident.EPS {
		head = 2
	}
	rest := list[1:]
	for range list[0] & maxFilters {
		var contents []byte
		if contents, rest = cutShort(rest[min(head, len(rest)):]); contents == nil {
			break
		}
		if filter := readComponents(contents); filter.Remote.IsValid() {
			filters = append(filters, filter)
		}
	}
	return filters
}

func readComponents(contents []byte) (filter nas.Filter) {
	var address netip.Addr
	var port uint16
	for len(contents) > 0 {
		kind, value := contents[0], contents[1:]
		size, known := componentSizes[kind]
		if !known || len(value) < size {
			break
		}
		switch kind {
		case remoteIPv4:
			address = netip.AddrFrom4([4]byte(value))
		case remoteIPv6, remoteIPv6Prefix:
			address = netip.AddrFrom16([16]byte(value))
		case localPort:
			filter.LocalPort = binary.BigEndian.Uint16(value)
		case remotePort:
			port = binary.BigEndian.Uint16(value)
		}
		contents = value[size:]
	}
	filter.Remote = netip.AddrPortFrom(address, port)
	return filter
}
