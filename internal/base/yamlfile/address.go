package yamlfile

import (
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"
)

// off stands for no address at all.
const off = "none"

func isOff(text string) bool { return strings.EqualFold(text, off) || strings.EqualFold(text, "off") }

func parseAddress(text string) (netip.Addr, error) {
	if strings.EqualFold(text, "localhost") {
		text = "127.0.0.1"
	}
	address, err := netip.ParseAddr(text)
	if err != nil {
		return address, fmt.Errorf("%q is not an IP address", text)
	}
	return address.Unmap(), nil
}

// parseSocket reads "address:port". Without a port the current one stays; without an address it is every interface.
func parseSocket(text string, current netip.AddrPort) (netip.AddrPort, error) {
	if isOff(text) {
		return netip.AddrPort{}, nil
	}
	if address, err := parseAddress(strings.Trim(text, "[]")); err == nil && current.Port() != 0 {
		return netip.AddrPortFrom(address, current.Port()), nil
	}
	host, portText, splitErr := net.SplitHostPort(text)
	if host == "" {
		host = "0.0.0.0"
	}
	address, addressErr := parseAddress(host)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if splitErr != nil || addressErr != nil || portErr != nil {
		return netip.AddrPort{}, fmt.Errorf("%q is not an IP address and a port, such as 127.0.0.1:5060 or \"[::1]:5060\"", text)
	}
	return netip.AddrPortFrom(address, uint16(port)), nil
}

func parsePrefix(text string) (netip.Prefix, error) {
	if isOff(text) {
		return netip.Prefix{}, nil
	}
	prefix, err := netip.ParsePrefix(text)
	if err != nil {
		return prefix, fmt.Errorf("%q is not a prefix such as 10.45.0.0/16 or fd00:45::/48", text)
	}
	return prefix, nil
}
