package coretest

import (
	"math/rand/v2"
	"testing"
)

// choices tells a story: each octet is one roll of its dice. So a fuzzer that changes an octet changes one step.
type choices struct {
	octets []byte
	after  rand.PCG // finishes the last step
}

func (c *choices) Uint64() uint64 {
	if !c.remain() {
		return c.after.Uint64()
	}
	const inEveryOctet = 0x0101010101010101
	next := c.octets[0]
	c.octets = c.octets[1:]
	return uint64(next) * inEveryOctet
}

func (c *choices) remain() bool { return len(c.octets) > 0 }

func seeded(seed uint64, count int) *choices {
	random, c := rand.New(rand.NewPCG(seed, 0)), &choices{}
	for range count {
		c.octets = append(c.octets, byte(random.Uint32()))
	}
	return c
}

// fuzzStories keeps stories short, since a failure that needs many steps is for the seeded tests to find.
func fuzzStories(f *testing.F, story func(testing.TB, *choices)) {
	const longest = 96
	for seed := range uint64(20) {
		f.Add(seeded(seed, longest/2).octets)
	}
	f.Fuzz(func(t *testing.T, octets []byte) {
		story(quick{t}, &choices{octets: octets[:min(len(octets), longest)]})
	})
}
