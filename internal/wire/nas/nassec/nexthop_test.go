package nassec

import (
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
)

func TestTheFirstHandoverGetsTheSecondLinkAndTheCountWraps(t *testing.T) {
	c, _ := ends(ident.FiveGS, aes)
	ranKey := c.RANKey(ident.ThreeGPP)
	chain, want := c.HopChain(ranKey), c.root.Derive(deriveFiveGSNextHop, ranKey[:])
	for _, wantCount := range []uint8{2, 3, 4, 5, 6, 7, 0, 1, 2} {
		want = c.root.Derive(deriveFiveGSNextHop, want[:])
		if key, count := chain.Next(); aka.Key(key) != want || count != wantCount {
			t.Fatalf("got NCC %d for %d, or another key", count, wantCount)
		}
	}
}
