package inet

import (
	"net/netip"
	"testing"
)

func FuzzAdvertisedPrefix(f *testing.F) {
	given := netip.MustParsePrefix("fd00:44:0:10::/64")
	advertisement := NewRouterAdvertisement(given, 1400)
	if got, ok := advertisement.AdvertisedPrefix(); !ok || got != given {
		f.Fatalf("%s is read as %s", given, got)
	}
	f.Add(advertisement.Payload[4:])
	f.Fuzz(func(t *testing.T, body []byte) {
		p := newICMP(Router, netip.IPv6LinkLocalAllNodes(), routerAdvertisement, 0, body)
		if prefix, ok := p.AdvertisedPrefix(); ok && prefix.Bits() != 64 {
			t.Errorf("read %s", prefix)
		}
	})
}
