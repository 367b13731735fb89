package fault

import "corestub/internal/base/ident"

// keptCounts is how many counters are sure to be kept. Peers choose their own identities, so there has to be a bound.
const keptCounts = 1 << 18

// counter is one fault and one UE.
type counter struct {
	fault uint64
	ue    ident.UE
}

// counts has two generations: when the recent one is full, whatever was not used since the last turn is dropped.
type counts struct{ recent, older map[counter]int }

// take counts one more, unless the limit is reached.
func (c *counts) take(key counter, limit int) bool {
	count, isRecent := c.recent[key]
	if !isRecent {
		count = c.older[key]
		if c.recent == nil || len(c.recent) >= keptCounts {
			c.recent, c.older = map[counter]int{}, c.recent
		}
	}
	c.recent[key] = min(count+1, limit)
	return count < limit
}

func (c *counts) of(key counter) int { return max(c.recent[key], c.older[key]) }

func (c *counts) forget(key counter) {
	delete(c.recent, key)
	delete(c.older, key)
}
