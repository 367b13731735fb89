package rancodec

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// Opaque is the whole value of an IE that the core passes on unread.
func Opaque(c *Coder, value *ident.Octets) {
	if c.reading {
		*value = slices.Clone(c.data.Bytes())
	}
	if len(*value) == 0 {
		c.Refuse("it is empty")
	}
	for i := 0; i < len(*value) && !c.reading; i++ {
		Bits(c, &(*value)[i], 8)
	}
}

// NextHop is a Security Context.
func NextHop(c *Coder, hop *ran.NextHop) {
	defer c.Sequence().End()
	Integer(c, &hop.Count, 0, 7)
	Key(c, &hop.Key)
}

// WithinSystem codes a Handover Type, whose first value is the handover within the system. Any other is not served.
func WithinSystem(m *Container, handoverType IE[uint8]) bool {
	var kind uint8
	if handoverType.Mandatory(m, Reject, &kind); kind != 0 {
		m.Unserved()
	}
	return kind == 0
}

// Moves is Results for bearers that move.
func Moves(m *Container, moved IE[[]ran.MovedBearer], failed IE[[]ran.BearerResult], bearers *[]ran.MovedBearer) {
	var good []ran.MovedBearer
	var bad []ran.BearerResult
	for _, bearer := range *bearers {
		if bearer.Failure == "" {
			good = append(good, bearer)
		} else {
			bad = append(bad, ran.BearerResult{ID: bearer.ID, Failure: bearer.Failure})
		}
	}
	moved.Optional(m, Ignore, &good, len(good) > 0)
	failed.Optional(m, Ignore, &bad, len(bad) > 0)
	if m.Reading() {
		for _, result := range bad {
			good = append(good, ran.MovedBearer{ID: result.ID, Failure: result.Failure})
		}
		*bearers = good
	}
}

// ConfigurationTransfer codes an uplink SON Configuration Transfer, through two readings of the same IE.
func ConfigurationTransfer(m *Container, whole IE[ident.Octets], target IE[ran.Target], v *ran.UplinkConfigurationTransfer) {
	if !whole.Optional(m, Ignore, &v.Container, true) || m.Reading() && !target.Optional(m, Ignore, &v.Target, false) {
		m.Unserved()
	}
}
