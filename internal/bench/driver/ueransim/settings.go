package ueransim

import (
	"cmp"
	"embed"
	"math/rand/v2"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

const (
	// testIMEI has a type allocation code of the test range.
	testIMEI ident.PEI = "001012345678902"
	// An IMEI without its check digit, and an IMEISV without its software version.
	serialDigits = 14
)

//go:embed gnb.yaml ue.yaml
var files embed.FS

var templates = template.Must(template.ParseFS(files, "*.yaml"))

// gnbSettings and ueSettings fill the templates. Every text that those take is digits, hex or an address.
type gnbSettings struct {
	Cell   trace.Cell
	ID     int
	Link   netip.Addr // for the radio and GTP-U
	N2     netip.AddrPort
	Slices []slice
}

type ueSettings struct {
	Radios       []netip.Addr
	Slices       []slice
	Subscriber   *settings.Subscriber
	Home         ident.PLMN
	IMEI, IMEISV string
}

type slice struct {
	SST   uint8
	SD    uint32
	HasSD bool
}

func settingsFor(bench driver.Bench) ueSettings {
	pei := string(cmp.Or(bench.Config.UE.IMEI, testIMEI))
	s := ueSettings{
		Subscriber: bench.Subscriber, Home: homeOf(bench),
		IMEI: pei[:serialDigits] + "0", IMEISV: pei[:serialDigits] + "00",
	}
	for _, offered := range bench.Config.Slices {
		sd, hasSD := offered.SD()
		s.Slices = append(s.Slices, slice{offered.SST, sd, hasSD})
	}
	return s
}

// privateLoopback is an address for the radio link and GTP-U, whose ports are fixed, that no other gNB is likely to hold.
func privateLoopback() netip.Addr {
	octet := func() byte { return byte(2 + rand.N(250)) }
	return netip.AddrFrom4([4]byte{127, octet(), octet(), octet()})
}

// reachable puts loopback in the place of a wildcard.
func reachable(listener netip.AddrPort) netip.AddrPort {
	switch listener.Addr() {
	case netip.IPv4Unspecified():
		return netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), listener.Port())
	case netip.IPv6Unspecified():
		return netip.AddrPortFrom(netip.IPv6Loopback(), listener.Port())
	}
	return listener
}

// homeOf takes the length of the MNC from the configured PLMNs, and otherwise takes it to be two digits.
func homeOf(bench driver.Bench) ident.PLMN {
	imsi := string(bench.Subscriber.IMSI)
	for _, plmn := range bench.Config.PLMNs {
		if strings.HasPrefix(imsi, plmn.MCC+plmn.MNC) {
			return plmn.ID()
		}
	}
	return ident.MustPLMN(imsi[:5])
}

// writeSettings puts a configuration file in a folder that only this user can read.
func writeSettings(name string, values any) (path string, remove func(), err error) {
	var text strings.Builder
	if err := templates.ExecuteTemplate(&text, name, values); err != nil {
		return "", nil, err
	}
	dir, err := os.MkdirTemp("", "corestub-ueransim-")
	if err != nil {
		return "", nil, err
	}
	path, remove = filepath.Join(dir, name), func() { _ = os.RemoveAll(dir) }
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		remove()
		return "", nil, err
	}
	return path, remove, nil
}
