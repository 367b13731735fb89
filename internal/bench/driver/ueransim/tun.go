package ueransim

import (
	"os"
	"regexp"
)

var tunIsUp = regexp.MustCompile(`TUN interface\[(uesimtun\d+),`)

// quietenTUN reads a line of the UE's log. Linux solicits routers on each new device, and to an idle UE
// that is data to send: it would make service requests that no step asked for. The sessions are IPv4 only.
func quietenTUN(line string) {
	if device := tunIsUp.FindStringSubmatch(line); device != nil {
		// This fails on a host without IPv6, and in a container that keeps the setting to itself.
		_ = os.WriteFile("/proc/sys/net/ipv6/conf/"+device[1]+"/disable_ipv6", []byte("1"), 0)
	}
}
