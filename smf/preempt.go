package smf

import "corestub/internal/network/udm"

// preemptible is optional for a holder, since Holder cannot grow.
type preemptible interface {
	// Preempt ends the session at once, because an emergency session needs its address.
	Preempt()
}

// takeNumber lets an emergency caller who finds the pool empty have the address of another UE's oldest ordinary session.
func (c *Cluster) takeNumber(owner udm.Owner, emergency bool) (uint32, bool) {
	if number, found := c.pool.take(); found || !emergency {
		return number, found
	}
	for place := c.ordinary.Front(); place != nil; place = place.Next() {
		session, _ := place.Value.(*Session)
		if holder, ok := session.holder.(preemptible); ok && session.owner != owner {
			holder.Preempt()
			return c.pool.take()
		}
	}
	return 0, false
}
