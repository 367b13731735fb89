package mobility

import (
	"iter"
	"maps"
)

// AllUEs yields the UEs in no order. The loop may do other work between two of them.
func (c *Core) AllUEs() iter.Seq[*UE] { return maps.Values(c.ues) }
