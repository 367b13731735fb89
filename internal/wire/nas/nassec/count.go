package nassec

// count is a NAS COUNT: 16 bits of overflow above 8 of sequence number (TS 24.501 4.4.3.1).
type count uint32

const countMask = 1<<24 - 1

// counter follows one direction of one access, whether this end sends or receives it.
type counter struct{ last, next count }

// use makes the count the last one that was sent or accepted.
func (c *counter) use(used count) count {
	c.last, c.next = used, (used+1)&countMask
	return used
}

// estimate returns the two counts nearest the expected one that end in the sequence number: the first that is
// still unused, and the one before it. Up to period-1 messages in a row can thus be lost.
func (c *counter) estimate(sequence uint8, period count) (fresh, stale count) {
	fresh = c.next + (count(sequence)-c.next)%period
	return fresh & countMask, (fresh - period) & countMask
}
