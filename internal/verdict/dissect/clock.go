package dissect

import "time"

const (
	// maxDisorder is how far back in time a frame may lie before the clock counts as having been set.
	maxDisorder = time.Second
	// maxPause is the longest silence that is taken for one. A modem that learns the date jumps by years.
	maxPause = 24 * time.Hour
)

// clock turns timestamps into a time that never runs backwards, and stands still while the capture's clock jumps.
type clock struct {
	start  time.Time
	latest time.Time     // the highest timestamp since the last jump
	now    time.Duration // which that stands for
	// bySource is the last timestamp of each interface. Interfaces are written in batches, so only a
	// step back on one of them is a jump.
	bySource map[int]time.Time
}

func (c *clock) read(stamp time.Time, source int) (at, jump time.Duration) {
	if stamp.IsZero() { // a simple packet block has none
		return c.now, 0
	}
	if c.bySource == nil {
		c.start, c.latest, c.bySource = stamp, stamp, map[int]time.Time{}
	}
	step := stamp.Sub(c.latest)
	previous, known := c.bySource[source]
	switch {
	case step > maxPause, known && previous.Sub(stamp) > maxDisorder:
		jump, c.latest = step, stamp
		clear(c.bySource)
	case step > 0:
		c.now, c.latest = c.now+step, stamp
	}
	c.bySource[source] = stamp
	return c.now, jump
}
